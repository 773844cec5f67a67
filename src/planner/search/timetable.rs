//! A schedule that is always free of interference, with cheap changes that can be undone.

use crate::model::{Channels, LinkId, Schedule};
use crate::planner::Airspace;

const FREE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Change {
    pub link: LinkId,
    pub slot: usize,
    pub channel: u32,
    pub is_added: bool,
}

#[derive(Clone)]
pub struct Timetable<'a> {
    airspace: &'a Airspace,
    frame: usize,
    /// By link, in rising order.
    slots: Vec<Vec<u16>>,
    /// By link and slot: how many of its activations come earlier in the frame.
    earlier: Vec<Vec<u16>>,
    /// By part of the airspace and slot: the link that occupies it.
    owners: Vec<u32>,
    /// The changes since the last [`Self::keep`].
    journal: Vec<Change>,
}

impl<'a> Timetable<'a> {
    pub fn new(airspace: &'a Airspace, links: usize, frame: usize) -> Self {
        let mut earlier = vec![Vec::new(); links];
        airspace
            .links()
            .iter()
            .for_each(|&link| earlier[link] = vec![0; frame]);
        Self {
            airspace,
            frame,
            slots: vec![Vec::new(); links],
            earlier,
            owners: vec![FREE; airspace.size() * frame],
            journal: Vec::new(),
        }
    }

    /// As much of `schedule` as lies in the airspace and is free of interference.
    pub fn of(
        airspace: &'a Airspace,
        links: usize,
        schedule: &Schedule,
        channels: Option<&Channels>,
    ) -> Self {
        let mut timetable = Self::new(airspace, links, schedule.frame());
        for (slot, active) in schedule.slots().iter().enumerate() {
            for (index, &link) in active
                .iter()
                .enumerate()
                .filter(|&(_, &link)| airspace.covers(link))
            {
                let given = channels.and_then(|channels| channels.0.get(slot)?.get(index).copied());
                let given = given.filter(|&channel| {
                    airspace.channels().contains(&channel) && timetable.is_free(link, slot, channel)
                });
                if let Some(channel) = given.or_else(|| timetable.free_channel(link, slot)) {
                    timetable.add(link, slot, channel);
                }
            }
        }
        timetable.keep();
        timetable
    }

    pub fn frame(&self) -> usize {
        self.frame
    }

    pub fn slots(&self, link: LinkId) -> &[u16] {
        &self.slots[link]
    }

    pub fn earlier(&self, link: LinkId) -> &[u16] {
        &self.earlier[link]
    }

    pub fn is_active(&self, link: LinkId, slot: usize) -> bool {
        self.slots[link].get(usize::from(self.earlier[link][slot])) == Some(&(slot as u16))
    }

    /// How many slots lie back to the link's last activation, and on to its next, from a slot in
    /// which it is idle.
    pub fn distances(&self, link: LinkId, slot: usize) -> (usize, usize) {
        let (slots, next) = (&self.slots[link], usize::from(self.earlier[link][slot]));
        let (Some(&first), Some(&last)) = (slots.first(), slots.last()) else {
            return (self.frame, self.frame);
        };
        let back = if next == 0 {
            slot + self.frame - usize::from(last)
        } else {
            slot - usize::from(slots[next - 1])
        };
        (
            back,
            slots
                .get(next)
                .map_or(usize::from(first) + self.frame, |&next| next.into())
                - slot,
        )
    }

    pub fn owner(&self, space: usize, slot: usize) -> Option<LinkId> {
        let owner = self.owners[space * self.frame + slot];
        (owner != FREE).then(|| LinkId::new(owner as usize))
    }

    fn is_free(&self, link: LinkId, slot: usize, channel: u32) -> bool {
        self.airspace
            .occupied_by(link, channel)
            .all(|space| self.owners[space * self.frame + slot] == FREE)
    }

    /// A channel on which the link can join the slot as it is.
    pub fn free_channel(&self, link: LinkId, slot: usize) -> Option<u32> {
        self.airspace
            .channels()
            .find(|&channel| self.is_free(link, slot, channel))
    }

    /// The link must be free to join.
    pub fn add(&mut self, link: LinkId, slot: usize, channel: u32) {
        self.journal.push(Change {
            link,
            slot,
            channel,
            is_added: true,
        });
        self.apply(link, slot, channel, true);
    }

    /// The link must be active.
    pub fn remove(&mut self, link: LinkId, slot: usize) {
        let channel = self.channel(link, slot);
        self.journal.push(Change {
            link,
            slot,
            channel,
            is_added: false,
        });
        self.apply(link, slot, channel, false);
    }

    /// Puts an idle link in the slot, and adds the rivals that had to leave to `evicted`.
    pub fn force(&mut self, link: LinkId, slot: usize, evicted: &mut Vec<LinkId>) {
        let airspace = self.airspace;
        let crowding = |&channel: &u32| {
            airspace
                .occupied_by(link, channel)
                .filter_map(|space| self.owner(space, slot))
                .count()
        };
        let channel = if airspace.limits_channels() {
            airspace.channels().min_by_key(crowding).unwrap_or(0)
        } else {
            0
        };
        for space in airspace.occupied_by(link, channel) {
            if let Some(rival) = self.owner(space, slot) {
                self.remove(rival, slot);
                evicted.push(rival);
            }
        }
        self.add(link, slot, channel);
    }

    pub fn changes(&self) -> &[Change] {
        &self.journal
    }

    pub fn keep(&mut self) {
        self.journal.clear();
    }

    pub fn undo(&mut self) {
        while let Some(Change {
            link,
            slot,
            channel,
            is_added,
        }) = self.journal.pop()
        {
            self.apply(link, slot, channel, !is_added);
        }
    }

    /// The schedule, and its channels where the planner has to choose them.
    pub fn schedule(&self) -> (Schedule, Option<Channels>) {
        let mut slots = vec![Vec::new(); self.frame];
        for &link in self.airspace.links() {
            self.slots[link]
                .iter()
                .for_each(|&slot| slots[usize::from(slot)].push(link));
        }
        let tuned = |(slot, links): (usize, &Vec<LinkId>)| {
            links.iter().map(|&link| self.channel(link, slot)).collect()
        };
        let channels = self
            .airspace
            .limits_channels()
            .then(|| Channels(slots.iter().enumerate().map(tuned).collect()));
        (Schedule::new(slots), channels)
    }

    fn channel(&self, link: LinkId, slot: usize) -> u32 {
        let is_tuned = |&channel: &u32| {
            self.airspace
                .occupied_by(link, channel)
                .all(|space| self.owner(space, slot) == Some(link))
        };
        self.airspace.channels().skip(1).find(is_tuned).unwrap_or(0)
    }

    fn apply(&mut self, link: LinkId, slot: usize, channel: u32, is_added: bool) {
        let owner = if is_added { link.index() as u32 } else { FREE };
        self.airspace
            .occupied_by(link, channel)
            .for_each(|space| self.owners[space * self.frame + slot] = owner);
        let place = usize::from(self.earlier[link][slot]);
        if is_added {
            self.slots[link].insert(place, slot as u16);
        } else {
            self.slots[link].remove(place);
        }
        let step = if is_added { 1 } else { u16::MAX };
        self.earlier[link][slot + 1..]
            .iter_mut()
            .for_each(|count| *count = count.wrapping_add(step));
    }
}
