//! Counts of what an import merged and dropped, and the notes that tell the user.

use std::collections::BTreeSet;

use super::survey::Survey;
use crate::config::shortened;
use crate::model::text::{count, list};

const UNDECLARED_NODES_SHOWN: usize = 3;

/// The numbers count link records, and the sets hold sites.
#[derive(Default)]
pub struct Tally {
    pub parallel: usize,
    pub reverse: usize,
    pub loops: usize,
    pub dead: usize,
    pub weak: usize,
    pub cables: usize,
    pub tunnels: usize,
    /// Pairs, not records.
    pub beside_radio: usize,
    pub subnets: BTreeSet<usize>,
    pub clients: BTreeSet<usize>,
    pub undeclared: BTreeSet<usize>,
}

impl Tally {
    pub fn report(&self, survey: &Survey, notes: &mut Vec<String>) {
        let mut note = |verb: &str, number: usize, noun: &str, rest: &str| {
            if number > 0 {
                notes.push(format!("{verb} {}{rest}.", count(number, noun)));
            }
        };
        note("Merged", survey.repeated_nodes, "repeated node", "");
        let keeping_best = ", keeping the best of each pair";
        note("Merged", self.parallel, "parallel link", keeping_best);
        let with_reverse = " with the record of the other direction";
        note("Merged", self.reverse, "link", with_reverse);
        note("Dropped", self.loops, "self-loop", "");
        note("Dropped", self.dead, "dead link", "");
        note("Dropped", self.weak, "link", " below --min-quality");
        note("Dropped", self.subnets.len(), "subnet", "");
        note("Dropped", self.clients.len(), "client", "");
        note("Dropped", self.tunnels, "tunnel", ": see --all-links");
        note("Dropped", self.cables, "cable", ": see --all-links");
        let hidden = " beside a radio link, which shows that the two nodes hear each other";
        note("Dropped", self.beside_radio, "wired link", hidden);
        if !self.undeclared.is_empty() {
            notes.push(self.note_on_undeclared(survey));
        }
    }

    fn note_on_undeclared(&self, survey: &Survey) -> String {
        let verb = if survey.links_declare_nodes {
            "Added"
        } else {
            "Dropped"
        };
        let nodes = count(self.undeclared.len(), "undeclared node");
        let ids = self
            .undeclared
            .iter()
            .map(|&site| shortened(&survey.sites[site].id));
        let ids = list(ids, UNDECLARED_NODES_SHOWN);
        format!("{verb} {nodes}, which only links name: {ids}.")
    }
}
