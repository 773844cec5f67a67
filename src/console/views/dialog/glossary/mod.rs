//! What the words and marks of each pane mean.

mod both;
mod cells;
mod slices;
mod terms;

pub use self::terms::Glossary;
use crate::console::panes::Pane;

pub fn of(pane: Pane, has_cells: bool) -> &'static Glossary {
    match pane {
        Pane::Matchings if has_cells => &cells::SLOTS,
        Pane::Gaps | Pane::Links if has_cells => &cells::LINKS_OF_CELLS,
        Pane::Slices | Pane::Flows if has_cells => &cells::TRIES,
        Pane::Queues if has_cells => &cells::PACKETS,
        Pane::Hops if has_cells => &cells::TRIES_AT_HOPS,
        Pane::Grid if has_cells => &cells::GRID_OF_CELLS,
        Pane::Radios => &cells::RADIOS,
        Pane::LinkSlices if has_cells => &cells::CELLS_OF_LINK,
        Pane::Journey if has_cells => &cells::TRIP,
        Pane::Bounds if has_cells => &cells::LIMITS,
        Pane::Region if has_cells => &cells::WHAT_TRIES_BUY,
        Pane::Verdict => &both::VERDICT,
        Pane::Matchings => &slices::MATCHINGS,
        Pane::Gaps => &slices::GAPS,
        Pane::Slices => &slices::SLICES,
        Pane::Queues => &slices::QUEUES,
        Pane::Hops => &slices::HOPS,
        Pane::SlicedDelays => &both::PLANNED_DELAYS,
        Pane::SharedDelays => &both::SHARED_DELAYS,
        Pane::Grid => &slices::GRID,
        Pane::Stages => &slices::STAGES,
        Pane::Links => &slices::LINKS,
        Pane::LinkSlices => &slices::SLICES_OF_LINK,
        Pane::Flows => &slices::FLOWS,
        Pane::Journey => &slices::JOURNEY,
        Pane::Bounds => &slices::BOUNDS,
        Pane::Region => &slices::REGION,
        Pane::Map => &both::MAP,
        Pane::Nodes => &both::NODES,
        Pane::Timetable => &both::TIMETABLE,
        Pane::Failures | Pane::Impact => &both::FAILURES,
        Pane::Text => &both::TEXT,
        Pane::Compare => &both::COMPARISON,
    }
}
