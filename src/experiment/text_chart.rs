//! A figure in plain ASCII, with a letter for each curve, so that it survives a pipe or a log.

use super::contender::Contender;
use super::figures::{Figure, Panel};
use crate::model::text::rounded;

const COLUMNS: usize = 61;
const ROWS: usize = 11;
const ROWS_PER_LABEL: usize = 5;

const BLANK: char = ' ';
/// The line between two points of a curve.
const DOT: char = '.';
/// Points that fall on one another.
const SEVERAL: char = '*';

/// A place on the canvas, before it is rounded to a cell. Row 0 is the top.
#[derive(Clone, Copy)]
struct Place {
    column: f64,
    row: f64,
}

struct Canvas([[char; COLUMNS]; ROWS]);

impl Canvas {
    fn mark(&mut self, place: Place, mark: char) {
        let row = (place.row.round() as usize).min(ROWS - 1);
        let column = (place.column.round() as usize).min(COLUMNS - 1);
        let cell = &mut self.0[row][column];
        let is_free = matches!(*cell, BLANK | DOT);
        *cell = if is_free { mark } else { SEVERAL };
    }

    /// A dot in each column on the way, from left to right.
    fn dotted_line(&mut self, from: Place, to: Place) {
        let rise = to.row - from.row;
        let run = to.column - from.column;
        for column in from.column.ceil() as usize..to.column as usize {
            let column = column as f64;
            let row = from.row + rise * (column - from.column) / run;
            self.mark(Place { column, row }, DOT);
        }
    }
}

fn letter(contender: Contender) -> char {
    match contender {
        Contender::Auto => 'A',
        Contender::Ptss => 'P',
        Contender::PtssFill => 'F',
        Contender::PtssGm => 'g',
        Contender::PtssGmFill => 'f',
        Contender::RoundRobin => 'r',
    }
}

pub fn draw_text(figure: &Figure) -> Vec<String> {
    let mut legend = Vec::new();
    for contender in figure.contenders() {
        legend.push(format!("{} {}", letter(contender), contender.label()));
    }
    let mut lines = vec![
        figure.title.clone(),
        format!("  {}   {SEVERAL} several", legend.join("   ")),
    ];
    for panel in &figure.panels {
        lines.push(String::new());
        lines.extend(panel_lines(panel));
    }
    lines
}

/// The title, the canvas beside its y axis, and the x axis.
fn panel_lines(panel: &Panel) -> Vec<String> {
    let mut lines = vec![format!("  {}", panel.title)];
    for (row, cells) in plot(panel).0.iter().enumerate() {
        let label = if row.is_multiple_of(ROWS_PER_LABEL) {
            rounded(panel.top * (1.0 - row as f64 / (ROWS - 1) as f64))
        } else {
            String::new()
        };
        let cells: String = cells.iter().collect();
        lines.push(format!("{label:>8} |{}", cells.trim_end()));
    }
    let (least, most) = panel.x_range();
    let least = rounded(least);
    let most = rounded(most);
    lines.push(format!("{:>8} +{}", "", "-".repeat(COLUMNS)));
    lines.push(format!("{:10}{least:<8}{:^45}{most:>8}", "", panel.x_label));
    lines
}

/// All lines come first, so that none hides a letter.
fn plot(panel: &Panel) -> Canvas {
    let (least, most) = panel.x_range();
    let place = |&(x, y): &(f64, f64)| Place {
        column: (x - least) / (most - least) * (COLUMNS - 1) as f64,
        row: (1.0 - y / panel.top) * (ROWS - 1) as f64,
    };
    let mut canvas = Canvas([[BLANK; COLUMNS]; ROWS]);
    for curve in &panel.curves {
        for [from, to] in curve.points.array_windows() {
            canvas.dotted_line(place(from), place(to));
        }
    }
    for curve in &panel.curves {
        for point in &curve.points {
            canvas.mark(place(point), letter(curve.contender));
        }
    }
    canvas
}
