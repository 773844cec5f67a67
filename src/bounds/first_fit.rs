//! A schedule in continuous time, built greedily, which shows that some share of the slots is
//! enough.

use std::ops::Range;

use dashu_int::UBig;

use super::denominator::common_denominator;
use super::shares::Shares;
use super::work::{Unfinished, Work};
use crate::model::{Conflicts, LinkId, Rational};

/// Time is counted in whole ticks: exact ones if the need is under 2 to this power of them, and
/// else rounded up.
const BITS: usize = 62;

/// The ticks from one moment to another.
type Span = Range<u128>;

/// The time that it takes to give each link, in this order, the earliest moments that its rivals
/// leave free. `need` is positive and at least each share, and only sets the size of a tick.
///
/// Each link costs a sort of the spans that its cliques have taken.
pub fn time_taken(
    shares: &Shares,
    conflicts: &Conflicts,
    order: &[LinkId],
    need: &Rational,
    work: &mut Work,
) -> Result<Rational, Unfinished> {
    let ticks = ticks_in_all_slots(shares, order, need);
    let mut busy: Vec<Vec<Span>> = vec![Vec::new(); conflicts.clique_ids().len()];
    let mut end = 0;
    for &link in order {
        let cliques = conflicts.cliques_of(link);
        let mut taken = Vec::new();
        for &clique in cliques {
            taken.extend_from_slice(&busy[clique]);
        }
        work.spend(Work::EXACT + 16 * taken.len())?;
        merge(&mut taken);
        let wanted = (&shares.exact[link] * &ticks).ceil_u64();
        let own = earliest_free(&taken, wanted.into());
        if let Some(last) = own.last() {
            end = last.end.max(end);
        }
        for &clique in cliques {
            busy[clique].extend_from_slice(&own);
            merge(&mut busy[clique]);
        }
    }
    Ok(Rational::from(UBig::from(end)) / ticks)
}

/// How many ticks make a share of 1.
fn ticks_in_all_slots(shares: &Shares, links: &[LinkId], need: &Rational) -> Rational {
    let finest = Rational::from(1_u64 << BITS) / need;
    let exact_shares = links.iter().map(|&link| &shares.exact[link]);
    match common_denominator(exact_shares, 4 * BITS) {
        Some(exact) => Rational::from(exact).min(finest),
        None => finest,
    }
}

/// Sorts the spans, and joins those that touch.
fn merge(spans: &mut Vec<Span>) {
    spans.sort_by_key(|span| span.start);
    spans.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
}

/// The first `wanted` ticks outside `taken`, which is sorted and has no overlaps.
fn earliest_free(taken: &[Span], mut wanted: u128) -> Vec<Span> {
    let end_of_time = u128::MAX..u128::MAX;
    let mut free = Vec::new();
    let mut from = 0;
    for span in taken.iter().chain([&end_of_time]) {
        let length = wanted.min(span.start - from);
        if length > 0 {
            free.push(from..from + length);
        }
        wanted -= length;
        from = span.end;
    }
    free
}
