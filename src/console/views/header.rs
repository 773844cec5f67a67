//! The top line: the file, the verdict and the plan's main figures.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::words::{census_style, name, shortened};
use crate::console::state::{Census, Difference, MethodAnswer, Origin, Plans, Standing, State};
use crate::console::theme::{ACCENT, BAD, FAINT, INVERSE, KEY, PLAIN, STRONG, WARNING};
use crate::model::text::count;

/// Each with a number. As the line gets narrow, the part with the highest is given up first.
#[derive(Default)]
struct Parts(Vec<(u8, Span<'static>)>);

impl Parts {
    fn add(&mut self, spare: u8, text: impl Into<String>, style: Style) {
        self.0.push((spare, Span::styled(text.into(), style)));
    }

    /// One blank comes before the first part, and two before each other.
    fn width(&self) -> usize {
        let with_gaps: usize = self.0.iter().map(|(_, part)| part.width() + 2).sum();
        with_gaps.saturating_sub(1)
    }

    fn fitted(mut self, width: usize) -> Line<'static> {
        while self.width() > width && self.0.len() > 1 {
            let most_spare = (0..self.0.len()).max_by_key(|&index| self.0[index].0);
            self.0.remove(most_spare.unwrap_or(0));
        }
        let mut line = Line::default();
        for (index, (_, part)) in self.0.into_iter().enumerate() {
            line.push_span(if index == 0 { " " } else { "  " });
            line.push_span(part);
        }
        line
    }
}

pub fn line(state: &State, width: usize) -> Line<'static> {
    let plans = &state.plans;
    let document = &state.document;
    let file = shortened(&name(&document.name()), width / 3);

    let mut parts = Parts::default();
    parts.add(9, "ptss", KEY);
    parts.add(2, file, STRONG);
    if document.is_unsaved() || document.path.is_none() {
        parts.add(1, "unsaved", WARNING);
    }
    add_standing(&mut parts, plans);
    if let Some(answer) = plans.fresh(plans.shown)
        && let Some(late) = answer.late_as_packets_in_words()
    {
        parts.add(1, late, WARNING.patch(STRONG));
    }
    if plans.shown != Origin::Default {
        parts.add(1, format!("[{}]", plans.shown.name()), KEY);
    }
    if let Some(answer) = state.answer() {
        add_figures(&mut parts, plans, answer);
        if state.is_carried_over() {
            parts.add(3, "carried over", ACCENT);
        }
        if plans.shows_fresh() {
            add_progress(&mut parts, answer);
        }
    }
    if document.path.is_some() {
        parts.add(8, "watching", FAINT);
    }
    parts.fitted(width)
}

fn add_standing(parts: &mut Parts, plans: &Plans) {
    let badge = |style: Style| style.patch(INVERSE).patch(STRONG);
    let census = plans.census();
    let standing = plans.standing();
    let style = match standing {
        Standing::Planning => PLAIN,
        Standing::Stale => WARNING,
        Standing::Error => BAD,
        Standing::Judged(verdict) => census_style(verdict, census),
    };
    if let Some(cut_off) = census.cut_off_in_words() {
        parts.add(0, format!(" {cut_off} "), badge(BAD));
        parts.add(0, plans.rest_in_words(), style.patch(STRONG));
    } else {
        parts.add(0, format!(" {:^10} ", standing.word()), badge(style));
    }
    if census.switched_off > 0 {
        let off = format!("{} of {} off", census.switched_off, census.all);
        parts.add(0, off, WARNING.patch(STRONG));
    }
}

fn add_figures(parts: &mut Parts, plans: &Plans, answer: &MethodAnswer) {
    let is_fresh = plans.shows_fresh();
    let style = if is_fresh { PLAIN } else { FAINT };
    let flows = Census::of(&answer.network).all;
    if !is_fresh && !plans.is_awaited() {
        parts.add(3, format!("was {}", answer.verdict()), PLAIN);
    }
    let Some([in_time, frame, mut total]) = answer.main_figures() else {
        return parts.add(5, count(flows, "flow"), style);
    };
    if let Some(difference) = &plans.difference
        && let Some(change) = difference.growth
        && change != 0.0
    {
        total += &format!(" ({})", Difference::signed(change));
    }
    parts.add(4, in_time, style);
    parts.add(5, frame, style);
    parts.add(4, total, style);
}

fn add_progress(parts: &mut Parts, answer: &MethodAnswer) {
    if !answer.is_final && answer.is_guaranteed() {
        parts.add(6, "improving…", ACCENT);
    } else if !answer.is_final {
        parts.add(6, "searching…", ACCENT);
    } else if answer.outcome.cut_short {
        parts.add(3, "cut short", WARNING);
    } else {
        parts.add(8, format!("{} ms", answer.took.as_millis()), FAINT);
    }
}
