//! From a source's link records to at most one link for each pair of nodes, with counts of what
//! that took.

use std::collections::{BTreeSet, HashMap};

use super::Settings;
use super::facts::{LinkFacts, Medium, Role};
use super::measures::Scale;
use super::survey::{Record, Survey, Way};
use crate::config::shortened;
use crate::model::Rational;
use crate::model::text::{count, list};

/// olsrd's ETX for a link that is broken.
const DEAD_ETX: f32 = 4096.0;
/// What olsrd writes for an ETX of 1, where it writes whole numbers.
const FIXED_POINT_ETX: f32 = 1024.0;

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
}

/// The best record of each direction so far.
#[derive(Default)]
struct Best {
    ways: [Option<Strength>; 2],
    is_two_way: bool,
    /// A record says that this direction is dead or too weak.
    is_ruled_out: [bool; 2],
}

#[derive(Default)]
struct Tally {
    parallel: usize,
    reverse: usize,
    loops: usize,
    dead: usize,
    weak: usize,
    cables: usize,
    tunnels: usize,
    subnets: BTreeSet<usize>,
    clients: BTreeSet<usize>,
    undeclared: BTreeSet<usize>,
}

/// The pairs in the order of their first records. Adds what was merged and dropped to `notes`.
pub fn pairs(
    survey: &Survey,
    settings: &Settings,
    scale: &mut Scale,
    notes: &mut Vec<String>,
) -> Vec<Pair> {
    let mut tally = Tally::default();
    let mut records = between_routers(survey, &mut tally);
    keep_medium(&mut records, settings, &mut tally, notes);
    let grades = Grades::of(&records, notes);

    let (mut found, mut places) = (Vec::<([usize; 2], Best)>::new(), HashMap::new());
    for (ends @ [from, to], Record { way, facts, .. }) in records {
        let place = *places
            .entry((from.min(to), from.max(to)))
            .or_insert(found.len());
        if place == found.len() {
            found.push((ends, Best::default()));
        }
        let ([first, _], best) = &mut found[place];
        let own = usize::from(from != *first);
        let quality = grades.quality(facts);
        let is_dead = facts.is_dead
            || quality == Some(0.0)
            || ends.iter().any(|&end| survey.sites[end].facts.is_offline);
        if is_dead || quality.is_some_and(|quality| quality < settings.min_quality as f32) {
            *(if is_dead {
                &mut tally.dead
            } else {
                &mut tally.weak
            }) += 1;
            best.is_ruled_out[own] = true;
            continue;
        }
        match (&best.ways[own], &best.ways[1 - own]) {
            (Some(_), _) => tally.parallel += 1,
            (None, Some(_)) => tally.reverse += 1,
            (None, None) => {}
        }
        let strength = Some(Strength {
            capacity: facts.capacity.as_ref().map(|amount| scale.value(amount)),
            quality,
        });
        best.is_two_way |= *way != Way::One || settings.two_way;
        for direction in [own, 1 - own]
            .into_iter()
            .take(if *way == Way::Both { 2 } else { 1 })
        {
            if strength > best.ways[direction] {
                best.ways[direction].clone_from(&strength);
            }
        }
    }
    tally.report(survey, notes);
    found
        .into_iter()
        .filter_map(|(ends, best)| {
            Some(Pair {
                ends,
                ways: best.settle()?,
            })
        })
        .collect()
}

/// The records that join two different routers, each with those two.
fn between_routers<'s>(survey: &'s Survey, tally: &mut Tally) -> Vec<([usize; 2], &'s Record)> {
    let mut is_router = |site: usize, role: Role| {
        match if role == Role::Router {
            survey.role(site)
        } else {
            role
        } {
            Role::Client => tally.clients.insert(site),
            Role::Subnet => tally.subnets.insert(site),
            Role::Router if survey.is_plain_router(site) => {
                tally
                    .undeclared
                    .extend(survey.is_undeclared(site).then_some(site));
                return true;
            }
            Role::Router => tally.undeclared.insert(site),
        };
        false
    };
    let mut kept = Vec::new();
    for record in &survey.records {
        let ends @ [from, to] = record.ends.map(|end| survey.router(end));
        match (
            is_router(from, Role::Router),
            is_router(to, record.facts.leads_to),
        ) {
            (true, true) if from == to => tally.loops += 1,
            (true, true) => kept.push((ends, record)),
            _ => {}
        }
    }
    kept
}

/// Keeps the radio links or, in a source that has none, what comes nearest.
fn keep_medium(
    records: &mut Vec<([usize; 2], &Record)>,
    settings: &Settings,
    tally: &mut Tally,
    notes: &mut Vec<String>,
) {
    let media = || records.iter().map(|(_, record)| record.facts.medium);
    let Some(kept) = media().min().filter(|_| !settings.all_links) else {
        return;
    };
    if kept != Medium::Radio {
        let kind = if kept == Medium::Cable {
            "cables and links of other types"
        } else {
            "tunnels"
        };
        notes.push(format!(
            "No link is marked as radio, so the {kind} are kept."
        ));
    }
    [tally.cables, tally.tunnels] = [Medium::Cable, Medium::Tunnel].map(|other| {
        media()
            .filter(|&medium| medium == other && other != kept)
            .count()
    });
    records.retain(|(_, record)| record.facts.medium == kept);
}

impl Best {
    fn settle(self) -> Option<[Option<Strength>; 2]> {
        Some(match self.ways {
            [None, None] => return None,
            [Some(mut one), Some(mut other)] => {
                // Acknowledgements come back, so a link is as good as its worse direction.
                let worse = one
                    .quality
                    .into_iter()
                    .chain(other.quality)
                    .reduce(f32::min);
                (one.quality, other.quality) = (worse, worse);
                [Some(one), Some(other)]
            }
            [Some(only), None] if self.is_two_way && !self.is_ruled_out[1] => {
                [Some(only.clone()), Some(only)]
            }
            [None, Some(only)] if self.is_two_way && !self.is_ruled_out[0] => {
                [Some(only.clone()), Some(only)]
            }
            one_way => one_way,
        })
    }
}

/// What a perfect link scores on this source's scales.
struct Grades {
    share: f32,
    etx: f32,
}

impl Grades {
    fn of(records: &[([usize; 2], &Record)], notes: &mut Vec<String>) -> Self {
        let facts = || records.iter().map(|(_, record)| &record.facts);
        let highest = facts()
            .flat_map(|facts| facts.shares)
            .flatten()
            .filter(|share| share.is_finite())
            .fold(0.0, f32::max);
        // Measured ratios can come out a little over 1.
        let share = [(1.5, 1.0), (100.0, 100.0), (255.0, 255.0)]
            .into_iter()
            .find(|&(most, _)| highest <= most);
        let share = share.map_or(highest, |(_, perfect)| perfect);
        if share > 1.0 {
            notes.push(format!(
                "Qualities go up to {highest}, so {share} is taken as perfect."
            ));
        }
        let lowest = facts()
            .filter_map(|facts| facts.etx)
            .fold(f32::INFINITY, f32::min);
        let etx = if (FIXED_POINT_ETX..DEAD_ETX).contains(&lowest) {
            FIXED_POINT_ETX
        } else {
            1.0
        };
        if etx > 1.0 {
            notes.push(format!(
                "No ETX is below {etx}, so that is taken as perfect, as olsrd writes it."
            ));
        }
        Self { share, etx }
    }

    fn quality(&self, facts: &LinkFacts) -> Option<f32> {
        let by_etx = facts.etx.map(|etx| {
            if etx / self.etx >= DEAD_ETX {
                0.0
            } else {
                self.etx / etx
            }
        });
        let by_share = facts
            .shares
            .into_iter()
            .flatten()
            .map(|share| share / self.share);
        by_share
            .chain(by_etx)
            .reduce(f32::min)
            .map(|quality| quality.min(1.0))
    }
}

impl Tally {
    fn report(&self, survey: &Survey, notes: &mut Vec<String>) {
        let undeclared = list(
            self.undeclared
                .iter()
                .map(|&site| shortened(&survey.sites[site].id)),
            3,
        );
        let undeclared = format!(", which only links name: {undeclared}");
        let lines = [
            ("Merged", survey.repeated_nodes, "repeated node", ""),
            (
                "Merged",
                self.parallel,
                "parallel link",
                ", keeping the best of each pair",
            ),
            (
                "Merged",
                self.reverse,
                "link",
                " with the record of the other direction",
            ),
            ("Dropped", self.loops, "self-loop", ""),
            ("Dropped", self.dead, "dead link", ""),
            ("Dropped", self.weak, "link", " below --min-quality"),
            ("Dropped", self.subnets.len(), "subnet", ""),
            ("Dropped", self.clients.len(), "client", ""),
            ("Dropped", self.tunnels, "tunnel", ": see --all-links"),
            ("Dropped", self.cables, "cable", ": see --all-links"),
            (
                if survey.links_declare_nodes {
                    "Added"
                } else {
                    "Dropped"
                },
                self.undeclared.len(),
                "undeclared node",
                &undeclared,
            ),
        ];
        for (verb, number, noun, rest) in lines.into_iter().filter(|&(_, number, ..)| number > 0) {
            notes.push(format!("{verb} {}{rest}.", count(number, noun)));
        }
    }
}
