//! Long lists, turned into JSON on all cores.

use rayon::prelude::*;
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};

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
        let items = self.items.par_iter().with_min_len(self.items_per_job);
        let texts: Result<Vec<Box<RawValue>>, _> = items.map(to_raw_value).collect();
        texts.map_err(S::Error::custom)?.serialize(serializer)
    }
}
