//! PTSS stage by stage. It runs on every change, whichever plan is shown.

use std::f64::consts::LN_2;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::{Screen, row_of, split_rows};
use super::table::{Table, Tail, number, words};
use super::words::{hanging, paragraph, styled, verdict_style};
use crate::console::app::App;
use crate::console::state::{Answer, Pane, Source};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, KEY, PLAIN, STRONG, WARNING};
use crate::model::Rational;
use crate::model::text::{count, list, rounded};
use crate::planner::ptss::{Member, Stages, SuperMatching};

/// Slots of the cycle, and periods, that are written out.
const MOST_LISTED: usize = 400;

pub fn matchings(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let inside = screen.frame(
        Pane::Matchings,
        area,
        "Super-matchings",
        &format!("PTSS: {}", state(app)),
    );
    let Some((answer, stages)) = result(screen, inside) else {
        return;
    };
    let failure = answer
        .outcome
        .verdict
        .reasons()
        .first()
        .map(|reason| reason.message.as_str());
    if stages.matchings.is_empty() {
        return screen.remark(inside, failure.unwrap_or("There are no flows to schedule."));
    }
    let failure = failure.map(|failure| {
        hanging(
            " ".into(),
            failure,
            WARNING,
            usize::from(inside.width).saturating_sub(1),
        )
    });
    let [top, below] = split_rows(
        inside,
        failure
            .as_ref()
            .map_or(0, Vec::len)
            .min(usize::from(inside.height) / 2),
    );
    failure
        .into_iter()
        .flatten()
        .enumerate()
        .for_each(|(row, line)| screen.put(row_of(top, row), line));

    let is_playing =
        app.plans.shown == Source::Ptss && answer.is_guaranteed() && !stages.cycle.is_empty();
    let playing = is_playing.then(|| stages.cycle[app.player.slot_in(stages.cycle.len())]);
    let cells = |index: usize| {
        let (mark, style) = if playing == Some(index) {
            ("•", KEY)
        } else {
            (" ", STRONG)
        };
        let step_down = stages
            .step_down
            .get(index)
            .map(Rational::to_string)
            .unwrap_or_default();
        vec![
            styled(format!("{mark}m{}", index + 1), style),
            stages.matchings[index].period.to_string().into(),
            step_down.into(),
        ]
    };
    let longest = stages
        .matchings
        .iter()
        .map(|matching| matching.super_links.len())
        .max()
        .unwrap_or(0);
    let scroll = screen.viewport.of(Pane::Matchings);
    // One step sideways is one super-link.
    scroll.column = scroll
        .column
        .min(longest.saturating_sub(1) * super::viewport::SIDEWAYS);
    let skipped = scroll.column / super::viewport::SIDEWAYS;
    let cell = |index: usize, width| super_links(answer, &stages.matchings[index], skipped, width);
    let heading = |_| {
        styled(
            if skipped > 0 {
                "… links and super-links"
            } else {
                "links and super-links"
            },
            FAINT,
        )
    };
    let tail = Tail {
        heading: &heading,
        cell: &cell,
        least_width: 40,
    };
    let columns = [words("", 0), number("k", 0), number("rate", 1)];
    Table {
        pane: Pane::Matchings,
        columns: &columns,
        rows: stages.matchings.len(),
        cursor: None,
        cells: &cells,
        tail: Some(tail),
    }
    .draw(screen, below);
}

pub fn stages(screen: &mut Screen, area: Rect) {
    let inside = screen.frame(
        Pane::Stages,
        area,
        "PTSS, stage by stage",
        &state(screen.app),
    );
    if let Some((answer, stages)) = result(screen, inside) {
        screen.lines(
            Pane::Stages,
            inside,
            report(answer, stages, usize::from(inside.width).saturating_sub(2)),
        );
    }
}

pub fn as_text(app: &App) -> Vec<String> {
    let Some((answer, stages)) = ptss(app) else {
        return Vec::new();
    };
    let matching = |(index, matching): (usize, &SuperMatching)| {
        format!(
            "m{} k={} {}",
            index + 1,
            matching.period,
            super_links(answer, matching, 0, usize::MAX)
        )
    };
    report(answer, stages, 100)
        .iter()
        .map(Line::to_string)
        .chain(stages.matchings.iter().enumerate().map(matching))
        .collect()
}

fn state(app: &App) -> String {
    match app.plans.fresh(Source::Ptss) {
        Some(answer) => answer.verdict(),
        None if app.plans.track(Source::Ptss).crash.is_some() => "failed".into(),
        None => if app.plans.error.is_some() {
            "stale"
        } else {
            "planning…"
        }
        .into(),
    }
}

fn ptss(app: &App) -> Option<(&Answer, &Stages)> {
    let answer = app.plans.track(Source::Ptss).answer.as_deref()?;
    Some((answer, answer.outcome.ptss.as_ref()?))
}

fn result<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<(&'a Answer, &'a Stages)> {
    let (result, answer) = (
        ptss(screen.app),
        screen.app.plans.track(Source::Ptss).answer.as_ref(),
    );
    if let Some(reason) = answer
        .filter(|_| result.is_none())
        .and_then(|answer| answer.outcome.verdict.reasons().first())
    {
        screen.remark(area, &format!("PTSS has nothing to do: {}", reason.message));
    }
    result
}

/// Stops once it has filled `width`.
fn super_links(
    answer: &Answer,
    matching: &SuperMatching,
    skipped: usize,
    width: usize,
) -> Line<'static> {
    let (mut spans, mut used) = (Vec::new(), 0);
    let name = |member: &Member| answer.links[member.link].name.as_str();
    for super_link in matching.super_links.iter().skip(skipped) {
        let idle = std::iter::repeat_n(
            "idle",
            super_link.turns.saturating_sub(super_link.members.len()),
        );
        let turns: Vec<&str> = super_link.members.iter().map(name).chain(idle).collect();
        let span = if turns.len() == 1 {
            Span::raw(turns[0].to_owned())
        } else {
            Span::styled(format!("({})", turns.join(" | ")), ACCENT)
        };
        spans.extend((used > 0).then(|| Span::raw("  ")));
        used += span.width() + 2;
        spans.push(span);
        if used.saturating_sub(2) > width {
            break;
        }
    }
    spans.into()
}

fn report(answer: &Answer, stages: &Stages, width: usize) -> Vec<Line<'static>> {
    let verdict = &answer.outcome.verdict;
    let mut lines: Vec<Line> = verdict
        .reasons()
        .first()
        .map(|reason| paragraph(&reason.message, verdict_style(verdict), width))
        .unwrap_or_default();
    let Some(periods) = &stages.periods else {
        return lines;
    };
    let stage = |label: &str, text: String| {
        hanging(
            Span::styled(format!("{label:<12}"), STRONG),
            &text,
            PLAIN,
            width,
        )
    };
    let proof = match periods.proved_optimal {
        true => "proved optimal".into(),
        false => format!("none is below {}", rounded(periods.lower_bound)),
    };
    let shared = stages
        .matchings
        .iter()
        .flat_map(|matching| &matching.super_links)
        .filter(|link| link.members.len() > 1)
        .count();
    lines.extend(stage(
        "1 Periods",
        format!("rates add up to {} ({proof})", periods.total.rounded()),
    ));
    lines.extend(stage(
        "2 Matchings",
        format!(
            "{}, with {}",
            stages.matchings.len(),
            count(shared, "super-link")
        ),
    ));
    let scale = stages.step_down_total().to_f64().max(1.0);
    let length = width.saturating_sub(12 + 7);
    lines.push(against_limits(
        "",
        stages.matching_total().to_f64(),
        scale,
        length,
    ));
    lines.push(against_limits(
        "3 Step-down",
        stages.step_down_total().to_f64(),
        scale,
        length,
    ));
    let [ln_2, one] = [LN_2, 1.0].map(|mark| column(mark, scale, length) + 1);
    lines.push(styled(
        format!("{:>1$}", "ln 2", 12 + ln_2) + &format!("{:>1$}", "1", (one - ln_2).max(2)),
        FAINT,
    ));
    if !stages.cycle.is_empty() {
        let cycle: Vec<String> = stages
            .cycle
            .iter()
            .take(MOST_LISTED)
            .map(|index| format!("m{}", index + 1))
            .collect();
        let more = if stages.cycle.len() > MOST_LISTED {
            " …"
        } else {
            ""
        };
        lines.extend(stage(
            "4 ARSC",
            format!(
                "{}: {}{more}",
                count(stages.cycle.len(), "slot"),
                cycle.join(" ")
            ),
        ));
    }
    lines.extend([Line::default(), styled("Links by period", STRONG)]);
    for same in periods
        .by_link
        .chunk_by(|one, other| one.1 == other.1)
        .take(MOST_LISTED)
    {
        let links = list(same.iter().map(|&(link, _)| &answer.links[link].name), 6);
        lines.extend(hanging(
            Span::styled(format!("{:>5}  ", same[0].1), ACCENT),
            &links,
            PLAIN,
            width,
        ));
    }
    lines
}

fn column(value: f64, scale: f64, length: usize) -> usize {
    (value / scale * length.saturating_sub(1) as f64).round() as usize
}

/// A sum of rates as a bar, with marks at ln 2, up to which the step-down always succeeds, and at
/// 1.
fn against_limits(label: &str, total: f64, scale: f64, length: usize) -> Line<'static> {
    let style = if total > 1.0 { BAD } else { GOOD };
    let cell = |at: usize| match (
        [LN_2, 1.0]
            .iter()
            .any(|&mark| column(mark, scale, length) == at),
        total > 0.0 && at <= column(total, scale, length),
    ) {
        (true, true) => Span::styled("╋", style),
        (true, false) => Span::styled("┼", FAINT),
        (false, true) => Span::styled("━", style),
        (false, false) => Span::styled("─", FAINT),
    };
    let (label, figure) = (
        Span::styled(format!("{label:<12}"), STRONG),
        Span::raw(format!(" {}", rounded(total))),
    );
    std::iter::once(label)
        .chain((0..length).map(cell))
        .chain([figure])
        .collect()
}
