//! Why a method found no plan. None of these proves that there is none.

use super::optimality::{Optimality, ProgramSize, Status};
use crate::model::{FlowId, LinkId, Rational};

#[derive(Clone, Debug, PartialEq)]
pub enum Shortfall {
    /// A time limit or a cancellation came first.
    CutShort,
    /// The search spent its steps.
    Budget,
    /// The method does not plan cells.
    OnlyForSlices,
    /// No route and tries were found for this flow that are reliable and short enough.
    NoTrip { flow: FlowId },
    /// In none of the frames that were tried has every flow its trips.
    NoFrame,
    /// The routes that were tried are ruled out, but not all others.
    NoRoutes,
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

impl Shortfall {
    pub fn kind(&self) -> ShortfallKind {
        match self {
            Self::CutShort => ShortfallKind::CutShort,
            Self::Budget => ShortfallKind::Budget,
            Self::OnlyForSlices => ShortfallKind::OnlyForSlices,
            Self::NoTrip { .. } => ShortfallKind::NoTrip,
            Self::NoFrame => ShortfallKind::NoFrame,
            Self::NoRoutes => ShortfallKind::NoRoutes,
            Self::PtssPeriods { .. } => ShortfallKind::PtssPeriods,
            Self::PtssMatchings { .. } => ShortfallKind::PtssMatchings,
            Self::PtssStepDown { .. } => ShortfallKind::PtssStepDown,
            Self::PtssFrame { .. } => ShortfallKind::PtssFrame,
            Self::CycleFails { .. } => ShortfallKind::CycleFails,
            Self::RoundRobinFrame { .. } => ShortfallKind::RoundRobinFrame,
            Self::Exact(found) if found.status == Status::None => ShortfallKind::ExactNone,
            Self::Exact(_) => ShortfallKind::ExactUnfinished,
            Self::ExactTooLarge { .. } => ShortfallKind::ExactTooLarge,
        }
    }
}

/// Why a method found no plan. It does not prove that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShortfallKind {
    /// A time limit came first.
    CutShort,
    /// The search spent its steps.
    Budget,
    /// PTSS has no period for a link.
    PtssPeriods,
    /// The rates of PTSS's matchings add up to more than 1.
    PtssMatchings,
    /// The step-down rates of PTSS add up to more than 1.
    PtssStepDown,
    /// The cycle of PTSS, written out, is too large.
    PtssFrame,
    /// A cycle of matchings failed the exact check.
    CycleFails,
    /// The colouring has more colours than a frame has slots.
    RoundRobinFrame,
    /// The floating-point solver finds no plan for the frames that it tried.
    ExactNone,
    /// The solver ended before it had an answer.
    ExactUnfinished,
    /// The exact program is too large to try.
    ExactTooLarge,
    /// The method does not plan cells.
    OnlyForSlices,
    /// No route and tries were found for a flow that are reliable and short enough.
    NoTrip,
    /// No frame was found in which every flow can have its trips.
    NoFrame,
    /// The routes that were tried have no plan. Others may.
    NoRoutes,
}

impl ShortfallKind {
    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::CutShort => "cut-short",
            Self::Budget => "budget",
            Self::PtssPeriods => "ptss-periods",
            Self::PtssMatchings => "ptss-matchings",
            Self::PtssStepDown => "ptss-step-down",
            Self::PtssFrame => "ptss-frame",
            Self::CycleFails => "cycle-fails",
            Self::RoundRobinFrame => "round-robin-frame",
            Self::ExactNone => "exact-none",
            Self::ExactUnfinished => "exact-unfinished",
            Self::ExactTooLarge => "exact-too-large",
            Self::OnlyForSlices => "only-for-slices",
            Self::NoTrip => "no-trip",
            Self::NoFrame => "no-frame",
            Self::NoRoutes => "no-routes",
        }
    }
}
