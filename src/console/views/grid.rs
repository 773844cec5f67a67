//! The frame as a grid of links by slots.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::links;
use super::screen::{Screen, split_rows};
use super::strip::{RESERVED, Strip};
use super::table::{Tail, words};
use super::words::{arrangement, name};
use crate::console::panes::Pane;
use crate::console::state::{LinkRow, MethodAnswer, State};
use crate::console::theme::{GOOD, WARNING};
use crate::console::views::words::tag;
use crate::model::text::count;
use crate::report::tables::LinkColumn;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let plan = state.answer().and_then(|answer| answer.plan());
    let playing = plan.map_or(0, |plan| state.player.slot_in(plan.frame()));
    let mut remark = arrangement::<LinkRow>(&state.links, state.answer());
    if let Some(plan) = plan {
        let frame = plan.frame();
        let paused = if state.player.is_playing {
            ""
        } else {
            ", paused"
        };
        let active = count(plan.schedule().slots()[playing].len(), "link");
        remark = format!("slot {playing} of {frame}{paused} · {active} active · {remark}");
    }
    let inside = screen.frame(Pane::Grid, area, "Frame", &remark);
    let Some(answer) = links::listed(screen, inside) else {
        return;
    };
    let Some(plan) = screen.plan(answer, inside) else {
        return;
    };

    let legend_rows = usize::from(answer.is_of_cells());
    let [inside, foot] = split_rows(
        inside,
        usize::from(inside.height).saturating_sub(legend_rows),
    );
    screen.put(foot, legend(state, answer));

    let first = screen.viewport.first_slot;
    let strip = |width| Strip::new(plan, playing, width, first);
    let cell = |row, width| strip(width).of(links::row_at(state, answer, row).id, state.flow_id());
    let tail = Tail {
        heading: &|width| strip(width).ruler(),
        cell: &cell,
        least_width: usize::from(inside.width) / 2,
    };
    let width = links::list(
        screen,
        Pane::Grid,
        inside,
        &[(LinkColumn::Name, words, 0)],
        tail,
    );
    screen.viewport.of(Pane::Grid).column = strip(width).first_slot();
}

/// The mark of a reserved slot, and the tags of the chosen link's flows.
fn legend(state: &State, answer: &MethodAnswer) -> Line<'static> {
    let mut legend = Line::default();
    if !answer.network.reserved_slots.is_empty() {
        legend.push_span(Span::styled(format!(" {RESERVED} "), WARNING));
        legend.push_span("reserved ");
    }
    for hop in state.link().iter().flat_map(|link| &link.hops) {
        legend.push_span(Span::styled(format!(" {} ", tag(hop.flow)), GOOD));
        legend.push_span(format!("{} ", name(&answer.flows[hop.flow].name)));
    }
    legend
}
