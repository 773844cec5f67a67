//! PTSS stage by stage. It runs on every change, whichever plan is shown.

pub mod in_use;

use std::f64::consts::LN_2;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::Screen;
use super::words::{hanging, paragraph, shortened, styled, verdict_style};
use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, Origin, State};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN, STRONG};
use crate::model::text::{count, list, rounded};
use crate::planner::ptss::{Member, Stages, SuperMatching};
use crate::report;

/// Slots of the cycle, and periods, that are written out.
const MOST_LISTED: usize = 400;
const LABEL_WIDTH: usize = 12;
/// The columns for the sum after a bar.
const FIGURE: usize = 7;
/// The sum of rates up to which the step-down always succeeds, and that of a full frame.
const LIMITS: [f64; 2] = [LN_2, 1.0];

/// PTSS has a plan, or is the method shown. Otherwise its panes are about the plan in use.
pub fn shows_ptss(state: &State) -> bool {
    let answer = state.plans.track(Origin::Ptss).answer.as_ref();
    state.plans.shown == Origin::Ptss || answer.is_some_and(|answer| answer.is_guaranteed())
}

pub fn draw(screen: &mut Screen, area: Rect) {
    if !shows_ptss(screen.state) {
        return in_use::figures(screen, area);
    }
    let remark = progress(screen.state);
    let inside = screen.frame(Pane::Stages, area, "PTSS, stage by stage", &remark);
    if let Some((answer, stages)) = result(screen, inside) {
        let width = usize::from(inside.width).saturating_sub(2);
        screen.lines(Pane::Stages, inside, report(answer, stages, width));
    }
}

pub fn as_text(state: &State) -> Vec<String> {
    if !shows_ptss(state) {
        return in_use::as_text(state);
    }
    let Some((answer, stages)) = ptss(state) else {
        return Vec::new();
    };
    let report = report(answer, stages, 100);
    let mut lines: Vec<String> = report.iter().map(Line::to_string).collect();
    for (number, matching) in (1..).zip(&stages.matchings) {
        let links = super_links(answer, matching, 0, usize::MAX);
        lines.push(format!("m{number} k={} {links}", matching.period));
    }
    lines
}

/// The verdict of PTSS, or why there is none.
pub fn progress(state: &State) -> String {
    match state.plans.fresh(Origin::Ptss) {
        Some(answer) => answer.verdict(),
        None if state.plans.track(Origin::Ptss).crash.is_some() => "failed".into(),
        None if state.plans.error.is_some() => "stale".into(),
        None => "planning…".into(),
    }
}

fn ptss(state: &State) -> Option<(&MethodAnswer, &Stages)> {
    let answer = state.plans.track(Origin::Ptss).answer.as_deref()?;
    Some((answer, answer.outcome.ptss.as_ref()?))
}

/// The stages. If PTSS ended without any, says why in `area`.
pub fn result<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<(&'a MethodAnswer, &'a Stages)> {
    let answer = screen.state.plans.track(Origin::Ptss).answer.as_deref()?;
    if let Some(stages) = &answer.outcome.ptss {
        return Some((answer, stages));
    }
    if let Some(reason) = answer.reasons.first() {
        screen.remark(area, &format!("PTSS has nothing to do: {}", reason.message));
    }
    None
}

/// Stops once it has filled `width`.
pub fn super_links(
    answer: &MethodAnswer,
    matching: &SuperMatching,
    skipped: usize,
    width: usize,
) -> Line<'static> {
    let mut spans = Vec::new();
    let mut used = 0;
    let name = |member: &Member| answer.links[member.link].name.as_str();
    for super_link in matching.super_links.iter().skip(skipped) {
        let idle_turns = super_link.turns.saturating_sub(super_link.members.len());
        let idle = std::iter::repeat_n("idle", idle_turns);
        let turns: Vec<&str> = super_link.members.iter().map(name).chain(idle).collect();
        let span = if turns.len() == 1 {
            Span::raw(shortened(turns[0], width))
        } else {
            Span::styled(format!("({})", turns.join(" | ")), ACCENT)
        };
        if used > 0 {
            spans.push(Span::raw("  "));
        }
        used += span.width() + 2;
        spans.push(span);
        if used.saturating_sub(2) > width {
            break;
        }
    }
    spans.into()
}

fn report(answer: &MethodAnswer, stages: &Stages, width: usize) -> Vec<Line<'static>> {
    let verdict = &answer.outcome.verdict;
    let mut lines = match answer.reasons.first() {
        Some(reason) => paragraph(&reason.message, verdict_style(verdict), width),
        None => Vec::new(),
    };
    let Some(periods) = &stages.periods else {
        return lines;
    };
    for caveat in report::plan::ptss_caveats(&answer.network) {
        lines.extend(paragraph(&caveat, FAINT, width));
    }
    let stage = |title: &str, text: String| hanging(label(title), &text, PLAIN, width);

    lines.extend(stage("1 Periods", report::plan::periods(periods)));
    lines.extend(stage("2 Matchings", matchings_in_words(stages)));
    lines.extend(rate_bars(stages, width));
    if !stages.cycle.is_empty() {
        lines.extend(stage("4 ARSC", cycle_in_words(stages)));
    }

    lines.extend([Line::default(), styled("Links by period", STRONG)]);
    let groups = periods
        .by_link
        .chunk_by(|(_, one), (_, other)| one == other);
    for group in groups.take(MOST_LISTED) {
        let (_, period) = &group[0];
        let lead = Span::styled(format!("{period:>5}  "), ACCENT);
        let links = list(group.iter().map(|&(link, _)| &answer.links[link].name), 6);
        lines.extend(hanging(lead, &links, PLAIN, width));
    }
    lines
}

fn label(title: &str) -> Span<'static> {
    Span::styled(format!("{title:<LABEL_WIDTH$}"), STRONG)
}

fn matchings_in_words(stages: &Stages) -> String {
    let all = stages
        .matchings
        .iter()
        .flat_map(|matching| &matching.super_links);
    let shared = all.filter(|link| link.members.len() > 1).count();
    let super_links = count(shared, "super-link");
    format!("{}, with {super_links}", stages.matchings.len())
}

fn cycle_in_words(stages: &Stages) -> String {
    let mut text = format!("{}:", count(stages.cycle.len(), "slot"));
    for index in stages.cycle.iter().take(MOST_LISTED) {
        text += &format!(" m{}", index + 1);
    }
    if stages.cycle.len() > MOST_LISTED {
        text += " …";
    }
    text
}

/// The sum of the rates before and after the step-down, over the names of the [`LIMITS`].
fn rate_bars(stages: &Stages, width: usize) -> [Line<'static>; 3] {
    let before = stages.matching_total().to_f64();
    let after = stages.step_down_total().to_f64();
    let scale = after.max(1.0);
    let length = width.saturating_sub(LABEL_WIDTH + FIGURE);
    let [ln_2, one] = LIMITS.map(|limit| column(limit, scale, length) + 1);
    let up_to_ln_2 = LABEL_WIDTH + ln_2;
    let on_to_one = (one - ln_2).max(2);
    [
        against_limits("", before, scale, length),
        against_limits("3 Step-down", after, scale, length),
        styled(format!("{:>up_to_ln_2$}{:>on_to_one$}", "ln 2", "1"), FAINT),
    ]
}

fn column(value: f64, scale: f64, length: usize) -> usize {
    (value / scale * length.saturating_sub(1) as f64).round() as usize
}

/// A sum of rates as a bar, with marks at the [`LIMITS`].
fn against_limits(title: &str, total: f64, scale: f64, length: usize) -> Line<'static> {
    let style = if total > 1.0 { BAD } else { GOOD };
    let marks = LIMITS.map(|limit| column(limit, scale, length));
    let mut line = Line::from(label(title));
    for at in 0..length {
        let is_filled = total > 0.0 && at <= column(total, scale, length);
        line.push_span(match (marks.contains(&at), is_filled) {
            (true, true) => Span::styled("╋", style),
            (true, false) => Span::styled("┼", FAINT),
            (false, true) => Span::styled("━", style),
            (false, false) => Span::styled("─", FAINT),
        });
    }
    line.push_span(format!(" {}", rounded(total)));
    line
}
