//! Plans multi-hop wireless networks with hard guarantees.
//!
//! Given links and flows with rates and deadlines, it finds a cyclic link schedule and a slice
//! width for each hop of each flow, and checks in exact arithmetic that every deadline is met. Or
//! it says why it cannot.
//!
//! ```
//! use ptss::{Network, Options, Verdict};
//!
//! let network: Network = "
//! capacity: 100
//! links: [[a, b], [b, c]]
//! flows:
//!   - {name: video, from: a, to: c, rate: 9, deadline: 10}
//!   - {name: alarm, from: c, to: a, rate: 1, deadline: 10}
//! ".parse()?;
//!
//! let outcome = network.plan(&Options::default());
//! assert_eq!(outcome.verdict(), Verdict::Guaranteed);
//!
//! let plan = outcome.plan().ok_or("no plan")?;
//! assert_eq!(plan.total_slice_width().to_string(), "64");
//! for flow in plan.flows() {
//!     println!("{} takes at most {} of its {} slots", flow.name, flow.worst_delay, flow.deadline);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The guarantee assumes that each flow keeps to its rate or period and its burst, and fixed
//! routes, no packet loss and synchronised slots. Under [`Service::Cells`] links lose packets, and
//! a plan has trips in place of slices. Then every packet that arrives is on time, and at least the
//! stated share arrives if tries fail independently.
//!
//! | to | use |
//! |---|---|
//! | get a network | [`Network::load`], [`str::parse`], [`Network::builder`], [`Network::import`] |
//! | read it | [`Network::nodes`], [`Network::links`], [`Network::flows`], [`Network::to_yaml`] |
//! | plan or judge | [`Network::plan`], [`Network::check`], [`Network::check_saved`] |
//! | see why there is no plan | [`Outcome::reason_details`], [`Outcome::way_out_details`] |
//! | see how much room is left | [`Network::headroom`], [`Network::bounds`] |
//! | see what a failure would do | [`Network::failures`], [`Network::outage`] |
//! | see what usually happens | [`Plan::simulate`] |
//! | hand a plan on | [`Plan::export`], [`Outcome::to_json`] |
//!
//! The default feature `cli` is the `ptss` binary. With `default-features = false`, no terminal or
//! command-line crate is built.

// Parts of the shared modules serve only the binary. The default build finds what is truly dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod bounds;
#[cfg(feature = "cli")]
mod cli;
mod config;
#[cfg(feature = "cli")]
mod console;
#[cfg(feature = "cli")]
mod experiment;
mod formats;
mod model;
mod planner;
mod proofs;
mod queues;
mod report;
mod routing;
mod simplex;
mod simulate;

pub use api::{
    Bounds, Error, ErrorKind, Export, ExportFile, Failures, Flow, FlowBounds, FlowBuilder,
    FlowPlan, FlowSimulation, Headroom, Impact, Import, ImportOptions, Interference, Link,
    LinkBuilder, Network, NetworkBuilder, Node, NodeBuilder, Number, Options, Outage, Outcome,
    Plan, Quantity, Reach, Reason, ReasonKind, Relief, Simulation, SimulationOptions, TextPosition,
    Verdict, WayOut,
};
/// The `ptss` binary's entry point. Not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use formats::export::Target as ExportFormat;
pub use formats::import::Format as ImportFormat;
pub use model::{Failure, Offset, Routing, Service};
pub use planner::{Changes, Goal, Method, ShortfallKind};
pub use proofs::{Assumptions, ProofKind};
pub use queues::BreachKind;
pub use simulate::Queueing;
