//! One flow as a table asks for it, before it is held against the network.

use super::cells;
use super::measures::{Amount, Scale};
use crate::model::{Rational, Service, Source};

pub struct Request<'r> {
    pub name: Option<String>,
    pub route: Route<'r>,
    pub traffic: Traffic,
    pub burst: Option<Amount>,
    pub deadline: Amount,
    pub priority: i64,
}

/// What a flow brings, apart from a burst.
#[derive(Clone)]
pub enum Traffic {
    Steady(Amount),
    Periodic(Batches),
}

/// Once a period, `packets` of `size` each.
#[derive(Clone)]
pub struct Batches {
    pub period: Amount,
    pub packets: Option<Amount>,
    pub size: Option<Amount>,
    /// A mean rate that the table gives as well. The batches are made to cover it.
    pub rate: Option<Amount>,
}

impl Request<'_> {
    pub fn source(&self, scale: &mut Scale, service: Service) -> Source {
        let mut source = match &self.traffic {
            Traffic::Steady(rate) => Source::fluid(scale.value(rate)),
            Traffic::Periodic(batches) => batches.source(scale, service),
        };
        if let Some(burst) = &self.burst {
            source.burst = scale.value(burst);
        }
        match service {
            Service::Slices => source,
            Service::Cells => cells::in_whole_packets(&source),
        }
    }
}

impl Batches {
    fn source(&self, scale: &mut Scale, service: Service) -> Source {
        let period = scale.value(&self.period);
        let mut batch = Rational::ONE;
        for factor in [&self.packets, &self.size].into_iter().flatten() {
            let value = scale.value(factor);
            batch = match service {
                Service::Slices => batch * value,
                // Small messages do not share a cell.
                Service::Cells => batch * value.ceil(),
            };
        }
        if let Some(rate) = &self.rate {
            let at_rate = scale.value(rate) * &period;
            let is_stated = self.packets.is_some() || self.size.is_some();
            batch = if is_stated {
                batch.max(at_rate)
            } else {
                at_rate
            };
        }
        Source::periodic(&period, batch)
    }
}

/// Nodes as the table names them.
pub enum Route<'r> {
    /// A shortest path from the first to the second.
    Between([&'r str; 2]),
    /// Every node on the way.
    Along(Vec<&'r str>),
}
