//! The fields for amounts that several forms have. Each takes its unit from the figure shown.

use crate::console::state::{AmountKind, Expects, Field, TypedAmount};
use crate::model::{Network, Rational, Service, Source};

/// For where there is no flow to go by.
const USUAL_SLOTS: u64 = 100;

/// An amount as the tables show it.
pub struct Shown {
    pub kind: AmountKind,
    pub figure: String,
}

impl Shown {
    pub fn new(kind: AmountKind, figure: impl Into<String>) -> Self {
        Self {
            kind,
            figure: figure.into(),
        }
    }

    /// The period of a source that has one, and else its rate.
    pub fn traffic(network: &Network, source: Option<&Source>) -> Self {
        let usual = match network.service {
            Service::Slices => Source::fluid(Rational::ONE),
            Service::Cells => Source::periodic(&USUAL_SLOTS.into(), Rational::ONE),
        };
        let source = source.unwrap_or(&usual);
        let Some(period) = source.period() else {
            return Self::rate(AmountKind::Rate, network, &source.rate);
        };
        let time = network.units.time_of(&period);
        Self::new(AmountKind::Period, time.unwrap_or_else(|| period.literal()))
    }

    pub fn rate(kind: AmountKind, network: &Network, rate: &Rational) -> Self {
        let bit_rate = kind.units(network).bit_rate(rate);
        Self::new(kind, bit_rate.unwrap_or_else(|| rate.literal()))
    }

    pub fn deadline(network: &Network, slots: Option<u64>) -> Self {
        let figure = network.units.show_slots(slots.unwrap_or(USUAL_SLOTS));
        Self::new(AmountKind::Deadline, figure)
    }

    /// A field that starts with the figure.
    pub fn suggested(&self, label: &'static str, network: &Network) -> Field {
        Field::expecting(label, &self.figure, self.expects(network))
    }

    /// A field that starts empty.
    pub fn asked(&self, label: &'static str, network: &Network) -> Field {
        Field::expecting(label, "", self.expects(network))
    }

    /// The figure as a preview would have it.
    pub fn in_words(&self, network: &Network) -> String {
        let read = TypedAmount::new(self.kind, network, &self.figure).read(&self.figure);
        read.map_or_else(|_| self.figure.clone(), |understood| understood.words)
    }

    fn expects(&self, network: &Network) -> Expects {
        Expects::Amount(TypedAmount::new(self.kind, network, &self.figure))
    }
}
