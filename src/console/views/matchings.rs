//! The super-matchings of PTSS.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::screen::{Screen, split_rows};
use super::stages::{progress, result, super_links};
use super::table::{Table, Tail, number, words};
use super::viewport::SIDEWAYS;
use super::words::{hanging, styled};
use crate::console::panes::Pane;
use crate::console::state::Origin;
use crate::console::theme::{FAINT, KEY, STRONG, WARNING};
use crate::model::Rational;
use crate::planner::ptss::Stages;
use crate::queues::Plan;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = format!("PTSS: {}", progress(state));
    let inside = screen.frame(Pane::Matchings, area, "Super-matchings", &remark);
    let Some((answer, stages)) = result(screen, inside) else {
        return;
    };
    let first_reason = answer.reasons.first();
    let failure = first_reason.map(|reason| reason.message.as_str());
    if stages.matchings.is_empty() {
        return screen.remark(inside, failure.unwrap_or("There are no flows to schedule."));
    }
    let below = match failure {
        Some(failure) => warn(screen, inside, failure),
        None => inside,
    };

    let is_playing =
        state.plans.shown == Origin::Ptss && answer.is_guaranteed() && !stages.cycle.is_empty();
    let playing = match answer.plan() {
        Some(plan) if is_playing => matching_in(stages, plan, state.player.slot_in(plan.frame())),
        _ => None,
    };
    let skipped = scrolled_past(screen, stages);
    let heading = if skipped > 0 {
        "… links and super-links"
    } else {
        "links and super-links"
    };
    let tail = Tail {
        heading: &|_| styled(heading, FAINT),
        cell: &|index, width| super_links(answer, &stages.matchings[index], skipped, width),
        least_width: 40,
    };
    let table = Table {
        pane: Pane::Matchings,
        columns: &[words("", 0), number("k", 0), number("rate", 1)],
        rows: stages.matchings.len(),
        cursor: None,
        cells: &|index| cells(stages, index, playing == Some(index)),
        tail: Some(tail),
    };
    table.draw(screen, below);
}

/// Takes at most the upper half of the area, and returns the rest.
fn warn(screen: &mut Screen, area: Rect, failure: &str) -> Rect {
    let width = usize::from(area.width).saturating_sub(1);
    let lines = hanging(" ".into(), failure, WARNING, width);
    let [top, below] = split_rows(area, lines.len().min(usize::from(area.height) / 2));
    screen.put_lines(top, lines);
    below
}

/// The super-links out of sight to the left. One step sideways is one of them.
fn scrolled_past(screen: &mut Screen, stages: &Stages) -> usize {
    let lengths = stages
        .matchings
        .iter()
        .map(|matching| matching.super_links.len());
    let most = lengths.max().unwrap_or(0).saturating_sub(1);
    let scroll = screen.viewport.of(Pane::Matchings);
    scroll.column = scroll.column.min(most * SIDEWAYS);
    scroll.column / SIDEWAYS
}

fn cells(stages: &Stages, index: usize, is_playing: bool) -> Vec<Line<'static>> {
    let (mark, style) = if is_playing {
        ("•", KEY)
    } else {
        (" ", STRONG)
    };
    let step_down = stages.step_down.get(index).map(Rational::to_string);
    vec![
        styled(format!("{mark}m{}", index + 1), style),
        stages.matchings[index].period.to_string().into(),
        step_down.unwrap_or_default().into(),
    ]
}

/// The matching that is on the air in a slot of the frame. The cycle pauses in reserved slots.
fn matching_in(stages: &Stages, plan: &Plan, slot: usize) -> Option<usize> {
    let reserved_before = plan.network().reserved_slots.binary_search(&slot).err()?;
    Some(stages.cycle[(slot - reserved_before) % stages.cycle.len()])
}
