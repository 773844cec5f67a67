//! A terminal's screen as SVG. Lines, blocks and Braille are shapes, so that they join up in any
//! font.

use std::collections::BTreeMap;

use vt100::{Cell, Color};

const WIDTH: f64 = 8.0;
const HEIGHT: f64 = 17.0;
const BACKGROUND: &str = "#15181e";

/// Left, top, width and height, as shares of a cell.
type Shape = [f64; 4];

/// The screen that a terminal shows after these bytes.
pub fn draw(bytes: &[u8], columns: u16, rows: u16) -> String {
    // The parser knows no faint text, so italics stand in for it.
    let output = String::from_utf8_lossy(bytes)
        .replace("\x1b[2m", "\x1b[3m")
        .replace("\x1b[22m", "\x1b[22;23m");
    let mut parser = vt100::Parser::new(rows, columns, 0);
    parser.process(output.as_bytes());

    // One path for each layer, colour and opacity.
    let (mut paths, mut texts) = (BTreeMap::<_, String>::new(), String::new());
    for row in 0..rows {
        let cells: Vec<(u16, &Cell)> = (0..columns)
            .filter_map(|column| Some((column, parser.screen().cell(row, column)?)))
            .collect();
        let ink = |cell: &Cell| {
            if cell.inverse() {
                BACKGROUND
            } else {
                colour(cell)
            }
        };
        let mut fill = |key, column: u16, [left, top, width, height]: Shape| {
            let (x, y, width) = (
                (f64::from(column) + left) * WIDTH,
                (f64::from(row) + top) * HEIGHT,
                width * WIDTH,
            );
            *paths.entry(key).or_default() += &format!(
                "M{x:.1} {y:.1}h{width:.1}v{:.1}h-{width:.1}z",
                height * HEIGHT
            )
            .replace(".0", "");
        };
        for &(column, cell) in &cells {
            if cell.inverse() {
                fill((0, colour(cell), "1"), column, [0.0, 0.0, 1.0, 1.0]);
            }
            let opacity = if cell.contents() == "▒" { ".4" } else { "1" };
            shapes(glyph(cell))
                .into_iter()
                .for_each(|shape| fill((1, ink(cell), opacity), column, shape));
        }
        let is_text = |cell: &Cell| glyph(cell) != ' ' && shapes(glyph(cell)).is_empty();
        let look = |cell: &Cell| (is_text(cell), ink(cell), cell.bold(), cell.underline());
        for word in cells
            .chunk_by(|one, next| look(one.1) == look(next.1))
            .filter(|word| is_text(word[0].1))
        {
            let (column, first) = word[0];
            let text = word
                .iter()
                .map(|(_, cell)| cell.contents())
                .collect::<String>()
                .replace('&', "&amp;")
                .replace('<', "&lt;");
            let (x, y, length) = (
                f64::from(column) * WIDTH,
                f64::from(row) * HEIGHT + 13.0,
                word.len() as f64 * WIDTH,
            );
            let bold = if first.bold() {
                " font-weight=\"bold\""
            } else {
                ""
            };
            let underline = if first.underline() {
                " text-decoration=\"underline\""
            } else {
                ""
            };
            texts += &format!(
                "<text x=\"{x}\" y=\"{y}\" textLength=\"{length}\" \
                 fill=\"{}\"{bold}{underline}>{text}</text>",
                ink(first)
            );
        }
        texts.push('\n');
    }
    let path = |((_, colour, opacity), path)| {
        format!("<path fill=\"{colour}\" opacity=\"{opacity}\" d=\"{path}\"/>\n")
    };
    let (width, height) = (
        f64::from(columns) * WIDTH + 20.0,
        f64::from(rows) * HEIGHT + 20.0,
    );
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n<rect width=\"{width}\" height=\"{height}\" rx=\"8\" \
         fill=\"{BACKGROUND}\"/>\n<g transform=\"translate(10 10)\" font-family=\"DejaVu Sans \
         Mono, Menlo, Consolas, monospace\" font-size=\"13.3\">\n{}{texts}</g>\n</svg>\n",
        paths.into_iter().map(path).collect::<String>(),
    )
}

fn glyph(cell: &Cell) -> char {
    cell.contents().chars().next().unwrap_or(' ')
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

fn shapes(glyph: char) -> Vec<Shape> {
    let dot = |bit: u32| {
        let (column, row) = if bit < 6 {
            (bit / 3, bit % 3)
        } else {
            (bit - 6, 3)
        };
        [
            f64::from(column) / 2.0 + 0.125,
            f64::from(row) / 4.0 + 0.06,
            0.25,
            0.12,
        ]
    };
    match glyph {
        '▁'..='█' => {
            let height = f64::from(glyph as u32 - '▁' as u32 + 1) / 8.0;
            vec![[0.0, 1.0 - height, 1.0, height]]
        }
        '░' | '▒' => vec![[0.0, 0.0, 1.0, 1.0]],
        '╌' => vec![[0.2, 0.47, 0.6, 1.0 / HEIGHT]],
        '\u{2801}'..='\u{28ff}' => (0..8)
            .filter(|bit| glyph as u32 >> bit & 1 == 1)
            .map(dot)
            .collect(),
        _ => lines(glyph),
    }
}

/// The arms of a box-drawing character.
fn lines(glyph: char) -> Vec<Shape> {
    let thickness = if "━┃┏┓┗┛╋".contains(glyph) {
        2.0
    } else {
        1.0
    };
    let (across, down) = (thickness / WIDTH, thickness / HEIGHT);
    let (left, top) = (3.0 / WIDTH, 8.0 / HEIGHT);
    let arms = [
        ("─━┼╋", [0.0, top, 1.0, down]),
        ("│┃┼╋", [left, 0.0, across, 1.0]),
        ("╮╯┓┛", [0.0, top, left + across, down]),
        ("╭╰└┏┗", [left, top, 1.0 - left, down]),
        ("╰╯└┗┛", [left, 0.0, across, top]),
        ("╭╮┏┓", [left, top, across, 1.0 - top]),
    ];
    arms.into_iter()
        .filter(|(glyphs, _)| glyphs.contains(glyph))
        .map(|(_, arm)| arm)
        .collect()
}
