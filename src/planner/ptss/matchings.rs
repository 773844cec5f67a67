//! Greedy Matching and Greedy Super-Matching (Algorithm 1, by Definitions 5 and 6), and their Fill
//! variants.

use crate::model::{LinkId, Rational, Stop};
use crate::planner::Airspace;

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
}

/// Puts each link in exactly one super-matching. `periods` has the shortest first.
///
/// The length of each super-link's round divides `rounds`, if that is given. So `Some(1)` is Greedy
/// Matching.
pub fn pack(
    airspace: &Airspace,
    periods: &[(LinkId, u64)],
    rounds: Option<usize>,
    stop: &Stop,
) -> Vec<SuperMatching> {
    let (mut waiting, mut matchings) = (periods.to_vec(), Vec::new());
    let mut owners = vec![None; airspace.size()];
    while let Some(&(_, period)) = waiting.first().filter(|_| !stop.is_due()) {
        owners.fill(None);
        let mut packer = Packer {
            airspace,
            rounds,
            owners: &mut owners,
            groups: Vec::new(),
            rivals: Vec::new(),
        };
        waiting.retain(|&(link, own)| {
            !airspace
                .channels()
                .any(|channel| packer.add(Member { link, channel }, (own / period) as usize))
        });
        let super_links = packer
            .groups
            .into_iter()
            .map(|group| group.super_link)
            .filter(|group| group.turns > 0)
            .collect();
        matchings.push(SuperMatching {
            period,
            super_links,
            filled: Vec::new(),
        });
    }
    matchings
}

/// Makes each matching maximal, with the links of the shortest periods first.
pub fn fill(matchings: &mut [SuperMatching], airspace: &Airspace, periods: &[(LinkId, u64)]) {
    let spaces = |member: Member| airspace.occupied_by(member.link, member.channel);
    for matching in matchings {
        let mut taken = vec![false; airspace.size()];
        let members = matching
            .super_links
            .iter()
            .flat_map(|super_link| &super_link.members);
        members
            .flat_map(|&member| spaces(member))
            .for_each(|space| taken[space] = true);
        for &(link, _) in periods {
            let mut choices = airspace.channels().map(|channel| Member { link, channel });
            if let Some(member) = choices.find(|&member| spaces(member).all(|space| !taken[space]))
            {
                spaces(member).for_each(|space| taken[space] = true);
                matching.filled.push(member);
            }
        }
    }
}

#[derive(Default)]
struct Group {
    super_link: SuperLink,
    /// The longest round that the periods of all its members allow.
    most_turns: usize,
}

/// One super-matching while it grows.
struct Packer<'a> {
    airspace: &'a Airspace,
    rounds: Option<usize>,
    /// The group that occupies each part of the airspace.
    owners: &'a mut [Option<usize>],
    groups: Vec<Group>,
    rivals: Vec<usize>,
}

impl Packer<'_> {
    /// Adds the link, in one super-link with all that it interferes with, if each of them can wait
    /// a round of that length.
    fn add(&mut self, member: Member, mut most_turns: usize) -> bool {
        let (airspace, mut size) = (self.airspace, 1);
        self.rivals.clear();
        for rival in airspace
            .occupied_by(member.link, member.channel)
            .filter_map(|space| self.owners[space])
        {
            if !self.rivals.contains(&rival) {
                self.rivals.push(rival);
                size += self.groups[rival].super_link.members.len();
                most_turns = most_turns.min(self.groups[rival].most_turns);
                if size > most_turns.min(self.rounds.unwrap_or(size)) {
                    return false;
                }
            }
        }
        let turns = self.rounds.map_or(Some(size), |rounds| {
            (size..=rounds).find(|&turns| rounds.is_multiple_of(turns))
        });
        let Some(turns) = turns.filter(|&turns| turns <= most_turns) else {
            return false;
        };

        let mut members: Vec<Member> = self
            .rivals
            .iter()
            .flat_map(|&rival| std::mem::take(&mut self.groups[rival]).super_link.members)
            .collect();
        members.push(member);
        for space in members
            .iter()
            .flat_map(|member| airspace.occupied_by(member.link, member.channel))
        {
            self.owners[space] = Some(self.groups.len());
        }
        self.groups.push(Group {
            super_link: SuperLink { members, turns },
            most_turns,
        });
        true
    }
}
