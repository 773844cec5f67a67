//! The paper's bounds.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::Screen;
use super::words::{hanging, name, paragraph};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::State;
use crate::console::theme::{ACCENT, FAINT, PLAIN, STRONG};
use crate::report;
use crate::report::bounds::Section;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let findings = &state.findings;
    let is_pending = findings.network_bounds.is_pending() || findings.flow_bounds.is_pending();
    let remark = if state.shows_cells() {
        ""
    } else if is_pending {
        "working…"
    } else {
        "the paper's numbers in brackets"
    };
    let inside = screen.frame(Pane::Bounds, area, "Bounds", remark);
    if screen.answer(inside).is_some() {
        let width = usize::from(inside.width).saturating_sub(2);
        screen.lines(Pane::Bounds, inside, lines(state, width));
    }
}

pub fn as_text(state: &State) -> Vec<String> {
    lines(state, 1000).iter().map(Line::to_string).collect()
}

/// The network's limit, then the chosen flow, then the plan as a whole, then the flow's links.
fn lines(state: &State, width: usize) -> Vec<Line<'static>> {
    let findings = &state.findings;
    if state.shows_cells() {
        return of_cells(state, width);
    }
    let mut of_network = findings.network_bounds.latest().into_iter().flatten();
    let mut blocks = Vec::new();
    let mut add = |section: &Section| blocks.push(section_lines(section, width, state.look.ascii));
    if let Some(limit) = of_network.next() {
        add(limit);
    }
    if state.flow_id().is_some() {
        let mut of_flow = findings.flow_bounds.latest().into_iter().flatten();
        if let Some(alone) = of_flow.next() {
            add(alone);
        }
        if let Some(found) = findings.region.latest()
            && !findings.region.is_pending()
        {
            add(&report::bounds::region(
                &found.network,
                found.flow,
                &found.region,
            ));
        }
        for section in of_flow {
            add(section);
        }
    }
    for section in of_network {
        add(section);
    }
    blocks.join(&Line::default())
}

/// What the chosen flow's route allows.
fn of_cells(state: &State, width: usize) -> Vec<Line<'static>> {
    let note = format!(
        "The paper's bounds are about slices, and do not apply to cells. {} finds the headroom.",
        key_for(Action::Headroom)
    );
    let mut lines = paragraph(&note, FAINT, width);
    let found = &state.findings.flow_bounds;
    if state.flow_id().is_some() && !found.is_pending() {
        for section in found.latest().into_iter().flatten() {
            lines.extend(section_lines(section, width, state.look.ascii));
        }
    }
    lines
}

fn section_lines(section: &Section, width: usize, ascii: bool) -> Vec<Line<'static>> {
    let spelt = |text: &str| {
        if ascii {
            text.replace('λ', "lambda").replace('φ', "phi")
        } else {
            text.to_owned()
        }
    };
    let label_widths = section
        .rows
        .iter()
        .map(|row| Span::raw(name(&row.label)).width());
    let widest = label_widths.max().unwrap_or(0).min(width / 2);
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
        if row.paper.is_empty() {
            continue;
        }
        let paper = Span::styled(format!(" [{}]", spelt(row.paper)), FAINT);
        match lines.last_mut() {
            Some(last) if last.width() + paper.width() <= width => last.push_span(paper),
            _ => lines.push(vec![" ".repeat(widest + 1).into(), paper].into()),
        }
    }
    lines
}
