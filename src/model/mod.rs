//! The things that everything else talks about: networks, flows, schedules and exact numbers. No
//! I/O.

pub mod bisect;
mod conflicts;
mod ids;
pub mod limits;
pub mod linear;
mod network;
mod rational;
mod reason;
mod router;
mod saved;
mod schedule;
mod stop;
#[cfg(test)]
pub mod testing;
pub mod text;
mod topology;
mod units;

pub use conflicts::Conflicts;
pub use ids::{CliqueId, FlowId, LinkId, NodeId};
pub use network::{Flow, FrameLimit, Hop, Interference, Link, Network, Node, Position};
pub use rational::{NumberError, Rational};
pub use reason::{Place, Reason};
pub use router::Router;
pub use saved::{SavedFlow, SavedPlan};
pub use schedule::{Activations, Channels, Gaps, Schedule};
pub use stop::Stop;
pub use topology::Topology;
pub use units::Units;
