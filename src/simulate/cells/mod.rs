//! The service `cells`: one try a cell, which its link may lose.

mod playback;
mod queue;
mod radios;

pub use playback::{HopState, Playback};
pub use radios::{Fate, Radios};

#[cfg(test)]
mod tests;
