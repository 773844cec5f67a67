//! The columns of the tables whose rows are hops: those of one flow, and those on one link.

use ratatui::text::Line;

use super::words::{name, styled, tag};
use crate::console::state::{FlowJourney, MethodAnswer};
use crate::console::theme::GOOD;
use crate::model::{Hop, LinkId};
use crate::report::tables::{Column, FlowColumn, LinkColumn, Wording};
use crate::report::{self, cells};

#[derive(Clone, Copy)]
pub enum HopColumn {
    Flow(FlowColumn),
    Pdr,
    Tag,
    /// The hop by its link's name, and by its place on the route.
    Link,
    Place,
    GreatestGap,
    Slice,
    Tries,
    Crosses,
    /// These are of the worst packet's journey.
    Queued,
    Sent,
    LastTry,
    Wait,
    Buffer,
}

impl HopColumn {
    pub fn heading(self, answer: &MethodAnswer) -> &'static str {
        match self {
            Self::Flow(column) => column.heading(answer.context()),
            Self::Pdr => "pdr",
            Self::Tag => "tag",
            Self::Link | Self::Place => "hop",
            Self::GreatestGap => "max gap",
            Self::Slice => "slice",
            Self::Tries => "tries",
            Self::Crosses => "crosses",
            Self::Queued => "queued in",
            Self::Sent => "sent in",
            Self::LastTry => "last try in",
            Self::Wait => "slots",
            Self::Buffer => "buffer",
        }
    }

    pub fn cell(
        self,
        answer: &MethodAnswer,
        hop: Hop,
        found: Option<&FlowJourney>,
    ) -> Line<'static> {
        let text = name(&self.text(answer, hop, found).unwrap_or_default());
        match self {
            Self::Tag => styled(text, GOOD),
            _ => text.into(),
        }
    }

    fn text(self, answer: &MethodAnswer, hop: Hop, found: Option<&FlowJourney>) -> Option<String> {
        let flow = &answer.flows[hop.flow];
        let route = &answer.network.flows[hop.flow].route;
        let link = &answer.links[route[hop.index]];
        let tries = flow.tries_and_share().map(|(tries, _)| tries[hop.index]);
        let journey = found.and_then(|found| found.journey.as_ref());
        let stage = journey.map(|journey| journey.stages[hop.index]);
        Some(match self {
            Self::Flow(column) => column.text(answer.context(), flow),
            Self::Pdr => LinkColumn::Pdr.text(answer.context(), link),
            Self::Tag => tag(hop.flow).into(),
            Self::Link => link.name.clone(),
            Self::Place => format!("{} of {}", hop.index + 1, route.len()),
            Self::GreatestGap => link.gaps.as_ref()?.greatest.to_string(),
            Self::Slice => answer
                .plan()?
                .path(hop.flow)
                .widths()?
                .get(hop.index)?
                .rounded(),
            Self::Tries => tries?.to_string(),
            Self::Crosses => chance(answer, link.id, tries?),
            Self::Queued => (stage?.sent + 1 - stage?.slots).to_string(),
            Self::Sent | Self::LastTry => stage?.sent.to_string(),
            Self::Wait => stage?.slots.to_string(),
            Self::Buffer => {
                let buffers = found?.buffers.as_ref()?;
                let size = report::plan::buffer(&buffers.by_hop[hop.index]);
                format!("{}{size}", Wording::Short.at_most(!buffers.is_exact))
            }
        })
    }
}

/// That a packet crosses the link in so many tries.
pub fn chance(answer: &MethodAnswer, link: LinkId, tries: u32) -> String {
    cells::reliability(&answer.network.links[link].losses.arrives_within(tries))
}
