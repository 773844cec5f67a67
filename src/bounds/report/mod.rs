//! The bounds in plain words, as `ptss bounds` and the console both show them.
//!
//! The text holds users' names as typed, so whoever shows it makes it printable.

mod alone;
mod network;
mod numbers;
mod plan;
mod section;

pub use alone::{alone, schedule_in_words};
pub use network::network;
pub use numbers::{number, rate};
pub use plan::{flow_under_plan, link_under_plan, whole_plan};
pub use section::Section;
