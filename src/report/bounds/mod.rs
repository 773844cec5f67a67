//! The bounds in plain words.

mod alone;
mod network;
mod numbers;
mod pages;
mod plan;
mod region;
mod section;

pub use numbers::number;
pub use pages::{ONLY_FOR_SLICES, flow_sections, network_sections};
pub use plan::link_under_plan;
pub use region::region;
pub use section::Section;
