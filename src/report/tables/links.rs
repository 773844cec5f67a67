//! The table of links.

use super::{Column, Context, Wording, short_percent};
use crate::model::text::printable;
use crate::model::{Gaps, Hop, LinkId, Network, Service};
use crate::queues::Plan;

pub struct LinkRow {
    pub id: LinkId,
    /// Short, and printable.
    pub name: String,
    pub enabled: bool,
    /// A failure has taken it or one of its ends, so it is not enabled either.
    pub is_down: bool,
    pub wired: bool,
    pub hops: Vec<Hop>,
    pub gaps: Option<Gaps>,
    /// The longest gap that its flows allow.
    pub allowed_gap: Option<u64>,
    /// The share of the slots in which it is active.
    pub share: f64,
    /// The share of the slots that it needs: for its flows' rates, or for its cells.
    pub load: f64,
    /// The share of the capacity that slices take, or without a plan that rates do.
    pub fullness: f64,
    pub best_effort: f64,
    pub pdr: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkColumn {
    Name,
    Capacity,
    Pdr,
    Flows,
    /// In a frame.
    Activations,
    /// Of the slots.
    Share,
    Gaps,
    LeastGap,
    MeanGap,
    GreatestGap,
    AllowedGap,
    Regular,
    Reserved,
    BestEffort,
}

impl LinkRow {
    /// `hops` are those of the flows that cross it.
    pub fn new(network: &Network, plan: Option<&Plan>, id: LinkId, hops: Vec<Hop>) -> Self {
        let link = &network.links[id];
        let flows = hops.iter().map(|hop| &network.flows[hop.flow]);
        let capacity = link.capacity.to_f64();
        let rates: f64 = flows.clone().map(|flow| flow.source.rate.to_f64()).sum();
        let taken = plan.map_or(rates, |plan| plan.reserved(id).to_f64());
        let share = plan.map_or(0.0, |plan| {
            plan.activations().of(id).len() as f64 / plan.frame() as f64
        });
        let has_cells = plan.is_some() && network.service == Service::Cells;
        let ends = network.end_names(id);
        let mut failures = network.outage.iter().flat_map(|outage| &outage.failures);
        Self {
            id,
            name: printable(&ends.join("›")).into_owned(),
            enabled: link.enabled,
            is_down: failures.any(|failure| failure.takes_down(ends)),
            wired: link.wired,
            gaps: plan.and_then(|plan| plan.activations().gaps(id)),
            allowed_gap: flows.map(|flow| flow.allowed_gap()).min(),
            share,
            load: if has_cells { share } else { rates / capacity },
            fullness: taken / capacity,
            best_effort: (capacity - taken).max(0.0) * share,
            pdr: link.losses.pdr().to_f64(),
            hops,
        }
    }
}

impl Column for LinkColumn {
    type Row = LinkRow;

    fn heading(self, context: Context) -> &'static str {
        let has_cells = context.network.service == Service::Cells;
        match self {
            Self::Name => "link",
            Self::Capacity => "capacity",
            Self::Pdr => "pdr",
            Self::Flows => "flows",
            Self::Activations if has_cells => "cells",
            Self::Activations | Self::Share => "slots",
            Self::Gaps => "gaps",
            Self::LeastGap => "min",
            Self::MeanGap => "mean",
            Self::GreatestGap if has_cells => "max gap",
            Self::GreatestGap => "max",
            Self::AllowedGap => "allowed",
            Self::Regular => "regular",
            Self::Reserved => "reserved",
            Self::BestEffort => context.wording.pick("left for best effort", "best effort"),
        }
    }

    fn text(self, context: Context, row: &LinkRow) -> String {
        self.figure(context, row).unwrap_or_default()
    }
}

impl LinkColumn {
    fn figure(self, context: Context, row: &LinkRow) -> Option<String> {
        let Context {
            network,
            plan,
            wording,
        } = context;
        let link = &network.links[row.id];
        let gaps = row.gaps.as_ref();
        // The console lists idle links too, and leaves their rows bare.
        let count = |number: usize| wording.pick(true, number > 0).then(|| number.to_string());
        Some(match self {
            Self::Name => {
                let kind = if row.wired { " (cable)" } else { "" };
                wording.pick(network.link_name(row.id) + kind, row.name.clone())
            }
            Self::Capacity => network.capacity_units().show_rate(&link.capacity),
            Self::Pdr => wording.pick(
                link.losses.pdr().literal(),
                link.losses.pdr().floor_to_digits(5).literal(),
            ),
            Self::Flows => count(row.hops.len())?,
            Self::Activations => count(plan?.activations().of(row.id).len())?,
            Self::Share => gaps.map(|_| short_percent(row.share))?,
            Self::Gaps => match gaps {
                Some(gaps) => format!("{} to {}", gaps.least, gaps.greatest),
                None => "-".into(),
            },
            Self::LeastGap => gaps?.least.to_string(),
            Self::MeanGap => format!("{:.1}", gaps?.mean.to_f64()),
            Self::GreatestGap => gaps?.greatest.to_string(),
            Self::AllowedGap => row.allowed_gap?.to_string(),
            Self::Regular => match gaps?.greatest - gaps?.least {
                0 => "yes".into(),
                1 => "almost".into(),
                _ => "no".into(),
            },
            Self::Reserved => {
                let reserved = plan?.reserved(row.id).rounded();
                format!("{reserved} of {}", link.capacity.rounded())
            }
            Self::BestEffort if gaps.is_none() && wording == Wording::Short => return None,
            Self::BestEffort => network.units.show_rate(&plan?.best_effort(row.id)),
        })
    }
}
