//! The things that everything else talks about: networks, flows, schedules and exact numbers. No
//! I/O.

pub mod bisect;
pub mod cells;
mod conflicts;
pub mod demand;
mod digits;
mod failure;
mod flow;
mod frame_limit;
mod ids;
mod interference;
pub mod limits;
mod network;
mod order;
mod outage;
mod path;
mod rational;
mod reason;
pub mod resources;
mod rest;
mod router;
mod saved;
mod schedule;
mod service;
mod shared_vec;
mod source;
mod stop;
#[cfg(test)]
pub mod testing;
pub mod text;
mod topology;
mod units;

pub use cells::{CellKeys, CellSettings, Offset};
pub use conflicts::Conflicts;
pub use failure::Failure;
pub use flow::{Flow, Hop};
pub use frame_limit::FrameLimit;
pub use ids::{CliqueId, FlowId, LinkId, NodeId, Route};
pub use interference::Interference;
pub use network::{Link, Network, Node, Position, Routing};
pub use order::float_key;
pub use outage::Outage;
pub use path::{PlannedPath, Trip, Trips, Try, tries_of, tries_on_links};
pub use rational::{NumberError, Rational};
pub use reason::{Place, Reason};
pub use resources::{Exclusion, Resources};
pub use router::Router;
pub use saved::{SavedCell, SavedFlow, SavedPlan};
pub use schedule::{Activations, Channels, Gaps, Schedule};
pub use service::Service;
pub use shared_vec::SharedVec;
pub use source::Source;
pub use stop::Stop;
pub use topology::Topology;
pub use units::Units;
