//! Drawing: a function of the app's state. All that it leaves behind is the [`Viewport`]. One file
//! a pane or two.

mod bounds;
mod chrome;
mod compare;
mod dialog;
mod flows;
mod grid;
mod links;
mod map;
mod queues;
mod screen;
mod stages;
mod table;
mod text;
mod verdict;
mod viewport;
mod words;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{self, Fill, Length, Percentage};
use ratatui::layout::{Layout, Position, Rect};

use self::screen::Screen;
pub use self::viewport::{Target, Viewport};
use super::app::App;
use super::state::{Pane, Subject, View};

/// From this width on, panes that need room go side by side.
const WIDE: u16 = 110;

/// Returns where the terminal's cursor belongs, if the user is typing.
pub fn draw(app: &App, viewport: &mut Viewport, buffer: &mut Buffer) -> Option<Position> {
    viewport.forget_places();
    let mut screen = Screen {
        app,
        viewport,
        buffer,
        cursor: None,
    };
    let body = chrome::above(&mut screen);
    let places = if app.is_zoomed {
        vec![(app.focus, body)]
    } else {
        arrange(app, body)
    };
    for (pane, area) in places
        .into_iter()
        .filter(|(_, area)| area.width > 2 && area.height > 2)
    {
        let draw = match pane {
            Pane::Verdict => verdict::draw,
            Pane::Matchings => stages::matchings,
            Pane::Stages => stages::stages,
            Pane::Gaps => links::gaps,
            Pane::Links => links::all,
            Pane::LinkSlices => links::slices,
            Pane::Slices => flows::slices,
            Pane::Flows => flows::all,
            Pane::Journey => flows::journey,
            Pane::Queues => queues::total,
            Pane::Hops => queues::hops,
            Pane::Grid => grid::draw,
            Pane::Bounds => bounds::report,
            Pane::Region => bounds::region,
            Pane::Map => map::draw,
            Pane::Text => text::draw,
            Pane::Compare => compare::draw,
        };
        draw(&mut screen, area);
    }
    chrome::below(&mut screen);
    dialog::draw(&mut screen);
    let cursor = screen.cursor;
    app.look.apply(buffer);
    cursor
}

/// What the focused pane is about, for the clipboard.
pub fn as_text(app: &App) -> String {
    let lines = match app.focus {
        Pane::Verdict => verdict::as_text(app),
        Pane::Bounds => bounds::as_text(app),
        Pane::Matchings | Pane::Stages => stages::as_text(app),
        pane if pane.subject() == Subject::Link => links::as_text(app),
        _ => flows::as_text(app),
    };
    lines.join("\n")
}

fn arrange(app: &App, body: Rect) -> Vec<(Pane, Rect)> {
    use Pane::*;
    let rows = |area, first: Constraint| Layout::vertical([first, Fill(1)]).areas::<2>(area);
    let columns = |area, first: Constraint| Layout::horizontal([first, Fill(1)]).areas::<2>(area);
    let lines = |count: usize| u16::try_from(count).unwrap_or(u16::MAX);
    let hops = app
        .answer()
        .zip(app.flow().and_then(|flow| flow.id))
        .map_or(0, |(answer, flow)| answer.network.flows[flow].route.len());
    // Details take the room that their table leaves, and always show while they have the focus.
    let with_details = |table: Pane, table_rows: usize, details: Pane| {
        let spare = body.height.saturating_sub(lines(table_rows + 3));
        let height = if app.focus == details {
            spare.max(body.height * 3 / 5)
        } else if spare >= 8 {
            spare
        } else if body.height >= 30 {
            body.height / 3
        } else {
            0
        };
        let [top, bottom] = rows(body, Length(body.height - height));
        vec![(table, top), (details, bottom)]
    };
    match (app.view, app.panes()) {
        (View::Overview, &[left, right, Verdict]) => {
            let [top, bottom] = rows(
                body,
                Length(lines(verdict::height(app, body.width)).min(body.height * 2 / 3)),
            );
            let [one, other] = columns(bottom, Percentage(50));
            vec![(Verdict, top), (left, one), (right, other)]
        }
        (View::Overview, [_, _, _, _]) => {
            let [[matchings, gaps], [slices, queues]] =
                rows(body, Length(body.height / 2)).map(|row| columns(row, Percentage(50)));
            vec![
                (Matchings, matchings),
                (Gaps, gaps),
                (Slices, slices),
                (Queues, queues),
            ]
        }
        (View::Schedule, _) => {
            let [grid, bottom] = rows(
                body,
                Length(lines(app.links.order.len() + 3).min(body.height / 2)),
            );
            let [stages, matchings] = columns(bottom, Percentage(55));
            vec![(Grid, grid), (Stages, stages), (Matchings, matchings)]
        }
        (View::Links, _) => with_details(Links, app.links.order.len(), LinkSlices),
        (View::Flows, _) => with_details(Flows, app.flows.order.len(), Journey),
        (View::Queues, _) => {
            let for_hops =
                lines(hops.max(1) * usize::from(body.height / 8).max(1) + 2).min(body.height / 2);
            let [total, each] = rows(body, Length(body.height - for_hops));
            vec![(Queues, total), (Hops, each)]
        }
        (View::Bounds, _) => {
            let [report, region] = if body.width >= WIDE {
                columns(body, Percentage(55))
            } else {
                rows(body, Percentage(50))
            };
            vec![(Bounds, report), (Region, region)]
        }
        (View::Edit, _) if body.width >= WIDE => {
            let [text, side] = columns(body, Length(body.width - (body.width / 3).min(64)));
            let [verdict, slices] = rows(
                side,
                Length(
                    lines(verdict::height(app, side.width))
                        .max(8)
                        .min(side.height * 2 / 3),
                ),
            );
            vec![(Text, text), (Verdict, verdict), (Slices, slices)]
        }
        (View::Edit, _) => {
            let [text, below] = rows(body, Length(body.height - body.height / 3));
            let [verdict, slices] = columns(below, Percentage(50));
            vec![(Text, text), (Verdict, verdict), (Slices, slices)]
        }
        _ => vec![(app.focus, body)],
    }
}
