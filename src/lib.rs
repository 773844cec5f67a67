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
//! The guarantee assumes constant rates, fixed routes, no packet loss and synchronised slots.

mod api;
mod bounds;
mod cli;
mod config;
mod console;
mod experiment;
mod formats;
mod model;
mod planner;
mod proofs;
mod queues;
mod report;
mod simplex;

pub use api::{
    Bounds, Error, FlowBounds, FlowPlan, Network, Number, Options, Outcome, Plan, Verdict,
};
/// The `ptss` binary's entry point. Not part of the library's interface.
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use planner::{Goal, Method};
