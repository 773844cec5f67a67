//! The bounds in plain words, as `ptss bounds` and the console both show them.
//!
//! The text holds users' names as typed, so whoever shows it makes it printable.

mod alone;
mod plan;

pub use alone::{alone, schedule_in_words};
pub use plan::{flow_under_plan, link_under_plan, whole_plan};

use super::RateLimit;
use crate::model::{FrameLimit, Network, Rational};

/// Longer exact numbers are shown rounded. JSON has them in full.
const LONGEST_EXACT: usize = 13;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub label: String,
    /// It may be a whole sentence, to be wrapped.
    pub value: String,
    /// The paper's number for the result, such as `Theorem 2` or `(41)`. It may be empty.
    pub paper: &'static str,
}

impl Section {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            rows: Vec::new(),
        }
    }

    pub fn add(&mut self, label: impl Into<String>, value: impl Into<String>, paper: &'static str) {
        self.rows.push(Row {
            label: label.into(),
            value: value.into(),
            paper,
        });
    }
}

/// The network as a whole, from its [`rate_scale_limit`](super::rate_scale_limit).
pub fn network(network: &Network, limit: Option<&RateLimit>) -> Section {
    const LABEL: &str = "rates can be scaled by";
    let mut section = Section::new(format!("The network, under {}", network.interference));
    let Some(limit) = limit else {
        section.add(LABEL, "any factor: there are no flows", "λ*");
        return section;
    };
    let scale = match limit.is_exact() {
        true => format!("up to {}", number(&limit.upper)),
        false => format!(
            "{} for certain, and by no more than {}",
            number(&limit.reached),
            number(&limit.upper)
        ),
    };
    section.add(LABEL, scale + ", deadlines aside", "λ*");
    section.add("bottleneck", &limit.bottleneck.message, "");
    note_what_is_left_out(&mut section, network);
    section
}

/// `12`, `0.25`, `8/3 (2.667)`, or `about 2.667` where the exact number is too long to read.
pub fn number(value: &Rational) -> String {
    match value.literal() {
        exact if exact.len() > LONGEST_EXACT => format!("about {}", value.rounded()),
        exact if exact.contains('/') => format!("{exact} ({})", value.rounded()),
        exact => exact,
    }
}

/// `8/3 (2.667) packets a slot`, with the bit rate if the file gives its units.
pub fn rate(network: &Network, rate: &Rational) -> String {
    let bits = network
        .units
        .bit_rate(rate)
        .map(|bits| format!(" ({bits})"))
        .unwrap_or_default();
    format!(
        "{} {} a slot{bits}",
        number(rate),
        if *rate == Rational::ONE {
            "packet"
        } else {
            "packets"
        }
    )
}

fn note_what_is_left_out(section: &mut Section, network: &Network) {
    let limits = match (network.frame != FrameLimit::Any, network.channels.is_some()) {
        (false, false) => return,
        (true, false) => "limit on the frame",
        (false, true) => "limit on channels",
        (true, true) => "limits on the frame and on channels",
    };
    section.add(
        "left out",
        format!("the file's {limits}, under which less may be possible"),
        "",
    );
}
