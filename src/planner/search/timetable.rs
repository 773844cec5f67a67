//! A schedule that is always free of interference and off the air in the reserved slots, with cheap
//! changes that can be undone.

use crate::model::{Channels, LinkId, Resources, Schedule};

const FREE: u32 = u32::MAX;
/// The owner of every radio link's resources in a reserved slot.
const RESERVED: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
pub struct Change {
    pub link: LinkId,
    pub slot: usize,
    pub channel: u32,
    pub is_added: bool,
}

#[derive(Clone)]
pub struct Timetable<'a> {
    resources: &'a Resources,
    frame: usize,
    /// By link, in rising order.
    slots: Vec<Vec<u16>>,
    /// By link and slot: how many of its activations come earlier in the frame.
    earlier: Vec<Vec<u16>>,
    /// By resource and slot: the link that occupies it.
    owners: Vec<u32>,
    /// The changes since the last [`Self::keep`].
    journal: Vec<Change>,
}

impl<'a> Timetable<'a> {
    pub fn new(resources: &'a Resources, links: usize, frame: usize) -> Self {
        let mut earlier = vec![Vec::new(); links];
        for &link in resources.links() {
            earlier[link] = vec![0; frame];
        }
        let mut owners = vec![FREE; resources.count() * frame];
        for slot in resources.reserved_in_cycle(frame) {
            for of_resource in owners.chunks_mut(frame) {
                of_resource[slot] = RESERVED;
            }
        }
        for &cable in resources.cables() {
            for channel in resources.channels() {
                for resource in resources.occupied_by(cable, channel) {
                    owners[resource * frame..][..frame].fill(FREE);
                }
            }
        }
        Self {
            resources,
            frame,
            slots: vec![Vec::new(); links],
            earlier,
            owners,
            journal: Vec::new(),
        }
    }

    /// As much of `schedule` as the resources cover and allow.
    pub fn of(
        resources: &'a Resources,
        links: usize,
        schedule: &Schedule,
        channels: Option<&Channels>,
    ) -> Self {
        let mut timetable = Self::new(resources, links, schedule.frame());
        for (slot, active) in schedule.slots().iter().enumerate() {
            for (place, &link) in active.iter().enumerate() {
                if !resources.covers(link) {
                    continue;
                }
                let given = channels.and_then(|channels| channels.get(slot, place));
                let serves = |&given: &u32| {
                    resources.channels().contains(&given) && timetable.is_free(link, slot, given)
                };
                if let Some(channel) = given
                    .filter(serves)
                    .or_else(|| timetable.free_channel(link, slot))
                {
                    timetable.occupy(link, slot, channel, link.index() as u32);
                    timetable.slots[link].push(slot as u16);
                }
            }
        }
        for &link in resources.links() {
            timetable.recount(link);
        }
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
        let slots = &self.slots[link];
        let (Some(&first), Some(&last)) = (slots.first(), slots.last()) else {
            return (self.frame, self.frame);
        };
        let passed = usize::from(self.earlier[link][slot]);
        let back = if passed == 0 {
            slot + self.frame - usize::from(last)
        } else {
            slot - usize::from(slots[passed - 1])
        };
        let next = match slots.get(passed) {
            Some(&next) => usize::from(next),
            None => usize::from(first) + self.frame,
        };
        (back, next - slot)
    }

    pub fn owner(&self, resource: usize, slot: usize) -> Option<LinkId> {
        let owner = self.owners[resource * self.frame + slot];
        if owner >= RESERVED {
            None
        } else {
            Some(LinkId::new(owner as usize))
        }
    }

    /// Whether the slot is reserved, and the link is no cable.
    pub fn is_barred(&self, link: LinkId, slot: usize) -> bool {
        let clique = self.resources.conflicts().cliques_of(link)[0];
        self.owners[clique.index() * self.frame + slot] == RESERVED
    }

    fn is_free(&self, link: LinkId, slot: usize, channel: u32) -> bool {
        self.resources
            .occupied_by(link, channel)
            .all(|resource| self.owners[resource * self.frame + slot] == FREE)
    }

    /// A channel on which the link can join the slot as it is.
    pub fn free_channel(&self, link: LinkId, slot: usize) -> Option<u32> {
        self.resources
            .channels()
            .find(|&channel| self.is_free(link, slot, channel))
    }

    /// The link must be free to join. Costs a pass over the rest of the frame, as each change does.
    pub fn add(&mut self, link: LinkId, slot: usize, channel: u32) {
        self.journal.push(Change {
            link,
            slot,
            channel,
            is_added: true,
        });
        self.apply(link, slot, channel, true);
    }

    pub fn add_if_free(&mut self, link: LinkId, slot: usize) {
        if let Some(channel) = self.free_channel(link, slot) {
            self.add(link, slot, channel);
        }
    }

    /// Adds the link to those of these slots that are free, for good. Costs one pass over the
    /// frame, where adding them one by one would cost one each.
    pub fn fill(&mut self, link: LinkId, slots: impl IntoIterator<Item = usize>) {
        for slot in slots {
            if let Some(channel) = self.free_channel(link, slot) {
                self.occupy(link, slot, channel, link.index() as u32);
                self.slots[link].push(slot as u16);
            }
        }
        self.slots[link].sort_unstable();
        self.recount(link);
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

    /// Puts an idle link in the slot, and adds the links that had to leave to `evicted`. The slot
    /// must not be barred to it.
    pub fn force(&mut self, link: LinkId, slot: usize, evicted: &mut Vec<LinkId>) {
        let channel = self.quietest_channel(link, slot);
        for resource in self.resources.occupied_by(link, channel) {
            if let Some(rival) = self.owner(resource, slot) {
                self.remove(rival, slot);
                evicted.push(rival);
            }
        }
        self.add(link, slot, channel);
    }

    /// The channel on which least is in the link's way.
    fn quietest_channel(&self, link: LinkId, slot: usize) -> u32 {
        if !self.resources.limits_channels() {
            return 0;
        }
        let taken = |&channel: &u32| {
            let occupied = self.resources.occupied_by(link, channel);
            occupied
                .filter_map(|resource| self.owner(resource, slot))
                .count()
        };
        self.resources.channels().min_by_key(taken).unwrap_or(0)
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
        for &link in self.resources.links() {
            for &slot in &self.slots[link] {
                slots[usize::from(slot)].push(link);
            }
        }
        if !self.resources.limits_channels() {
            return (Schedule::new(slots), None);
        }
        let mut channels = Vec::new();
        for (slot, links) in slots.iter().enumerate() {
            channels.push(links.iter().map(|&link| self.channel(link, slot)).collect());
        }
        (Schedule::new(slots), Some(Channels(channels)))
    }

    fn channel(&self, link: LinkId, slot: usize) -> u32 {
        let is_tuned = |&channel: &u32| {
            self.resources
                .occupied_by(link, channel)
                .all(|resource| self.owner(resource, slot) == Some(link))
        };
        self.resources
            .channels()
            .skip(1)
            .find(is_tuned)
            .unwrap_or(0)
    }

    fn occupy(&mut self, link: LinkId, slot: usize, channel: u32, owner: u32) {
        for resource in self.resources.occupied_by(link, channel) {
            self.owners[resource * self.frame + slot] = owner;
        }
    }

    /// Works out the link's `earlier` from its `slots`.
    fn recount(&mut self, link: LinkId) {
        let mut from = 0;
        for (count, &slot) in self.slots[link].iter().enumerate() {
            self.earlier[link][from..=usize::from(slot)].fill(count as u16);
            from = usize::from(slot) + 1;
        }
        self.earlier[link][from..].fill(self.slots[link].len() as u16);
    }

    fn apply(&mut self, link: LinkId, slot: usize, channel: u32, is_added: bool) {
        let owner = if is_added { link.index() as u32 } else { FREE };
        self.occupy(link, slot, channel, owner);
        let place = usize::from(self.earlier[link][slot]);
        let later = &mut self.earlier[link][slot + 1..];
        if is_added {
            self.slots[link].insert(place, slot as u16);
            for count in later {
                *count += 1;
            }
        } else {
            self.slots[link].remove(place);
            for count in later {
                *count -= 1;
            }
        }
    }
}
