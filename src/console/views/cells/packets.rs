//! The chosen flow's packets as they are played: a tally, and the fate of the latest.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::tries;
use crate::console::panes::{Pane, View};
use crate::console::state::Packets;
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN, STRONG};
use crate::console::views::flow_columns::delay_in_slots;
use crate::console::views::flows;
use crate::console::views::screen::{Screen, row_of, split_rows};
use crate::model::text::count;
use crate::simulate::PlayedPacket;

/// From this width on, there is room for longer words.
const WIDE: u16 = 62;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let player = &state.player;
    let inside = screen.frame_about(Pane::Queues, area, "Packets", &flows::chosen_name(state));
    let Some(packets) = tries::played(screen, inside) else {
        return;
    };
    let now = packets.slot(player.slot);
    let pace = if player.is_playing {
        format!("playing {}/s", player.slots_a_second())
    } else {
        "paused".into()
    };
    screen.footnote(Pane::Queues, &format!("slot {now} · {pace}"));

    let is_wide = inside.width >= WIDE;
    let [top, mut rest] = split_rows(inside, 1);
    screen.put(top, figures(packets, now, is_wide));
    // The Queues view has a pane of its own for the hops.
    if state.view != View::Queues {
        let hops = packets.answer.network.flows[packets.flow].route.len();
        let shown = hops.min(usize::from(rest.height).saturating_sub(2));
        let [chart, below] = split_rows(rest, shown + 1);
        tries::chart(screen, chart, packets, 0..shown);
        rest = below;
    }

    // The latest packets, and last the next to come.
    let arrived = packets.all.partition_point(|packet| packet.arrival <= now);
    let rows = usize::from(rest.height);
    let end = packets
        .all
        .len()
        .min(arrived + usize::from(rows > 1 || arrived == 0));
    for (row, index) in (end.saturating_sub(rows)..end).enumerate() {
        let packet = &packets.all[index];
        let mut line = Line::from(Span::styled(format!(" #{} ", index + 1), FAINT));
        if is_wide && packet.arrival <= now {
            line.push_span(format!("came in slot {}, ", packet.arrival));
        }
        line.push_span(fate(packets, packet, now));
        screen.put(row_of(rest, row), line);
    }
}

fn figures(packets: &Packets, now: u64, is_wide: bool) -> Line<'static> {
    let tally = packets.tally(now);
    let mut figures = vec![
        ("arrived", tally.delivered.to_string()),
        ("lost", tally.lost.to_string()),
        ("retries", tally.retries.to_string()),
    ];
    if is_wide {
        let flow = &packets.answer.flows[packets.flow];
        figures.push(("slowest", tally.longest_delay.to_string()));
        figures.push(("at worst", delay_in_slots(&packets.answer, flow)));
        figures.push(("deadline", flow.deadline.to_string()));
    }
    let mut line = Line::default();
    for (label, figure) in figures {
        line.push_span(Span::styled(format!(" {label} "), FAINT));
        line.push_span(Span::styled(format!("{figure} "), STRONG));
    }
    line
}

/// Where the packet is in this slot, or what became of it.
fn fate(packets: &Packets, packet: &PlayedPacket, now: u64) -> Span<'static> {
    let answer = &packets.answer;
    let flow = &answer.network.flows[packets.flow];
    let link_name = |hop: usize| &answer.links[flow.route[hop]].name;
    if now < packet.arrival {
        return Span::styled(format!("comes in slot {}", packet.arrival), FAINT);
    }
    if now < packet.end() {
        let hop = packet
            .passages
            .partition_point(|passage| passage.last_slot() < now);
        let passage = &packet.passages[hop];
        let link = link_name(hop);
        return match passage.tries.binary_search(&now) {
            Ok(_) if now == passage.last_slot() => Span::styled(format!("crosses {link}"), ACCENT),
            Ok(attempt) => Span::styled(format!("fails try {} of {link}", attempt + 1), ACCENT),
            Err(_) => Span::styled(format!("waits for {link}"), PLAIN),
        };
    }
    let tries: Vec<String> = packet
        .passages
        .iter()
        .map(|passage| passage.tries.len().to_string())
        .collect();
    let tries = tries.join(" ");
    let Some(delay) = packet.delay() else {
        let link = link_name(packet.passages.len() - 1);
        return Span::styled(format!("! lost at {link}, tries {tries}"), BAD);
    };
    let took = count(delay, "slot");
    if delay > flow.deadline {
        return Span::styled(format!("! took {took}, tries {tries}"), BAD);
    }
    Span::styled(format!("took {took}, tries {tries}"), GOOD)
}
