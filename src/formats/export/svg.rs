//! A picture of the frame: a row for each active link, a column for each slot, and a colour for
//! each channel.

use unicode_width::UnicodeWidthStr;

use crate::formats::xml::escaped;
use crate::model::text::printable;
use crate::model::{LinkId, Network};
use crate::queues::Plan;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, each with an ink that reads
/// on it.
const COLOURS: [(&str, &str); 7] = [
    ("#0072b2", "white"),
    ("#e69f00", "black"),
    ("#009e73", "white"),
    ("#cc79a7", "black"),
    ("#56b4e9", "black"),
    ("#d55e00", "white"),
    ("#f0e442", "black"),
];
/// Sizes in pixels. `CHARACTER` is a little over the width of one in the font.
const CELL: usize = 20;
const MARGIN: usize = 16;
const CHARACTER: usize = 8;
/// The title, a note a line, and the slot numbers take this many rows beyond the notes.
const HEADING_ROWS: usize = 3;

pub fn write(network: &Network, plan: &Plan, notes: &[String]) -> String {
    let links: Vec<LinkId> = network
        .link_ids()
        .filter(|&link| !plan.activations().of(link).is_empty())
        .collect();
    let names: Vec<String> = links.iter().map(|&link| network.link_name(link)).collect();
    let frame = network.units.slots_in_words(plan.frame() as u64);
    let title = format!(
        "{}: a frame of {frame}",
        network.name.as_deref().unwrap_or("Schedule")
    );
    let key = "A cell is a link's turn to send. Its number is the channel.".to_owned();
    let heading: Vec<&String> = [&title, &key].into_iter().chain(notes).collect();

    let pixels = |text: &String| printable(text).width() * CHARACTER;
    let left = MARGIN + names.iter().map(pixels).max().unwrap_or(0) + CHARACTER;
    let top = MARGIN + (notes.len() + HEADING_ROWS) * CELL;
    let (grid_width, grid_height) = (plan.frame() * CELL, links.len() * CELL);
    let width = heading
        .iter()
        .map(|line| MARGIN + pixels(line))
        .fold(left + grid_width, usize::max)
        + MARGIN;
    let height = top + grid_height + MARGIN;

    let mut lines = vec![format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="12">
<title>{}</title>
<pattern id="grid" x="{left}" y="{top}" width="{CELL}" height="{CELL}" patternUnits="userSpaceOnUse"><rect x="1" y="1" width="{inner}" height="{inner}" fill="#eee"/></pattern>
<rect width="100%" height="100%" fill="white"/>
<rect x="{left}" y="{top}" width="{grid_width}" height="{grid_height}" fill="url(#grid)"/>"##,
        escaped(&title),
        inner = CELL - 2,
    )];
    for (row, line) in heading.into_iter().enumerate() {
        lines.push(text(
            MARGIN,
            MARGIN + row * CELL,
            if row == 0 {
                r#"font-weight="bold""#
            } else {
                r##"fill="#555""##
            },
            line,
        ));
    }
    let centre = |slot: usize| left + slot * CELL + CELL / 2;
    for slot in (0..plan.frame()).step_by(if plan.frame() <= 100 { 1 } else { 5 }) {
        lines.push(text(
            centre(slot),
            top - CELL,
            r#"text-anchor="middle""#,
            &slot.to_string(),
        ));
    }
    for (row, name) in names.iter().enumerate() {
        lines.push(text(
            left - CHARACTER,
            top + row * CELL,
            r#"text-anchor="end""#,
            name,
        ));
    }
    for (slot, (active, channels)) in plan
        .schedule()
        .slots()
        .iter()
        .zip(&plan.channels().0)
        .enumerate()
    {
        for (link, &channel) in active.iter().zip(channels) {
            let y = top + links.partition_point(|other| other < link) * CELL;
            let ((fill, ink), size) = (COLOURS[channel as usize % COLOURS.len()], CELL - 2);
            let (x, inset) = (left + slot * CELL + 1, y + 1);
            lines.push(format!(
                r#"<rect class="turn" x="{x}" y="{inset}" width="{size}" height="{size}" fill="{fill}"/>"#
            ));
            lines.push(text(
                centre(slot),
                y,
                &format!(r#"text-anchor="middle" fill="{ink}""#),
                &channel.to_string(),
            ));
        }
    }
    lines.join("\n") + "\n</svg>\n"
}

/// Text in the row whose upper edge is at `top`.
fn text(x: usize, top: usize, style: &str, content: &str) -> String {
    format!(
        r#"<text x="{x}" y="{}" {style}>{}</text>"#,
        top + CELL * 7 / 10,
        escaped(content)
    )
}
