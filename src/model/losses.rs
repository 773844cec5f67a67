//! What a link loses: the share of the packets that has arrived within so many tries.

use super::Rational;

/// Tries fail independently, each with the same chance. All that follows from that is here.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Losses {
    pdr: Rational,
}

impl Losses {
    pub const NONE: Self = Self { pdr: Rational::ONE };

    /// `pdr` is above 0, and at most 1.
    pub fn of_pdr(pdr: Rational) -> Self {
        Self { pdr }
    }

    /// The chance that one try arrives.
    pub fn pdr(&self) -> &Rational {
        &self.pdr
    }

    pub fn arrives_within(&self, tries: u32) -> Rational {
        let loss = Rational::ONE - &self.pdr;
        let mut all_lost = Rational::ONE;
        for _ in 0..tries {
            all_lost = all_lost * &loss;
        }
        Rational::ONE - all_lost
    }

    /// The fewest tries, up to `most`, within which this share arrives.
    pub fn least_tries(&self, share: &Rational, most: u32) -> Option<u32> {
        (1..=most).find(|&tries| self.arrives_within(tries) >= *share)
    }

    /// For planners: the share that is lost after one try, after two, and so on.
    pub fn rough_shares_lost(&self) -> impl Iterator<Item = f64> + use<> {
        let loss = (Rational::ONE - &self.pdr).to_f64();
        std::iter::successors(Some(loss), move |lost| Some(lost * loss))
    }
}
