//! What a flow brings: `rate`, or `period` and `packets`, and `burst` with either.

use super::fields::Fields;
use super::loader::Loader;
use crate::config::quantity::Measure;
use crate::model::{Rational, Source};

impl Loader<'_> {
    /// Checks the keys that are there. `None` if there is neither a rate nor a period.
    pub fn source(&mut self, fields: &Fields) -> Option<Source> {
        let rate = self.optional_rate(fields, "rate");
        let period = self.amount(fields, "period", Measure::Duration);
        let packets = self.amount(fields, "packets", Measure::Batch);
        let burst = self.amount(fields, "burst", Measure::Burst);
        let source = match (rate, period) {
            (None, None) => return None,
            (Some(rate), None) => self.fluid(fields, rate),
            (Some(rate), Some(_)) if fields.overrides("rate", "period") => self.fluid(fields, rate),
            (_, Some(period)) => self.periodic(fields, &period, packets),
        };
        let source = source.with_burst(burst.unwrap_or(Rational::ZERO));
        Some(self.for_service(fields, source))
    }

    /// For a flow that is switched on.
    pub fn require_source(&mut self, fields: &Fields) {
        if fields.has("rate") || fields.has("period") {
            return;
        }
        let help = if fields.has("packets") {
            "say how often the packets come, for example `period: 10`"
        } else {
            "add one, for example `period: 10` for a packet every 10 slots, or `rate: 1`"
        };
        self.errors
            .missing(fields, "this flow has no `rate` or `period`".into(), help);
    }

    fn fluid(&mut self, fields: &Fields, rate: Rational) -> Source {
        if let Some(packets) = fields.get("packets")
            && !fields.overrides("rate", "packets")
        {
            self.errors.add(
                packets.span,
                "`packets` needs a `period`",
                "write `period` in place of `rate`, or `burst` in place of `packets`",
            );
        }
        Source::fluid(rate)
    }

    fn periodic(
        &mut self,
        fields: &Fields,
        period: &Rational,
        packets: Option<Rational>,
    ) -> Source {
        if let Some(rate) = fields.get("rate")
            && !fields.overrides("period", "rate")
        {
            self.errors.add(
                rate.span,
                "this flow has both a `rate` and a `period`",
                "keep one: `period`, with `packets` for how many come each time, sets the rate",
            );
        }
        Source::periodic(period, packets.unwrap_or(Rational::ONE))
    }

    fn amount(&mut self, fields: &Fields, key: &str, measure: Measure) -> Option<Rational> {
        self.errors
            .optional_quantity(fields, key, measure, &self.network.units)
    }
}
