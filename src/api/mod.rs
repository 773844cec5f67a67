//! The public library: a few opaque types over the modules beneath, which stay free to change.
//!
//! Public names are for ever. So a struct has methods and no public fields, and an enum is
//! `non_exhaustive`.

mod bounds;
mod builder;
mod entries;
mod error;
mod export;
mod failures;
mod headroom;
mod import;
mod interference;
mod network;
mod number;
mod options;
mod outcome;
mod parts;
mod plan;
mod quantity;
mod questions;
mod reason;
mod simulation;
mod way_out;

pub use bounds::{Bounds, FlowBounds};
pub use builder::NetworkBuilder;
pub use entries::{FlowBuilder, LinkBuilder, NodeBuilder};
pub use error::{Error, ErrorKind, TextPosition};
pub use export::{Export, ExportFile};
pub use failures::{Failures, Impact, Outage};
pub use headroom::{Headroom, Reach};
pub use import::{Import, ImportOptions};
pub use interference::Interference;
pub use network::Network;
pub use number::Number;
pub use options::Options;
pub use outcome::{Outcome, Verdict};
pub use parts::{Flow, Link, Node};
pub use plan::{FlowPlan, Plan};
pub use quantity::Quantity;
pub use reason::{Reason, ReasonKind};
pub use simulation::{FlowSimulation, Simulation, SimulationOptions};
pub use way_out::{Relief, WayOut};
