//! Long lists, turned into JSON on all cores.

use rayon::prelude::*;
use serde::ser::{Error, Serialize, SerializeSeq, Serializer};
use serde_json::value::{RawValue, to_raw_value};

/// The text of only so many is held at a time.
const JOBS_AT_ONCE: usize = 64;

pub struct Rendered<T> {
    items: Vec<T>,
    items_per_job: usize,
}

impl<T> Rendered<T> {
    pub fn new(items: Vec<T>, items_per_job: usize) -> Self {
        Self {
            items,
            items_per_job,
        }
    }
}

impl<T: Serialize + Sync> Serialize for Rendered<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.items.len()))?;
        for batch in self.items.chunks(self.items_per_job.max(1) * JOBS_AT_ONCE) {
            let items = batch.par_iter().with_min_len(self.items_per_job);
            let texts: Result<Vec<Box<RawValue>>, _> = items.map(to_raw_value).collect();
            for text in texts.map_err(S::Error::custom)? {
                list.serialize_element(&text)?;
            }
        }
        list.end()
    }
}
