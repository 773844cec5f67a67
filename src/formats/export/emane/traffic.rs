//! The planned traffic as Ethernet frames: what each link's slot must hold, and each node's queue.

use super::timing::Timing;
use crate::formats::export::error::ExportError;
use crate::model::text::{count, list};
use crate::model::{Flow, Hop, LinkId, Rational};
use crate::queues::Plan;

const ETHERNET_HEADER: u32 = 14;
/// What a slot's message adds to each frame. It counts for its length, and takes no air time.
const WRAPPING: u32 = 12;
/// A message has a 16-bit length. This leaves room for its own fields, and for a fragment at each
/// end.
const LONGEST_MESSAGE: u32 = 65_535 - 96;
/// The default of `queue.depth`. One queue serves all of a node's peers.
const QUEUE_DEPTH: u32 = 256;
const NAMED: usize = 6;

/// The frames for each packet of the file's size. A batch's last packet may be a small one, and
/// still has a header.
fn frames_a_packet(flow: &Flow) -> Rational {
    match &flow.source.batch {
        Some(batch) => batch.ceil() / batch,
        None => Rational::ONE,
    }
}

/// So many packets, in so many frames.
#[derive(Default)]
struct Payload {
    packets: Rational,
    frames: Rational,
}

impl Payload {
    fn of_slices(plan: &Plan, hops: &[Hop]) -> Self {
        let mut payload = Self::default();
        for hop in hops {
            let Some(widths) = plan.path(hop.flow).widths() else {
                continue;
            };
            let width = &widths[hop.index];
            let frames = width * frames_a_packet(&plan.network().flows[hop.flow]);
            payload.packets += width;
            payload.frames += &frames;
        }
        payload
    }

    fn bytes_on_air(&self, timing: &Timing) -> Rational {
        &self.packets * &timing.packet_bytes + &self.frames * Rational::from(ETHERNET_HEADER)
    }

    fn message_bytes(&self, timing: &Timing) -> Rational {
        self.bytes_on_air(timing) + &self.frames * Rational::from(WRAPPING)
    }
}

/// For each active radio link, the bit/s at which a slot holds its capacity with the headers.
///
/// EMANE fills a slot from whatever waits, and loses a message that is too long whole. So a link of
/// a greater capacity gets only the rate of the longest message, if its slices fit in that.
pub fn data_rates(
    plan: &Plan,
    timing: &Timing,
    notes: &mut Vec<String>,
) -> Result<Vec<Rational>, ExportError> {
    let network = plan.network();
    let longest = Rational::from(LONGEST_MESSAGE);
    let mut rates = vec![Rational::ZERO; network.links.len()];
    let mut slowed = 0_usize;
    for (link, hops) in network.link_ids().zip(network.hops_by_link()) {
        if network.links[link].wired || plan.activations().of(link).is_empty() {
            continue;
        }
        let planned = Payload::of_slices(plan, &hops);
        let flows = hops.iter().map(|hop| &network.flows[hop.flow]);
        let one_packet = Payload {
            packets: Rational::ONE,
            frames: flows.map(frames_a_packet).max().unwrap_or(Rational::ONE),
        };
        let most_packets = &longest / one_packet.message_bytes(timing);
        if planned.message_bytes(timing) > longest {
            return Err(too_long(plan, link, &planned, &most_packets, timing));
        }
        let capacity = &network.links[link].capacity;
        slowed += usize::from(*capacity > most_packets);
        let full = capacity.min(&most_packets) * one_packet.bytes_on_air(timing);
        rates[link] = timing.data_rate(&full.max(planned.bytes_on_air(timing)).ceil());
    }
    notes.push(format!(
        "Each data rate sends the link's capacity in what `slotoverhead` leaves of a slot, with a \
         {ETHERNET_HEADER} B Ethernet header on each packet. Smaller packets than the file says \
         need more."
    ));
    if slowed > 0 {
        notes.push(format!(
            "EMANE loses a slot of over 65,535 B whole, so the data rate of {} is set below the \
             capacity. The slices still fit.",
            count(slowed, "link")
        ));
    }
    Ok(rates)
}

fn too_long(
    plan: &Plan,
    link: LinkId,
    planned: &Payload,
    most_packets: &Rational,
    timing: &Timing,
) -> ExportError {
    let most = most_packets.floor_to_digits(2).literal();
    ExportError::new(format!(
        "the plan sends {} packets over {} in one slot, which is {} B with their headers, and \
         EMANE loses a slot of over 65,535 B whole: plan with a `capacity` of at most {most} \
         packets a slot, or with a shorter `slot`",
        planned.packets.rounded(),
        plan.network().link_name(link),
        planned.message_bytes(timing).ceil(),
    ))
}

/// Names the nodes whose flows' buffers add up to more than EMANE's queue.
pub fn queue_warning(plan: &Plan) -> Option<String> {
    let network = plan.network();
    let mut frames = vec![Rational::ZERO; network.nodes.len()];
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let buffers = plan.buffers(id).map_or(&[][..], |buffers| &buffers.by_hop);
        for (&link, buffer) in flow.route.iter().zip(buffers) {
            let link = &network.links[link];
            if !link.wired {
                // A part of a packet holds a place too.
                let waiting = (buffer * frames_a_packet(flow)).ceil();
                frames[link.from] = &frames[link.from] + waiting;
            }
        }
    }
    let mut short: Vec<_> = frames.iter().zip(&network.nodes).collect();
    short.retain(|(frames, _)| **frames > QUEUE_DEPTH.into());
    short.sort_by(|(one, _), (other, _)| other.cmp(one));
    let (most, _) = short.first()?;
    let names = short
        .iter()
        .map(|(frames, node)| format!("{} ({frames})", node.name));
    let mend = if **most > u32::from(u16::MAX).into() {
        "and `queue.depth` cannot be so great: plan with shorter deadlines".into()
    } else {
        format!("so set the radio model's `queue.depth` to at least {most}")
    };
    Some(format!(
        "EMANE's queue of {QUEUE_DEPTH} packets is too short at {}: {}. \
         It drops the oldest, {mend}.",
        count(short.len(), "node"),
        list(names, NAMED)
    ))
}
