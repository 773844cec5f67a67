//! Greedy Matching and Greedy Super-Matching (Algorithm 1, by Definitions 5 and 6), and their Fill
//! variants.

use crate::model::Resources;
use crate::model::{LinkId, Rational, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// GM.
    Matchings,
    /// GSM.
    SuperMatchings,
}

/// A link on a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub link: LinkId,
    pub channel: u32,
}

/// Links that take turns at one place in a super-matching. A plain link is a super-link of one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SuperLink {
    pub members: Vec<Member>,
    /// The length of a round (the paper's n). Turns past the last member are idle.
    pub turns: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuperMatching {
    /// It must be active at least this often.
    pub period: u64,
    pub super_links: Vec<SuperLink>,
    /// Links of other matchings that Fill added.
    pub filled: Vec<Member>,
}

impl SuperMatching {
    pub fn rate(&self) -> Rational {
        Rational::ratio(1, self.period)
    }

    /// The links that are active when it has been active `turn` times before, in rising order.
    pub(super) fn active_at(&self, turn: usize) -> Vec<Member> {
        let mut members = self.filled.clone();
        for super_link in &self.super_links {
            members.extend(super_link.members.get(turn % super_link.turns));
        }
        members.sort_unstable();
        members
    }
}

/// The share of the slots that these matchings need.
pub fn total_rate(matchings: &[SuperMatching]) -> Rational {
    matchings.iter().map(SuperMatching::rate).sum()
}

/// Puts each link in exactly one super-matching, unless the run is stopped. `periods` has the
/// shortest first.
///
/// The length of each super-link's round divides `rounds`, if that is given. So `Some(1)` is Greedy
/// Matching. Each super-matching costs a pass over the links that are left, on each channel.
pub fn pack(
    resources: &Resources,
    periods: &[(LinkId, u64)],
    rounds: Option<usize>,
    stop: &Stop,
) -> Vec<SuperMatching> {
    let mut waiting = periods.to_vec();
    let mut matchings = Vec::new();
    let mut packer = Packer {
        resources,
        rounds,
        owners: vec![None; resources.count()],
        groups: Vec::new(),
        rivals: Vec::new(),
    };
    while let Some(&(_, period)) = waiting.first()
        && !stop.is_due()
    {
        waiting.retain(|&(link, own_period)| {
            let most_turns = (own_period / period) as usize;
            let was_added = packer.add_on_any_channel(link, most_turns);
            !was_added
        });
        matchings.push(SuperMatching {
            period,
            super_links: packer.take_super_links(),
            filled: Vec::new(),
        });
    }
    matchings
}

/// Makes each matching maximal, with the links of the shortest periods first. Each matching costs a
/// pass over all links, on each channel.
pub fn fill(matchings: &mut [SuperMatching], resources: &Resources, periods: &[(LinkId, u64)]) {
    let spaces = |member: Member| resources.occupied_by(member.link, member.channel);
    for matching in matchings {
        let mut taken = vec![false; resources.count()];
        for super_link in &matching.super_links {
            for space in super_link.members.iter().copied().flat_map(spaces) {
                taken[space] = true;
            }
        }
        for &(link, _) in periods {
            let mut choices = resources.channels().map(|channel| Member { link, channel });
            let is_free = |&member: &Member| spaces(member).all(|space| !taken[space]);
            let Some(member) = choices.find(is_free) else {
                continue;
            };
            for space in spaces(member) {
                taken[space] = true;
            }
            matching.filled.push(member);
        }
    }
}

/// A super-link while it grows. One that was merged into another is left empty.
#[derive(Default)]
struct Group {
    super_link: SuperLink,
    /// The longest round that the periods of all its members allow.
    most_turns: usize,
}

/// One super-matching while it grows.
struct Packer<'a> {
    resources: &'a Resources,
    rounds: Option<usize>,
    /// The group that occupies each part of the resources.
    owners: Vec<Option<usize>>,
    groups: Vec<Group>,
    /// The groups in the way of the link that is being added.
    rivals: Vec<usize>,
}

impl Packer<'_> {
    /// Adds the link on the first channel that allows it. Returns whether there was one.
    fn add_on_any_channel(&mut self, link: LinkId, most_turns: usize) -> bool {
        for channel in self.resources.channels() {
            if self.add(Member { link, channel }, most_turns) {
                return true;
            }
        }
        false
    }

    /// Adds the link, in one super-link with all that it interferes with, if each of them can wait
    /// a round of that length. A refusal costs at most a look at what the link occupies.
    fn add(&mut self, member: Member, mut most_turns: usize) -> bool {
        let mut size = 1;
        self.rivals.clear();
        for space in self.resources.occupied_by(member.link, member.channel) {
            let Some(rival) = self.owners[space] else {
                continue;
            };
            if self.rivals.contains(&rival) {
                continue;
            }
            self.rivals.push(rival);
            size += self.groups[rival].super_link.members.len();
            most_turns = most_turns.min(self.groups[rival].most_turns);
            if size > most_turns || self.rounds.is_some_and(|rounds| size > rounds) {
                return false;
            }
        }
        match self.shortest_round(size) {
            Some(turns) if turns <= most_turns => {
                self.merge_with_rivals(member, turns, most_turns);
                true
            }
            _ => false,
        }
    }

    /// The shortest allowed round that gives this many members a turn each.
    fn shortest_round(&self, members: usize) -> Option<usize> {
        match self.rounds {
            Some(rounds) => (members..=rounds).find(|&turns| rounds.is_multiple_of(turns)),
            None => Some(members),
        }
    }

    fn merge_with_rivals(&mut self, member: Member, turns: usize, most_turns: usize) {
        let mut members = Vec::new();
        for &rival in &self.rivals {
            let merged = std::mem::take(&mut self.groups[rival]);
            members.extend(merged.super_link.members);
        }
        members.push(member);
        let group = self.groups.len();
        for member in &members {
            for space in self.resources.occupied_by(member.link, member.channel) {
                self.owners[space] = Some(group);
            }
        }
        self.groups.push(Group {
            super_link: SuperLink { members, turns },
            most_turns,
        });
    }

    /// Ends this super-matching, and starts an empty one.
    fn take_super_links(&mut self) -> Vec<SuperLink> {
        self.owners.fill(None);
        let all = self.groups.drain(..).map(|group| group.super_link);
        all.filter(|super_link| !super_link.members.is_empty())
            .collect()
    }
}
