//! The `schedule` of a network file.

use super::loader::Loader;
use crate::config::span::Span;
use crate::config::yaml::Value;
use crate::model::{LinkId, NodeId, Schedule, Topology, limits};

const ARROW: &str = "->";
/// Names may hold arrows too. Trying each of very many would take quadratic time.
const ARROWS_TRIED: usize = 8;

/// A link of a slot, and where it is written.
struct Activation {
    link: LinkId,
    place: Span,
}

impl<'t> Loader<'t> {
    pub fn read_schedule(&mut self, schedule: Option<&'t Value<'t>>, topology: &Topology) {
        let mut slots = Vec::new();
        for slot in self.errors.list(schedule, "schedule", limits::FRAME) {
            slots.push(self.slot(slot, topology));
        }
        if !slots.is_empty() {
            self.network.schedule = Some(Schedule::new(slots));
        }
    }

    fn slot(&mut self, slot: &'t Value<'t>, topology: &Topology) -> Vec<LinkId> {
        let mut activations = Vec::new();
        for value in slot.one_or_many() {
            let place = value.span;
            if let Some(ends) = self.scheduled_ends(value)
                && let Some(link) = self.link_between(ends, place, topology)
            {
                activations.push(Activation { link, place });
            }
        }
        activations.sort_by_key(|activation| activation.link);
        for [earlier, later] in activations.array_windows() {
            if earlier.link == later.link {
                let message = "this link is in the slot twice";
                self.errors.add(later.place, message, "keep one of the two");
            }
        }
        activations.iter().map(|active| active.link).collect()
    }

    /// Reads `a -> b`, or `[a, b]` for names that an arrow would make ambiguous.
    fn scheduled_ends(&mut self, value: &'t Value<'t>) -> Option<[NodeId; 2]> {
        if let Some([from, to]) = value.list() {
            let from = self.known_node(from);
            let to = self.known_node(to);
            return Some([from?, to?]);
        }
        let [from, to] = self.names_beside_arrow(value)?;
        let from = self.node_named(from, value.span);
        let to = self.node_named(to, value.span);
        Some([from?, to?])
    }

    /// Splits at the one arrow that leaves two known nodes. With none, it splits at the first, so
    /// that the unknown name is reported.
    fn names_beside_arrow(&mut self, value: &'t Value<'t>) -> Option<[&'t str; 2]> {
        let text = value.text().unwrap_or_default();
        let Some(first_arrow) = text.find(ARROW) else {
            self.errors.add(
                value.span,
                "this is not a link",
                "write a slot as `[a -> b, c -> d]`, or `[]` if it is idle",
            );
            return None;
        };
        let mut known = None;
        for (arrow, _) in text.match_indices(ARROW).take(ARROWS_TRIED) {
            let names = split_at_arrow(text, arrow);
            if !names.iter().all(|name| self.node_ids.contains_key(name)) {
                continue;
            }
            if known.is_some() {
                let message = "this could be either of two links";
                self.errors.add(value.span, message, "write it as `[a, b]`");
                return None;
            }
            known = Some(names);
        }
        Some(known.unwrap_or_else(|| split_at_arrow(text, first_arrow)))
    }
}

fn split_at_arrow(text: &str, arrow: usize) -> [&str; 2] {
    [text[..arrow].trim(), text[arrow + ARROW.len()..].trim()]
}
