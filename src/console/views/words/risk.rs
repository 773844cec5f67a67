//! When a figure is near its limit or past it, and how that is shown: by a colour and by a mark.

use ratatui::style::Style;
use ratatui::text::Span;

use crate::console::state::{FlowRow, MethodAnswer};
use crate::console::theme::{BAD, PLAIN, WARNING};

/// The least share that reads 90%.
const NEARLY_FULL: f64 = 0.895;
/// With room for a rounding error.
const FULL: f64 = 1.0 + 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Risk {
    Low,
    /// No margin is left, or it is nearly full.
    High,
    /// Late, or more than full.
    Breach,
}

impl Risk {
    /// `margin` is the deadline less the worst delay, in slots.
    pub fn of_margin(margin: i64) -> Self {
        match margin {
            1.. => Self::Low,
            0 => Self::High,
            _ => Self::Breach,
        }
    }

    /// By its margin. A flow that is off, or has no plan, has none to lose.
    pub fn of_flow(answer: &MethodAnswer, flow: &FlowRow) -> Self {
        if answer.plan().is_none() || flow.id.is_none() {
            return Self::Low;
        }
        flow.margin().map_or(Self::Breach, Self::of_margin)
    }

    /// `share` is of the slots or of a capacity, and 1 is all.
    pub fn of_share(share: f64) -> Self {
        if share > FULL {
            Self::Breach
        } else if share >= NEARLY_FULL {
            Self::High
        } else {
            Self::Low
        }
    }

    pub fn mark(self) -> &'static str {
        match self {
            Self::Low => "",
            Self::High => "▲",
            Self::Breach => "!",
        }
    }

    /// `calm` is the style for a low risk.
    pub fn style(self, calm: Style) -> Style {
        match self {
            Self::Low => calm,
            Self::High => WARNING,
            Self::Breach => BAD,
        }
    }

    /// A figure in its colour, after its mark.
    pub fn marked(self, figure: &str) -> Span<'static> {
        let space = if self == Self::Low { "" } else { " " };
        Span::styled(format!("{}{space}{figure}", self.mark()), self.style(PLAIN))
    }
}
