//! What a schedule does to traffic: worst delays, queue traces, and the one verifier.

mod channels;
mod delay;
mod interference;
mod plan;
mod replay;
mod verify;

pub use delay::{Departures, Journey};
pub use plan::{Guaranteed, Plan, Proposal, Violated};
pub use replay::Replay;
pub use verify::verify;

#[cfg(test)]
mod tests;
