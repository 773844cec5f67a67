//! Styles, and the last pass that fits a frame to the terminal.
//!
//! Only the terminal's own foreground, background and four of its 16 colours are used, which are
//! readable on light and dark. Each style that carries a meaning has a word or a mark beside it.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::model::text::printable;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const FAINT: Style = PLAIN.add_modifier(Modifier::DIM);
pub const INVERSE: Style = PLAIN.add_modifier(Modifier::REVERSED);
pub const UNDERLINED: Style = PLAIN.add_modifier(Modifier::UNDERLINED);
pub const ACCENT: Style = PLAIN.fg(Color::Cyan);
pub const GOOD: Style = PLAIN.fg(Color::Green);
pub const BAD: Style = PLAIN.fg(Color::Red);
pub const WARNING: Style = PLAIN.fg(Color::Magenta);
pub const KEY: Style = ACCENT.add_modifier(Modifier::BOLD);

/// What the terminal can show.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
}

impl Look {
    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                cell.set_fg(Color::Reset);
            }
            let symbol = cell.symbol();
            if matches!(symbol.as_bytes(), [b' '..=b'~']) {
                continue;
            }
            if printable(symbol) != symbol {
                cell.set_char('?');
            } else if self.ascii {
                cell.set_char(symbol.chars().next().map_or(' ', in_ascii));
            }
        }
    }
}

/// For a font that has no Braille.
pub fn replace_braille(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        if let Some(glyph @ '\u{2800}'..='\u{28ff}') = cell.symbol().chars().next() {
            cell.set_char(without_braille(glyph));
        }
    }
}

/// A mark at about the height of the glyph's dots, which are the bits of its code.
fn without_braille(glyph: char) -> char {
    const TOP_ROW: u32 = 0b0000_1001;
    const MIDDLE_ROWS: u32 = 0b0011_0110;
    const BOTTOM_ROW: u32 = 0b1100_0000;
    match [TOP_ROW, MIDDLE_ROWS, BOTTOM_ROW].map(|row| u32::from(glyph) & row != 0) {
        [false, false, false] => ' ',
        [true, _, true] => ':',
        [_, true, _] => '·',
        [true, false, false] => '\'',
        [false, false, true] => '.',
    }
}

fn in_ascii(glyph: char) -> char {
    match glyph {
        ' '..='~' => glyph,
        '─' | '╌' | '–' | '−' => '-',
        '━' => '=',
        '│' | '┃' | '┤' => '|',
        '\u{2500}'..='\u{257f}' => '+',
        '▁' | '▂' => '_',
        '▃' | '▄' | '▅' | '▒' => '=',
        '░' | '·' | '\u{2801}'..='\u{28ff}' => '.',
        '\u{2580}'..='\u{259f}' | '■' => '#',
        '…' => '~',
        '●' | '○' => 'o',
        '•' | '↗' | '↘' | '↙' | '↖' => '*',
        '◆' => '@',
        '→' | '▸' | '›' | '≥' => '>',
        '←' | '≤' => '<',
        '↑' | '▲' => '^',
        '↓' | '▼' => 'v',
        '×' => 'x',
        '\u{2800}' => ' ',
        _ => '?',
    }
}
