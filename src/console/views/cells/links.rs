//! The flows on the chosen link, with their tries and their cells.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{LinkRow, MethodAnswer, State};
use crate::console::theme::{FAINT, GOOD};
use crate::console::views::links::listed;
use crate::console::views::screen::Screen;
use crate::console::views::table::{Table, Tail, number, words};
use crate::console::views::words::tag;
use crate::console::views::words::{name, styled};
use crate::model::cells::hop_reliability;
use crate::model::text::count;
use crate::model::{Hop, LinkId};
use crate::report::cells::reliability;
use crate::report::tables::{Column, FlowColumn, LinkColumn};

/// Slots that are written out in one row.
const MOST_SLOTS: usize = 100;

pub fn flows_of_chosen(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = state.link().map_or("", |link| &link.name);
    let inside = screen.frame_about(Pane::LinkSlices, area, "Cells", remark);
    let Some((answer, link)) = listed(screen, inside).zip(state.link()) else {
        return;
    };
    let below = screen.introduction(inside, &story(answer, link));
    let columns = [
        words("flow", 0),
        words("tag", 1),
        number("hop", 2),
        number("traffic", 3),
        number("tries", 0),
        number("crosses", 0),
    ];
    let heading = answer.plan().map_or("", |_| "slots");
    let tail = Tail {
        heading: &|_| styled(heading, FAINT),
        cell: &|row, _| slots(answer, link.id, link.hops[row], MOST_SLOTS).into(),
        least_width: 12,
    };
    let table = Table {
        pane: Pane::LinkSlices,
        columns: &columns,
        rows: link.hops.len(),
        cursor: None,
        cells: &|row| hop_cells(answer, link.hops[row]),
        tail: Some(tail),
    };
    table.draw(screen, below);
}

fn hop_cells(answer: &MethodAnswer, hop: Hop) -> Vec<Line<'static>> {
    let flow = &answer.network.flows[hop.flow];
    let mut cells = vec![
        name(&flow.name).into(),
        styled(tag(hop.flow), GOOD),
        format!("{} of {}", hop.index + 1, flow.route.len()).into(),
        FlowColumn::Traffic
            .text(answer.context(), &answer.flows[hop.flow])
            .into(),
    ];
    cells.extend(tries_and_chance(answer, hop).map(Line::from));
    cells
}

/// The hop's tries, and the share of the packets that get across with them.
pub fn tries_and_chance(answer: &MethodAnswer, hop: Hop) -> [String; 2] {
    let Some((tries, _)) = answer.flows[hop.flow].tries_and_share() else {
        return Default::default();
    };
    let tries = tries[hop.index];
    let link = answer.network.flows[hop.flow].route[hop.index];
    [tries.to_string(), chance(answer, link, tries)]
}

/// That a packet crosses the link in so many tries.
pub fn chance(answer: &MethodAnswer, link: LinkId, tries: u32) -> String {
    let exact = hop_reliability(&answer.network.links[link].pdr, tries);
    reliability(&exact)
}

pub fn pdr(answer: &MethodAnswer, link: LinkId) -> String {
    LinkColumn::Pdr.text(answer.context(), &answer.links[link])
}

fn active_slots(answer: &MethodAnswer, link: LinkId) -> &[u32] {
    answer
        .plan()
        .map_or(&[], |plan| plan.activations().of(link))
}

/// Those of the link's cells that are this hop's.
fn slots(answer: &MethodAnswer, link: LinkId, hop: Hop, most: usize) -> String {
    let is_owned = |&&slot: &&u32| {
        let owner = answer.owner(slot as usize, link);
        owner.is_some_and(|owner| owner.flow == hop.flow)
    };
    let owned = active_slots(answer, link).iter().filter(is_owned);
    let slots: Vec<String> = owned.take(most).map(u32::to_string).collect();
    slots.join(" ")
}

fn story(answer: &MethodAnswer, link: &LinkRow) -> String {
    if !link.enabled {
        return format!("It is off: {} switches it on.", key_for(Action::Switch));
    }
    let mut story = format!(
        "It carries {}, and a try arrives with a chance of {}.",
        count(link.hops.len(), "flow"),
        pdr(answer, link.id)
    );
    if let Some(plan) = answer.plan() {
        let cells = count(active_slots(answer, link.id).len(), "cell");
        story += &format!(" It has {cells} in {}.", count(plan.frame(), "slot"));
    }
    story
}

pub fn as_text(state: &State) -> Vec<String> {
    let (Some(answer), Some(link)) = (state.answer(), state.link()) else {
        return Vec::new();
    };
    let link_name = name(&answer.network.link_name(link.id));
    let mut lines = vec![format!("{link_name}: {}", story(answer, link))];
    if answer.plan().is_some() {
        for &hop in &link.hops {
            let flow = name(&answer.flows[hop.flow].name);
            lines.push(format!(
                "{flow}: slots {}",
                slots(answer, link.id, hop, usize::MAX)
            ));
        }
    }
    lines
}
