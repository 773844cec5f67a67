//! Judging a schedule that was not planned here and now: the file's own, or a saved plan.

mod given_cells;
mod own;
mod saved;
#[cfg(test)]
mod tests;
mod trip_search;

pub use own::check_own;
pub use saved::check_saved;
