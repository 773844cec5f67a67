//! Almost-Regular Schedule Construction (Algorithm 2, from reference [24]).

use crate::model::Rational;

/// The evenly spaced slots of one index.
struct Progression {
    first: usize,
    stride: usize,
}

/// A cycle of indices into `rates`, which step down. The gaps of each index differ by at most one
/// slot.
///
/// It lays out a regular cycle, and then drops the slots that stay empty. Each index costs a pass
/// over the cycle, and at worst one more for each index before it.
pub fn almost_regular_cycle(rates: &[Rational]) -> Vec<usize> {
    let Some(slowest) = rates.last() else {
        return Vec::new();
    };
    let count = |rate: &Rational| (rate / slowest).floor_u64() as usize;
    let counts: Vec<usize> = rates.iter().map(count).collect();
    let length = counts.iter().sum::<usize>().next_multiple_of(counts[0]);
    let mut slots = vec![None; length];
    let mut placed: Vec<Progression> = Vec::new();
    // The first filter of line 7 never changes, so the empty slots are kept in its order.
    let since_fastest = |slot: usize| slot % (length / counts[0]);
    let mut empty: Vec<usize> = (0..length).collect();
    empty.sort_by_key(|&slot| since_fastest(slot));

    for (index, &count) in counts.iter().enumerate() {
        let mut ties = empty.chunk_by(|&one, &other| since_fastest(one) == since_fastest(other));
        let candidates = ties.next().unwrap_or_default();
        let Some(first) = soonest_after(&placed, candidates, length) else {
            break;
        };
        let stride = length / count;
        for turn in 0..count {
            slots[(first + turn * stride) % length] = Some(index);
        }
        placed.push(Progression { first, stride });
        empty.retain(|&slot| slots[slot].is_none());
    }
    slots.into_iter().flatten().collect()
}

/// Line 7: the candidate that comes soonest after a slot of the first index. Ties go to the next
/// index, and so on.
fn soonest_after(placed: &[Progression], candidates: &[usize], length: usize) -> Option<usize> {
    let mut soonest = candidates.to_vec();
    for earlier in placed {
        if soonest.len() == 1 {
            break;
        }
        let elapsed = |slot: usize| (slot + length - earlier.first) % earlier.stride;
        let least = soonest.iter().map(|&slot| elapsed(slot)).min()?;
        soonest.retain(|&slot| elapsed(slot) == least);
    }
    soonest.first().copied()
}
