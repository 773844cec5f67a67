//! Why a method found no plan. None of these proves that there is none.

use super::optimality::{Optimality, ProgramSize};
use crate::model::{LinkId, Rational};

#[derive(Clone, Debug, PartialEq)]
pub enum Shortfall {
    /// A time limit or a cancellation came first.
    CutShort,
    /// The search spent its steps.
    Budget,
    /// Program (43) has no period for this link.
    PtssPeriods { link: LinkId },
    /// The matchings' rates add up to more than 1.
    PtssMatchings { total: Rational },
    /// The step-down rates do.
    PtssStepDown {
        total: Rational,
        matchings_total: Rational,
    },
    /// The cycle, written out, is too large.
    PtssFrame {
        slots: usize,
        activations: usize,
        most_activations: usize,
    },
    /// The verifier rejected a cycle of matchings.
    CycleFails { matchings: usize, frame: usize },
    /// The colouring has more colours than a frame has slots.
    RoundRobinFrame { slots: usize },
    /// The solver found no plan.
    Exact(Optimality),
    /// Program (37) is too large even for this frame, the shortest.
    ExactTooLarge {
        frame: usize,
        size: ProgramSize,
        largest: ProgramSize,
    },
}
