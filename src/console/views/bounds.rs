//! The paper's bounds, and the feasible region of the chosen flow.

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::flows;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::words::{hanging, name, paragraph, styled};
use crate::bounds::report::Section;
use crate::console::app::App;
use crate::console::state::{FlowRegion, Pane};
use crate::console::theme::{ACCENT, FAINT, GOOD, PLAIN, STRONG, WARNING};
use crate::model::Rational;

/// A deadline more than this many times the frontier's is drawn out of scale.
const MOST_ABOVE_FRONTIER: u64 = 4;

pub fn report(screen: &mut Screen, area: Rect) {
    let (app, findings) = (screen.app, &screen.app.findings);
    let is_pending = findings.network_bounds.is_pending() || findings.flow_bounds.is_pending();
    let inside = screen.frame(
        Pane::Bounds,
        area,
        "Bounds",
        if is_pending {
            "working…"
        } else {
            "the paper's numbers in brackets"
        },
    );
    if screen.answer(inside).is_some() {
        screen.lines(
            Pane::Bounds,
            inside,
            lines(app, usize::from(inside.width).saturating_sub(2)),
        );
    }
}

pub fn as_text(app: &App) -> Vec<String> {
    lines(app, 1000).iter().map(Line::to_string).collect()
}

/// The network's limit, then the chosen flow, then the plan as a whole, then the flow's links.
fn lines(app: &App, width: usize) -> Vec<Line<'static>> {
    let (findings, has_flow) = (
        &app.findings,
        app.flow().is_some_and(|flow| flow.id.is_some()),
    );
    let whole = findings
        .network_bounds
        .latest()
        .map_or(&[][..], Vec::as_slice);
    let flow = findings
        .flow_bounds
        .latest()
        .filter(|_| has_flow)
        .map_or(&[][..], Vec::as_slice);
    let region = findings
        .region
        .latest()
        .filter(|_| has_flow && !findings.region.is_pending());
    let region = region.map(|found| found.region.section(&found.network));
    let sections = whole
        .iter()
        .take(1)
        .chain(flow.iter().take(1))
        .chain(&region)
        .chain(flow.iter().skip(1))
        .chain(whole.iter().skip(1));
    let sections = sections.map(|section| section_lines(section, width, app.look.ascii));
    sections.collect::<Vec<_>>().join(&Line::default())
}

fn section_lines(section: &Section, width: usize, ascii: bool) -> Vec<Line<'static>> {
    let spelt = |text: &str| {
        if ascii {
            text.replace('λ', "lambda").replace('φ', "phi")
        } else {
            text.to_owned()
        }
    };
    let widest = section
        .rows
        .iter()
        .map(|row| Span::raw(name(&row.label)).width())
        .max()
        .unwrap_or(0)
        .min(width / 2);
    let mut lines = paragraph(&section.title, STRONG, width);
    for row in &section.rows {
        let label = Span::styled(name(&spelt(&row.label)), ACCENT);
        let padding = (widest + 2).saturating_sub(label.width());
        let lead = if padding < 2 {
            lines.push(label.into());
            Span::raw(" ".repeat(widest + 2))
        } else {
            Span::styled(label.content.into_owned() + &" ".repeat(padding), ACCENT)
        };
        lines.extend(hanging(lead, &spelt(&row.value), PLAIN, width));
        let paper = Span::styled(format!(" [{}]", spelt(row.paper)), FAINT);
        match lines.last_mut() {
            _ if row.paper.is_empty() => {}
            Some(last) if last.width() + paper.width() <= width => last.push_span(paper),
            _ => lines.push(vec![" ".repeat(widest + 1).into(), paper].into()),
        }
    }
    lines
}

pub fn region(screen: &mut Screen, area: Rect) {
    let (app, found) = (screen.app, &screen.app.findings.region);
    let flow = app.flow().map(|flow| name(&flow.name)).unwrap_or_default();
    let inside = screen.frame(
        Pane::Region,
        area,
        "Feasible region",
        &format!("{flow}, alone on its route"),
    );
    if flows::chosen(screen, inside).is_none() {
        return;
    }
    // After a what-if the last chart stays for a moment, but another flow's would mislead.
    match found.latest().filter(|found| {
        app.flow()
            .is_some_and(|flow| flow.name == found.network.flows[found.flow].name)
    }) {
        Some(latest) => chart(screen, inside, latest),
        None => screen.remark(inside, "Working…"),
    }
    if found.is_pending() {
        screen.footnote(Pane::Region, "working…");
    }
}

/// Rates across, deadlines up.
fn chart(
    screen: &mut Screen,
    area: Rect,
    FlowRegion {
        network, region, ..
    }: &FlowRegion,
) {
    let units = &network.units;
    let highest = region
        .frontier
        .last()
        .map_or(0, |point| point.deadline)
        .max(region.min_deadline);
    let is_to_scale = region.deadline <= highest * MOST_ABOVE_FRONTIER;
    let top = (highest + highest.div_ceil(2)).max(if is_to_scale { region.deadline } else { 0 });
    let right = (&region.max_rate).max(&region.rate).to_f64() * 1.1;

    let [plot, foot] = split_rows(area, usize::from(area.height).saturating_sub(2));
    let gutter = units
        .show_slots(top)
        .len()
        .max(units.show_slots(region.min_deadline).len())
        + 2;
    let [labels, plot] = split_columns(plot, gutter);
    let [axis, plot] = split_columns(plot, 1);
    if plot.is_empty() {
        return;
    }
    let (columns, rows) = (usize::from(plot.width), usize::from(plot.height));
    let column =
        |rate: &Rational| ((rate.to_f64() / right * columns as f64) as usize).min(columns - 1);
    // The least deadline is just above the foot, where the chart has rows to spare.
    let bottom = region
        .min_deadline
        .saturating_sub(top.div_ceil(rows as u64))
        .min(region.deadline)
        .min(top - 1);
    let row = |deadline: u64| {
        ((top - deadline.min(top)) as f64 / (top - bottom) as f64 * (rows - 1) as f64).round()
            as usize
    };
    let at = |column: usize, row: usize| Position::new(plot.x + column as u16, plot.y + row as u16);

    let open = std::iter::once((&region.max_rate, region.min_deadline, '·', FAINT));
    for (rate, deadline, glyph, style) in open.chain(
        region
            .frontier
            .iter()
            .map(|point| (&point.rate, point.deadline, '▒', GOOD)),
    ) {
        (0..=row(deadline)).for_each(|row| {
            (0..=column(rate)).for_each(|column| screen.glyph(at(column, row), glyph, style))
        });
    }
    for point in &region.frontier {
        screen.glyph(at(column(&point.rate), row(point.deadline)), '●', STRONG);
        screen.put(
            row_of(labels, row(point.deadline)),
            deadline_label(units.show_slots(point.deadline), gutter),
        );
    }
    for deadline in [top, region.min_deadline] {
        screen.put(
            row_of(labels, row(deadline)),
            deadline_label(units.show_slots(deadline), gutter),
        );
    }
    (0..rows).for_each(|row| screen.put(row_of(axis, row), styled("│", FAINT)));
    let demand = if is_to_scale { '◆' } else { '▲' };
    screen.glyph(
        at(column(&region.rate), row(region.deadline)),
        demand,
        WARNING.patch(STRONG),
    );

    let [_, rates] = split_columns(row_of(foot, 0), gutter);
    screen.put(rates, styled(format!("└{}", "─".repeat(columns)), FAINT));
    let greatest = styled(
        format!(" rate {} ┘", units.show_rate(&region.max_rate)),
        FAINT,
    );
    screen.put(
        split_columns(rates, (column(&region.max_rate) + 2).max(greatest.width()))[0],
        greatest.right_aligned(),
    );
    let asked = format!(
        "asked: {} in {}  ",
        units.show_rate(&region.rate),
        units.show_slots(region.deadline)
    );
    let legend = [
        (format!(" {demand} "), WARNING.patch(STRONG), asked),
        ("▒ ".into(), GOOD, "met  ".into()),
        ("· ".into(), FAINT, "unknown".into()),
    ];
    screen.put(
        row_of(foot, 1),
        legend
            .into_iter()
            .flat_map(|(mark, style, words)| [Span::styled(mark, style), words.into()])
            .collect::<Line>(),
    );
}

fn deadline_label(text: String, gutter: usize) -> Line<'static> {
    styled(format!("{text:>0$} ", gutter - 1), FAINT)
}
