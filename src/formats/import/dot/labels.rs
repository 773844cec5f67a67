//! What an edge's label measures.

use super::drawing::{Dialect, bare_number};
use crate::formats::error::Result;
use crate::formats::import::facts::{LinkFacts, LinkKey, Role, State};
use crate::formats::import::survey::{Survey, Way};
use crate::formats::import::words::is_one_of;

/// Returns the link's way, which a router's or device's label can change.
pub fn learn(
    label: &str,
    dialect: Dialect,
    drawn: Way,
    facts: &mut LinkFacts,
    survey: &mut Survey,
) -> Result<Way> {
    let is_from_routers = dialect == Dialect::Routers;
    let etx = bare_number(label).filter(|_| is_from_routers);
    if is_one_of(label, &["HNA"]) {
        // olsrd's "host and network association".
        facts.leads_to = Role::Subnet;
    } else if is_from_routers && is_one_of(label, &["TT"]) {
        // batman-adv's "translation table".
        facts.leads_to = Role::Client;
    } else if etx.is_some() || is_one_of(label, &["INFINITE"]) {
        facts.learn(&LinkKey::Etx, label)?;
        // olsrd writes 0 for a link that has no ETX, since nothing crosses it both ways.
        facts.is_dead |= etx == Some(0.0);
        // A router's arrow says who measured the link, not that it works only one way.
        if drawn == Way::One {
            return Ok(Way::Seen);
        }
    } else if dialect == Dialect::Zigbee
        && let Some((lqi, is_of_both)) = zigbee_lqi(label)
    {
        facts.learn(&LinkKey::Lqi, &lqi.to_string())?;
        if is_of_both {
            return Ok(Way::Both);
        }
    } else if !label.is_empty() && !learn_named_measure(label, facts) {
        facts.has_cost |= bare_number(label).is_some();
        learn_bit_rate(label, facts, survey)?;
    }
    Ok(drawn)
}

/// From `180` or `180 (routes: 0x3f01)`, or the lower of `180/120`, which is of both directions.
fn zigbee_lqi(label: &str) -> Option<(u8, bool)> {
    let figures = label.split(['(', '\\', '\n']).next()?;
    let lqi = |figure: &str| figure.trim().parse::<u8>().ok();
    match figures.split_once('/') {
        Some((there, back)) => Some((lqi(there)?.min(lqi(back)?), true)),
        None => Some((lqi(figures)?, false)),
    }
}

/// Whether the label starts as `LQI 180` or `pdr=0.9` do, with a measure that could be taken.
fn learn_named_measure(label: &str, facts: &mut LinkFacts) -> bool {
    let Some((name, rest)) = label.split_once([' ', ':', '=']) else {
        return false;
    };
    let rest = rest.trim_start_matches([' ', ':', '=']);
    let (value, more) = rest
        .split_once([',', ';', '(', '\\', '\n'])
        .unwrap_or((rest, ""));
    let is_figure = value.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    // In `0,9` the comma does not end the figure.
    let is_whole = !more.starts_with(|first: char| first.is_ascii_digit());
    let Some(key) = LinkKey::named(name).filter(|_| is_figure && is_whole) else {
        return false;
    };
    if facts.learn(&key, value).is_err() {
        return false;
    }
    if !more.is_empty() {
        facts.not_read("label");
    }
    true
}

/// A label such as `54 Mbit/s` is the capacity of a link that states none. Any other is not read.
pub fn learn_bit_rate(label: &str, facts: &mut LinkFacts, survey: &mut Survey) -> Result<()> {
    let mut labelled = LinkFacts::default();
    let lower_case = label.to_ascii_lowercase();
    let is_rate = ["bit/s", "bps", "b/s"].map(|unit| lower_case.ends_with(unit));
    if facts.capacity.is_none() && is_rate.contains(&true) {
        labelled.learn(&LinkKey::BitRate(String::new()), label)?;
    }
    if labelled.capacity.is_some() || labelled.state() == State::Dead {
        facts.is_dead |= labelled.capacity.is_none();
        facts.capacity = labelled.capacity;
        facts.is_bit_rate = true;
        survey.note("A label that is a bit rate is taken as its link's capacity.");
    } else {
        facts.not_read("label");
    }
    Ok(())
}
