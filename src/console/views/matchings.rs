//! The super-matchings of PTSS.

use ratatui::layout::Rect;

use super::screen::Screen;
use super::stages::{in_use, progress, result, shows_ptss, super_links};
use super::table::{self, Own, Placed, Tail, number, words};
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
    let label = |index: usize| playing_label(&format!("m{}", index + 1), playing == Some(index));
    let period = |index: usize| stages.matchings[index].period.to_string().into();
    let rate = |index: usize| {
        stages
            .step_down
            .get(index)
            .map(Rational::to_string)
            .unwrap_or_default()
            .into()
    };
    let columns: &[Placed<Own>] = &[
        (("", &label), words, 0),
        (("k", &period), number, 0),
        (("rate", &rate), number, 1),
    ];
    table::of_own(
        screen,
        Pane::Matchings,
        inside,
        columns,
        stages.matchings.len(),
        Some(tail),
    );
}

/// The matching that is on the air in a slot of the frame. The cycle pauses in reserved slots.
fn matching_in(stages: &Stages, plan: &Plan, slot: usize) -> Option<usize> {
    let reserved_before = plan.network().reserved_slots.binary_search(&slot).err()?;
    Some(stages.cycle[(slot - reserved_before) % stages.cycle.len()])
}
