//! A plan of cells in words and rows.

mod figures;
mod nodes;
#[cfg(test)]
mod tests;

pub use figures::{
    CAVEAT, PROMISE, cell_rate, cells_a_second, delivered, offset, pdr_note, reliability, required,
    tries,
};
pub use nodes::{NodeLoad, node_loads};
