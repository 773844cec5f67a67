//! The plan in use, which takes the panes of PTSS where that has no plan.

use std::collections::BTreeMap;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, Origin, State};
use crate::console::theme::FAINT;
use crate::console::views::screen::{Screen, split_rows};
use crate::console::views::table::{self, Own, Placed, Tail, number, words};
use crate::console::views::verdict;
use crate::console::views::words::{playing_label, shortened, styled};
use crate::model::text::count;
use crate::model::{LinkId, Schedule};

/// From this width on, the note says what PTSS is.
const WIDE: u16 = 58;

/// Links that send together.
struct Matching<'s> {
    links: &'s [LinkId],
    /// Of the frame, in which they do.
    slots: usize,
}

/// The distinct ones, in the order of their first slots. An idle slot has none.
fn matchings_of(schedule: &Schedule) -> Vec<Matching<'_>> {
    let mut matchings = Vec::new();
    let mut places = BTreeMap::new();
    for links in schedule.slots().iter().filter(|links| !links.is_empty()) {
        let place = *places.entry(links).or_insert(matchings.len());
        if place == matchings.len() {
            matchings.push(Matching { links, slots: 0 });
        }
        matchings[place].slots += 1;
    }
    matchings
}

pub fn figures(screen: &mut Screen, area: Rect) {
    let is_guaranteed = screen
        .state
        .answer()
        .is_none_or(MethodAnswer::is_guaranteed);
    let remark = if is_guaranteed { "" } else { "not guaranteed" };
    let inside = screen.frame(Pane::Stages, area, "The plan", remark);
    if let Some((answer, plan)) = screen.planned(inside) {
        let width = usize::from(inside.width).saturating_sub(2);
        screen.lines(Pane::Stages, inside, verdict::figures(answer, plan, width));
    }
}

pub fn matchings(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let plan = state.answer().and_then(MethodAnswer::plan);
    let all = plan.map_or(Vec::new(), |plan| matchings_of(plan.schedule()));
    let remark = plan.map_or(String::new(), |plan| {
        format!("{} in {}", all.len(), count(plan.frame(), "slot"))
    });
    let inside = screen.frame(Pane::Matchings, area, "Matchings", &remark);
    let Some((answer, plan)) = screen.planned(inside) else {
        return;
    };
    if all.is_empty() {
        return screen.remark(inside, "There are no flows to schedule.");
    }
    let [above, foot] = split_rows(inside, usize::from(inside.height).saturating_sub(1));
    screen.put(foot, styled(about_ptss(state, foot.width), FAINT));

    let sending = &plan.schedule().slots()[state.player.slot_in(plan.frame())];
    let playing = all.iter().position(|matching| matching.links == sending);
    if let Some(row) = playing {
        screen.turn_to(Pane::Matchings, above, row);
    }
    let fullest = all.iter().map(|matching| matching.links.len()).max();
    let skipped = screen.scrolled_past(Pane::Matchings, fullest.unwrap_or(0));
    let lead = if skipped > 0 { "… " } else { "" };
    let tail = Tail {
        heading: &|_| styled(format!("{lead}sending together"), FAINT),
        cell: &|row, width| {
            let links = all[row].links.get(skipped..).unwrap_or_default();
            link_names(answer, links, width).into()
        },
        least_width: 12,
    };
    let label = |row: usize| playing_label(&format!("m{}", row + 1), playing == Some(row));
    let slots = |row: usize| all[row].slots.to_string().into();
    let columns: &[Placed<Own>] = &[(("", &label), words, 0), (("slots", &slots), number, 0)];
    table::of_own(
        screen,
        Pane::Matchings,
        above,
        columns,
        all.len(),
        Some(tail),
    );
}

/// One line on why its super-matchings are not here.
fn about_ptss(state: &State, width: u16) -> String {
    let subject = if width >= WIDE {
        "PTSS, the paper's method,"
    } else {
        "PTSS"
    };
    let plans = &state.plans;
    let track = plans.track(Origin::Ptss);
    if track.answer.is_none() && track.is_running {
        format!(" {subject} is still planning.")
    } else if plans.shown == Origin::Default {
        let key = key_for(Action::NextMethod);
        format!(" {subject} has no plan here: {key} says why.")
    } else {
        format!(" {subject} has no plan here.")
    }
}

/// As many as fit in `width`, and the count of the others.
fn link_names(answer: &MethodAnswer, links: &[LinkId], width: usize) -> String {
    let more = |shown: usize| match links.len() - shown {
        0 => String::new(),
        others => format!("  +{others}"),
    };
    let Some(&first) = links.first() else {
        return String::new();
    };
    let room = width.saturating_sub(more(1).len());
    let mut line = Line::from(shortened(&answer.links[first].name, room));
    let mut used = line.width();
    for (shown, &link) in links.iter().enumerate().skip(1) {
        let name = Span::raw(format!("  {}", answer.links[link].name));
        used += name.width();
        if used + more(shown + 1).len() > width {
            return format!("{line}{}", more(shown));
        }
        line.push_span(name);
    }
    line.to_string()
}

pub fn as_text(state: &State) -> Vec<String> {
    let Some(answer) = state.answer() else {
        return Vec::new();
    };
    let Some(plan) = answer.plan() else {
        return Vec::new();
    };
    let figures = verdict::figures(answer, plan, usize::MAX);
    let mut lines: Vec<String> = figures.iter().map(Line::to_string).collect();
    for (number, matching) in (1..).zip(matchings_of(plan.schedule())) {
        let links = link_names(answer, matching.links, usize::MAX);
        let slots = count(matching.slots, "slot");
        lines.push(format!("m{number} in {slots}: {links}"));
    }
    lines
}
