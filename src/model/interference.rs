//! The models of which links cannot be active together.

use std::fmt;

use super::{Rational, limits};

/// Which links cannot be active in the same slot (the paper's φ).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interference {
    /// Links interfere when an end of one is fewer than this many hops from an end of the other.
    Hops(u32),
    /// One link a slot.
    Total,
}

impl Interference {
    pub const NONE: Self = Self::Hops(0);
    pub const PRIMARY: Self = Self::Hops(1);

    /// How many of the following links each link of a line of `hops` links interferes with.
    pub fn reach_on_line(self, hops: usize) -> usize {
        let others = hops.saturating_sub(1);
        match self {
            Self::Hops(reach) => others.min(reach as usize),
            Self::Total => others,
        }
    }
}

impl Default for Interference {
    fn default() -> Self {
        Self::PRIMARY
    }
}

impl std::str::FromStr for Interference {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const ADVICE: &str = "write none, primary, total or a whole number of hops";
        match text.to_lowercase().as_str() {
            "none" => Ok(Self::NONE),
            "primary" => Ok(Self::PRIMARY),
            "total" => Ok(Self::Total),
            number => {
                let number: Rational = number.parse().map_err(|_| ADVICE)?;
                match number.to_u64() {
                    Some(hops) if hops <= limits::NODES as u64 => Ok(Self::Hops(hops as u32)),
                    _ => Err(ADVICE),
                }
            }
        }
    }
}

impl fmt::Display for Interference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::NONE => out.write_str("no interference"),
            Self::PRIMARY => out.write_str("primary interference"),
            Self::Hops(reach) => write!(out, "{reach}-hop interference"),
            Self::Total => out.write_str("total interference"),
        }
    }
}
