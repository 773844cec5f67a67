//! The survey of single failures, as far as it has come.

use std::sync::Arc;

use super::listing::Row;
use crate::model::Service;
use crate::model::text::printable;
use crate::planner::failures::Impact;
use crate::report::{self, failures::FailureColumn};

#[derive(Default)]
pub struct Ranking {
    /// Worst first.
    pub rows: Vec<FailureRow>,
    /// Of the network with nothing failed.
    pub flows: usize,
    /// What is being done and the share of it that is done, until the survey ends.
    pub progress: Option<(String, f64)>,
    /// What to read first, once it has ended.
    pub summary: Vec<String>,
}

pub struct FailureRow {
    pub impact: Arc<Impact>,
    pub name: String,
    /// Among the worst first.
    place: usize,
}

impl Ranking {
    /// Equal impacts keep their order.
    pub fn of(mut impacts: Vec<Arc<Impact>>, flows: usize) -> Self {
        impacts.sort_by_key(|impact| impact.rank());
        let mut rows = Vec::with_capacity(impacts.len());
        for (place, impact) in impacts.into_iter().enumerate() {
            rows.push(FailureRow {
                name: printable(&report::failures::name(&impact.failure)).into_owned(),
                impact,
                place,
            });
        }
        Self {
            rows,
            flows,
            ..Self::default()
        }
    }

    pub fn is_complete(&self) -> bool {
        self.progress.is_none()
    }
}

impl Row for FailureRow {
    type Key = FailureColumn;

    fn sorts(_: Service) -> &'static [(&'static str, FailureColumn)] {
        use FailureColumn::*;
        &[("harm", FlowsLost), ("name", Name), ("rerouted", Rerouted)]
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn words(&self) -> &str {
        ""
    }

    fn is_idle(&self) -> bool {
        self.impact.is_harmless()
    }

    fn rank(&self, key: FailureColumn) -> Option<f64> {
        match key {
            FailureColumn::FlowsLost => Some(self.place as f64),
            FailureColumn::Rerouted => Some(-(self.impact.rerouted().len() as f64)),
            _ => None,
        }
    }
}
