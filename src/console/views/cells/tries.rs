//! The chosen flow's tries at each hop, over a page of slots.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::console::panes::Pane;
use crate::console::state::Packets;
use crate::console::theme::{BAD, FAINT, GOOD, INVERSE, PLAIN, STRONG, WARNING};
use crate::console::views::flows;
use crate::console::views::journey::NO_TRIPS;
use crate::console::views::screen::{Screen, row_of, split_columns, split_rows};
use crate::console::views::words::{shortened, styled};

/// What a slot is to a hop. Where two meet, the later in this list is shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Nothing,
    Waiting,
    Unused,
    Failed,
    Dropped,
    Crossed,
}

impl Mark {
    fn look(self) -> (&'static str, Style) {
        match self {
            Self::Nothing => ("·", FAINT),
            Self::Waiting => ("─", PLAIN),
            Self::Unused => ("○", FAINT),
            Self::Failed => ("×", WARNING),
            Self::Dropped => ("!", BAD.patch(STRONG)),
            Self::Crossed => ("■", GOOD),
        }
    }
}

const LEGEND: [(Mark, &str); 5] = [
    (Mark::Waiting, "waits"),
    (Mark::Failed, "try fails"),
    (Mark::Crossed, "gets across"),
    (Mark::Dropped, "dropped"),
    (Mark::Unused, "cell not needed"),
];

pub fn draw(screen: &mut Screen, area: Rect) {
    let inside = screen.frame(Pane::Hops, area, "At each hop", "");
    let Some(packets) = played(screen, inside) else {
        return;
    };
    let [body, foot] = split_rows(inside, usize::from(inside.height).saturating_sub(1));
    let hops = packets.answer.network.flows[packets.flow].route.len();
    let fitting = usize::from(body.height).saturating_sub(1);
    let window = screen.viewport.of(Pane::Hops).window(hops, fitting, None);
    screen.extent(Pane::Hops, &window, hops);
    chart(screen, body, packets, window);

    let mut legend = Line::default();
    for (mark, meaning) in LEGEND {
        let (glyph, style) = mark.look();
        legend.push_span(Span::styled(format!(" {glyph} "), style));
        legend.push_span(format!("{meaning} "));
    }
    screen.put(foot, legend);
}

/// The chosen flow's packets, or for a moment those before. Otherwise says why there are none.
pub fn played<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a Packets> {
    flows::planned(screen, area)?;
    let packets = screen.state.findings.packets.latest()?;
    if packets.all.is_empty() {
        screen.remark(area, NO_TRIPS);
        return None;
    }
    Some(packets)
}

/// A row for each of these hops, and under them the slots' numbers.
pub fn chart(screen: &mut Screen, area: Rect, packets: &Packets, hops: Range<usize>) {
    let answer = &packets.answer;
    let route = &answer.network.flows[packets.flow].route;
    let link_name = |hop: usize| answer.links[route[hop]].name.as_str();
    let widest = hops
        .clone()
        .map(|hop| Span::raw(link_name(hop)).width())
        .max();
    let gutter = (widest.unwrap_or(0) + 2).min(usize::from(area.width) / 3);
    let [labels, strips] = split_columns(area, gutter);
    if strips.is_empty() {
        return;
    }
    let now = packets.slot(screen.state.player.slot);
    let width = u64::from(strips.width);
    let first = now / width * width;
    let page = first..first + width;
    for (row, hop) in hops.clone().enumerate() {
        let label = shortened(link_name(hop), gutter.saturating_sub(2));
        screen.put(row_of(labels, row), format!(" {label}"));
        let mut strip = Line::default();
        for (slot, mark) in page.clone().zip(marks(packets, hop, &page)) {
            let (glyph, mut style) = mark.look();
            if slot == now {
                style = style.patch(INVERSE);
            } else if slot > now {
                style = FAINT;
            }
            strip.push_span(Span::styled(glyph, style));
        }
        screen.put(row_of(strips, row), strip);
    }
    let axis = row_of(strips, hops.len());
    let [from, to] = [first, page.end - 1].map(|slot| slot.to_string());
    // A number that the mark would cut into is left out.
    if now - first >= from.len() as u64 {
        screen.put(axis, styled(from, FAINT));
    }
    if page.end - now > to.len() as u64 {
        screen.put(axis, styled(to, FAINT).right_aligned());
    }
    let [_, from_now] = split_columns(axis, (now - first) as usize);
    screen.put(from_now, styled("▲", Style::reset().patch(STRONG)));
}

fn marks(packets: &Packets, hop: usize, page: &Range<u64>) -> Vec<Mark> {
    let answer = &packets.answer;
    let link = answer.network.flows[packets.flow].route[hop];
    let mut marks = Vec::new();
    for slot in page.clone() {
        let cell = answer
            .plan()
            .and_then(|plan| plan.cell((slot % plan.frame() as u64) as usize, link));
        let is_owned = cell.is_some_and(|cell| cell.flow() == Some(packets.flow));
        marks.push(if is_owned {
            Mark::Unused
        } else {
            Mark::Nothing
        });
    }
    for passage in packets
        .all
        .iter()
        .filter_map(|packet| packet.passages.get(hop))
    {
        let last = passage.last_slot();
        for slot in passage.ready.max(page.start)..page.end.min(last + 1) {
            let mark = if !passage.tries.contains(&slot) {
                Mark::Waiting
            } else if slot < last {
                Mark::Failed
            } else if passage.is_lost {
                Mark::Dropped
            } else {
                Mark::Crossed
            };
            let shown = &mut marks[(slot - page.start) as usize];
            *shown = mark.max(*shown);
        }
    }
    marks
}
