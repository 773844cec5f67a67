//! A graph as its file draws it, and which tool wrote it, told from the content.

use std::collections::BTreeMap;

use super::edges::{Edge, Edges};
use super::nodes::Marks;
use super::scopes::Shared;
use crate::formats::import::addresses::is_address;
use crate::formats::import::survey::Survey;
use crate::formats::import::words::is_one_of;

/// What olsrd and batman-adv write where there is no ETX.
const ROUTERS_WORDS: &[&str] = &["HNA", "TT", "INFINITE"];
/// What olsrd gives a cable. No other ETX is below 1.
const CABLE_ETX: f32 = 0.1;

#[derive(Default)]
pub struct Drawing<'a> {
    pub edges: Edges<'a>,
    /// For each site.
    pub marks: Vec<Marks>,
    /// The subgraphs called `cluster_` and a member's id, by that member.
    pub clusters: BTreeMap<usize, Shared>,
}

/// It decides what a bare number on an edge is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// Nothing says what it is.
    Plain,
    /// From olsrd or batman-adv: an ETX.
    Routers,
    /// An LQI.
    Zigbee,
}

impl Drawing<'_> {
    pub fn dialect(&self, survey: &Survey) -> Dialect {
        let joins_devices = |edge: &Edge| edge.ends.iter().all(|&end| self.marks[end].is_zigbee);
        if self.edges.all.iter().any(joins_devices) {
            Dialect::Zigbee
        } else if self.is_from_routers(survey) {
            Dialect::Routers
        } else {
            Dialect::Plain
        }
    }

    /// Those tools draw arrows, and write each ETX with decimals. As others may too, it takes one
    /// more of their habits: addresses, their words, olsrd's `solid`, or batman-adv's clusters.
    fn is_from_routers(&self, survey: &Survey) -> bool {
        let mut has_habit = self.routers().next().is_some();
        let mut has_decimals = false;
        let mut has_ratio = false;
        let mut exceeds_one = false;
        for edge in self.edges.all.iter().filter(|edge| edge.is_directed) {
            let label = edge.attributes.get("label");
            let [from, to] = edge.ends.map(|end| &survey.sites[end].id);
            if is_one_of(label, ROUTERS_WORDS) {
                if is_address(from) {
                    return true;
                }
                has_habit = true;
            } else if let Some(number) = bare_number(label) {
                let decimals = label.split_once('.').map_or(0, |(_, digits)| digits.len());
                has_habit |= is_address(from) && is_address(to);
                has_habit |= decimals == 3 && edge.attributes.has_style(&["solid"]);
                has_decimals |= decimals > 0;
                has_ratio |= number > CABLE_ETX && number < 1.0;
                exceeds_one |= number > 1.0;
            }
        }
        let could_be_ratios = has_ratio && !exceeds_one;
        has_habit && has_decimals && !could_be_ratios
    }

    /// batman-adv's tools put a router's addresses in a cluster that is named after the first, and
    /// draw either that one or the others with two outlines.
    pub fn routers(&self) -> impl Iterator<Item = (usize, &Shared)> {
        let is_router = |(_, cluster): &(usize, &Shared)| {
            let members = &cluster.borrow().members;
            members.iter().any(|&end| self.marks[end].has_two_outlines)
        };
        let clusters = self.clusters.iter();
        clusters
            .map(|(&first, cluster)| (first, cluster))
            .filter(is_router)
    }
}

/// One that is not negative.
pub fn bare_number(label: &str) -> Option<f32> {
    label.parse().ok().filter(|number| *number >= 0.0)
}
