//! How many flows a verdict is about.

use crate::model::Network;

/// The flows of the file, and those of them that no verdict is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    pub all: usize,
    pub cut_off: usize,
    pub switched_off: usize,
}

impl Census {
    pub fn of(network: &Network) -> Self {
        let outage = network.outage.as_ref();
        let cut_off = outage.map_or(0, |outage| outage.cut_off.len());
        let switched_off = network.disabled_flows.len();
        Self {
            all: network.flows.len() + cut_off + switched_off,
            cut_off,
            switched_off,
        }
    }

    pub fn left(self) -> usize {
        self.all - self.cut_off - self.switched_off
    }

    /// `50 OF 100 CUT OFF`, if any is.
    pub fn cut_off_in_words(self) -> Option<String> {
        (self.cut_off > 0).then(|| format!("{} OF {} CUT OFF", self.cut_off, self.all))
    }
}
