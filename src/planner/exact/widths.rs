//! Program (37): the least total slice width for all flows, in a frame of one length.
//!
//! Cliques of rivals stand in for the list of all activation sets in (38), so the program grows
//! only with the links.

use std::ops::RangeInclusive;

use super::program::Relation::{AtLeast, AtMost};
use super::program::{Program, Term, times};
use super::traffic::{Activity, Queues};
use crate::bounds::least_shares;
use crate::model::{Channels, FlowId, FrameLimit, LinkId, Network, Rational, Schedule};
use crate::planner::Airspace;

/// Where the file sets no limit, frames go up to this length, or to twice the shortest that the
/// load allows.
const USUAL_FRAME: usize = 12;
/// No program with more variables is even written down.
const MOST_VARIABLES: usize = 2_000_000;

/// The size of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub binaries: usize,
    pub variables: usize,
}

/// The programs of one network, which has flows and against which the quick proofs have nothing.
pub struct Widths<'a> {
    network: &'a Network,
    airspace: &'a Airspace,
    shares: Vec<Rational>,
    gaps: Vec<Option<u64>>,
    hops: usize,
}

/// The program for one frame length.
pub struct Built {
    pub program: Program,
    /// In the order of [`Airspace::links`].
    pub links: Vec<Activity>,
}

impl<'a> Widths<'a> {
    pub fn new(network: &'a Network, airspace: &'a Airspace) -> Self {
        let hops = network.hop_count();
        Self {
            network,
            airspace,
            shares: least_shares(network),
            gaps: network.allowed_gaps(),
            hops,
        }
    }

    /// From the shortest frame that could hold each link's activations, to the file's limit or else
    /// the usual one.
    pub fn frames(&self) -> RangeInclusive<usize> {
        let (limit, is_vast) = (self.network.frame, |frame| {
            self.size(frame).variables > MOST_VARIABLES
        });
        let shortest = limit
            .lengths()
            .find(|&frame| is_vast(frame) || self.fits(frame))
            .unwrap_or(limit.longest());
        let longest = if limit == FrameLimit::Any {
            USUAL_FRAME.max(2 * shortest)
        } else {
            usize::MAX
        };
        shortest..=longest.min(limit.longest())
    }

    /// Whether each clique has room for the activations that its links need.
    pub fn fits(&self, frame: usize) -> bool {
        let conflicts = self.airspace.conflicts();
        let needed = |links: &[LinkId]| {
            links
                .iter()
                .map(|&link| self.least_count(link, frame))
                .sum::<usize>()
        };
        conflicts
            .clique_ids()
            .all(|clique| needed(conflicts.members(clique)) <= frame)
    }

    pub fn size(&self, frame: usize) -> Size {
        let links = self.airspace.links().len();
        let binaries = links * self.airspace.channels().len() * frame;
        let widths = self.hops * (1 + usize::from(self.network.whole_packets));
        Size {
            binaries,
            variables: binaries + links + 2 * self.hops * frame + widths,
        }
    }

    /// One program for all of [`Self::frames`]. Fails with its size if that is vast.
    pub fn over_all_frames(&self) -> Result<Program, Size> {
        let frames = self.frames();
        let longest = *frames.end();
        // A frame that can be written out twice is covered by the longer one.
        let frames = frames.filter(|&frame| 2 * frame > longest);
        let size = frames.clone().map(|frame| self.size(frame)).fold(
            Size {
                binaries: 0,
                variables: 0,
            },
            |sum, size| Size {
                binaries: sum.binaries + size.binaries,
                variables: sum.variables + size.variables,
            },
        );
        if size.variables > MOST_VARIABLES {
            return Err(size);
        }
        let mut frames: Vec<usize> = frames.filter(|&frame| self.fits(frame)).collect();
        Ok(match frames.len() {
            0 | 1 => self.build(frames.pop().unwrap_or(longest)).program,
            _ => Program::best_of(
                frames
                    .iter()
                    .map(|&frame| (format!("frame{frame}"), self.build(frame).program))
                    .collect(),
            ),
        })
    }

    pub fn build(&self, frame: usize) -> Built {
        let (airspace, mut program) = (self.airspace, Program::default());
        let activity = |(index, &link): (usize, &LinkId)| {
            let (least, gap) = (
                self.least_count(link, frame),
                self.gaps[link].unwrap_or(u64::MAX),
            );
            Activity::new(
                &mut program,
                &format!("l{index}"),
                frame,
                airspace.channels().len(),
                least,
                gap,
            )
        };
        let links: Vec<Activity> = airspace.links().iter().enumerate().map(activity).collect();
        let mut built = Built { program, links };
        self.keep_rivals_apart(&mut built, frame);

        let mut on_link = vec![Vec::new(); built.links.len()];
        for flow in self.network.flow_ids() {
            for (&link, width) in self.network.flows[flow]
                .route
                .iter()
                .zip(self.add_flow(&mut built, flow, frame))
            {
                built.program.variables[width.0].cost = width.1;
                on_link[self.index(link)].push(width);
            }
        }
        for (&link, widths) in airspace.links().iter().zip(on_link) {
            let capacity = self.network.usable_capacity(link).to_f64();
            built.program.require(
                widths
                    .into_iter()
                    .map(|(width, packets)| (width, packets / capacity)),
                AtMost,
                1.0,
            );
        }
        built
    }

    /// The schedule at a point of the program, with its channels where the program chose them.
    pub fn schedule(
        &self,
        links: &[Activity],
        frame: usize,
        point: &[f64],
    ) -> (Schedule, Option<Channels>) {
        let (mut slots, mut channels) = (vec![Vec::new(); frame], vec![Vec::new(); frame]);
        for (&link, activity) in self.airspace.links().iter().zip(links) {
            for (slot, channel) in activity.read(point) {
                slots[slot].push(link);
                channels[slot].push(channel);
            }
        }
        (
            Schedule::new(slots),
            self.airspace
                .limits_channels()
                .then_some(Channels(channels)),
        )
    }

    /// (37b).
    fn keep_rivals_apart(&self, Built { program, links }: &mut Built, frame: usize) {
        let (airspace, conflicts) = (self.airspace, self.airspace.conflicts());
        let mut users = vec![Vec::new(); airspace.size()];
        for (index, &link) in airspace.links().iter().enumerate() {
            for channel in airspace.channels() {
                airspace
                    .occupied_by(link, channel)
                    .for_each(|space| users[space].push((index, channel as usize)));
            }
        }
        for (users, slot) in users
            .iter()
            .filter(|users| users.len() > 1)
            .flat_map(|users| (0..frame).map(move |slot| (users, slot)))
        {
            program.require(
                users
                    .iter()
                    .map(|&(index, channel)| (links[index].slots[slot][channel], 1.0)),
                AtMost,
                1.0,
            );
        }
        let rivals = |link| {
            conflicts
                .cliques_of(link)
                .iter()
                .map(|&clique| conflicts.members(clique).len() - 1)
                .sum::<usize>()
        };
        // The link with the fewest activations and the most rivals leaves the fewest ways to turn a
        // schedule.
        let anchor = airspace
            .links()
            .iter()
            .min_by_key(|&&link| (self.least_count(link, frame), usize::MAX - rivals(link)));
        anchor
            .into_iter()
            .for_each(|&link| links[self.index(link)].anchor(program, rivals(link) > 0));
    }

    /// (37c) to (37f). Returns the flow's width on each hop, in packets.
    fn add_flow(
        &self,
        Built { program, links }: &mut Built,
        id: FlowId,
        frame: usize,
    ) -> Vec<Term> {
        let (flow, name) = (&self.network.flows[id], format!("f{}", id.index()));
        // No hop has to send more at once than a frame's arrivals, and more than this would leave
        // the oldest late.
        let useful = Rational::from(flow.allowed_gap().min(frame as u64));
        let most = |link| {
            (self.network.usable_capacity(link) / &flow.rate)
                .min(useful.clone())
                .to_f64()
        };
        let hops: Vec<_> = flow
            .route
            .iter()
            .map(|&link| (&links[self.index(link)], most(link)))
            .collect();
        // No hop holds a packet for more than a frame, so a longer deadline asks for nothing.
        let deadline = flow.deadline.min((frame * hops.len()) as u64) as f64;
        let queues = Queues::new(program, &name, &hops, deadline);
        (0..frame).for_each(|slot| program.require(queues.total(slot), AtMost, deadline));

        let width = |(hop, &(activity, most)): (usize, &(&Activity, f64))| {
            let (width, rate) = (
                program.real(format!("width_{name}_h{hop}"), most),
                flow.rate.to_f64(),
            );
            times(-1.0, &queues.sent[hop])
                .for_each(|sent| program.require([(width, 1.0), sent], AtLeast, 0.0));
            // Lemma 1, as secants of `width ≥ frame / count`. They follow from the rest, but the
            // relaxation needs them.
            for count in
                (self.least_count(flow.route[hop], frame)..=frame).map(|count| count as f64)
            {
                let slope = frame as f64 / (count * (count + 1.0));
                program.require(
                    [(width, 1.0), (activity.count, slope)],
                    AtLeast,
                    slope * (2.0 * count + 1.0),
                );
            }
            if !self.network.whole_packets {
                return (width, rate);
            }
            let packets = program.integer(format!("packets_{name}_h{hop}"), (most * rate).ceil());
            program.require([(packets, 1.0)], AtLeast, 1.0);
            if most * rate > 1.0 {
                program.require([(packets, 1.0), (width, -rate)], AtLeast, 0.0);
            }
            (packets, 1.0)
        };
        hops.iter().enumerate().map(width).collect()
    }

    fn least_count(&self, link: LinkId, frame: usize) -> usize {
        (&self.shares[link] * Rational::from(frame)).ceil_u64() as usize
    }

    fn index(&self, link: LinkId) -> usize {
        self.airspace.links().partition_point(|&other| other < link)
    }
}
