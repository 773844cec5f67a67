//! The feasible region of the chosen flow: rates across, deadlines up.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::flows;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::words::{shortened, styled};
use crate::console::panes::Pane;
use crate::console::state::FlowRegion;
use crate::console::theme::{FAINT, GOOD, STRONG, WARNING};
use crate::model::Rational;

/// A demand is drawn to scale if it is within so many of the frontier's spans from it.
const REACH: f64 = 2.0;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let name = shortened(&flows::chosen_name(state), usize::from(area.width) / 3);
    let remark = format!("{name}, alone on its route");
    let chosen = state.answer().zip(state.flow_id());
    let is_fluid = chosen.is_none_or(|(answer, flow)| answer.network.flows[flow].source.is_fluid());
    let title = if is_fluid {
        "Feasible region"
    } else {
        "Region of a fluid only"
    };
    let inside = screen.frame(Pane::Region, area, title, &remark);
    if flows::chosen(screen, inside).is_none() {
        return;
    }
    // After a what-if the last chart stays for a moment, but another flow's would mislead.
    match (state.findings.region.latest(), state.flow()) {
        (Some(found), Some(flow)) if flow.name == found.network.flows[found.flow].name => {
            chart(screen, inside, found);
        }
        _ => screen.remark(inside, "Working…"),
    }
    if state.findings.region.is_pending() {
        screen.footnote(Pane::Region, "working…");
    } else if let Some(found) = state.findings.region.latest()
        && let [corner] = &found.region.frontier[..]
        && corner.rate == found.region.max_rate
        && corner.deadline == found.region.min_deadline
    {
        screen.footnote(Pane::Region, "● is best in both rate and deadline");
    }
}

/// The values that one axis covers.
#[derive(Clone, Copy)]
struct Extent {
    least: f64,
    greatest: f64,
}

impl Extent {
    /// Around the frontier, which runs from `first` to `last`, and out to a demand that is near.
    /// Most of the region is far from its frontier, and all alike.
    fn around(first: f64, last: f64, asked: f64) -> Self {
        let span = if last > first { last - first } else { last };
        let mut least = first - span / 2.0;
        let mut greatest = last + span / 2.0;
        if (first - REACH * span..=last + REACH * span).contains(&asked) {
            least = least.min(asked - span / 8.0);
            greatest = greatest.max(asked);
        }
        Self {
            least: least.max(0.0),
            greatest,
        }
    }

    /// Out to whole slots.
    fn whole(self) -> Self {
        Self {
            least: self.least.floor(),
            greatest: self.greatest.ceil(),
        }
    }

    /// From 0 to 1, for a value that is covered.
    fn share(self, value: f64) -> f64 {
        (value - self.least) / (self.greatest - self.least)
    }
}

/// From rates and deadlines to the cells of an area that is not empty. What lies beyond an edge is
/// at that edge.
struct Plot {
    area: Rect,
    rates: Extent,
    deadlines: Extent,
}

impl Plot {
    fn column(&self, rate: &Rational) -> usize {
        let columns = usize::from(self.area.width);
        let column = self.rates.share(rate.to_f64()) * columns as f64;
        (column as usize).min(columns - 1)
    }

    fn row(&self, deadline: u64) -> usize {
        let depth = 1.0 - self.deadlines.share(deadline as f64).clamp(0.0, 1.0);
        (depth * f64::from(self.area.height - 1)).round() as usize
    }

    /// A diamond, or at an edge an arrow to where the point lies.
    fn mark(&self, rate: &Rational, deadline: u64) -> char {
        let across = self.rates.share(rate.to_f64());
        let up = self.deadlines.share(deadline as f64);
        if across > 1.0 {
            '→'
        } else if up < 0.0 {
            '↓'
        } else if up > 1.0 {
            '↑'
        } else if across < 0.0 {
            '←'
        } else {
            '◆'
        }
    }

    fn at(&self, rate: &Rational, deadline: u64) -> Position {
        Position::new(
            self.area.x + self.column(rate) as u16,
            self.area.y + self.row(deadline) as u16,
        )
    }

    /// Fills the cells of this rate or less, and this deadline or more.
    fn shade(
        &self,
        screen: &mut Screen,
        rate: &Rational,
        deadline: u64,
        glyph: char,
        style: Style,
    ) {
        let corner = self.at(rate, deadline);
        for y in self.area.y..=corner.y {
            for x in self.area.x..=corner.x {
                screen.glyph(Position::new(x, y), glyph, style);
            }
        }
    }
}

fn chart(screen: &mut Screen, area: Rect, found: &FlowRegion) {
    let region = &found.region;
    let units = &found.network.units;
    let first_rate = region
        .frontier
        .first()
        .map_or(&region.max_rate, |point| &point.rate);
    let rates = Extent::around(
        first_rate.to_f64(),
        region.max_rate.to_f64(),
        region.rate.to_f64(),
    );
    let last_deadline = region.frontier.last().map_or(0, |point| point.deadline);
    let highest = last_deadline.max(region.min_deadline);
    let deadlines = Extent::around(
        region.min_deadline as f64,
        highest as f64,
        region.deadline as f64,
    )
    .whole();
    let top = deadlines.greatest as u64;

    let [body, foot] = split_rows(area, usize::from(area.height).saturating_sub(2));
    let least_label = units.show_slots(region.min_deadline);
    let label_width = units.show_slots(top).len().max(least_label.len()) + 1;
    let [labels, rest] = split_columns(body, label_width + 1);
    let [axis, area] = split_columns(rest, 1);
    if area.is_empty() {
        return;
    }
    let plot = Plot {
        area,
        rates,
        deadlines,
    };

    plot.shade(screen, &region.max_rate, region.min_deadline, '·', FAINT);
    for point in &region.frontier {
        plot.shade(screen, &point.rate, point.deadline, '▒', GOOD);
    }
    for point in &region.frontier {
        screen.glyph(plot.at(&point.rate, point.deadline), '●', STRONG);
    }
    let last_row = usize::from(area.height) - 1;
    if plot.row(region.min_deadline) < last_row {
        screen.put(row_of(area, last_row), styled(" out of reach", FAINT));
    }
    let on_frontier = region.frontier.iter().map(|point| point.deadline);
    for deadline in [top]
        .into_iter()
        .chain(on_frontier)
        .chain([region.min_deadline])
    {
        let label = format!("{:>label_width$} ", units.show_slots(deadline));
        screen.put(row_of(labels, plot.row(deadline)), styled(label, FAINT));
    }
    for row in axis.rows() {
        screen.put(row, styled("│", FAINT));
    }
    let demand = plot.mark(&region.rate, region.deadline);
    let asked = plot.at(&region.rate, region.deadline);
    screen.glyph(asked, demand, WARNING.patch(STRONG));

    let [_, under] = split_columns(row_of(foot, 0), label_width + 1);
    rate_axis(screen, under, &plot, found);
    screen.put(row_of(foot, 1), legend(found, demand));
}

/// With the rates of the frontier's last corner and, if there is room, of its first.
fn rate_axis(screen: &mut Screen, area: Rect, plot: &Plot, found: &FlowRegion) {
    let start = if plot.rates.least > 0.0 { '…' } else { '─' };
    let line = "─".repeat(usize::from(plot.area.width) - 1);
    screen.put(area, styled(format!("└{start}{line}"), FAINT));
    let units = &found.network.units;
    let max_rate = &found.region.max_rate;
    let label = styled(format!(" rate {} ┘", units.show_rate(max_rate)), FAINT);
    let end = (plot.column(max_rate) + 2).max(label.width());
    let free = end - label.width();
    screen.put(split_columns(area, end)[0], label.right_aligned());
    if let Some(first) = found.region.frontier.first() {
        let label = styled(format!(" {} ┘", units.show_rate(&first.rate)), FAINT);
        let end = plot.column(&first.rate) + 2;
        if (label.width() + 2..=free).contains(&end) {
            screen.put(split_columns(area, end)[0], label.right_aligned());
        }
    }
}

fn legend(found: &FlowRegion, demand: char) -> Vec<Span<'static>> {
    let rate = found.network.units.show_rate(&found.region.rate);
    let deadline = found.network.units.show_slots(found.region.deadline);
    let is_fluid = found.network.flows[found.flow].source.is_fluid();
    let (point, area) = if is_fluid {
        ("asked", "met  ")
    } else {
        ("mean", "met by a fluid  ")
    };
    vec![
        Span::styled(format!(" {demand} "), WARNING.patch(STRONG)),
        Span::raw(format!("{point}: {rate} in {deadline}  ")),
        Span::styled("▒ ", GOOD),
        Span::raw(area),
        Span::styled("· ", FAINT),
        Span::raw("unknown"),
    ]
}
