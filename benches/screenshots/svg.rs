//! A terminal's screen as SVG.

use std::collections::BTreeMap;

use vt100::{Cell, Color};

use crate::shapes::{self, HEIGHT, Shape, WHOLE_CELL, WIDTH};

const BACKGROUND: &str = "#15181e";
const FONTS: &str = "DejaVu Sans Mono, Menlo, Consolas, monospace";
/// Pixels round the screen.
const MARGIN: f64 = 10.0;
/// Pixels from the top of a cell to the foot of its letter.
const BASELINE: f64 = 13.0;
const SECONDS_A_FRAME: f64 = 2.5;

/// A frame for each series of bytes. More than one are shown in turn, for ever. A viewer that
/// plays no animation shows the first.
pub fn draw(frames: &[Vec<u8>], columns: u16, rows: u16) -> String {
    let mut content = String::new();
    let seconds = SECONDS_A_FRAME * frames.len() as f64;
    if frames.len() > 1 {
        let share = 100.0 / frames.len() as f64;
        content += &format!(
            "<style>.frame{{animation:show {seconds}s step-end infinite}}\
             @keyframes show{{0%{{opacity:1}}{share:.2}%,100%{{opacity:0}}}}</style>\n"
        );
    }
    for (index, bytes) in frames.iter().enumerate() {
        let opacity = u8::from(index == 0);
        let delay = SECONDS_A_FRAME * index as f64;
        let screen = screen(bytes, columns, rows);
        content += &format!(
            "<g class=\"frame\" opacity=\"{opacity}\" style=\"animation-delay:{delay}s\">\n\
             {screen}</g>\n"
        );
    }
    let width = f64::from(columns) * WIDTH + 2.0 * MARGIN;
    let height = f64::from(rows) * HEIGHT + 2.0 * MARGIN;
    let size = format!(r#"width="{width}" height="{height}""#);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">
<rect {size} rx="8" fill="{BACKGROUND}"/>
<g transform="translate({MARGIN} {MARGIN})" font-family="{FONTS}" font-size="13.3">
{content}</g>
</svg>
"#
    )
}

/// What a terminal shows after these bytes.
fn screen(bytes: &[u8], columns: u16, rows: u16) -> String {
    // The parser knows no faint text, so italics stand in for it.
    let output = String::from_utf8_lossy(bytes)
        .replace("\x1b[2m", "\x1b[3m")
        .replace("\x1b[22m", "\x1b[22;23m");
    let mut parser = vt100::Parser::new(rows, columns, 0);
    parser.process(output.as_bytes());

    let mut picture = Picture::default();
    for row in 0..rows {
        let mut cells = Vec::new();
        for column in 0..columns {
            if let Some(cell) = parser.screen().cell(row, column) {
                cells.push(Placed { row, column, cell });
            }
        }
        picture.add_row(&cells);
    }
    picture.finish()
}

struct Placed<'a> {
    row: u16,
    column: u16,
    cell: &'a Cell,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Behind,
    InFront,
}

/// All shapes of one paint share a path. The order of paints is the order of drawing.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Paint {
    layer: Layer,
    colour: &'static str,
    opacity: &'static str,
}

/// Neighbouring cells of one style are one piece of text.
#[derive(PartialEq)]
struct TextStyle {
    ink: &'static str,
    is_bold: bool,
    is_underlined: bool,
}

#[derive(Default)]
struct Picture {
    paths: BTreeMap<Paint, String>,
    texts: String,
}

impl Picture {
    fn add_row(&mut self, cells: &[Placed]) {
        for placed in cells {
            self.add_shapes(placed);
        }
        for word in cells.chunk_by(|one, next| text_style(one.cell) == text_style(next.cell)) {
            if let Some(style) = text_style(word[0].cell) {
                self.add_word(word, &style);
            }
        }
        self.texts.push('\n');
    }

    fn add_shapes(&mut self, placed: &Placed) {
        let cell = placed.cell;
        if cell.inverse() {
            let paint = Paint {
                layer: Layer::Behind,
                colour: colour(cell),
                opacity: "1",
            };
            self.fill(paint, placed, WHOLE_CELL);
        }
        for shape in shapes::of(glyph(cell)) {
            let paint = Paint {
                layer: Layer::InFront,
                colour: ink(cell),
                opacity: if cell.contents() == "▒" { ".4" } else { "1" },
            };
            self.fill(paint, placed, shape);
        }
    }

    fn fill(&mut self, paint: Paint, placed: &Placed, [left, top, width, height]: Shape) {
        let x = (f64::from(placed.column) + left) * WIDTH;
        let y = (f64::from(placed.row) + top) * HEIGHT;
        let width = width * WIDTH;
        let height = height * HEIGHT;
        let rectangle = format!("M{x:.1} {y:.1}h{width:.1}v{height:.1}h-{width:.1}z");
        let path = self.paths.entry(paint).or_default();
        path.push_str(&rectangle.replace(".0", ""));
    }

    fn add_word(&mut self, word: &[Placed], style: &TextStyle) {
        let x = f64::from(word[0].column) * WIDTH;
        let y = f64::from(word[0].row) * HEIGHT + BASELINE;
        let length = word.len() as f64 * WIDTH;
        let ink = style.ink;
        let mut attributes = format!(r#"x="{x}" y="{y}" textLength="{length}" fill="{ink}""#);
        if style.is_bold {
            attributes += r#" font-weight="bold""#;
        }
        if style.is_underlined {
            attributes += r#" text-decoration="underline""#;
        }
        let text: String = word.iter().map(|placed| placed.cell.contents()).collect();
        let escaped = text.replace('&', "&amp;").replace('<', "&lt;");
        self.texts += &format!("<text {attributes}>{escaped}</text>");
    }

    fn finish(self) -> String {
        let mut paths = String::new();
        for (paint, path) in &self.paths {
            let colour = paint.colour;
            let opacity = paint.opacity;
            paths += &format!("<path fill=\"{colour}\" opacity=\"{opacity}\" d=\"{path}\"/>\n");
        }
        paths + &self.texts
    }
}

/// `None` for a cell that is blank, or is drawn with shapes.
fn text_style(cell: &Cell) -> Option<TextStyle> {
    let glyph = glyph(cell);
    if glyph == ' ' || !shapes::of(glyph).is_empty() {
        return None;
    }
    Some(TextStyle {
        ink: ink(cell),
        is_bold: cell.bold(),
        is_underlined: cell.underline(),
    })
}

fn glyph(cell: &Cell) -> char {
    cell.contents().chars().next().unwrap_or(' ')
}

/// The colour of the cell's glyph.
fn ink(cell: &Cell) -> &'static str {
    if cell.inverse() {
        BACKGROUND
    } else {
        colour(cell)
    }
}

fn colour(cell: &Cell) -> &'static str {
    match cell.fgcolor() {
        Color::Idx(1) => "#f47067",
        Color::Idx(2) => "#6bc46d",
        Color::Idx(5) => "#dcaaf7",
        Color::Idx(6) => "#56c8d8",
        _ if cell.italic() => "#6e7787",
        _ => "#d5dbe5",
    }
}
