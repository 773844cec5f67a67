//! Whole packets at seeded random moments, sent through a plan: what usually happens.
//!
//! It is a second opinion on the verifier, so it shares no code with it. It reads a schedule, the
//! routes, the slices or trips and the flows' sources, and nothing worked out from them.

mod arrivals;
mod cells;
mod delays;
mod engine;
mod ledger;
mod queue;
mod runs;
mod service;

pub use cells::{Fate, HopState, Playback, PlayedPacket, Recording};
pub use runs::{FlowRun, MOST_SLOTS, Settings, Simulation, simulate};
pub use service::{Queueing, Service};

#[cfg(test)]
mod tests;
