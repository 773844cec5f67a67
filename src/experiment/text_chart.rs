//! A figure in plain ASCII, with a letter for each curve, so that it survives a pipe or a log.

use super::Contender;
use super::figures::{Curve, Figure, Panel};
use crate::model::text::rounded;

const COLUMNS: usize = 61;
const ROWS: usize = 11;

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
    let curves = figure.panels.iter().take(1).flat_map(|panel| &panel.curves);
    let legend: Vec<String> = curves
        .map(|curve| format!("{} {}", letter(curve.contender), curve.contender.label()))
        .collect();
    let heading = [
        figure.title.clone(),
        format!("  {}   * several", legend.join("   ")),
    ];
    heading
        .into_iter()
        .chain(figure.panels.iter().flat_map(panel))
        .collect()
}

fn panel(panel: &Panel) -> Vec<String> {
    let (least, most) = panel.x_range();
    let place = |&(x, y): &(f64, f64)| {
        (
            (x - least) / (most - least) * (COLUMNS - 1) as f64,
            (1.0 - y / panel.top) * (ROWS - 1) as f64,
        )
    };
    let mut canvas = [[' '; COLUMNS]; ROWS];
    let mut draw = |(column, row): (f64, f64), mark: char| {
        let cell = &mut canvas[(row.round() as usize).min(ROWS - 1)]
            [(column.round() as usize).min(COLUMNS - 1)];
        *cell = if matches!(*cell, ' ' | '.') {
            mark
        } else {
            '*'
        };
    };
    for pair in panel
        .curves
        .iter()
        .flat_map(|curve| curve.points.windows(2))
    {
        let (from, to) = (place(&pair[0]), place(&pair[1]));
        let between = (from.0.ceil() as usize..to.0 as usize).map(|column| column as f64);
        between.for_each(|column| {
            draw(
                (
                    column,
                    from.1 + (to.1 - from.1) * (column - from.0) / (to.0 - from.0),
                ),
                '.',
            )
        });
    }
    for Curve { contender, points } in &panel.curves {
        points
            .iter()
            .for_each(|point| draw(place(point), letter(*contender)));
    }
    let row = |(index, cells): (usize, &[char; COLUMNS])| {
        let label = if index % 5 == 0 {
            rounded(panel.top * (1.0 - index as f64 / (ROWS - 1) as f64))
        } else {
            String::new()
        };
        format!("{label:>8} |{}", cells.iter().collect::<String>())
            .trim_end()
            .to_owned()
    };
    let axis = [
        format!("{:>8} +{}", "", "-".repeat(COLUMNS)),
        format!(
            "{:10}{:<8}{:^45}{:>8}",
            "",
            rounded(least),
            panel.x_label,
            rounded(most)
        ),
    ];
    [String::new(), format!("  {}", panel.title)]
        .into_iter()
        .chain(canvas.iter().enumerate().map(row))
        .chain(axis)
        .collect()
}
