//! Almost-Regular Schedule Construction (Algorithm 2, from reference [24]).

use crate::model::Rational;

/// A cycle of indices into `rates`, which step down. The gaps of each index differ by at most one
/// slot.
pub fn almost_regular_cycle(rates: &[Rational]) -> Vec<usize> {
    let Some(slowest) = rates.last() else {
        return Vec::new();
    };
    let counts: Vec<usize> = rates
        .iter()
        .map(|rate| (rate / slowest).floor_u64() as usize)
        .collect();
    let length = counts.iter().sum::<usize>().next_multiple_of(counts[0]);
    let mut slots = vec![None; length];
    // The first slot and the stride of each index that is placed.
    let mut placed: Vec<(usize, usize)> = Vec::new();
    // The first filter of line 7 never changes, so the empty slots are kept in its order.
    let mut empty: Vec<usize> = (0..length).collect();
    let since_first = |slot: usize| slot % (length / counts[0]);
    empty.sort_by_key(|&slot| since_first(slot));

    for (index, count) in counts.iter().enumerate() {
        let mut soonest = empty
            .chunk_by(|&one, &other| since_first(one) == since_first(other))
            .next()
            .unwrap_or_default()
            .to_vec();
        for &(first, stride) in &placed {
            if soonest.len() == 1 {
                break;
            }
            let elapsed = |slot: usize| (slot + length - first) % stride;
            let least = soonest.iter().map(|&slot| elapsed(slot)).min();
            soonest.retain(|&slot| Some(elapsed(slot)) == least);
        }
        let Some(&first) = soonest.first() else { break };
        let stride = length / count;
        (0..*count).for_each(|turn| slots[(first + turn * stride) % length] = Some(index));
        placed.push((first, stride));
        empty.retain(|&slot| slots[slot].is_none());
    }
    slots.into_iter().flatten().collect()
}
