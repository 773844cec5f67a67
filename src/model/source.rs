//! What a flow may bring in any number of slots.

use super::Rational;

/// A limit on a flow's traffic, from any moment on: a fluid, a token bucket, or batches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The mean, in packets a slot. Positive. Changing it changes the period, and not the batch.
    pub rate: Rational,
    /// Packets that may come at once, on top of the rest. Not negative.
    pub burst: Rational,
    /// The packets that come together once a period. `None` if the rate comes evenly.
    pub batch: Option<Rational>,
}

impl Source {
    pub fn fluid(rate: Rational) -> Self {
        Self {
            rate,
            burst: Rational::ZERO,
            batch: None,
        }
    }

    /// Both must be positive.
    pub fn periodic(period: &Rational, packets: Rational) -> Self {
        Self {
            rate: &packets / period,
            burst: Rational::ZERO,
            batch: Some(packets),
        }
    }

    pub fn with_burst(self, burst: Rational) -> Self {
        Self { burst, ..self }
    }

    /// The same mean rate as whole packets, evenly spaced.
    pub fn as_whole_packets(&self) -> Self {
        Self {
            batch: Some(Rational::ONE),
            ..self.clone()
        }
    }

    /// The packets that come together. Where packets are whole, a rate brings them one at a time.
    pub fn batch_size(&self) -> Rational {
        self.batch.clone().unwrap_or(Rational::ONE)
    }

    /// The slots from one such batch to the next.
    pub fn batch_period(&self) -> Rational {
        self.batch_size() / &self.rate
    }

    /// As cells carry it: a rate is single packets, and part of a packet takes a whole cell.
    pub fn for_cells(&self) -> Self {
        Self::periodic(&self.batch_period(), self.batch_size().ceil()).with_burst(self.burst.ceil())
    }

    /// The paper's model: the same amount in every slot.
    pub fn is_fluid(&self) -> bool {
        self.batch.is_none() && self.burst.is_zero()
    }

    /// The slots from one batch to the next.
    pub fn period(&self) -> Option<Rational> {
        Some(self.batch.as_ref()? / &self.rate)
    }

    /// The most that it brings in so many slots in a row.
    pub fn most_in(&self, slots: u64) -> Rational {
        if slots == 0 {
            return Rational::ZERO;
        }
        let evenly = &self.rate * Rational::from(slots);
        match &self.batch {
            Some(batch) => &self.burst + batch * (evenly / batch).ceil(),
            None => &self.burst + evenly,
        }
    }

    /// The most that it brings in one slot.
    pub fn at_once(&self) -> Rational {
        self.most_in(1)
    }

    /// The least burst of a token bucket of the same rate that covers this source.
    pub fn covering_burst(&self) -> Rational {
        let (Some(batch), Some(period)) = (&self.batch, self.period()) else {
            return self.burst.clone();
        };
        // With a period of a / b, n / period is a multiple of 1 / a, so rounding it up adds at most
        // 1 − 1 / a.
        &self.burst + batch - batch / Rational::from(period.numerator().clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limits_are_those_of_the_two_formulas() {
        let bucket = Source::fluid(Rational::ratio(1, 2)).with_burst(3.into());
        assert_eq!(
            [0, 1, 4].map(|slots| bucket.most_in(slots).literal()),
            ["0", "3.5", "5"]
        );
        // Batches of 2 in slots 0, 2, 5 and 7.
        let batches = Source::periodic(&Rational::ratio(5, 2), 2.into());
        assert_eq!(
            [1, 2, 3, 5, 6].map(|slots| batches.most_in(slots).literal()),
            ["2", "2", "4", "4", "6"]
        );
        // In 3 slots the mean rate brings 2.4 of the 4.
        assert_eq!(batches.covering_burst().literal(), "1.6");
    }
}
