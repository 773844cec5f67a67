//! The way of the packet that waits longest.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Journey {
    /// The slot of the frame in which the greediest source begins, with empty queues. A fluid's
    /// journey is in its steady state, and has 0.
    pub start: u64,
    /// The slot in which it arrives, counted on past the end of the frame.
    pub arrival: u64,
    pub stages: Vec<Stage>,
}

/// One hop of a [`Journey`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    /// The slot in which the packet is sent, counted on past the end of the frame.
    pub sent: u64,
    /// The slots that it spends at this hop, that one included. They add up to the delay.
    pub slots: u64,
}

impl Journey {
    /// The index of the first hop at which the packet waits longest, and how long.
    pub fn longest_wait(&self) -> (usize, u64) {
        let waits = self.stages.iter().map(|stage| stage.slots).enumerate();
        waits
            .rev()
            .max_by_key(|&(_, slots)| slots)
            .unwrap_or_default()
    }
}

/// A worst delay, in slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delay {
    pub slots: u64,
    /// Otherwise the exact check would have taken too long, and this is a safe upper bound.
    pub is_exact: bool,
}
