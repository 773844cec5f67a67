//! What an import does differently under `service: cells`.

use super::grades::exact_share;
use super::merge::{Pair, Strength};
use super::settings::Settings;
use super::survey::Site;
use crate::model::text::count;
use crate::model::{Node, Rational, Source, Units};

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

/// Gives each node its id in the source, if that is a number.
pub fn number_nodes(nodes: &mut [Node], sites: &[&Site], notes: &mut Vec<String>) {
    let mut numbered = 0_usize;
    for (node, site) in nodes.iter_mut().zip(sites) {
        // Only the plain spelling, since `7` and `007` are two nodes.
        if let Ok(id) = site.id.parse::<u32>()
            && id.to_string() == site.id
        {
            node.id = Some(id);
            numbered += 1;
        }
    }
    if numbered > 0 {
        let nodes = count(numbered, "node");
        notes.push(format!("The `id` of {nodes} is the source's number."));
    }
}

/// Says where the delivery ratios come from, and where they cannot be trusted.
pub fn report(pairs: &[Pair], settings: &Settings, notes: &mut Vec<String>) {
    let lacks_quality = |pair: &&Pair| pair.strengths().any(|way| way.quality.is_none());
    let unmeasured = pairs.iter().filter(lacks_quality).count();
    if unmeasured < pairs.len() {
        notes.push("Each direction's `pdr` is its quality in the source, rounded down.".into());
    }
    if unmeasured > 0 {
        notes.push(format!(
            "The source gives no quality for {}: add each `pdr`, or the plan will allow for no \
             losses there.",
            count(unmeasured, "link")
        ));
    }
    if pairs.iter().any(Pair::is_one_way) {
        notes.push(
            "A link in one direction only may lose its acknowledgements: switch it off if so."
                .into(),
        );
    }
    if settings.capacity.is_some() {
        notes.push("A cell carries one packet, so --capacity is not used.".into());
    }
}
