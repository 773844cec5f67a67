//! What Contiki-NG's TSCH cannot run, and how to mend it.

use crate::formats::export::radios;
use crate::model::{Network, Rational, Service};
use crate::queues::Plan;

/// Those of IEEE 802.15.4 at 2.4 GHz. The first four lie between Wi-Fi's usual channels.
const CHANNELS: [u8; 16] = [
    15, 25, 26, 20, 11, 16, 21, 12, 17, 22, 13, 18, 23, 14, 19, 24,
];
pub const SLOTS_A_SECOND: usize = 100;
const LONGEST_FRAME: usize = 65_535;
const LARGEST_PACKET_BYTES: u32 = 127;

/// The channels to hop over: as many as the file says that the radios have.
pub fn hopping_sequence(network: &Network) -> &'static [u8] {
    let allowed = network.channels.unwrap_or(CHANNELS.len());
    &CHANNELS[..allowed.min(CHANNELS.len())]
}

/// What can be refused before there is a plan.
pub fn check_file(network: &Network) -> Result<(), String> {
    if network.service != Service::Cells {
        return Err(
            "TSCH sends one packet a slot, and has no slices: plan with `service: cells`".into(),
        );
    }
    if network.flows.is_empty() {
        return Err("there is nothing to run: add a flow".into());
    }
    if !network.reserved_slots.contains(&0) {
        return Err("TSCH needs slot 0 for its beacons: plan with `reserved_slots: [0]`".into());
    }
    let tsch_slot = Rational::ratio(1, SLOTS_A_SECOND);
    if network
        .units
        .slot
        .as_ref()
        .is_some_and(|slot| *slot != tsch_slot)
    {
        return Err("TSCH's slots take 10 ms: plan with `slot: 10 ms`".into());
    }
    let largest_bits = Rational::from(LARGEST_PACKET_BYTES * 8);
    if network
        .units
        .packet
        .as_ref()
        .is_some_and(|bits| *bits > largest_bits)
    {
        return Err(format!(
            "a slot carries {LARGEST_PACKET_BYTES} B, of which 96 B are yours: plan with \
             `packet: 96 B`"
        ));
    }
    Ok(())
}

pub fn check_schedule(plan: &Plan) -> Result<(), String> {
    let network = plan.network();
    let needed = plan.channels().needed();
    if needed > CHANNELS.len() {
        return Err(format!(
            "the plan needs {needed} channels, and TSCH has 16: plan with `channels: 16`"
        ));
    }
    if plan.frame() > LONGEST_FRAME {
        return Err(format!(
            "the frame is too long for TSCH: plan with `max_frame: {LONGEST_FRAME}`"
        ));
    }
    if let Some((slot, node)) = radios::node_on_two_links(plan) {
        return Err(format!(
            "in slot {slot}, `{}` is on two links, and a TSCH radio serves one: plan with \
             `interference: primary`",
            network.nodes[node].name
        ));
    }
    Ok(())
}
