//! Seeded example networks, sweeps over loads and deadlines, and their figures.

mod contender;
mod figures;
mod results;
mod svg_chart;
mod sweep;
mod text_chart;
mod topologies;
mod traffic;

pub use contender::Contender;
pub use figures::{against_the_paper, planned_figure, slices_figure};
pub use results::Results;
pub use svg_chart::draw_svg;
pub use sweep::Sweep;
pub use text_chart::draw_text;
pub use topologies::Shape;
pub use traffic::{Pattern, Traffic, TrafficError};

#[cfg(test)]
mod tests;
