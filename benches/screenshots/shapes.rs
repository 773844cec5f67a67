//! Lines, blocks and Braille as rectangles, so that they join up in any font.

/// The size of a cell of the terminal, in pixels.
pub const WIDTH: f64 = 8.0;
pub const HEIGHT: f64 = 17.0;

/// Left, top, width and height, as shares of a cell.
pub type Shape = [f64; 4];

pub const WHOLE_CELL: Shape = [0.0, 0.0, 1.0, 1.0];

/// The rectangles that draw a glyph. Text has none.
pub fn of(glyph: char) -> Vec<Shape> {
    match glyph {
        '▁'..='█' => {
            let eighths = glyph as u32 - '▁' as u32 + 1;
            let height = f64::from(eighths) / 8.0;
            vec![[0.0, 1.0 - height, 1.0, height]]
        }
        '░' | '▒' => vec![WHOLE_CELL],
        '╌' => vec![[0.2, 0.47, 0.6, 1.0 / HEIGHT]],
        '\u{2801}'..='\u{28ff}' => braille_dots(glyph),
        _ => box_arms(glyph),
    }
}

fn braille_dots(glyph: char) -> Vec<Shape> {
    /// The column and row of the dot for each bit of the code point, lowest first.
    const DOTS: [[u8; 2]; 8] = [
        [0, 0],
        [0, 1],
        [0, 2],
        [1, 0],
        [1, 1],
        [1, 2],
        [0, 3],
        [1, 3],
    ];

    let mut dots = Vec::new();
    for (bit, [column, row]) in DOTS.into_iter().enumerate() {
        if glyph as u32 & (1 << bit) != 0 {
            let left = f64::from(column) / 2.0 + 0.125;
            let top = f64::from(row) / 4.0 + 0.06;
            dots.push([left, top, 0.25, 0.12]);
        }
    }
    dots
}

/// The arms of a box-drawing character.
fn box_arms(glyph: char) -> Vec<Shape> {
    let is_heavy = "━┃┏┓┗┛╋".contains(glyph);
    let thickness = if is_heavy { 2.0 } else { 1.0 };
    let across = thickness / WIDTH;
    let down = thickness / HEIGHT;
    let left = 3.0 / WIDTH;
    let top = 8.0 / HEIGHT;
    let glyphs_with_each_arm = [
        ("─━┼╋", [0.0, top, 1.0, down]),
        ("│┃┼╋", [left, 0.0, across, 1.0]),
        ("╮╯┓┛", [0.0, top, left + across, down]),
        ("╭╰└┏┗", [left, top, 1.0 - left, down]),
        ("╰╯└┗┛", [left, 0.0, across, top]),
        ("╭╮┏┓", [left, top, across, 1.0 - top]),
    ];
    let mut arms = Vec::new();
    for (glyphs, arm) in glyphs_with_each_arm {
        if glyphs.contains(glyph) {
            arms.push(arm);
        }
    }
    arms
}
