//! How the tables of flows and links are filtered and sorted.

use super::listing::Row;
use crate::model::Service;
use crate::report::tables::{FlowColumn, FlowRow, LinkColumn, LinkRow};

/// Puts a flow without a delay before all that have one.
const BELOW_ANY_MARGIN: f64 = 1e15;

impl Row for FlowRow {
    type Key = FlowColumn;

    fn sorts(service: Service) -> &'static [(&'static str, FlowColumn)] {
        use FlowColumn::*;
        match service {
            Service::Slices => &[
                ("margin", Margin),
                ("name", Name),
                ("rate", Traffic),
                ("deadline", Deadline),
                ("delay", Delay),
                ("width", Slices),
            ],
            Service::Cells => &[
                ("margin", Margin),
                ("name", Name),
                ("rate", Traffic),
                ("deadline", Deadline),
                ("delay", Delay),
                ("reliability", Arrives),
                ("cells", Cells),
            ],
        }
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn words(&self) -> &str {
        &self.route
    }

    fn is_idle(&self) -> bool {
        self.id.is_none() && !self.is_cut_off
    }

    fn rank(&self, key: FlowColumn) -> Option<f64> {
        let trips = self.trips.as_ref();
        Some(match key {
            FlowColumn::Margin => match self.margin() {
                Some(margin) => margin as f64,
                // Without a delay, the shortest deadline is the tightest.
                None => self.deadline as f64 - BELOW_ANY_MARGIN,
            },
            FlowColumn::Traffic => -self.rate,
            FlowColumn::Deadline => self.deadline as f64,
            FlowColumn::Delay => -self.delay.map_or(f64::INFINITY, |delay| delay as f64),
            FlowColumn::Slices => -self.width.unwrap_or(0.0),
            FlowColumn::Arrives => {
                let delivered = trips.and_then(|trips| trips.delivered.as_ref());
                delivered.map_or(0.0, |(share, _)| *share)
            }
            FlowColumn::Cells => -(trips.map_or(0, |trips| trips.cells) as f64),
            _ => return None,
        })
    }
}

impl Row for LinkRow {
    type Key = LinkColumn;

    fn sorts(service: Service) -> &'static [(&'static str, LinkColumn)] {
        use LinkColumn::*;
        match service {
            Service::Slices => &[
                ("use", Reserved),
                ("name", Name),
                ("greatest gap", GreatestGap),
                ("share", Share),
                ("best effort", BestEffort),
            ],
            Service::Cells => &[
                ("cells", Activations),
                ("name", Name),
                ("greatest gap", GreatestGap),
                ("pdr", Pdr),
            ],
        }
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn words(&self) -> &str {
        match (self.wired, self.enabled) {
            _ if self.is_down => "down",
            (false, true) => "",
            (false, false) => "off",
            (true, true) => "cable",
            (true, false) => "cable off",
        }
    }

    fn is_idle(&self) -> bool {
        self.hops.is_empty() && !self.is_down
    }

    fn rank(&self, key: LinkColumn) -> Option<f64> {
        Some(match key {
            LinkColumn::Reserved | LinkColumn::Activations if self.is_down => f64::NEG_INFINITY,
            LinkColumn::Reserved => -self.fullness,
            LinkColumn::GreatestGap => match &self.gaps {
                Some(gaps) => -(gaps.greatest as f64),
                None => f64::NEG_INFINITY,
            },
            LinkColumn::Share | LinkColumn::Activations => -self.share,
            LinkColumn::Pdr => self.pdr,
            LinkColumn::BestEffort => self.best_effort,
            _ => return None,
        })
    }
}
