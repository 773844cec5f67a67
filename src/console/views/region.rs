//! The feasible region of the chosen flow: rates across, deadlines up.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::flows;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::words::styled;
use crate::console::panes::Pane;
use crate::console::state::FlowRegion;
use crate::console::theme::{FAINT, GOOD, STRONG, WARNING};
use crate::model::Rational;

/// A deadline more than this many times the frontier's is drawn out of scale.
const MOST_ABOVE_FRONTIER: u64 = 4;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = format!("{}, alone on its route", flows::chosen_name(state));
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
    }
}

/// From rates and deadlines to the cells of an area that is not empty.
struct Plot {
    area: Rect,
    /// The rate at the right edge.
    right: f64,
    /// The deadlines of the first and the last row.
    top: u64,
    bottom: u64,
}

impl Plot {
    fn column(&self, rate: &Rational) -> usize {
        let columns = usize::from(self.area.width);
        let column = rate.to_f64() / self.right * columns as f64;
        (column as usize).min(columns - 1)
    }

    fn row(&self, deadline: u64) -> usize {
        let depth = self.top.saturating_sub(deadline) as f64 / (self.top - self.bottom) as f64;
        (depth * f64::from(self.area.height - 1)).round() as usize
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
    let last_deadline = region.frontier.last().map_or(0, |point| point.deadline);
    let highest = last_deadline.max(region.min_deadline);
    let is_to_scale = region.deadline <= highest * MOST_ABOVE_FRONTIER;
    let mut top = highest + highest.div_ceil(2);
    if is_to_scale {
        top = top.max(region.deadline);
    }

    let [body, foot] = split_rows(area, usize::from(area.height).saturating_sub(2));
    let least_label = units.show_slots(region.min_deadline);
    let label_width = units.show_slots(top).len().max(least_label.len()) + 1;
    let [labels, rest] = split_columns(body, label_width + 1);
    let [axis, area] = split_columns(rest, 1);
    if area.is_empty() {
        return;
    }
    // The least deadline is just above the foot, where the chart has rows to spare.
    let slots_a_row = top.div_ceil(area.height.into());
    let below_least = region.min_deadline.saturating_sub(slots_a_row);
    let plot = Plot {
        area,
        right: (&region.max_rate).max(&region.rate).to_f64() * 1.1,
        top,
        bottom: below_least.min(region.deadline).min(top - 1),
    };

    plot.shade(screen, &region.max_rate, region.min_deadline, '·', FAINT);
    for point in &region.frontier {
        plot.shade(screen, &point.rate, point.deadline, '▒', GOOD);
    }
    for point in &region.frontier {
        screen.glyph(plot.at(&point.rate, point.deadline), '●', STRONG);
    }
    let on_frontier = region.frontier.iter().map(|point| point.deadline);
    for deadline in on_frontier.chain([top, region.min_deadline]) {
        let label = format!("{:>label_width$} ", units.show_slots(deadline));
        screen.put(row_of(labels, plot.row(deadline)), styled(label, FAINT));
    }
    for row in axis.rows() {
        screen.put(row, styled("│", FAINT));
    }
    let demand = if is_to_scale { '◆' } else { '▲' };
    let asked = plot.at(&region.rate, region.deadline);
    screen.glyph(asked, demand, WARNING.patch(STRONG));

    let [_, rates] = split_columns(row_of(foot, 0), label_width + 1);
    rate_axis(screen, rates, &plot, found);
    screen.put(row_of(foot, 1), legend(found, demand));
}

fn rate_axis(screen: &mut Screen, area: Rect, plot: &Plot, found: &FlowRegion) {
    let line = "─".repeat(plot.area.width.into());
    screen.put(area, styled(format!("└{line}"), FAINT));
    let max_rate = &found.region.max_rate;
    let shown = found.network.units.show_rate(max_rate);
    let label = styled(format!(" rate {shown} ┘"), FAINT);
    let [up_to_rate, _] = split_columns(area, (plot.column(max_rate) + 2).max(label.width()));
    screen.put(up_to_rate, label.right_aligned());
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
