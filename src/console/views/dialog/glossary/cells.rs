//! The panes that differ under cells.

use super::terms::{CELL, CROSSES, Glossary, LINK, PDR, TAG, TRAFFIC};

pub const SLOTS: Glossary = Glossary(
    "Who sends in each slot of the frame, and for which flow.",
    &[
        CELL,
        (
            "level #2",
            "The second try of the flow `level` at that hop.",
        ),
        ("reserved", "The slot is kept free, as for beacons."),
    ],
);

pub const LINKS_OF_CELLS: Glossary = Glossary(
    "Each link's quality, and its part of the frame.",
    &[
        LINK,
        PDR,
        CELL,
        ("max gap", "The most slots between two of its cells."),
        TAG,
    ],
);

pub const TRIES: Glossary = Glossary(
    "Each packet has a trip: cells of its own at each hop, one for each try.",
    &[
        (
            "delay",
            "The longest that a packet can take, if it needs every try.",
        ),
        (
            "arrives  needs",
            "The share that arrives if tries fail independently, and the share that is asked for.",
        ),
        (
            "tries  trips",
            "The tries at each hop, and the trips in a frame.",
        ),
        (
            "offset",
            "The slot in which the flow's packets come, if they keep to one.",
        ),
        TRAFFIC,
        ("▲  !", "No margin is left; it is late, or too few arrive."),
    ],
);

pub const PACKETS: Glossary = Glossary(
    "The chosen flow's packets on their trips, with losses drawn at random. It is a sample, and \
     the guarantee does not rest on it.",
    &[
        ("lost", "Every try at some hop failed."),
        ("retries", "Tries after a first that failed."),
        (
            "slowest  at worst",
            "The longest delay so far, and the longest that the plan allows.",
        ),
    ],
);

pub const TRIES_AT_HOPS: Glossary = Glossary(
    "What the chosen flow's packets do at each hop, slot by slot. The pane's foot names the \
     marks.",
    &[
        ("dropped", "The last try failed too."),
        (
            "cell not needed",
            "An earlier try arrived, or no packet came.",
        ),
    ],
);

pub const GRID_OF_CELLS: Glossary = Glossary(
    "The frame is the cycle of slots that repeats for ever. Each row is a link, and each column a \
     slot.",
    &[LINK, CELL, TAG, ("▒", "The slot is reserved.")],
);

pub const RADIOS: Glossary = Glossary(
    "What the plan costs each radio.",
    &[
        (
            "sends  hears",
            "Its cells in a frame, as the sender and as the receiver.",
        ),
        (
            "duty cycle",
            "The share of the slots in which it may have to be awake.",
        ),
    ],
);

pub const CELLS_OF_LINK: Glossary = Glossary(
    "The flows that cross the chosen link, and the slots of their cells.",
    &[
        ("hop", "The link's place on the flow's route."),
        TAG,
        ("tries", "The cells that each packet has here."),
        CROSSES,
    ],
);

pub const TRIP: Glossary = Glossary(
    "The chosen flow's slowest packet, which comes at the worst moment and needs every try.",
    &[
        PDR,
        CROSSES,
        ("last try in", "The slot in which it gets across."),
    ],
);

pub const LIMITS: Glossary = Glossary(
    "What the chosen flow's route allows, whatever the schedule. The paper's bounds are about \
     slices.",
    &[
        (
            "reliability",
            "The share of the packets that arrive, if tries fail independently.",
        ),
        ("tries", "Each takes a cell and a slot of the deadline."),
    ],
);

pub const WHAT_TRIES_BUY: Glossary = Glossary(
    "The share of the packets that cross each hop, for each number of tries.",
    &[("•", "The tries that the plan gives the hop.")],
);
