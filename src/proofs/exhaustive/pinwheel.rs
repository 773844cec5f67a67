//! A few links, each of which must be active once in so many slots.

/// The most links in one pinwheel.
pub const MOST_LINKS: usize = 14;
/// Steps of a search between two looks at the clock.
pub const STEPS_BETWEEN_LOOKS: usize = 4096;

/// For each slot, the active links as bits.
pub type Cycle = Vec<u32>;

pub enum Search {
    Found(Cycle),
    /// There is none.
    Exhausted,
    /// Out of steps, or stopped.
    Unfinished,
}

/// One slot: the links that are active in it, as bits, and the state after it.
#[derive(Clone, Copy)]
pub struct Move {
    pub choice: u32,
    pub state: u32,
}

/// A state is how many slots each link has been idle, as one number with a digit for each link.
pub struct Pinwheel {
    /// In rising order.
    pub gaps: Vec<usize>,
    /// What can be active in one slot. Only the maximal sets, since an extra activation never
    /// lengthens a gap.
    pub choices: Vec<u32>,
    place_values: Vec<usize>,
}

/// Whether a set of links, as bits, has this one.
pub fn contains(set: u32, link: usize) -> bool {
    set >> link & 1 == 1
}

impl Pinwheel {
    /// There are from 1 to [`MOST_LINKS`] gaps. They are positive, and their product fits in 32
    /// bits. This looks at each subset of the links.
    pub fn new(gaps: Vec<usize>, interfere: impl Fn(usize, usize) -> bool) -> Self {
        let links = gaps.len();
        let rivals_of = |one: usize| {
            let rivals = (0..links).filter(|&other| other != one && interfere(one, other));
            rivals.map(|other| 1 << other).sum()
        };
        let rivals: Vec<u32> = (0..links).map(rivals_of).collect();
        // Such a set has exactly the links that have no rival in it.
        let is_maximal =
            |&set: &u32| (0..links).all(|link| contains(set, link) == (set & rivals[link] == 0));
        let mut place_values = Vec::with_capacity(links);
        let mut place_value = 1;
        for gap in &gaps {
            place_values.push(place_value);
            place_value *= gap;
        }
        Self {
            choices: (1..1 << links).filter(is_maximal).collect(),
            gaps,
            place_values,
        }
    }

    pub fn states(&self) -> usize {
        self.gaps.iter().product()
    }

    /// The links of a choice.
    pub fn members(&self, choice: u32) -> impl Iterator<Item = usize> {
        (0..self.gaps.len()).filter(move |&link| contains(choice, link))
    }

    /// Adds the moves from `state` that break no gap. Those that serve the links that have waited
    /// longest come last. It costs about choices × links.
    pub fn successors(&self, state: u32, into: &mut Vec<Move>) {
        let mut idle = [0; MOST_LINKS];
        let mut due = 0;
        let mut digits = state as usize;
        for (link, &gap) in self.gaps.iter().enumerate() {
            idle[link] = digits % gap;
            digits /= gap;
            if idle[link] + 1 == gap {
                due |= 1 << link;
            }
        }
        // Every digit grows by one, and then those of the active links go back to 0.
        let all_idle = state as usize + self.place_values.iter().sum::<usize>();
        let grown_digit = |link: usize| (idle[link] + 1) * self.place_values[link];
        let first = into.len();
        for &choice in &self.choices {
            let serves_all_due = choice & due == due;
            if serves_all_due {
                let reset: usize = self.members(choice).map(grown_digit).sum();
                let state = (all_idle - reset) as u32;
                into.push(Move { choice, state });
            }
        }
        let waited =
            |next: &Move| -> usize { self.members(next.choice).map(|link| idle[link]).sum() };
        into[first..].sort_by_key(waited);
    }
}
