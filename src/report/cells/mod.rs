//! A plan of cells in words and rows.

mod figures;
mod nodes;
mod owners;
#[cfg(test)]
mod tests;

pub use figures::{
    CAVEAT, PROMISE, cell_rate, cells_a_second, delivered, offset, pdr_note, reliability, required,
    tries,
};
pub use nodes::{NodeLoad, node_loads};
pub use owners::{Owner, Owners, link_with_flow};
