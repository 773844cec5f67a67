//! Which of a source's records join two routers, by the medium that is to be planned.

use crate::formats::import::facts::{LinkFacts, Medium, Role, State};
use crate::formats::import::survey::{Survey, Way};
use crate::formats::import::tally::Tally;

/// A record that joins two different routers.
pub struct RouterLink<'s> {
    /// The routers themselves, even where the record names another of their addresses.
    pub ends: [usize; 2],
    pub way: Way,
    pub facts: &'s LinkFacts,
}

impl RouterLink<'_> {
    /// What the source says in words of the link and of its ends.
    pub fn state(&self, survey: &Survey) -> State {
        let [one, other] = self
            .ends
            .map(|end| survey.sites[end].facts.states.overall());
        self.facts.state().min(one).min(other)
    }
}

pub fn between_routers<'s>(survey: &'s Survey, tally: &mut Tally) -> Vec<RouterLink<'s>> {
    let mut links = Vec::new();
    for record in &survey.records {
        let [from, to] = record.ends.map(|end| survey.router(end));
        // Both ends are tallied, whatever the first turns out to be.
        let keeps_from = admit(survey, from, Role::Router, tally);
        let keeps_to = admit(survey, to, record.facts.leads_to, tally);
        if !keeps_from || !keeps_to {
            continue;
        }
        if from == to {
            tally.loops += 1;
            continue;
        }
        links.push(RouterLink {
            ends: [from, to],
            way: record.way,
            facts: &record.facts,
        });
    }
    links
}

/// Whether a link's end is a router to keep. Tallies it if it is anything but a declared router.
fn admit(survey: &Survey, site: usize, role_by_link: Role, tally: &mut Tally) -> bool {
    let role = match role_by_link {
        Role::Router => survey.role(site),
        other => other,
    };
    match role {
        Role::Client => {
            tally.clients.insert(site);
            false
        }
        Role::Subnet => {
            tally.subnets.insert(site);
            false
        }
        Role::Router => {
            let is_kept = survey.is_plain_router(site);
            if !is_kept || survey.is_undeclared(site) {
                tally.undeclared.insert(site);
            }
            is_kept
        }
    }
}

/// Keeps the radio links or, in a source that has none, what comes nearest. Returns the others.
pub fn keep_best_medium<'s>(
    links: &mut Vec<RouterLink<'s>>,
    tally: &mut Tally,
    notes: &mut Vec<String>,
) -> Vec<RouterLink<'s>> {
    let Some(best) = links.iter().map(|link| link.facts.medium).min() else {
        return Vec::new();
    };
    if best != Medium::Radio {
        let kind = if best == Medium::Cable {
            "cables and links of other types"
        } else {
            "tunnels"
        };
        notes.push(format!(
            "No link is marked as radio, so the {kind} are kept. They are planned as radio links: \
             see --all-links."
        ));
    }
    for link in links.iter() {
        match link.facts.medium {
            Medium::Cable if best != Medium::Cable => tally.cables += 1,
            Medium::Tunnel if best != Medium::Tunnel => tally.tunnels += 1,
            _ => {}
        }
    }
    links
        .extract_if(.., |link| link.facts.medium != best)
        .collect()
}
