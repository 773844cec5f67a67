//! Plans multi-hop wireless networks with hard guarantees.

mod bounds;
mod cli;
mod config;
mod console;
mod experiment;
mod formats;
mod model;
mod planner;
mod queues;

/// The `ptss` binary's entry point. Not part of the library's interface.
#[doc(hidden)]
pub use cli::run as run_command_line;
