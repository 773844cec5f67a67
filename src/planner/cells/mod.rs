//! The planner of cells: routes and tries by prices, a frame, and then trips by negotiation.
//!
//! Work is counted in the same steps as the search for slices, so a run repeats on any machine and
//! any number of cores.

mod attempt;
mod board;
mod channels;
mod choices;
mod frames;
mod itinerary;
mod method;
mod pace;
mod placer;
mod portfolio;
mod problem;
mod resume;
#[cfg(test)]
mod tests;
mod thrift;

pub use method::{first_plan, run};

pub fn tune(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    all.iter().find(|x| x.0 == name).map_or(default, |x| x.1)
}
