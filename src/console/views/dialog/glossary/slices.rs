//! The panes under slices.

use super::terms::{ALLOWED, FLUID, GAP, Glossary, LINK, RISK, STRIP, TRAFFIC, WIDTHS};

pub const MATCHINGS: Glossary = Glossary(
    "The groups of links that send together. They are those of PTSS, the paper's method, where it \
     has a plan, and otherwise those of the plan in use.",
    &[
        (
            "matching",
            "Links that do not disturb each other, and so share a slot.",
        ),
        (
            "(a›b | b›c)",
            "A super-link, whose members take turns. A matching with some is a super-matching.",
        ),
        (
            "k",
            "PTSS gives the matching a turn at least every k slots.",
        ),
        (
            "rate  slots",
            "Its share of the slots, or their number in a frame.",
        ),
    ],
);

pub const GAPS: Glossary = Glossary(
    "How long each link waits between its turns: its inter-scheduling times. Without a plan, each \
     link's load against its capacity.",
    &[LINK, GAP, ALLOWED, STRIP],
);

pub const SLICES: Glossary = Glossary(
    "A slice is the part of a link's capacity that is kept for one flow, so that no other can \
     delay it.",
    &[
        (
            "delay",
            "The worst delay and the deadline, in slots. Brackets hold the last change.",
        ),
        TRAFFIC,
        WIDTHS,
        (
            "link use",
            "The reserved share of the fullest link on the route.",
        ),
        RISK,
        FLUID,
    ],
);

pub const QUEUES: Glossary = Glossary(
    "The chosen flow's waiting packets, summed over its hops, as it sends all that it may. Played \
     slots are bright.",
    &[
        (
            "now  peak",
            "The packets that wait in the playing slot, and the most that ever do.",
        ),
        (
            "rate × deadline",
            "A steady stream is in time while its queues stay under this line.",
        ),
        (
            "oldest packet",
            "How long it has been on its way, against the deadline.",
        ),
    ],
);

pub const HOPS: Glossary = Glossary(
    "The chosen flow's queue before each link of its route, slot by slot.",
    &[
        ("•", "The link sends in the playing slot."),
        ("figure", "The packets that wait there now."),
    ],
);

pub const GRID: Glossary = Glossary(
    "The frame is the cycle of slots that repeats for ever. Each row is a link, and each column a \
     slot.",
    &[LINK, STRIP, ("█  │", "The playing slot.")],
);

pub const STAGES: Glossary = Glossary(
    "How PTSS, the paper's method, builds its plan. Where it has none, the pane is about the plan \
     in use.",
    &[
        ("periods", "The longest gap that PTSS allows each link."),
        ("matchings", "Links that share their turns."),
        (
            "step-down",
            "Rounds the rates up so that they nest. It always can while their sum is within ln 2, \
             and never above 1.",
        ),
        (
            "ARSC",
            "Lays the matchings out in a cycle, each almost evenly spaced.",
        ),
    ],
);

pub const LINKS: Glossary = Glossary(
    "Each link's turns, and how its capacity is shared out.",
    &[
        LINK,
        GAP,
        ALLOWED,
        (
            "regular",
            "All its gaps are equal or, with `almost`, differ by one slot.",
        ),
        ("slots", "Its share of the frame."),
        (
            "best effort",
            "What is left for traffic without a guarantee.",
        ),
        (
            "slices",
            "Its flows' slices side by side, against its capacity.",
        ),
        RISK,
    ],
);

pub const SLICES_OF_LINK: Glossary = Glossary(
    "The flows that cross the chosen link.",
    &[
        ("hop", "The link's place on the flow's route."),
        TRAFFIC,
        (
            "slice",
            "The packets that the flow may send each time the link is active.",
        ),
    ],
);

pub const FLOWS: Glossary = Glossary(
    "Each flow's demand, and what the plan gives it. Brackets hold the last change.",
    &[
        TRAFFIC,
        (
            "delay",
            "The longest that any packet can take from end to end.",
        ),
        ("margin", "The deadline less that delay."),
        WIDTHS,
        RISK,
        FLUID,
    ],
);

pub const JOURNEY: Glossary = Glossary(
    "The chosen flow's slowest packet, hop by hop.",
    &[
        (
            "queued in",
            "The slot in which it joins the hop's queue. It leaves in `sent in`.",
        ),
        ("max gap", "The most slots between two turns of the link."),
        ("slice", "The packets that the flow may send in one turn."),
        ("buffer", "The most that ever waits at this hop."),
    ],
);

pub const BOUNDS: Glossary = Glossary(
    "Limits on the network, the chosen flow and the plan, from the paper's formulas.",
    &[
        ("[ ]", "Where the paper has the formula."),
        (
            "alone",
            "With the flow's route to itself. Other flows can only make it worse.",
        ),
        (
            "lambda  phi",
            "A flow's rate, and the interference distance in hops.",
        ),
    ],
);

pub const REGION: Glossary = Glossary(
    "The rates and deadlines that the chosen flow could have as a steady stream, alone on its \
     route. Rates run across, and deadlines up.",
    &[
        (
            "◆",
            "What the flow asks. An arrow at the edge points to it.",
        ),
        (
            "▒  ·",
            "Some schedule meets these; it is not known whether any does.",
        ),
        (
            "●",
            "A schedule that no other found beats in both rate and deadline.",
        ),
    ],
);
