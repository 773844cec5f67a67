//! The plan's own slots: who sends in each, and for which flow.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, State};
use crate::console::theme::{ACCENT, FAINT, PLAIN, WARNING};
use crate::console::views::screen::{Screen, split_rows};
use crate::console::views::table::{Table, Tail, number};
use crate::console::views::words::{name, playing_label, shortened, styled};
use crate::queues::Plan;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let inside = screen.frame(Pane::Matchings, area, "Slots", "");
    let [note, below] = split_rows(inside, 1);
    screen.put(note, styled(" PTSS is about slices: not run.", FAINT));
    let Some((answer, plan)) = screen.planned(below) else {
        return;
    };
    let playing = state.player.slot_in(plan.frame());
    screen.turn_to(Pane::Matchings, below, playing);
    let fullest = plan.schedule().slots().iter().map(Vec::len).max();
    let skipped = screen.scrolled_past(Pane::Matchings, fullest.unwrap_or(0));

    let heading = if skipped > 0 {
        "… links and flows"
    } else {
        "links and flows"
    };
    let tail = Tail {
        heading: &|_| styled(heading, FAINT),
        cell: &|slot, width| senders(state, answer, plan, slot, skipped, width),
        least_width: 12,
    };
    let table = Table {
        pane: Pane::Matchings,
        columns: &[((), number, 0)],
        heading: &|()| "slot",
        rows: plan.frame(),
        cell: &|(), slot| playing_label(&slot.to_string(), slot == playing),
        tail: Some(tail),
    };
    table.draw(screen, below);
}

/// Stops once it has filled `width`.
fn senders(
    state: &State,
    answer: &MethodAnswer,
    plan: &Plan,
    slot: usize,
    skipped: usize,
    width: usize,
) -> Line<'static> {
    let links = &plan.schedule().slots()[slot];
    if links.is_empty() && answer.network.reserved_slots.contains(&slot) {
        return styled("reserved", WARNING);
    }
    if links.is_empty() {
        return styled("idle", FAINT);
    }
    let mut line = Line::default();
    let mut used = 0;
    // The first link and its flow fit, however long their names are.
    let room = width.saturating_sub(1) / 2;
    for cell in plan.cells_in(slot).skip(skipped) {
        let gap = if used == 0 { "" } else { "  " };
        let mut text = format!("{gap}{}", shortened(&answer.links[cell.link].name, room));
        let mut style = PLAIN;
        if let Some(carried) = cell.carries {
            text += &format!(
                " {}",
                shortened(&name(&answer.flows[carried.flow].name), room)
            );
            if carried.attempt > 0 {
                text += &format!(" #{}", carried.attempt + 1);
            }
            if state.flow_id() == Some(carried.flow) {
                style = ACCENT;
            }
        }
        let span = Span::styled(text, style);
        used += span.width();
        line.push_span(span);
        if used > width {
            break;
        }
    }
    line
}

pub fn as_text(state: &State) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(answer) = state.answer()
        && let Some(plan) = answer.plan()
    {
        for slot in 0..plan.frame() {
            let senders = senders(state, answer, plan, slot, 0, usize::MAX);
            lines.push(format!("{slot}: {senders}"));
        }
    }
    lines
}
