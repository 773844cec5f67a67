//! A value for each slot of the frame, in memory that follows the slots in use.

/// A row is a full table once it has one slot in this many, counting [`SPARE`] more than it has.
const DENSE_FROM: usize = 16;
/// So the rows of a short frame are full tables from the start, which is fastest.
const SPARE: usize = 16;

/// Slots that it does not hold have the default value.
#[derive(Clone)]
pub enum Row<T> {
    /// In the order of the slots.
    Sparse(Vec<(u32, T)>),
    Dense(Vec<T>),
}

impl<T: Copy + Default + PartialEq> Row<T> {
    pub fn new() -> Self {
        Self::Sparse(Vec::new())
    }

    #[inline]
    pub fn at(&mut self, slot: usize, frame: usize) -> &mut T {
        match self {
            Self::Dense(values) => &mut values[slot],
            Self::Sparse(_) => self.at_sparse(slot, frame),
        }
    }

    /// Apart from [`Self::at`], so that the common case is inlined.
    #[inline(never)]
    fn at_sparse(&mut self, slot: usize, frame: usize) -> &mut T {
        if let Self::Sparse(entries) = self
            && (entries.len() + SPARE) * DENSE_FROM >= frame
        {
            *self = Self::Dense(table_of(entries, frame));
        }
        match self {
            Self::Dense(values) => &mut values[slot],
            Self::Sparse(entries) => entry_of(entries, slot as u32),
        }
    }

    /// Adds the cost of each slot from `first` on. The default value must cost nothing.
    pub fn add_costs(&self, first: usize, costs: &mut [f32], cost_of: impl Fn(T) -> f32) {
        match self {
            Self::Dense(values) => {
                for (cost, &value) in costs.iter_mut().zip(&values[first..]) {
                    *cost += cost_of(value);
                }
            }
            Self::Sparse(entries) => {
                let start = entries.partition_point(|entry| (entry.0 as usize) < first);
                for &(slot, value) in &entries[start..] {
                    let Some(cost) = costs.get_mut(slot as usize - first) else {
                        break;
                    };
                    *cost += cost_of(value);
                }
            }
        }
    }

    /// `change` must leave the default value as it is.
    pub fn change_all(&mut self, change: impl Fn(&mut T)) {
        match self {
            Self::Dense(values) => {
                for value in values {
                    change(value);
                }
            }
            Self::Sparse(entries) => entries.retain_mut(|(_, value)| {
                change(value);
                *value != T::default()
            }),
        }
    }

    /// The values that it holds.
    pub fn len(&self) -> usize {
        match self {
            Self::Dense(values) => values.len(),
            Self::Sparse(entries) => entries.len(),
        }
    }
}

fn table_of<T: Copy + Default>(entries: &[(u32, T)], frame: usize) -> Vec<T> {
    let mut values = vec![T::default(); frame];
    for &(slot, value) in entries {
        values[slot as usize] = value;
    }
    values
}

/// Adds the entry if there is none.
fn entry_of<T: Default>(entries: &mut Vec<(u32, T)>, slot: u32) -> &mut T {
    let place = entries.partition_point(|entry| entry.0 < slot);
    if entries.get(place).is_none_or(|entry| entry.0 != slot) {
        entries.insert(place, (slot, T::default()));
    }
    &mut entries[place].1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_agrees_with_a_plain_table_as_it_fills() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut row = Row::<u8>::new();
        let mut table = [0_u8; 1000];
        for turn in 1..=200 {
            let slot = rng.usize(..table.len());
            *row.at(slot, table.len()) += 1;
            table[slot] += 1;
            if turn % 20 == 0 {
                row.change_all(|value| *value /= 2);
                table = table.map(|value| value / 2);
            }
            if turn == 100 {
                assert!(row.len() <= 20);
                for slot in 0..100 {
                    *row.at(slot, table.len()) += 4;
                    table[slot] += 4;
                }
            }
            let first = rng.usize(..700);
            let mut costs = [0.0; 300];
            row.add_costs(first, &mut costs, f32::from);
            assert_eq!(costs[..], table.map(f32::from)[first..first + 300]);
        }
        assert_eq!(row.len(), table.len());
    }
}
