//! A picture of the frame: a row for each active link, a column for each slot, and a colour for
//! each channel. Under cells, a link has a row for each of its flows. The routes that the planner
//! chose stand below.

use unicode_width::UnicodeWidthStr;

use crate::formats::xml::escaped;
use crate::model::text::printable;
use crate::model::{FlowId, LinkId, Network};
use crate::queues::Plan;
use crate::report::plan::cell_label;
use crate::report::routes;

/// A cell's colour, and one for text that reads on it.
struct Colours {
    fill: &'static str,
    ink: &'static str,
}

impl Colours {
    const fn new(fill: &'static str, ink: &'static str) -> Self {
        Self { fill, ink }
    }
}

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const PALETTE: [Colours; 7] = [
    Colours::new("#0072b2", "white"),
    Colours::new("#e69f00", "black"),
    Colours::new("#009e73", "white"),
    Colours::new("#cc79a7", "black"),
    Colours::new("#56b4e9", "black"),
    Colours::new("#d55e00", "white"),
    Colours::new("#f0e442", "black"),
];

const CABLE: Colours = Colours::new("#bbb", "black");

// Sizes in pixels.
const CELL: usize = 20;
const MARGIN: usize = 16;
/// A little over the width of a character in the font.
const CHARACTER: usize = 8;
/// Between a cell's edge and the tile that is painted in it.
const INSET: usize = 1;
const TILE: usize = CELL - 2 * INSET;
/// From the upper edge of a row to the line that its text stands on.
const BASELINE: usize = CELL * 7 / 10;

/// Three digits are wider than a cell, so a longer frame has a number on only some of its slots.
const MOST_SLOTS_ALL_NUMBERED: usize = 100;
const SLOTS_BETWEEN_NUMBERS: usize = 5;

const FONT: &str = r#"font-family="monospace" font-size="12""#;
const BOLD: &str = r#"font-weight="bold""#;
const GREY: &str = r##"fill="#555""##;
const CENTRED: &str = r#"text-anchor="middle""#;
const FLUSH_RIGHT: &str = r#"text-anchor="end""#;
const KEY: &str = "A cell is a link's turn to send. Its number is the channel.";
const CABLE_KEY: &str = "A grey cell with = is a cable, which takes no channel.";
const RESERVED_KEY: &str = "A dark column is a reserved slot.";

/// A link, and the flow that owns its cells in this row.
type Row = (LinkId, Option<FlowId>);

pub fn write(network: &Network, plan: &Plan, notes: &[String]) -> String {
    let mut rows: Vec<Row> = plan.cells().map(|cell| (cell.link, cell.flow())).collect();
    rows.sort_unstable();
    rows.dedup();
    let names: Vec<String> = rows
        .iter()
        .map(|&(link, flow)| cell_label(network, link, flow))
        .collect();
    let name = network.name.as_deref().unwrap_or("Schedule");
    let frame = network.units.slots_in_words(plan.frame() as u64);
    let title = format!("{name}: a frame of {frame}");
    let mut heading = vec![title.clone(), KEY.to_owned()];
    if !network.reserved_slots.is_empty() {
        heading.push(RESERVED_KEY.to_owned());
    }
    if plan.cable_in_use().is_some() {
        heading.push(CABLE_KEY.to_owned());
    }
    heading.extend_from_slice(notes);

    let mut footer = routes::chosen(network);
    if !footer.is_empty() {
        footer.insert(0, "Routes".into());
    }

    let layout = Layout::new(&heading, &names, &footer, plan.frame());
    let mut lines = background(&layout, &title);
    for (row, line) in heading.iter().enumerate() {
        let style = if row == 0 { BOLD } else { GREY };
        lines.push(text(MARGIN, MARGIN + row * CELL, style, line));
    }
    lines.extend(slot_numbers(&layout, plan.frame()));
    for &slot in &network.reserved_slots {
        lines.push(reserved_column(&layout, slot));
    }
    for (row, name) in names.iter().enumerate() {
        let right = layout.grid_left - CHARACTER;
        lines.push(text(right, layout.row_top(row), FLUSH_RIGHT, name));
    }
    for cell in plan.cells() {
        let row = rows.partition_point(|&other| other < (cell.link, cell.flow()));
        lines.extend(turn(&layout, cell.slot, row, cell.channel));
    }
    for (index, line) in footer.iter().enumerate() {
        let style = if index == 0 { BOLD } else { GREY };
        let top = layout.row_top(rows.len() + index);
        lines.push(text(MARGIN, top, style, line));
    }
    lines.join("\n") + "\n</svg>\n"
}

/// The picture's size, and the grid's place in it, in pixels.
struct Layout {
    width: usize,
    height: usize,
    grid_left: usize,
    grid_top: usize,
    grid_width: usize,
    grid_height: usize,
}

impl Layout {
    fn new(heading: &[String], link_names: &[String], footer: &[String], frame: usize) -> Self {
        let grid_left = MARGIN + widest(link_names) + CHARACTER;
        // The slot numbers take one row under the heading.
        let grid_top = MARGIN + (heading.len() + 1) * CELL;
        let grid_width = frame * CELL;
        let grid_height = link_names.len() * CELL;
        let text_width = widest(heading).max(widest(footer));
        let right = (grid_left + grid_width).max(MARGIN + text_width);
        Self {
            width: right + MARGIN,
            height: grid_top + grid_height + footer.len() * CELL + MARGIN,
            grid_left,
            grid_top,
            grid_width,
            grid_height,
        }
    }

    fn slot_left(&self, slot: usize) -> usize {
        self.grid_left + slot * CELL
    }

    fn slot_centre(&self, slot: usize) -> usize {
        self.slot_left(slot) + CELL / 2
    }

    fn row_top(&self, row: usize) -> usize {
        self.grid_top + row * CELL
    }
}

/// The pixels that the longest of these lines takes.
fn widest(lines: &[String]) -> usize {
    let columns = lines.iter().map(|line| printable(line).width()).max();
    columns.unwrap_or(0) * CHARACTER
}

/// The opening tag, the title and the empty grid, which is one tile repeated.
fn background(layout: &Layout, title: &str) -> Vec<String> {
    let Layout { width, height, .. } = layout;
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let first_cell = area(layout.grid_left, layout.grid_top, CELL, CELL);
    let tile = format!(
        r##"<rect {} fill="#eee"/>"##,
        area(INSET, INSET, TILE, TILE)
    );
    let grid = area(
        layout.grid_left,
        layout.grid_top,
        layout.grid_width,
        layout.grid_height,
    );
    vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {FONT}>"#),
        format!("<title>{}</title>", escaped(title)),
        format!(
            r#"<pattern id="grid" {first_cell} patternUnits="userSpaceOnUse">{tile}</pattern>"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        format!(r#"<rect {grid} fill="url(#grid)"/>"#),
    ]
}

fn slot_numbers(layout: &Layout, frame: usize) -> Vec<String> {
    let step = if frame <= MOST_SLOTS_ALL_NUMBERED {
        1
    } else {
        SLOTS_BETWEEN_NUMBERS
    };
    let top = layout.grid_top - CELL;
    (0..frame)
        .step_by(step)
        .map(|slot| text(layout.slot_centre(slot), top, CENTRED, &slot.to_string()))
        .collect()
}

fn reserved_column(layout: &Layout, slot: usize) -> String {
    let left = layout.slot_left(slot) + INSET;
    let column = area(left, layout.grid_top, TILE, layout.grid_height);
    format!(r#"<rect class="reserved" {column} {GREY}/>"#)
}

/// A tile in the channel's colour, and the channel's number on it.
fn turn(layout: &Layout, slot: usize, row: usize, channel: Option<u32>) -> [String; 2] {
    let (Colours { fill, ink }, mark) = match channel {
        Some(channel) => (
            &PALETTE[channel as usize % PALETTE.len()],
            channel.to_string(),
        ),
        None => (&CABLE, "=".into()),
    };
    let top = layout.row_top(row);
    let tile = area(layout.slot_left(slot) + INSET, top + INSET, TILE, TILE);
    let style = format!(r#"{CENTRED} fill="{ink}""#);
    [
        format!(r#"<rect class="turn" {tile} fill="{fill}"/>"#),
        text(layout.slot_centre(slot), top, &style, &mark),
    ]
}

/// The attributes that place a rectangle.
fn area(x: usize, y: usize, width: usize, height: usize) -> String {
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

/// Text in the row whose upper edge is at `top`.
fn text(x: usize, top: usize, style: &str, content: &str) -> String {
    let y = top + BASELINE;
    let content = escaped(content);
    format!(r#"<text x="{x}" y="{y}" {style}>{content}</text>"#)
}
