//! The delays of the chosen flow's random packets: as planned, and through shared queues.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::flows;
use super::screen::Screen;
use super::words::{name, paragraph};
use crate::console::panes::Pane;
use crate::console::state::{Delays, Derived, State};
use crate::console::theme::{BAD, FAINT, GOOD, PLAIN, STRONG, WARNING};
use crate::report::simulation::{Bar, Simulated};
use crate::report::tables::RunColumn;
use crate::simulate::FlowRun;

const LEAST_BARS: usize = 4;
const MOST_BARS: usize = 24;
/// The columns after a bar, for its share and the mark of a late one.
const SHARE: usize = 8;
const GAP: &str = "  ";

pub fn sliced(screen: &mut Screen, area: Rect) {
    let title = if screen.state.shows_cells() {
        "Delays on trips"
    } else {
        "Delays in slices"
    };
    draw(screen, Pane::SlicedDelays, area, title);
}

pub fn shared(screen: &mut Screen, area: Rect) {
    draw(screen, Pane::SharedDelays, area, "In shared queues");
}

/// The focused pane's figures, for the clipboard.
pub fn as_text(state: &State) -> Vec<String> {
    let Ok((simulated, run)) = chosen_run(state, state.focus) else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for column in RunColumn::all(simulated) {
        let text = name(&column.text(simulated, run));
        lines.push(format!("{}: {text}", column.heading(simulated)));
    }
    let notes = simulated.notes(std::slice::from_ref(run));
    lines.extend(notes.iter().map(|note| name(note)));
    lines
}

fn draw(screen: &mut Screen, pane: Pane, area: Rect, title: &str) {
    let state = screen.state;
    let inside = screen.frame(pane, area, title, &flows::chosen_name(state));
    if flows::planned(screen, inside).is_none() {
        return;
    }
    let (simulated, run) = match chosen_run(state, pane) {
        Ok(found) => found,
        Err(why) => return screen.remark(inside, why),
    };
    let room = inside.inner(Margin::new(1, 0));
    let width = usize::from(room.width);
    let mut lines = figures(simulated, run, width);
    lines.push(Line::default());
    let mut notes = Vec::new();
    for note in simulated.notes(std::slice::from_ref(run)) {
        notes.extend(paragraph(&note, WARNING, width));
    }
    let rows_left = usize::from(room.height).saturating_sub(lines.len() + notes.len());
    let bars = simulated.histogram(run, rows_left.clamp(LEAST_BARS, MOST_BARS));
    lines.extend(histogram(&bars, width));
    lines.extend(notes);
    screen.lines(pane, inside, lines);
    if finding(state, pane).is_pending() {
        screen.footnote(pane, "working…");
    }
}

fn finding(state: &State, pane: Pane) -> &Derived<Delays> {
    if pane == Pane::SharedDelays {
        &state.findings.shared_delays
    } else {
        &state.findings.sliced_delays
    }
}

/// The chosen flow's run, which for a moment may be of the plan before. Or why there is none.
fn chosen_run(state: &State, pane: Pane) -> Result<(Simulated<'_>, &FlowRun), &str> {
    const WAITING: &str = "Simulating…";
    let simulated = finding(state, pane).latest().ok_or(WAITING)?.simulated()?;
    let chosen = &state.flow().ok_or(WAITING)?.name;
    let mut runs = simulated.simulation.flows.iter();
    let run = runs.find(|run| simulated.flow(run).name == *chosen);
    Ok((simulated, run.ok_or(WAITING)?))
}

/// The report's row, each figure after its heading, on as many lines as it takes.
fn figures(simulated: Simulated, run: &FlowRun, width: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    let mut line = Line::default();
    // The name is in the title.
    for column in RunColumn::all(simulated).into_iter().skip(1) {
        let heading = format!("{} ", column.heading(simulated));
        let cell = column.text(simulated, run);
        if line.width() + GAP.len() + heading.len() + cell.len() > width {
            lines.push(std::mem::take(&mut line));
        }
        if line.width() > 0 {
            line.push_span(GAP);
        }
        line.push_span(Span::styled(heading, FAINT));
        line.push_span(Span::styled(cell, STRONG));
    }
    lines.push(line);
    lines
}

fn histogram(bars: &[Bar], width: usize) -> Vec<Line<'static>> {
    let label_width = bars.iter().map(|bar| bar.delays.len()).max().unwrap_or(0);
    let room = width.saturating_sub(label_width + 1 + SHARE);
    let mut lines = Vec::new();
    for bar in bars {
        let (mark, style) = if bar.is_late { ('!', BAD) } else { (' ', GOOD) };
        let drawn = "■".repeat(bar.cells(room));
        lines.push(Line::from(vec![
            Span::styled(format!("{:>label_width$} ", bar.delays), PLAIN),
            Span::styled(format!("{drawn:room$}"), style),
            Span::styled(format!(" {:>5} ", bar.share), FAINT),
            Span::styled(mark.to_string(), style),
        ]));
    }
    lines
}
