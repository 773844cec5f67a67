//! What every view has: the verdict and tabs above, and the news and hints below.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::screen::{Screen, row_of, split_columns, split_rows};
use super::viewport::Target;
use super::words::{hanging, name, styled, verdict_style};
use crate::console::app::{App, Mode};
use crate::console::keys::{self, Action, Binding, key_for};
use crate::console::state::{Dialog, Difference, Source, View};
use crate::console::theme::{ACCENT, BAD, FAINT, INVERSE, KEY, PLAIN, STRONG, WARNING};
use crate::model::text::count;

/// Below this height only the header and the view are drawn.
const LEAST_FOR_BARS: u16 = 9;
const MOST_NEWS_ROWS: usize = 3;

/// Draws the top, and returns the area for the view.
pub fn above(screen: &mut Screen) -> Rect {
    let [top, rest] = split_rows(screen.buffer.area, 1);
    screen.put(top, header(screen.app, top.width.into()));
    if screen.buffer.area.height < LEAST_FOR_BARS {
        return rest;
    }
    let [tab_row, rest] = split_rows(rest, 1);
    tabs(screen, tab_row);
    let banner = banner(screen.app, rest.width.into());
    let [banner_area, rest] = split_rows(rest, banner.len());
    banner
        .into_iter()
        .enumerate()
        .for_each(|(row, line)| screen.put(row_of(banner_area, row), line));
    split_rows(rest, usize::from(rest.height).saturating_sub(2))[0]
}

/// Long news covers the foot of the view, so that nothing shifts.
pub fn below(screen: &mut Screen) {
    let area = screen.buffer.area;
    if area.height < LEAST_FOR_BARS {
        return;
    }
    let last = usize::from(area.height) - 1;
    for (row, line) in news(screen.app, area.width.into())
        .into_iter()
        .rev()
        .enumerate()
    {
        Clear.render(row_of(area, last - 1 - row), screen.buffer);
        screen.put(row_of(area, last - 1 - row), line);
    }
    hints(screen, row_of(area, last));
}

fn badge(app: &App) -> Span<'static> {
    let plans = &app.plans;
    let (word, style) = match plans.fresh(plans.shown) {
        _ if plans.is_awaited() => ("PLANNING".into(), PLAIN),
        _ if plans.track(plans.shown).crash.is_some() => ("ERROR".into(), BAD),
        Some(answer) => (
            answer.verdict().to_uppercase(),
            verdict_style(&answer.outcome.verdict),
        ),
        None if app.answer().is_some() => ("STALE".into(), WARNING),
        None => ("ERROR".into(), BAD),
    };
    Span::styled(format!(" {word:^10} "), style.patch(INVERSE).patch(STRONG))
}

/// Its parts are given up as it gets narrow, those with the highest number first.
fn header(app: &App, width: usize) -> Line<'static> {
    let (plans, document) = (&app.plans, &app.document);
    let mut file = name(&document.name());
    if let Some((cut, _)) = file.char_indices().nth(width / 3) {
        file.replace_range(cut.., "…");
    }
    let mut parts = vec![
        (9, Span::styled("ptss", KEY)),
        (2, Span::styled(file, STRONG)),
    ];
    if document.is_unsaved() || document.path.is_none() {
        parts.push((1, Span::styled("unsaved", WARNING)));
    }
    parts.push((0, badge(app)));
    if plans.shown != Source::Default {
        parts.push((1, Span::styled(format!("[{}]", plans.shown.name()), KEY)));
    }
    if let Some(answer) = app.answer() {
        let is_fresh = plans.fresh(plans.shown).is_some();
        let (style, flows) = (
            if is_fresh { PLAIN } else { FAINT },
            answer.network.flows.len(),
        );
        if !is_fresh && !plans.is_awaited() {
            parts.push((3, Span::raw(format!("was {}", answer.verdict()))));
        }
        if let Some(plan) = answer.plan() {
            let change = plans
                .difference
                .as_ref()
                .and_then(|difference| difference.width)
                .filter(|&change| change != 0.0);
            let change = change
                .map(|change| format!(" ({})", Difference::signed(change)))
                .unwrap_or_default();
            parts.push((
                5,
                Span::styled(format!("{}/{flows} flows", answer.flows_in_time()), style),
            ));
            parts.push((4, Span::styled(format!("frame {}", plan.frame()), style)));
            parts.push((
                4,
                Span::styled(
                    format!("slices {}{change}", plan.total_width().rounded()),
                    style,
                ),
            ));
        } else {
            parts.push((5, Span::styled(count(flows, "flow"), style)));
        }
        if let Some(ptss) = plans
            .fresh(Source::Ptss)
            .filter(|_| plans.shown != Source::Ptss)
        {
            parts.push((7, Span::styled(format!("PTSS: {}", ptss.verdict()), FAINT)));
        }
        match (is_fresh, answer.is_final) {
            (true, true) if answer.outcome.cut_short => {
                parts.push((3, Span::styled("cut short", WARNING)))
            }
            (true, true) => parts.push((
                8,
                Span::styled(format!("{} ms", answer.took.as_millis()), FAINT),
            )),
            (true, false) => parts.push((
                6,
                Span::styled(
                    if answer.is_guaranteed() {
                        "improving…"
                    } else {
                        "searching…"
                    },
                    ACCENT,
                ),
            )),
            (false, _) => {}
        }
    }
    parts.extend(
        document
            .path
            .is_some()
            .then(|| (8, Span::styled("watching", FAINT))),
    );
    while parts
        .iter()
        .map(|(_, part)| part.width() + 2)
        .sum::<usize>()
        > width + 1
        && parts.len() > 1
    {
        parts.remove(
            (0..parts.len())
                .max_by_key(|&index| parts[index].0)
                .unwrap_or(0),
        );
    }
    let gaps = std::iter::once(" ").chain(std::iter::repeat("  "));
    gaps.zip(parts)
        .flat_map(|(gap, (_, part))| [gap.into(), part])
        .collect()
}

fn tabs(screen: &mut Screen, mut area: Rect) {
    let is_narrow = area.width < 78;
    for (digit, view) in (1..).zip(View::TABS) {
        let is_shown = view == screen.app.view;
        let label = if is_narrow && !is_shown {
            String::new()
        } else {
            format!("{view:?} ")
        };
        let styles = if is_shown {
            [KEY.patch(INVERSE); 2]
        } else {
            [KEY, PLAIN]
        };
        let tab = Line::from(vec![
            Span::styled(format!(" {digit} "), styles[0]),
            Span::styled(label, styles[1]),
        ]);
        let place;
        [place, area] = split_columns(area, tab.width());
        screen.target(Target::Action(Action::Show(view)), place);
        screen.put(place, tab);
    }
}

/// What stays wrong until the user acts.
fn banner(app: &App, width: usize) -> Vec<Line<'static>> {
    let (document, plans, save) = (&app.document, &app.plans, key_for(Action::Save));
    // The Edit view lists the errors itself, and its text must not jump while the user types.
    let error = plans
        .error
        .as_ref()
        .filter(|_| app.view != View::Edit && app.answer().is_some())
        .and_then(|error| {
            let first = error.diagnostics.first()?;
            let more = if error.diagnostics.len() > 1 {
                format!(" (and {} more)", error.diagnostics.len() - 1)
            } else {
                String::new()
            };
            let (line, column) = (first.span.start.line + 1, first.span.start.column + 1);
            Some(format!(
                "{}:{line}:{column}: {}: {}{more}",
                document.name(),
                first.message,
                first.help
            ))
        });
    let crash = plans.sources().find_map(|source| {
        Some(format!(
            "The {} planner failed, through a fault in ptss: {}",
            source.name(),
            plans.track(source).crash.as_ref()?
        ))
    });
    let disk = match &document.unreadable {
        _ if document.is_in_conflict() => Some(format!(
            "The file changed on disk. {save} asks which text to keep."
        )),
        Some(why) => Some(format!(
            "The file cannot be read: {why}. Its last text is here, and {save} saves it."
        )),
        None => None,
    };
    let lines = |(text, style): (Option<String>, Style)| {
        text.into_iter()
            .flat_map(move |text| {
                hanging(
                    Span::styled(" ! ", style.patch(STRONG)),
                    &text,
                    style,
                    width,
                )
            })
            .take(2)
    };
    [(disk, WARNING), (error, BAD), (crash, BAD)]
        .into_iter()
        .flat_map(lines)
        .collect()
}

/// The last notice, and how the result differs from its baseline.
fn news(app: &App, width: usize) -> Vec<Line<'static>> {
    let plans = &app.plans;
    let mut lines = match &app.notice {
        Some(notice) if notice.is_bad => hanging(
            Span::styled(" ! ", BAD.patch(STRONG)),
            &notice.text,
            BAD,
            width,
        ),
        Some(notice) => hanging(" ".into(), &notice.text, STRONG, width),
        None if app.is_busy() => vec![styled(" Working…", FAINT)],
        None => Vec::new(),
    };
    lines.truncate(MOST_NEWS_ROWS);
    if let Some(difference) = plans
        .difference
        .as_ref()
        .filter(|_| plans.fresh(plans.shown).is_some())
    {
        let lead = if plans.pinned.is_some() {
            " Against the pin: "
        } else {
            " Changed: "
        };
        let change = Line::from(vec![
            Span::styled(lead, ACCENT),
            difference.parts.join(" · ").into(),
        ]);
        match lines.as_mut_slice() {
            [only] if only.width() + change.width() + 2 <= width => {
                only.extend(std::iter::once("  ".into()).chain(change.spans))
            }
            _ => lines.push(change),
        }
    }
    lines
}

fn hints(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let hint = |keys: String, words: &'static str| {
        Line::from(vec![
            Span::styled(format!(" {keys} "), KEY),
            format!("{words} ").into(),
        ])
    };
    if let Some(dialog) = &app.dialog {
        let keys: &[(&str, &str)] = match dialog {
            Dialog::Help => &[("↑/↓", "scroll"), ("Esc", "close")],
            Dialog::Report(_) => &[
                ("↑/↓", "scroll"),
                (key_for(Action::Copy), "copy"),
                ("Esc", "close"),
            ],
            Dialog::Menu(_) => &[("↑/↓", "choose"), ("Enter", "accept"), ("Esc", "cancel")],
            Dialog::Form(form) if form.fields.len() > 1 => &[
                ("Tab", "next field"),
                ("Enter", "accept"),
                ("Esc", "cancel"),
            ],
            Dialog::Form(_) => &[("Enter", "accept"), ("Esc", "cancel")],
        };
        return screen.put(
            area,
            keys.iter()
                .flat_map(|&(key, words)| hint(key.into(), words).spans)
                .collect::<Line>(),
        );
    }
    let mut chosen: Vec<(&Binding, &str)> = Vec::new();
    let circumstances = app.circumstances();
    for &when in &circumstances {
        for binding in keys::bindings().filter(|binding| circumstances.contains(&binding.works)) {
            let words = binding
                .hints
                .iter()
                .find(|&&(hinted, _)| hinted == when)
                .map(|&(_, words)| words);
            chosen.extend(
                words
                    .filter(|_| {
                        !chosen
                            .iter()
                            .any(|&(other, _)| std::ptr::eq(other, binding))
                    })
                    .map(|words| (binding, words)),
            );
        }
    }
    let always = if app.mode == Mode::Browsing {
        &[(Action::Help, "help"), (Action::Quit, "quit")][..]
    } else {
        &[]
    };
    let always: Vec<_> = always
        .iter()
        .map(|&(action, words)| (action, hint(key_for(action).into(), words)))
        .collect();
    let mut room =
        usize::from(area.width).saturating_sub(always.iter().map(|(_, line)| line.width()).sum());
    let fitting = chosen
        .into_iter()
        .map(|(binding, words)| (binding.keys[0].1, hint(binding.short_label(), words)));
    let mut rest = area;
    for (action, line) in fitting
        .filter(|(_, line)| {
            room.checked_sub(line.width())
                .map(|left| room = left)
                .is_some()
        })
        .chain(always)
    {
        let place;
        [place, rest] = split_columns(rest, line.width());
        screen.target(Target::Action(action), place);
        screen.put(place, line);
    }
}
