//! Failures as users write them: `a`, `a - b` or `a -> b`.

use std::collections::HashMap;

use super::hints::{nearest, shortened};
use crate::model::{Failure, Network, NodeId, Topology};

/// What may stand between the ends of a link, and the failure that it makes of them.
type Joint = (&'static str, fn([String; 2]) -> Failure);

/// As reports write them. They are tried first, since names may hold the loose ones.
const SPACED: [Joint; 2] = [(" - ", Failure::Link), (" -> ", Failure::Direction)];
const LOOSE: [Joint; 5] = [
    ("<->", Failure::Link),
    ("->", Failure::Direction),
    ("--", Failure::Link),
    (",", Failure::Link),
    ("-", Failure::Link),
];
/// Places of one joint that are tried in one text.
const SPLITS_TRIED: usize = 32;

/// Finds the nodes and links of a network by what users call them.
pub struct FailureNames<'a> {
    network: &'a Network,
    nodes: HashMap<&'a str, NodeId>,
    topology: Topology,
}

impl<'a> FailureNames<'a> {
    pub fn new(network: &'a Network) -> Self {
        let names = network.nodes.iter().map(|node| node.name.as_str());
        Self {
            network,
            nodes: names.zip(network.node_ids()).collect(),
            topology: Topology::new(network),
        }
    }

    /// A node's name comes first. `["a", "b"]`, in JSON, names a link whatever its ends are called.
    pub fn read(&self, text: &str) -> Result<Failure, String> {
        if self.nodes.contains_key(text) {
            return Ok(Failure::Node(text.into()));
        }
        if let Ok(ends) = serde_json::from_str(text) {
            let link = Failure::Link(ends);
            return self.check(&link).map(|()| link);
        }
        let bare = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let spaced = readings(text, &SPACED, |name| name);
        let loose = readings(bare.unwrap_or(text), &LOOSE, str::trim);
        for readings in [&spaced, &loose] {
            let mut known = readings.iter().filter(|reading| self.has(reading));
            match (known.next(), known.next()) {
                (Some(only), None) => return Ok(only.clone()),
                (Some(_), Some(_)) => {
                    return Err(format!(
                        "`{}` could be either of two links: write it as [\"a\", \"b\"]",
                        shortened(text)
                    ));
                }
                _ => {}
            }
        }
        Err(self.complaint(text, &[spaced, loose].concat()))
    }

    /// A text that [`Self::read`] takes for this failure.
    pub fn write(&self, failure: &Failure) -> String {
        let plain = failure.to_string();
        match failure {
            Failure::Link(ends) if self.read(&plain).as_ref() != Ok(failure) => {
                serde_json::to_string(ends).unwrap_or(plain)
            }
            _ => plain,
        }
    }

    /// Fails if the network has no such node or link.
    pub fn check(&self, failure: &Failure) -> Result<(), String> {
        if self.has(failure) {
            return Ok(());
        }
        for name in names_in(failure) {
            if !self.nodes.contains_key(name.as_str()) {
                return Err(self.no_such("node", name));
            }
        }
        let link = shortened(&failure.to_string());
        Err(format!("the network has no link `{link}`"))
    }

    fn has(&self, failure: &Failure) -> bool {
        let has_link = |from: &str, to: &str| match (self.nodes.get(from), self.nodes.get(to)) {
            (Some(&from), Some(&to)) => self.topology.link(from, to).is_some(),
            _ => false,
        };
        match failure {
            Failure::Node(node) => self.nodes.contains_key(node.as_str()),
            Failure::Link([one, other]) => has_link(one, other) || has_link(other, one),
            Failure::Direction([from, to]) => has_link(from, to),
        }
    }

    /// What is wrong with the likeliest reading: that with the most known nodes.
    fn complaint(&self, text: &str, readings: &[Failure]) -> String {
        let known_nodes = |reading: &Failure| {
            let names = names_in(reading).iter();
            let known = names.filter(|name| self.nodes.contains_key(name.as_str()));
            known.count()
        };
        let least_known = if self.nearest(text).is_some() { 2 } else { 1 };
        for known in (least_known..=2).rev() {
            let likeliest = readings.iter().find(|one| known_nodes(one) == known);
            if let Some(Err(complaint)) = likeliest.map(|reading| self.check(reading)) {
                return complaint;
            }
        }
        self.no_such("node or link", text)
    }

    fn no_such(&self, thing: &str, name: &str) -> String {
        let message = format!("the network has no {thing} `{}`", shortened(name));
        match self.nearest(name) {
            Some(near) => format!("{message}: did you mean `{near}`?"),
            None if self.network.flow_named(name).is_some() => {
                format!("{message}: that is a flow")
            }
            None => message,
        }
    }

    fn nearest(&self, name: &str) -> Option<&'a str> {
        let nodes = self.network.nodes.iter();
        nearest(name, nodes.map(|node| node.name.as_str()))
    }
}

/// Each way to split the text at one of the joints.
fn readings(text: &str, joints: &[Joint], tidy: fn(&str) -> &str) -> Vec<Failure> {
    let mut readings = Vec::new();
    for (joint, failure) in joints {
        for (place, _) in text.match_indices(joint).take(SPLITS_TRIED) {
            let ends = [&text[..place], &text[place + joint.len()..]];
            readings.push(failure(ends.map(tidy).map(String::from)));
        }
    }
    readings
}

fn names_in(failure: &Failure) -> &[String] {
    match failure {
        Failure::Node(node) => std::slice::from_ref(node),
        Failure::Link(ends) | Failure::Direction(ends) => ends,
    }
}
