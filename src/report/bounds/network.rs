//! The wording for the network as a whole.

use super::numbers::number;
use super::section::Section;
use crate::bounds::RateLimit;
use crate::model::{FrameLimit, Network};
use crate::report::traffic::{ABOUT_A_FLUID, is_all_fluid};

/// The network as a whole, from its [`rate_scale_limit`](crate::bounds::rate_scale_limit).
pub fn network(network: &Network, limit: Option<&RateLimit>) -> Section {
    const LABEL: &str = "rates can be scaled by";
    let mut section = Section::new(format!("The network, under {}", network.interference));
    let Some(limit) = limit else {
        section.add(LABEL, "any factor: there are no flows", "λ*");
        return section;
    };
    let upper = number(&limit.upper);
    let scale = if limit.is_exact() {
        format!("up to {upper}")
    } else {
        let reached = number(&limit.reached);
        format!("{reached} for certain, and by no more than {upper}")
    };
    section.add(LABEL, scale + ", deadlines aside", "λ*");
    if network.has_free_routes() {
        section.add("routes", "any that the file allows", "");
    }
    section.add("bottleneck", &limit.bottleneck.message, "");
    note_what_is_left_out(&mut section, network);
    if !is_all_fluid(network) {
        section.add("the paper's bounds are", ABOUT_A_FLUID, "");
    }
    section
}

/// The paper's bounds know of no limit on the frame or on channels, and of no reserved slots.
/// Says so, if the file has one.
pub(super) fn note_what_is_left_out(section: &mut Section, network: &Network) {
    let limits = match (network.frame, network.channels) {
        (FrameLimit::Any, None) => None,
        (FrameLimit::Any, Some(_)) => Some("limit on channels"),
        (_, None) => Some("limit on the frame"),
        (_, Some(_)) => Some("limits on the frame and on channels"),
    };
    let reserved = (!network.reserved_slots.is_empty()).then_some("reserved slots");
    for what in limits.into_iter().chain(reserved) {
        let note = format!("the file's {what}, under which less may be possible");
        section.add("left out", note, "");
    }
}
