//! The panes that only a plan of cells has.

pub mod chances;
pub mod packets;
pub mod radios;
pub mod slots;
pub mod tries;
