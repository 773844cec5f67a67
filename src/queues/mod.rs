//! What a schedule does to traffic: worst delays, queue traces, and the one verifier.

mod air;
mod breach;
mod cell;
pub mod cells;
mod channels;
mod interference;
mod journey;
mod judgement;
mod plan;
mod proposal;
mod replay;
mod routes;
mod slices;
mod verify;

pub use breach::{Breach, BreachKind};
pub use cell::Cell;
pub use channels::near as channels_near;
pub use journey::{Delay, Journey, Stage};
pub use judgement::FLOWS_PER_JOB;
pub use plan::Plan;
pub use proposal::{Proposal, Slices};
pub use replay::Replay;
pub use routes::allows as allows_route;
pub use slices::{Buffers, Departures, Punctuality, Tandem};
pub use verify::{Guaranteed, Violated, verify, verify_until};

#[cfg(test)]
mod tests;
