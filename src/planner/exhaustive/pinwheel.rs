//! A few links, each of which must be active once in so many slots.

/// For each slot, the active links as bits.
pub type Cycle = Vec<u32>;

pub enum Search {
    Found(Cycle),
    /// There is none.
    Exhausted,
    /// Out of steps, or stopped.
    Unfinished,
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

impl Pinwheel {
    pub fn new(gaps: Vec<usize>, interfere: impl Fn(usize, usize) -> bool) -> Self {
        let links = 0..gaps.len();
        let rivals_of = |one: usize| {
            links
                .clone()
                .filter(|&other| other != one && interfere(one, other))
                .map(|other| 1 << other)
                .sum()
        };
        let rivals: Vec<u32> = links.clone().map(rivals_of).collect();
        let is_maximal = |&set: &u32| {
            links
                .clone()
                .all(|link| (set >> link & 1 == 1) == (set & rivals[link] == 0))
        };
        let place_values = gaps
            .iter()
            .scan(1, |next, gap| Some(std::mem::replace(next, *next * gap)))
            .collect();
        Self {
            choices: (1..1 << gaps.len()).filter(is_maximal).collect(),
            gaps,
            place_values,
        }
    }

    pub fn states(&self) -> usize {
        self.gaps.iter().product()
    }

    /// The states one slot on that break no gap, each with its choice. Those that relieve the most
    /// urgent come last.
    pub fn successors(&self, state: usize, into: &mut Vec<(u32, u32)>) {
        let (mut idle, mut rest, mut due) = ([0; 32], state, 0);
        for (link, &gap) in self.gaps.iter().enumerate() {
            (idle[link], rest) = (rest % gap, rest / gap);
            due |= u32::from(idle[link] + 1 == gap) << link;
        }
        let (first, all_idle) = (into.len(), state + self.place_values.iter().sum::<usize>());
        let members =
            |choice: u32| (0..self.gaps.len()).filter(move |link| choice >> link & 1 == 1);
        for &choice in self.choices.iter().filter(|&&choice| choice & due == due) {
            let reset: usize = members(choice)
                .map(|link| (idle[link] + 1) * self.place_values[link])
                .sum();
            into.push(((all_idle - reset) as u32, choice));
        }
        into[first..]
            .sort_by_key(|&(_, choice)| members(choice).map(|link| idle[link]).sum::<usize>());
    }
}
