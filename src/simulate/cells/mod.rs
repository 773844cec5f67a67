//! The service `cells`: one try a cell, which its link may lose.

mod playback;
mod queue;
mod radios;
mod recording;

pub use playback::{HopState, Playback};
pub use radios::{Fate, Radios};
pub use recording::{PlayedPacket, Recording};

#[cfg(test)]
mod tests;
