//! What a schedule does to traffic: worst delays, queue traces, and the one verifier.

mod air;
mod breach;
mod channels;
mod interference;
mod journey;
mod plan;
mod proposal;
mod replay;
mod routes;
mod slices;
mod verify;

pub use breach::{Breach, BreachKind};
pub use journey::{Delay, Journey, Stage};
pub use plan::{FLOWS_PER_JOB, Plan};
pub use proposal::{Proposal, Slices};
pub use replay::Replay;
pub use slices::{Buffers, Departures, MOST_STEPS, Punctuality, Tandem};
pub use verify::{Guaranteed, Violated, verify};

#[cfg(test)]
mod tests;
