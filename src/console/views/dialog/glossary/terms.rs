//! The terms that several panes have.

/// A word or a mark, and its meaning.
pub type Term = (&'static str, &'static str);

/// What a pane shows, and its terms.
pub struct Glossary(pub &'static str, pub &'static [Term]);

pub const LINK: Term = (
    "a›b  •",
    "The link from a to b. The dot marks those of the chosen flow.",
);
pub const RISK: Term = (
    "▲  !",
    "No margin is left, or it is nearly full; it is late, or more than full.",
);
pub const FLUID: Term = (
    "?  <=",
    "Late if sent as whole packets; a safe bound in place of an exact figure.",
);
pub const TRAFFIC: Term = (
    "traffic",
    "`3 per 20 ms` is 3 packets in each period, and `+5` a burst on top.",
);
pub const WIDTHS: Term = (
    "widths",
    "The flow's slice at each hop: the packets that it may send each time the link is active.",
);
pub const GAP: Term = (
    "min  max",
    "The fewest and most slots from one of the link's turns to the next.",
);
pub const ALLOWED: Term = (
    "allowed",
    "The longest such gap that the deadlines of its flows permit.",
);
pub const STRIP: Term = (
    "■  ·  ▒",
    "The link is active; it is not; the slot is reserved.",
);
pub const PDR: Term = ("pdr", "The chance that one try over the link arrives.");
pub const CELL: Term = (
    "cell",
    "One link in one slot, which carries one try of one packet.",
);
pub const TAG: Term = (
    "tag",
    "A letter or digit that stands for a flow. The chosen flow's is underlined.",
);
pub const CROSSES: Term = (
    "crosses",
    "The share of the packets that get over the hop with its tries.",
);
pub const LATE: Term = ("!", "These packets missed the deadline.");
