//! A first-in first-out queue at a link: one flow's slice of it, or the whole link's.

use std::collections::VecDeque;

use crate::model::Rational;

/// Traffic of one flow that lies together in a queue. It may end inside a packet.
pub struct Piece {
    /// The flow's place in its run.
    pub flow: usize,
    pub hop: usize,
    pub amount: Rational,
}

pub struct Queue<'a> {
    /// The slots of the frame in which the link is active, in rising order.
    active: &'a [u64],
    frame: u64,
    /// What it sends in each of them, at most.
    allowance: Rational,
    pieces: VecDeque<Piece>,
    length: Rational,
}

impl<'a> Queue<'a> {
    pub fn new(active: &'a [u64], frame: u64, allowance: Rational) -> Self {
        Self {
            active,
            frame,
            allowance,
            pieces: VecDeque::new(),
            length: Rational::ZERO,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// In packets.
    pub fn length(&self) -> &Rational {
        &self.length
    }

    /// The first slot from `slot` on in which it can send. `None` if it never can.
    pub fn next_turn(&self, slot: u64) -> Option<u64> {
        if !self.allowance.is_positive() {
            return None;
        }
        let in_frame = slot % self.frame;
        let frame_start = slot - in_frame;
        let passed = self.active.partition_point(|&active| active < in_frame);
        match self.active.get(passed) {
            Some(active) => Some(frame_start + active),
            None => Some(frame_start + self.frame + self.active.first()?),
        }
    }

    pub fn push(&mut self, piece: Piece) {
        self.length += &piece.amount;
        match self.pieces.back_mut() {
            // A route crosses a link once, so the same flow is at the same hop.
            Some(last) if last.flow == piece.flow => last.amount += &piece.amount,
            _ => self.pieces.push_back(piece),
        }
    }

    /// Moves one slot's allowance from the front to `sent`.
    pub fn send(&mut self, sent: &mut Vec<Piece>) {
        if self.length <= self.allowance {
            self.length = Rational::ZERO;
            sent.extend(self.pieces.drain(..));
            return;
        }
        self.length -= &self.allowance;
        let mut room = self.allowance.clone();
        while let Some(piece) = self.pieces.pop_front_if(|piece| piece.amount <= room) {
            room -= &piece.amount;
            sent.push(piece);
        }
        if let Some(front) = self.pieces.front_mut()
            && room.is_positive()
        {
            front.amount -= &room;
            sent.push(Piece {
                flow: front.flow,
                hop: front.hop,
                amount: room,
            });
        }
    }
}
