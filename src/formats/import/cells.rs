//! What an import does differently under `service: cells`.

use super::grades::exact_share;
use super::merge::{Pair, Strength};
use super::settings::Settings;
use crate::model::text::count;
use crate::model::{Rational, Source, Units};

const PDR_DIGITS: i32 = 3;
const PAYLOAD_BITS: u32 = 800;

/// Those of TSCH: slots of 10 ms, and about what a frame holds beside its headers.
pub fn usual_units() -> Units {
    Units {
        slot: Some(Rational::ratio(1, 100)),
        packet: Some(PAYLOAD_BITS.into()),
    }
}

pub fn pdr(strength: &Strength) -> Rational {
    match strength.quality {
        Some(quality) => exact_share(quality, PDR_DIGITS),
        None => Rational::ONE,
    }
}

/// A rate becomes single packets, and what comes together rounds up.
pub fn in_whole_packets(source: &Source) -> Source {
    let whole = match (source.period(), &source.batch) {
        (Some(period), Some(batch)) => Source::periodic(&period, batch.ceil()),
        _ => source.as_whole_packets(),
    };
    whole.with_burst(source.burst.ceil())
}

/// Says where the delivery ratios come from, and where they cannot be trusted. Returns a warning if
/// most links have none.
pub fn report(pairs: &[Pair], settings: &Settings, notes: &mut Vec<String>) -> Option<String> {
    let lacks_quality = |pair: &&Pair| pair.strengths().any(|way| way.quality.is_none());
    let unmeasured = pairs.iter().filter(lacks_quality).count();
    let working = pairs.iter().filter(|pair| pair.works()).count();
    if unmeasured < working {
        notes.push("Each direction's `pdr` is its quality in the source, rounded down.".into());
    }
    if unmeasured > 0 {
        notes.push(format!(
            "The source gives no quality for {}: add each `pdr`, or the plan will allow for no \
             losses there.",
            count(unmeasured, "link")
        ));
    }
    if settings.capacity.is_some() {
        notes.push("A cell carries one packet, so --capacity is not used.".into());
    }
    (2 * unmeasured > working).then(|| {
        format!(
            "Warning: no `pdr` is known for {unmeasured} of {}. They count as losing nothing, so a \
             guarantee says nothing of real losses until you add it.",
            count(working, "link")
        )
    })
}
