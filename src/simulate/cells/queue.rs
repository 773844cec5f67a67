//! Whole packets that wait, first in and first out, for certain slots of the frame.

use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub struct Packet {
    pub flow: usize,
    pub hop: usize,
    /// The slot in which it came to its source.
    pub arrival: u64,
}

/// A link's queue, whose turns are its cells, or a source's, whose turns are its trips' starts.
pub struct Queue {
    /// In rising order.
    turns: Vec<u64>,
    frame: u64,
    /// Each packet with the number of its like in a row, so that a large burst costs nothing.
    runs: VecDeque<(Packet, u64)>,
    length: u64,
    /// How often the first packet has been sent.
    pub tries_of_head: u32,
}

impl Queue {
    pub fn new(mut turns: Vec<u64>, frame: u64) -> Self {
        turns.sort_unstable();
        Self {
            turns,
            frame,
            runs: VecDeque::new(),
            length: 0,
            tries_of_head: 0,
        }
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// What it takes in memory.
    pub fn runs(&self) -> usize {
        self.runs.len()
    }

    /// Each packet with the number of its like.
    pub fn packets(&self) -> impl Iterator<Item = &(Packet, u64)> {
        self.runs.iter()
    }

    pub fn head(&self) -> Option<Packet> {
        self.runs.front().map(|run| run.0)
    }

    pub fn push(&mut self, packet: Packet, copies: u64) {
        self.runs.push_back((packet, copies));
        self.length += copies;
    }

    pub fn remove_head(&mut self) {
        let Some((_, copies)) = self.runs.front_mut() else {
            return;
        };
        *copies -= 1;
        if *copies == 0 {
            self.runs.pop_front();
        }
        self.length -= 1;
        self.tries_of_head = 0;
    }

    /// The first turn in or after slot `from`. `None` if it has no turns.
    pub fn next_turn(&self, from: u64) -> Option<u64> {
        let within = from % self.frame;
        let passed = self.turns.partition_point(|&turn| turn < within);
        let turn = match self.turns.get(passed) {
            Some(&turn) => turn,
            None => self.turns.first()? + self.frame,
        };
        Some(from - within + turn)
    }
}
