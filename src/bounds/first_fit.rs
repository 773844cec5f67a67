//! A schedule in continuous time, built greedily, which shows that some share of the slots is
//! enough.

use std::ops::Range;

use super::colouring::common_denominator;
use super::shares::Shares;
use super::work::{Unfinished, Work};
use crate::model::{Conflicts, LinkId, Rational};

/// Time is counted in whole ticks: exact ones if the need is under 2 to this power of them, and
/// else rounded up.
const BITS: usize = 62;

/// The time that it takes to give each link, in this order, the earliest moments that its rivals
/// leave free.
pub fn time_taken(
    shares: &Shares,
    conflicts: &Conflicts,
    order: &[LinkId],
    need: &Rational,
    work: &mut Work,
) -> Result<Rational, Unfinished> {
    let finest = Rational::from(1_u64 << BITS) / need;
    let exact = common_denominator(order.iter().map(|&link| &shares.exact[link]), 4 * BITS)
        .map(Rational::from);
    let exact = exact.filter(|ticks| *ticks <= finest);
    let ticks = exact.as_ref().unwrap_or(&finest);

    let (mut busy, mut end) = (
        vec![Vec::<Range<u128>>::new(); conflicts.clique_ids().len()],
        0,
    );
    for &link in order {
        let cliques = conflicts.cliques_of(link);
        let mut taken: Vec<_> = cliques
            .iter()
            .flat_map(|&clique| &busy[clique])
            .cloned()
            .collect();
        work.spend(Work::EXACT + 16 * taken.len())?;
        merge(&mut taken);
        let own = earliest_free(&taken, (&shares.exact[link] * ticks).ceil_u64().into());
        end = own.iter().fold(end, |end, span| span.end.max(end));
        for &clique in cliques {
            busy[clique].extend_from_slice(&own);
            merge(&mut busy[clique]);
        }
    }
    Ok(Rational::from(dashu_int::UBig::from(end)) / ticks)
}

/// Sorts the spans, and joins those that touch.
fn merge(spans: &mut Vec<Range<u128>>) {
    spans.sort_by_key(|span| span.start);
    spans.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
}

fn earliest_free(taken: &[Range<u128>], mut wanted: u128) -> Vec<Range<u128>> {
    let (mut free, mut from) = (Vec::new(), 0);
    for span in taken.iter().chain([&(u128::MAX..u128::MAX)]) {
        let length = wanted.min(span.start - from);
        if length > 0 {
            free.push(from..from + length);
        }
        (wanted, from) = (wanted - length, span.end);
    }
    free
}
