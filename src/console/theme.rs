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
