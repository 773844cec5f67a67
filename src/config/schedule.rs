//! The `schedule` of a network file.

use super::load::Loader;
use super::tree::Value;
use crate::model::{LinkId, NodeId, Schedule, Topology, limits};

impl<'t> Loader<'t> {
    pub(super) fn read_schedule(&mut self, schedule: Option<&'t Value<'t>>, topology: &Topology) {
        let slots = self.errors.list(schedule, "schedule", limits::FRAME);
        if !slots.is_empty() {
            self.network.schedule = Some(Schedule::new(
                slots.iter().map(|slot| self.slot(slot, topology)).collect(),
            ));
        }
    }

    fn slot(&mut self, slot: &'t Value<'t>, topology: &Topology) -> Vec<LinkId> {
        let mut links = Vec::new();
        for value in slot.list().unwrap_or(std::slice::from_ref(slot)) {
            if let Some(ends) = self.ends(value) {
                links.extend(
                    self.link_between(ends, value, topology)
                        .map(|link| (link, value.span)),
                );
            }
        }
        links.sort_by_key(|&(link, _)| link);
        for pair in links.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.errors.add(
                pair[1].1,
                "this link is in the slot twice",
                "keep one of the two",
            );
        }
        links.into_iter().map(|(link, _)| link).collect()
    }

    /// Reads `a -> b`, or `[a, b]` for names that an arrow would make ambiguous.
    fn ends(&mut self, value: &'t Value<'t>) -> Option<[NodeId; 2]> {
        if let Some([from, to]) = value.list() {
            let (from, to) = (self.known_node(from), self.known_node(to));
            return Some([from?, to?]);
        }
        let text = value.text().unwrap_or_default();
        let splits = || {
            text.match_indices("->")
                .take(8)
                .map(|(at, _)| [text[..at].trim(), text[at + 2..].trim()])
        };
        let mut readings =
            splits().filter(|names| names.iter().all(|name| self.node_ids.contains_key(name)));
        let (first, second) = (readings.next(), readings.next());
        match first.or(splits().next()) {
            Some(_) if second.is_some() => self.errors.note(
                value.span,
                "this could be either of two links",
                "write it as `[a, b]`",
            ),
            Some(names) => {
                let [from, to] = names.map(|name| self.node_named(name, value));
                Some([from?, to?])
            }
            None => self.errors.note(
                value.span,
                "this is not a link",
                "write a slot as `[a -> b, c -> d]`, or `[]` if it is idle",
            ),
        }
    }
}
