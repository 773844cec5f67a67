//! The keys at the top of a network file that set the rules of the radios.

use super::errors::Errors;
use super::fields::Fields;
use crate::config::quantity::Measure;
use crate::model::{FrameLimit, Network, Rational, Service, Units, limits};

/// The newest version of the file format.
const VERSION: i64 = 1;

/// All keys of the top level.
pub const KEYS: &[&str] = &[
    "version",
    "name",
    "service",
    "routing",
    "interference",
    "capacity",
    "frame",
    "max_frame",
    "reserved_slots",
    "channels",
    "reliability",
    "max_tries",
    "slot",
    "guard",
    "packet",
    "whole_packets",
    "nodes",
    "links",
    "flows",
    "schedule",
];

pub fn is_known_version(fields: &Fields, errors: &mut Errors) -> bool {
    let Some(value) = fields.get("version") else {
        return true;
    };
    let Some(version) = errors.integer(value, "version", 1..=i64::from(u16::MAX)) else {
        return false;
    };
    if version > VERSION {
        errors.add(
            value.span,
            format!("this ptss reads files up to version {VERSION}"),
            "install a newer ptss",
        );
        return false;
    }
    true
}

pub fn read(fields: &Fields, network: &mut Network, errors: &mut Errors) {
    network.name = name(fields, errors);
    network.service = service(fields, errors);
    network.routing = errors.choice(fields, "routing");
    network.interference = errors.choice(fields, "interference");
    network.whole_packets = errors.switch(fields, "whole_packets", false);
    network.units = units(fields, errors);
    network.guard = guard(fields, &network.units, errors);
    network.channels = count(fields, "channels", errors);
    network.frame = frame_limit(fields, errors);
    network.reserved_slots = reserved_slots(fields, network.frame, errors);
}

fn name(fields: &Fields, errors: &mut Errors) -> Option<String> {
    let value = fields.get("name")?;
    if value.is_empty() {
        return None;
    }
    errors.text(value, "`name`").map(String::from)
}

fn service(fields: &Fields, errors: &mut Errors) -> Service {
    let errors_before = errors.count();
    let service = errors.choice(fields, "service");
    // Who writes the key most likely means cells, whose keys should then not be errors too.
    if errors.count() > errors_before {
        return Service::Cells;
    }
    service
}

fn units(fields: &Fields, errors: &mut Errors) -> Units {
    let none = Units::default();
    Units {
        slot: errors.optional_quantity(fields, "slot", Measure::SlotLength, &none),
        packet: errors.optional_quantity(fields, "packet", Measure::PacketSize, &none),
    }
}

fn guard(fields: &Fields, units: &Units, errors: &mut Errors) -> Option<Rational> {
    let place = fields.get("guard")?.span;
    if fields.get("slot").is_none() {
        let help = "add `slot: 2 ms` at the top";
        errors.add(place, "`guard` needs to know the slot", help);
    }
    let slot = units.slot.as_ref()?;
    let guard = errors.optional_quantity(fields, "guard", Measure::Guard, units)?;
    if guard >= *slot {
        let help = "write a time that is shorter than `slot`";
        errors.add(place, "`guard` leaves nothing of the slot", help);
        return None;
    }
    Some(guard)
}

/// A number of slots or channels.
fn count(fields: &Fields, key: &str, errors: &mut Errors) -> Option<usize> {
    let count = errors.optional_integer(fields, key, 1..=limits::FRAME as i64)?;
    Some(count as usize)
}

fn frame_limit(fields: &Fields, errors: &mut Errors) -> FrameLimit {
    let fixed = count(fields, "frame", errors);
    let longest = count(fields, "max_frame", errors);
    let Some(fixed) = fixed else {
        return longest.map_or(FrameLimit::Any, FrameLimit::AtMost);
    };
    if let Some(longest) = longest
        && fixed > longest
        && let Some(value) = fields.get("frame")
    {
        errors.add(
            value.span,
            format!("`frame` is {fixed}, over the `max_frame` of {longest}"),
            "keep one of the two",
        );
    }
    FrameLimit::Exactly(fixed)
}

/// In rising order, without repeats.
fn reserved_slots(fields: &Fields, frame: FrameLimit, errors: &mut Errors) -> Vec<usize> {
    let written = match fields.get("reserved_slots") {
        Some(value) if !value.is_empty() => value.one_or_many(),
        _ => &[],
    };
    let mut slots = Vec::new();
    for value in written {
        let allowed = 0..=limits::FRAME as i64 - 1;
        let Some(slot) = errors.integer(value, "reserved_slots", allowed) else {
            continue;
        };
        if slot as usize >= frame.longest() {
            errors.add(
                value.span,
                format!("slot {slot} is not in a frame of {frame}"),
                format!("slots count from 0, so the last is {}", frame.longest() - 1),
            );
        }
        slots.push(slot as usize);
    }
    slots.sort_unstable();
    slots.dedup();
    slots
}
