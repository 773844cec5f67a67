//! How long a schedule's cycle may be.

use std::fmt;
use std::ops::RangeInclusive;

use super::limits;
use super::text::count;

/// The frame lengths that the radios can hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FrameLimit {
    /// The file sets no limit, so only the product's own applies.
    #[default]
    Any,
    AtMost(usize),
    Exactly(usize),
}

impl FrameLimit {
    pub fn lengths(self) -> RangeInclusive<usize> {
        match self {
            Self::Any => 1..=limits::FRAME,
            Self::AtMost(longest) => 1..=longest,
            Self::Exactly(length) => length..=length,
        }
    }

    pub fn longest(self) -> usize {
        *self.lengths().end()
    }

    pub fn shortest(self) -> usize {
        *self.lengths().start()
    }

    /// The length, if the file fixes it.
    pub fn fixed(self) -> Option<usize> {
        match self {
            Self::Exactly(length) => Some(length),
            Self::Any | Self::AtMost(_) => None,
        }
    }
}

impl fmt::Display for FrameLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Exactly(length) => write!(out, "exactly {}", count(*length, "slot")),
            _ => write!(out, "at most {}", count(self.longest(), "slot")),
        }
    }
}
