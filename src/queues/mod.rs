//! What a schedule does to traffic: worst delays, queue traces, and the one verifier.

mod air;
mod breach;
mod channels;
mod delay;
mod interference;
mod plan;
mod proposal;
mod replay;
mod routes;
mod verify;

pub use breach::{Breach, BreachKind};
pub use delay::{Departures, Journey};
pub use plan::Plan;
pub use proposal::{Proposal, Slices};
pub use replay::Replay;
pub use verify::{FLOWS_PER_JOB, Guaranteed, Violated, verify};

#[cfg(test)]
mod tests;
