//! A plan of cells in words.

mod figures;
#[cfg(test)]
mod tests;

pub use figures::{
    CAVEAT, PROMISE, cells_a_second, delivered, pdr_note, reliability, required, totals,
};
