//! Program (37): the least total slice width for all flows, in a frame of one length.
//!
//! Cliques of rivals stand in for the list of all activation sets in (38), so the program grows
//! only with the links.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::program::Relation::{AtLeast, AtMost};
use super::program::{Program, Term, times};
use super::traffic::{Activity, Queues, Sender};
use crate::bounds::least_shares;
use crate::model::Resources;
use crate::model::{Channels, FlowId, FrameLimit, LinkId, Network, Rational, Schedule};
use crate::planner::optimality::ProgramSize;

/// Where the file sets no limit, frames go up to this length, or to twice the shortest that the
/// load allows.
const USUAL_FRAME: usize = 12;
/// No program with more variables is even written down.
const MOST_VARIABLES: usize = 2_000_000;

/// The programs of one network, which has flows and against which the quick proofs have nothing.
pub struct Widths<'a> {
    network: &'a Network,
    resources: &'a Resources,
    shares: Vec<Rational>,
    gaps: Vec<Option<u64>>,
    hops: usize,
}

/// The program for one frame length.
pub struct Built {
    pub program: Program,
    /// In the order of [`Resources::links`].
    pub links: Vec<Activity>,
}

impl<'a> Widths<'a> {
    pub fn new(network: &'a Network, resources: &'a Resources) -> Self {
        Self {
            network,
            resources,
            shares: least_shares(network),
            gaps: network.allowed_gaps(),
            hops: network.hop_count(),
        }
    }

    /// From the shortest frame that could hold each link's activations, to the file's limit or else
    /// the usual one. Each shorter length costs one [`Self::fits`].
    pub fn frames(&self) -> RangeInclusive<usize> {
        let limit = self.network.frame;
        let is_vast = |frame| self.size(frame).variables > MOST_VARIABLES;
        let shortest = limit
            .lengths()
            .find(|&frame| is_vast(frame) || self.fits(frame))
            .unwrap_or(limit.longest());
        let mut longest = limit.longest();
        if limit == FrameLimit::Any {
            longest = longest.min(USUAL_FRAME.max(2 * shortest));
        }
        shortest..=longest
    }

    /// Whether each clique has room for the activations that its links need. `false` is exact, and
    /// rules out every plan of this length. It costs a pass over the cliques.
    pub fn fits(&self, frame: usize) -> bool {
        if frame < self.resources.least_frame() {
            return false;
        }
        let usable = frame - self.resources.reserved_slots().len();
        let conflicts = self.resources.conflicts();
        self.resources.radio_cliques().all(|clique| {
            let links = conflicts.members(clique).iter();
            let needed: usize = links.map(|&link| self.least_count(link, frame)).sum();
            needed <= usable
        })
    }

    /// The size of what [`Self::build`] would give, without building it.
    pub fn size(&self, frame: usize) -> ProgramSize {
        let links = self.resources.links().len();
        let binaries = links * self.resources.channels().len() * frame;
        let queues = 2 * self.hops * frame;
        let widths = if self.network.whole_packets {
            2 * self.hops
        } else {
            self.hops
        };
        ProgramSize {
            binaries,
            variables: binaries + links + queues + widths,
        }
    }

    /// One program for all of [`Self::frames`]. Fails with its size if that is vast.
    pub fn over_all_frames(&self) -> Result<Program, ProgramSize> {
        let all = self.frames();
        let longest = *all.end();
        // A frame that can be written out twice is covered by the longer one.
        let mut frames: Vec<usize> = all.filter(|&frame| 2 * frame > longest).collect();
        let mut total = ProgramSize::default();
        for &frame in &frames {
            let size = self.size(frame);
            total.binaries += size.binaries;
            total.variables += size.variables;
        }
        if total.variables > MOST_VARIABLES {
            return Err(total);
        }
        frames.retain(|&frame| self.fits(frame));
        if frames.len() < 2 {
            let frame = frames.pop().unwrap_or(longest);
            return Ok(self.build(frame).program);
        }
        let named = |frame| (format!("frame{frame}"), self.build(frame).program);
        Ok(Program::best_of(frames.into_iter().map(named).collect()))
    }

    /// The program for one frame length. The caller checks its [`Self::size`] first.
    pub fn build(&self, frame: usize) -> Built {
        let mut program = Program::default();
        let links = self.add_links(&mut program, frame);
        self.keep_rivals_apart(&mut program, &links, frame);
        // A schedule with reserved slots cannot be turned.
        if self.resources.reserved_slots().is_empty() {
            self.rule_out_rotations(&mut program, &links, frame);
        } else {
            self.keep_reserved_slots_idle(&mut program, &links);
        }

        let mut widths_on_link = vec![Vec::new(); links.len()];
        for id in self.network.flow_ids() {
            let widths = self.add_flow(&mut program, &links, id, frame);
            for (&link, (variable, packets)) in self.network.flows[id].route.iter().zip(widths) {
                program.variables[variable].cost = packets;
                widths_on_link[self.index(link)].push((variable, packets));
            }
        }
        for (&link, widths) in self.resources.links().iter().zip(widths_on_link) {
            let capacity = self.network.usable_capacity(link).to_f64();
            let share_of_capacity = |(variable, packets): Term| (variable, packets / capacity);
            program.require(widths.into_iter().map(share_of_capacity), AtMost, 1.0);
        }
        Built { program, links }
    }

    /// The schedule in a solution of the program, with its channels where the program chose them.
    pub fn schedule(
        &self,
        links: &[Activity],
        frame: usize,
        values: &[f64],
    ) -> (Schedule, Option<Channels>) {
        let mut slots = vec![Vec::new(); frame];
        let mut channels = vec![Vec::new(); frame];
        for (&link, activity) in self.resources.links().iter().zip(links) {
            for (slot, channel) in activity.read(values) {
                slots[slot].push(link);
                channels[slot].push(channel);
            }
        }
        let chose_channels = self.resources.limits_channels();
        let channels = chose_channels.then_some(Channels(channels));
        (Schedule::new(slots), channels)
    }

    fn add_links(&self, program: &mut Program, frame: usize) -> Vec<Activity> {
        let channels = self.resources.channels().len();
        let mut links = Vec::new();
        for (index, &link) in self.resources.links().iter().enumerate() {
            let name = format!("l{index}");
            let least = self.least_count(link, frame);
            let gap = self.gaps[link].unwrap_or(u64::MAX);
            links.push(Activity::new(program, &name, frame, channels, least, gap));
        }
        links
    }

    /// (37b): a row for each slot and each part of the resources that several links can occupy.
    fn keep_rivals_apart(&self, program: &mut Program, links: &[Activity], frame: usize) {
        let resources = self.resources;
        let mut users_of_space = vec![Vec::new(); resources.count()];
        for (activity, &link) in links.iter().zip(resources.links()) {
            for channel in resources.channels() {
                for space in resources.occupied_by(link, channel) {
                    users_of_space[space].push((activity, channel as usize));
                }
            }
        }
        for users in users_of_space.iter().filter(|users| users.len() > 1) {
            for slot in 0..frame {
                let active = users
                    .iter()
                    .map(|&(user, channel)| (user.slots[slot][channel], 1.0));
                program.require(active, AtMost, 1.0);
            }
        }
    }

    fn keep_reserved_slots_idle(&self, program: &mut Program, links: &[Activity]) {
        for &slot in self.resources.reserved_slots() {
            for (activity, &link) in links.iter().zip(self.resources.links()) {
                if !self.resources.is_cable(link)
                    && let Some(binaries) = activity.slots.get(slot)
                {
                    program.require(times(1.0, binaries), AtMost, 0.0);
                }
            }
        }
    }

    /// Starts the frame with the link that has the fewest activations and the most rivals, which
    /// leaves the fewest ways to turn a schedule.
    fn rule_out_rotations(&self, program: &mut Program, links: &[Activity], frame: usize) {
        let conflicts = self.resources.conflicts();
        let rivals = |link: LinkId| -> usize {
            let cliques = conflicts.cliques_of(link).iter();
            cliques
                .map(|&clique| conflicts.members(clique).len() - 1)
                .sum()
        };
        let rank = |&link: &LinkId| (self.least_count(link, frame), Reverse(rivals(link)));
        if let Some(link) = self.resources.links().iter().copied().min_by_key(rank) {
            links[self.index(link)].start_the_frame(program, rivals(link) > 0);
        }
    }

    /// (37c) to (37f). Returns the flow's width on each hop, in packets.
    fn add_flow(
        &self,
        program: &mut Program,
        links: &[Activity],
        id: FlowId,
        frame: usize,
    ) -> Vec<Term> {
        let flow = &self.network.flows[id];
        let name = format!("f{}", id.index());
        // No hop has to send more at once than a frame's arrivals, and more than this would leave
        // the oldest late.
        let useful = Rational::from(flow.allowed_gap().min(frame as u64));
        let mut senders = Vec::new();
        for &link in &flow.route {
            let by_capacity = self.network.usable_capacity(link) / &flow.source.rate;
            senders.push(Sender {
                activity: &links[self.index(link)],
                most: by_capacity.min(useful.clone()).to_f64(),
            });
        }
        // No hop holds a packet for more than a frame, so a longer deadline asks for nothing.
        let deadline = flow.deadline.min((frame * senders.len()) as u64) as f64;
        let queues = Queues::new(program, &name, &senders, deadline);
        for slot in 0..frame {
            program.require(queues.total(slot), AtMost, deadline);
        }

        let rate = flow.source.rate.to_f64();
        let mut widths = Vec::new();
        for (hop, sender) in senders.iter().enumerate() {
            let width = program.real(format!("width_{name}_h{hop}"), sender.most);
            for &sent in &queues.sent[hop] {
                program.require([(width, 1.0), (sent, -1.0)], AtLeast, 0.0);
            }
            let least = self.least_count(flow.route[hop], frame);
            add_secants(program, width, sender.activity, least);
            if self.network.whole_packets {
                let label = format!("packets_{name}_h{hop}");
                let packets = add_whole_width(program, label, width, rate);
                widths.push((packets, 1.0));
            } else {
                widths.push((width, rate));
            }
        }
        widths
    }

    /// The fewest activations that give the link its least share of this frame.
    fn least_count(&self, link: LinkId, frame: usize) -> usize {
        (&self.shares[link] * Rational::from(frame)).ceil_u64() as usize
    }

    /// The link's place in [`Resources::links`].
    fn index(&self, link: LinkId) -> usize {
        self.resources
            .links()
            .partition_point(|&other| other < link)
    }
}

/// Lemma 1, as secants of `width ≥ frame / count` for each count from `least`, which is positive.
/// They follow from the rest, but the relaxation needs them.
fn add_secants(program: &mut Program, width: usize, link: &Activity, least: usize) {
    let frame = link.slots.len();
    for count in least..=frame {
        let count = count as f64;
        let slope = frame as f64 / (count * (count + 1.0));
        let intercept = slope * (2.0 * count + 1.0);
        program.require([(width, 1.0), (link.count, slope)], AtLeast, intercept);
    }
}

/// A variable for the whole packets that hold `width` slots' worth of arrivals at this rate.
fn add_whole_width(program: &mut Program, name: String, width: usize, rate: f64) -> usize {
    let most = program.variables[width].most * rate;
    let packets = program.integer(name, most.ceil());
    program.require([(packets, 1.0)], AtLeast, 1.0);
    // Otherwise one packet holds any width.
    if most > 1.0 {
        program.require([(packets, 1.0), (width, -rate)], AtLeast, 0.0);
    }
    packets
}
