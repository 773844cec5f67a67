//! The rows and columns of a plan's tables, for the command line and the console. Each table has
//! one enum of columns, with their headings and their text. Whoever shows it picks the columns.

mod flows;
mod links;
mod nodes;
mod runs;

pub use flows::{FlowColumn, FlowRow};
pub use links::{LinkColumn, LinkRow};
pub use nodes::{NodeColumn, NodeLoad, busiest_first, node_loads};
pub use runs::RunColumn;

use crate::model::Network;
use crate::queues::Plan;

/// What the rows are about, and how they are worded.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub network: &'a Network,
    pub plan: Option<&'a Plan>,
    pub wording: Wording,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wording {
    /// For a report, whose lines may be long.
    Full,
    /// For a pane of the console.
    Short,
}

pub trait Column: Copy {
    type Row;

    fn heading(self, context: Context) -> &'static str;

    /// Empty where the row has no such figure.
    fn text(self, context: Context, row: &Self::Row) -> String;
}

impl Wording {
    fn pick<T>(self, full: T, short: T) -> T {
        match self {
            Self::Full => full,
            Self::Short => short,
        }
    }

    /// What goes before a figure that may be only a safe upper bound.
    pub fn at_most(self, is_bound: bool) -> &'static str {
        if is_bound {
            self.pick("at most ", "<=")
        } else {
            ""
        }
    }
}

/// In at most five characters, unless it is absurd.
pub fn short_percent(share: f64) -> String {
    let places = if share > 0.0 && share < 0.095 { 1 } else { 0 };
    if share > 100.0 {
        ">9999%".into()
    } else {
        format!("{:.places$}%", share.abs() * 100.0)
    }
}
