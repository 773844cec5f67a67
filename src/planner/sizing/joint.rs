//! The exact way: size each flow alone, then together those that overfill a link.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::by_rule::spare;
use super::programme::{Programme, Solution};
use crate::model::{FlowId, Network};
use crate::queues::Slices;

/// The most widths in one joint programme. Its cost grows with the cube of this.
const MOST_JOINT_WIDTHS: usize = 160;

pub struct Joint {
    pub slices: Slices,
    /// The flows that no widths serve even alone, in rising order.
    pub hopeless: Vec<FlowId>,
    /// No programme was too large, or left unfinished.
    pub is_exact: bool,
}

/// `needy` has the flows that their narrowest widths do not serve, in rising order.
pub fn size(programme: &Programme, needy: &[FlowId]) -> Joint {
    let network = programme.network;
    let mut joint = Joint {
        slices: programme.floor.clone(),
        hopeless: Vec::new(),
        is_exact: true,
    };
    let mut groups = UnionFind::new(network.flows.len());
    let mut pending: Vec<Vec<FlowId>> = needy.iter().map(|&flow| vec![flow]).collect();
    let mut rivals = needy.to_vec();
    while !pending.is_empty() {
        let jobs = pending.par_iter().with_min_len(4);
        let solutions: Vec<Solution> = jobs.map(|group| programme.solve(group)).collect();
        for (group, solution) in pending.iter().zip(solutions) {
            match solution {
                Solution::Least(slices) => {
                    for (&flow, widths) in group.iter().zip(slices) {
                        joint.slices[flow] = widths;
                    }
                }
                Solution::Infeasible if group.len() == 1 => joint.hopeless.push(group[0]),
                Solution::Infeasible => return joint,
                Solution::Unknown => joint.is_exact = false,
            }
        }
        if !joint.is_exact {
            break;
        }
        rivals.retain(|flow| joint.hopeless.binary_search(flow).is_err());
        pending = merge_on_full_links(network, &joint.slices, &rivals, &mut groups);
        if pending
            .iter()
            .any(|group| width_count(network, group) > MOST_JOINT_WIDTHS)
        {
            joint.is_exact = false;
            break;
        }
    }
    joint
}

/// Joins the groups of the flows that share an overfull link, and returns the groups that grew.
fn merge_on_full_links(
    network: &Network,
    slices: &Slices,
    flows: &[FlowId],
    groups: &mut UnionFind<usize>,
) -> Vec<Vec<FlowId>> {
    let spare = spare(network, slices);
    let mut first_on = vec![None; network.links.len()];
    let mut joined = Vec::new();
    for &flow in flows {
        for &link in &network.flows[flow].route {
            if spare[link].is_negative() {
                let first = *first_on[link].get_or_insert(flow);
                if groups.union(first.index(), flow.index()) {
                    joined.push(flow);
                }
            }
        }
    }
    let mut members = vec![Vec::new(); network.flows.len()];
    for &flow in flows {
        members[groups.find_mut(flow.index())].push(flow);
    }
    let mut grown = Vec::new();
    for flow in joined {
        let group = std::mem::take(&mut members[groups.find(flow.index())]);
        if !group.is_empty() {
            grown.push(group);
        }
    }
    grown
}

fn width_count(network: &Network, flows: &[FlowId]) -> usize {
    flows
        .iter()
        .map(|&flow| network.flows[flow].route.len())
        .sum()
}
