//! The super-matchings of PTSS.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::screen::Screen;
use super::stages::{in_use, progress, result, shows_ptss, super_links};
use super::table::{Table, Tail, number, words};
use super::words::{playing_label, styled};
use crate::console::panes::Pane;
use crate::console::state::Origin;
use crate::console::theme::FAINT;
use crate::model::Rational;
use crate::planner::ptss::Stages;
use crate::queues::Plan;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    if !shows_ptss(state) {
        return in_use::matchings(screen, area);
    }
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

    let is_playing =
        state.plans.shown == Origin::Ptss && answer.is_guaranteed() && !stages.cycle.is_empty();
    let playing = match answer.plan() {
        Some(plan) if is_playing => matching_in(stages, plan, state.player.slot_in(plan.frame())),
        _ => None,
    };
    let lengths = stages
        .matchings
        .iter()
        .map(|matching| matching.super_links.len());
    let skipped = screen.scrolled_past(Pane::Matchings, lengths.max().unwrap_or(0));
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
    table.draw(screen, inside);
}

fn cells(stages: &Stages, index: usize, is_playing: bool) -> Vec<Line<'static>> {
    let step_down = stages.step_down.get(index).map(Rational::to_string);
    vec![
        playing_label(&format!("m{}", index + 1), is_playing),
        stages.matchings[index].period.to_string().into(),
        step_down.unwrap_or_default().into(),
    ]
}

/// The matching that is on the air in a slot of the frame. The cycle pauses in reserved slots.
fn matching_in(stages: &Stages, plan: &Plan, slot: usize) -> Option<usize> {
    let reserved_before = plan.network().reserved_slots.binary_search(&slot).err()?;
    Some(stages.cycle[(slot - reserved_before) % stages.cycle.len()])
}
