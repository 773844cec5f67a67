//! A plan cell by cell. Reports, exports, JSON and the count of changes all read these.

use super::Plan;
use crate::model::{FlowId, LinkId, SavedCell, SavedFlow, SavedPlan, Service, Try, tries_on_links};

/// One link in one slot of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub slot: usize,
    pub link: LinkId,
    /// A cable has none.
    pub channel: Option<u32>,
    /// The try that it is for. Under slices it serves all flows of its link, and has none. In a
    /// plan that failed it may have none either, or be wanted by two, of which this is the first.
    pub carries: Option<Try>,
}

impl Cell {
    pub fn flow(&self) -> Option<FlowId> {
        Some(self.carries?.flow)
    }
}

impl Plan {
    /// By slot, and then by link.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        (0..self.frame()).flat_map(|slot| self.cells_in(slot))
    }

    /// By link.
    pub fn cells_in(&self, slot: usize) -> impl Iterator<Item = Cell> {
        (0..self.schedule.slots()[slot].len()).map(move |place| self.cell_at(slot, place))
    }

    /// `None` if the link is not active in this slot.
    pub fn cell(&self, slot: usize, link: LinkId) -> Option<Cell> {
        let place = self.schedule.slots()[slot].binary_search(&link).ok()?;
        Some(self.cell_at(slot, place))
    }

    /// For each slot, the channel of each of its cells.
    pub fn radio_channels(&self) -> Vec<Vec<Option<u32>>> {
        let of_slot = |slot| self.cells_in(slot).map(|cell| cell.channel).collect();
        (0..self.frame()).map(of_slot).collect()
    }

    /// The plan by name, to carry over to an edited network.
    pub fn saved(&self) -> SavedPlan {
        let network = &self.network;
        let mut saved = SavedPlan {
            slots: vec![Vec::new(); self.frame()],
            has_channels: true,
            ..SavedPlan::default()
        };
        let mut index_of = vec![0; network.links.len()];
        for link in network.link_ids() {
            if !self.activations.of(link).is_empty() {
                index_of[link] = saved.links.len();
                saved.links.push(network.end_names(link).map(String::from));
            }
        }
        for cell in self.cells() {
            saved.slots[cell.slot].push(SavedCell {
                link: index_of[cell.link],
                channel: cell.channel,
            });
        }
        for (flow, path) in network.flows.iter().zip(&self.paths) {
            let names = network.route_names(path.route());
            saved.flows.push(SavedFlow {
                name: flow.name.clone(),
                path: path.with_route(names.into_iter().map(String::from).collect()),
                sized_for: Some((flow.source.clone(), flow.deadline)),
            });
        }
        saved
    }

    fn cell_at(&self, slot: usize, place: usize) -> Cell {
        let link = self.schedule.slots()[slot][place];
        let is_radio = !self.network.links[link].wired;
        let carries = match self.network.service {
            Service::Slices => None,
            Service::Cells => self.tries.get_or_init(|| self.tries_by_cell())[slot][place],
        };
        Cell {
            slot,
            link,
            channel: self.channels.get(slot, place).filter(|_| is_radio),
            carries,
        }
    }

    /// In the order of the schedule.
    fn tries_by_cell(&self) -> Vec<Vec<Option<Try>>> {
        let slots = self.schedule.slots();
        let mut tries: Vec<_> = slots.iter().map(|links| vec![None; links.len()]).collect();
        for (link, one) in tries_on_links(&self.paths) {
            let slot = one.slot_of_frame(slots.len());
            if let Ok(place) = slots[slot].binary_search(&link) {
                tries[slot][place].get_or_insert(one);
            }
        }
        tries
    }
}
