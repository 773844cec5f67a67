//! From a source's link records to at most one link for each pair of nodes.

use std::collections::{HashMap, HashSet};

use super::facts::{LinkFacts, Medium, Role};
use super::grades::{Grades, worse};
use super::measures::Scale;
use super::settings::Settings;
use super::survey::{Survey, Way};
use super::tally::Tally;
use crate::model::Rational;

/// Indices of the two directions of a pair: from its first end, and from its second.
const FORWARD: usize = 0;
const BACKWARD: usize = 1;

/// How good one direction of a link is. The greater is the better, and a measured one beats one
/// that is not.
#[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
pub struct Strength {
    /// Packets a slot, if the source states it.
    pub capacity: Option<Rational>,
    /// From 0 to 1.
    pub quality: Option<f32>,
}

/// Two sites, and the link from the first and from the second. At least one of the two is there.
pub struct Pair {
    pub ends: [usize; 2],
    pub ways: [Option<Strength>; 2],
    /// It is a cable or a tunnel, and is to be written as one.
    pub is_wired: bool,
}

pub struct Merged {
    /// In the order of their first records.
    pub pairs: Vec<Pair>,
    /// The ends of the working cables and tunnels that were dropped for being no radio links.
    pub dropped_cables: Vec<[usize; 2]>,
}

impl Pair {
    /// Of the directions that are there.
    pub fn strengths(&self) -> impl Iterator<Item = &Strength> {
        self.ways.iter().flatten()
    }

    pub fn is_one_way(&self) -> bool {
        self.ways.contains(&None)
    }
}

/// A record that joins two different routers.
struct RouterLink<'s> {
    /// The routers themselves, even where the record names another of their addresses.
    ends: [usize; 2],
    way: Way,
    facts: &'s LinkFacts,
}

/// Adds what was merged and dropped to `notes`.
pub fn pairs(
    survey: &Survey,
    settings: &Settings,
    scale: &mut Scale,
    notes: &mut Vec<String>,
) -> Merged {
    let mut tally = Tally::default();
    let mut links = between_routers(survey, &mut tally);
    let mut dropped_cables = Vec::new();
    if !settings.all_links {
        for dropped in keep_best_medium(&mut links, &mut tally, notes) {
            if !is_dead(survey, &dropped, None) {
                dropped_cables.push(dropped.ends);
            }
        }
    }
    let grades = Grades::of(links.iter().map(|link| link.facts), notes);

    let mut candidates = Candidates::default();
    for link in links {
        let is_wired = settings.all_links && link.facts.medium != Medium::Radio;
        let candidate = candidates.between(link.ends, is_wired);
        let direction = candidate.direction_from(link.ends[0]);
        let quality = grades.quality(link.facts);
        if is_dead(survey, &link, quality) {
            tally.dead += 1;
            candidate.is_ruled_out[direction] = true;
        } else if quality.is_some_and(|quality| quality < settings.min_quality as f32) {
            tally.weak += 1;
            candidate.is_ruled_out[direction] = true;
        } else {
            let stated = link
                .facts
                .capacity
                .as_ref()
                .filter(|_| !settings.has_cells());
            let strength = Strength {
                capacity: stated.map(|amount| scale.value(amount)),
                quality,
            };
            candidate.add(direction, link.way, &strength, &mut tally);
            candidate.is_two_way |= link.way != Way::One || settings.two_way;
        }
    }
    let mut pairs = candidates
        .in_order
        .into_iter()
        .filter_map(|candidate| candidate.settle(settings))
        .collect();
    prefer_radio(&mut pairs, &mut tally);
    tally.report(survey, notes);
    Merged {
        pairs,
        dropped_cables,
    }
}

/// A file has one link between two nodes. Where they have both kinds it is the radio link, since a
/// cable in its place would hide that they hear each other.
fn prefer_radio(pairs: &mut Vec<Pair>, tally: &mut Tally) {
    let by_radio = pairs.iter().filter(|pair| !pair.is_wired);
    let neighbours: HashSet<[usize; 2]> = by_radio.map(|pair| sorted(pair.ends)).collect();
    let before = pairs.len();
    pairs.retain(|pair| !pair.is_wired || !neighbours.contains(&sorted(pair.ends)));
    tally.beside_radio = before - pairs.len();
}

fn sorted([one, other]: [usize; 2]) -> [usize; 2] {
    [one.min(other), one.max(other)]
}

fn is_dead(survey: &Survey, link: &RouterLink, quality: Option<f32>) -> bool {
    let is_offline = |&site: &usize| survey.sites[site].facts.is_offline;
    let facts = link.facts;
    let is_unusable = facts.is_dead || facts.is_off || facts.is_heard_one_way;
    is_unusable || quality == Some(0.0) || link.ends.iter().any(is_offline)
}

fn between_routers<'s>(survey: &'s Survey, tally: &mut Tally) -> Vec<RouterLink<'s>> {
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
fn keep_best_medium<'s>(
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

/// One for each pair of routers that a record joins by radio, and one for each by wire.
#[derive(Default)]
struct Candidates {
    in_order: Vec<Candidate>,
    /// Indices into `in_order`, by the sorted sites and whether it is wired.
    by_ends: HashMap<([usize; 2], bool), usize>,
}

impl Candidates {
    /// The candidate with these ends in either order, which is new if there was none.
    fn between(&mut self, ends: [usize; 2], is_wired: bool) -> &mut Candidate {
        let unused = self.in_order.len();
        let key = (sorted(ends), is_wired);
        let index = *self.by_ends.entry(key).or_insert(unused);
        if index == unused {
            self.in_order.push(Candidate {
                ends,
                is_wired,
                ..Candidate::default()
            });
        }
        &mut self.in_order[index]
    }
}

/// What the records so far say of a pair.
#[derive(Default)]
struct Candidate {
    ends: [usize; 2],
    is_wired: bool,
    /// The best record of each direction.
    best: [Option<Strength>; 2],
    is_two_way: bool,
    /// A record says that this direction is dead or too weak.
    is_ruled_out: [bool; 2],
}

impl Candidate {
    fn direction_from(&self, site: usize) -> usize {
        if site == self.ends[0] {
            FORWARD
        } else {
            BACKWARD
        }
    }

    /// Takes a record of a link that works.
    fn add(&mut self, direction: usize, way: Way, strength: &Strength, tally: &mut Tally) {
        let opposite = if direction == FORWARD {
            BACKWARD
        } else {
            FORWARD
        };
        if self.best[direction].is_some() {
            tally.parallel += 1;
        } else if self.best[opposite].is_some() {
            tally.reverse += 1;
        }
        self.keep_if_better(direction, strength);
        if way == Way::Both {
            self.keep_if_better(opposite, strength);
        }
    }

    fn keep_if_better(&mut self, direction: usize, strength: &Strength) {
        let best = &mut self.best[direction];
        if best.as_ref().is_none_or(|best| strength > best) {
            *best = Some(strength.clone());
        }
    }

    /// `None` if neither direction works.
    fn settle(self, settings: &Settings) -> Option<Pair> {
        let ways = match self.best {
            [None, None] => return None,
            // Cells keep what was measured in each direction.
            [Some(mut forward), Some(mut backward)] if !settings.has_cells() => {
                // Acknowledgements come back, so a link is as good as its worse direction.
                let quality = worse(forward.quality, backward.quality);
                forward.quality = quality;
                backward.quality = quality;
                [Some(forward), Some(backward)]
            }
            [Some(only), None] if self.is_two_way && !self.is_ruled_out[BACKWARD] => {
                [Some(only.clone()), Some(only)]
            }
            [None, Some(only)] if self.is_two_way && !self.is_ruled_out[FORWARD] => {
                [Some(only.clone()), Some(only)]
            }
            as_measured => as_measured,
        };
        Some(Pair {
            ends: self.ends,
            ways,
            is_wired: self.is_wired,
        })
    }
}
