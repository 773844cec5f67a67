//! What the verifier finds of the flows, under either service.

use super::{Breach, Delay};
use crate::model::Rational;

/// Flows that one thread takes at a time, so that small networks stay on one.
pub const FLOWS_PER_JOB: usize = 32;

#[derive(Default)]
pub struct Judgement {
    /// By flow. `None` if a queue grows for ever.
    pub delays: Vec<Option<Delay>>,
    /// By link: the summed widths of its slices.
    pub reserved: Vec<Rational>,
    pub breaches: Vec<Breach>,
}
