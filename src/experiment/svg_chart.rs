//! A figure as SVG.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::contender::Contender;
use super::figures::{Figure, Panel};
use crate::model::text::rounded;

// All lengths are in pixels.
const PANEL_WIDTH: u32 = 380;
const PANEL_HEIGHT: u32 = 270;
const HEADING_HEIGHT: u32 = 64;
const TITLE_CORNER: (i32, i32) = (16, 12);
/// The middle of the legend's first marker, and the distance to the next.
const LEGEND_X: i32 = 24;
const LEGEND_Y: i32 = 48;
const LEGEND_STEP: i32 = 122;
const LINE_WIDTH: u32 = 2;
const FONT: &str = "sans-serif";
/// The y axis goes this far past the panel's top, so that markers there are whole.
const MARKER_ROOM: f64 = 1.08;

type DrawError = DrawingAreaErrorKind<std::io::Error>;
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

struct Pen {
    stroke: ShapeStyle,
    marker_radius: u32,
}

/// Colours that people with any common colour blindness can tell apart, and a marker size that
/// nests where curves meet.
fn pen(contender: Contender) -> Pen {
    let (colour, marker_radius) = match contender {
        Contender::Auto => (RGBColor(0, 114, 178), 7),
        Contender::Ptss => (RGBColor(213, 94, 0), 5),
        Contender::PtssFill => (RGBColor(230, 159, 0), 4),
        Contender::PtssGm => (RGBColor(0, 158, 115), 3),
        Contender::PtssGmFill => (RGBColor(204, 121, 167), 2),
        Contender::RoundRobin => (RGBColor(110, 110, 110), 1),
    };
    Pen {
        stroke: colour.stroke_width(LINE_WIDTH),
        marker_radius,
    }
}

pub fn draw_svg(figure: &Figure) -> Result<String, DrawError> {
    let mut svg = String::new();
    draw_page(&mut svg, figure)?;
    Ok(svg)
}

fn draw_page(svg: &mut String, figure: &Figure) -> Result<(), DrawError> {
    let columns = if figure.panels.len() <= 4 { 2 } else { 3 };
    let rows = figure.panels.len().div_ceil(columns).max(1);
    let width = PANEL_WIDTH * columns as u32;
    let height = HEADING_HEIGHT + PANEL_HEIGHT * rows as u32;
    let page = SVGBackend::with_string(svg, (width, height)).into_drawing_area();
    page.fill(&WHITE)?;

    let (heading, body) = page.split_vertically(HEADING_HEIGHT);
    heading.draw(&Text::new(figure.title.as_str(), TITLE_CORNER, (FONT, 22)))?;
    draw_legend(&heading, figure)?;
    let areas = body.split_evenly((rows, columns));
    for (area, panel) in areas.iter().zip(&figure.panels) {
        draw_panel(area, panel)?;
    }
    page.present()
}

/// For each contender, a short line with its marker, and then its name.
fn draw_legend(area: &Area, figure: &Figure) -> Result<(), DrawError> {
    let mut x = LEGEND_X;
    for contender in figure.contenders() {
        let pen = pen(contender);
        let line = [(x - 10, LEGEND_Y), (x + 10, LEGEND_Y)];
        let label_corner = (x + 15, LEGEND_Y - 6);
        area.draw(&PathElement::new(line, pen.stroke))?;
        area.draw(&Circle::new((x, LEGEND_Y), pen.marker_radius, pen.stroke))?;
        area.draw(&Text::new(contender.label(), label_corner, (FONT, 16)))?;
        x += LEGEND_STEP;
    }
    Ok(())
}

fn draw_panel(area: &Area, panel: &Panel) -> Result<(), DrawError> {
    let (least, most) = panel.x_range();
    let mut chart = ChartBuilder::on(area)
        .caption(&panel.title, (FONT, 17))
        .margin(12)
        .x_label_area_size(38)
        .y_label_area_size(44)
        .build_cartesian_2d(least..most, 0.0..panel.top * MARKER_ROOM)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .x_labels(8)
        .y_labels(6)
        .label_style((FONT, 14))
        .x_label_formatter(&|&x| rounded(x))
        .y_label_formatter(&|&y| rounded(y))
        .x_desc(panel.x_label)
        .draw()?;
    for curve in &panel.curves {
        let pen = pen(curve.contender);
        let line = LineSeries::new(curve.points.iter().copied(), pen.stroke);
        chart.draw_series(line.point_size(pen.marker_radius))?;
    }
    Ok(())
}
