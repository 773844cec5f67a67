//! A figure as SVG.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::Contender;
use super::figures::{Figure, Panel};
use crate::model::text::rounded;

const PANEL: (u32, u32) = (380, 270);
const HEADING: u32 = 64;

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// Colours that people with any common colour blindness can tell apart, and a marker size that
/// nests where curves meet.
fn style(contender: Contender) -> (RGBColor, u32) {
    match contender {
        Contender::Auto => (RGBColor(0, 114, 178), 7),
        Contender::Ptss => (RGBColor(213, 94, 0), 5),
        Contender::PtssFill => (RGBColor(230, 159, 0), 4),
        Contender::PtssGm => (RGBColor(0, 158, 115), 3),
        Contender::PtssGmFill => (RGBColor(204, 121, 167), 2),
        Contender::RoundRobin => (RGBColor(110, 110, 110), 1),
    }
}

pub fn draw_svg(figure: &Figure) -> Result<String, DrawingAreaErrorKind<std::io::Error>> {
    let columns = if figure.panels.len() <= 4 { 2 } else { 3 };
    let rows = figure.panels.len().div_ceil(columns).max(1);
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(
            &mut svg,
            (PANEL.0 * columns as u32, HEADING + PANEL.1 * rows as u32),
        )
        .into_drawing_area();
        page.fill(&WHITE)?;
        let (heading, body) = page.split_vertically(HEADING);
        heading.draw(&Text::new(
            figure.title.as_str(),
            (16, 12),
            ("sans-serif", 22),
        ))?;
        for (x, curve) in (24..)
            .step_by(122)
            .zip(figure.panels.iter().take(1).flat_map(|panel| &panel.curves))
        {
            let (colour, size) = style(curve.contender);
            heading.draw(&PathElement::new(
                [(x - 10, 48), (x + 10, 48)],
                colour.stroke_width(2),
            ))?;
            heading.draw(&Circle::new((x, 48), size, colour.stroke_width(2)))?;
            heading.draw(&Text::new(
                curve.contender.label(),
                (x + 15, 42),
                ("sans-serif", 16),
            ))?;
        }
        body.split_evenly((rows, columns))
            .iter()
            .zip(&figure.panels)
            .try_for_each(|(area, panel)| draw_panel(area, panel))?;
        page.present()?;
    }
    Ok(svg)
}

fn draw_panel(area: &DrawingArea<SVGBackend, Shift>, panel: &Panel) -> Drawn {
    let (least, most) = panel.x_range();
    let mut chart = (ChartBuilder::on(area)
        .caption(&panel.title, ("sans-serif", 17))
        .margin(12))
    .x_label_area_size(38)
    .y_label_area_size(44)
    .build_cartesian_2d(least..most, 0.0..panel.top * 1.08)?;
    (chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .x_labels(8)
        .y_labels(6))
    .label_style(("sans-serif", 14))
    .x_label_formatter(&|&x| rounded(x))
    .y_label_formatter(&|&y| rounded(y))
    .x_desc(panel.x_label)
    .draw()?;
    for curve in &panel.curves {
        let (colour, size) = style(curve.contender);
        chart.draw_series(
            LineSeries::new(curve.points.iter().copied(), colour.stroke_width(2)).point_size(size),
        )?;
    }
    Ok(())
}
