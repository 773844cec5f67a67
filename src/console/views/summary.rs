//! The line under the header: the tightest flow, the busiest node, the headroom and the worst
//! single failure.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::words::{Risk, name, percent, shortened};
use crate::console::state::{MethodAnswer, Origin, State};
use crate::console::theme::{BAD, FAINT, PLAIN};
use crate::model::text::count;
use crate::model::{Flow, Offset, Rational};
use crate::report::tables::Wording;

/// Of a name, in each of the forms that are tried.
const NAME_WIDTHS: [usize; 6] = [32, 16, 13, 10, 8, 6];

#[derive(Clone, Copy)]
struct Form {
    length: Length,
    name_width: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Length {
    Long,
    /// The weakest point is no sentence.
    Medium,
    /// Without units and punctuation.
    Short,
}

/// Words and their style. `None` while they are being found.
type Figure = Option<(String, Style)>;

/// In the longest form that fits.
pub fn line(state: &State, width: usize) -> Line<'static> {
    let answer = state.answer();
    let Some(answer) = answer.filter(|answer| !answer.network.flows.is_empty()) else {
        return Line::default();
    };
    let mut line = Line::default();
    for length in [Length::Long, Length::Medium, Length::Short] {
        let tried = if length == Length::Short {
            NAME_WIDTHS.len()
        } else {
            2
        };
        for &name_width in &NAME_WIDTHS[..tried] {
            let form = Form { length, name_width };
            line = in_form(state, answer, form);
            if line.width() <= width {
                return line;
            }
        }
    }
    line
}

fn in_form(state: &State, answer: &MethodAnswer, form: Form) -> Line<'static> {
    let mut figures = Vec::new();
    if answer.plan().is_some() {
        figures.push(("tightest", tightest(answer, form)));
    }
    figures.push(("busiest", busiest(answer, form)));
    figures.push(("room", room(state, form)));
    figures.push(("weakest", weakest(state, form)));

    let (colon, gap) = if form.is_short() {
        ("", " ")
    } else {
        (":", "  ")
    };
    let mut line = Line::default();
    for (label, figure) in figures {
        if !line.spans.is_empty() {
            line.push_span(gap);
        }
        let (text, style) = figure.unwrap_or(("…".into(), FAINT));
        let style = if state.plans.shows_fresh() {
            style
        } else {
            FAINT
        };
        line.push_span(Span::styled(format!(" {label}{colon} "), FAINT));
        line.push_span(Span::styled(text, style));
    }
    line
}

impl Form {
    fn is_short(self) -> bool {
        self.length == Length::Short
    }

    fn name(self, text: &str) -> String {
        shortened(&name(text), self.name_width)
    }
}

fn tightest(answer: &MethodAnswer, form: Form) -> Figure {
    let flows = answer.flows.iter().filter(|flow| flow.id.is_some());
    let flow = flows.min_by_key(|flow| flow.margin())?;
    let name = form.name(&flow.name);
    let Some(delay) = flow.delay else {
        return Some((format!("{name}, no bound"), BAD));
    };
    let risk = Risk::of_flow(answer, flow);
    let style = risk.style(PLAIN);
    let name = risk.marked(&name).content;
    let bound = Wording::Short.at_most(flow.delay_is_bound);
    if form.is_short() {
        return Some((format!("{name} {bound}{delay}/{}", flow.deadline), style));
    }
    let units = &answer.network.units;
    let deadline = units
        .time(flow.deadline)
        .unwrap_or_else(|| count(flow.deadline, "slot"));
    let mut delay = units.show_slots(delay);
    if let Some((_, unit)) = deadline.split_once(' ')
        && let Some(number) = delay.strip_suffix(&format!(" {unit}"))
    {
        delay = number.into();
    }
    Some((format!("{name}, {bound}{delay} of {deadline}"), style))
}

fn busiest(answer: &MethodAnswer, form: Form) -> Figure {
    // Of equals, the first in the file.
    let nodes = answer.nodes.iter().rev();
    let node = nodes.max_by(|one, other| one.load.total_cmp(&other.load))?;
    let comma = if form.is_short() { "" } else { "," };
    let risk = Risk::of_share(node.load);
    let name = risk.marked(&form.name(&node.name)).content;
    let text = format!("{name}{comma} {}", percent(node.load));
    Some((text, risk.style(PLAIN)))
}

/// Rounded down, so that a plan exists at the scale shown. With timed flows it is exact, since they
/// may have no plan at a lower one.
fn room(state: &State, form: Form) -> Figure {
    let mut found = state.findings.room.latest()?.clone();
    let default = state.plans.fresh(Origin::Default);
    if default.is_some_and(|answer| answer.is_guaranteed()) {
        found = found.max(Some(Rational::ONE));
    }
    let Some(scale) = found else {
        return Some(("none".into(), BAD));
    };
    let style = if scale < Rational::ONE { BAD } else { PLAIN };
    let digits = if scale < Rational::from(2) { 3 } else { 2 };
    let rates = if form.is_short() { "" } else { "rates " };
    let flows = &state.plans.network.as_ref()?.flows;
    let is_timed = |flow: &Flow| flow.cells.offset != Offset::AnyMoment;
    let shown = if flows.iter().any(is_timed) {
        scale
    } else {
        scale.floor_to_digits(digits)
    };
    Some((format!("{rates}×{}", shown.literal()), style))
}

/// The worst of the ranking, which also counts the flows to drop. Without a ranking for the network
/// as it stands, the one that cuts off most.
fn weakest(state: &State, form: Form) -> Figure {
    let ranking = state.findings.ranking.latest();
    let ranked = ranking
        .filter(|ranking| ranking.is_complete() && state.plans.outage().is_none())
        .and_then(|ranking| ranking.rows.first());
    let (failure, cut_off, lost) = match ranked {
        Some(row) => {
            let impact = &row.impact;
            (&impact.failure, impact.cut_off().len(), impact.flows_lost())
        }
        None => {
            let (failure, flows) = state.findings.worst_cut.latest()?.as_ref()?;
            (failure, *flows, *flows)
        }
    };
    let name = form.name(&failure.to_string());
    let flows = count(lost, "flow");
    let text = match form.length {
        Length::Short => format!("{name} −{lost}"),
        Length::Medium => format!("{name}, {flows} lost"),
        Length::Long if lost == cut_off => format!("losing {name} cuts off {flows}"),
        Length::Long => format!("losing {name} costs {flows}"),
    };
    Some((text, PLAIN))
}
