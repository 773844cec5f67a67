//! The panes that are the same under slices and cells.

use super::terms::{Glossary, LATE, RISK, STRIP};

pub const VERDICT: Glossary = Glossary(
    "Whether the text as it is now has a plan and, if not, why and what would help.",
    &[
        (
            "guaranteed",
            "An exact check found every flow in time, whatever it sends within its limits.",
        ),
        ("impossible", "It is proved that no plan exists."),
        ("not found", "The search found no plan, but one may exist."),
        (
            "violated",
            "The schedule shown breaks a rule or misses a deadline.",
        ),
        ("ways out", "Changes that each lead to a guaranteed plan."),
    ],
);

pub const PLANNED_DELAYS: Glossary = Glossary(
    "How long random packets of the chosen flow took, served as planned. It is a sample, and the \
     guarantee does not rest on it.",
    &[("bars", "The share of the packets with each delay."), LATE],
);

pub const SHARED_DELAYS: Glossary = Glossary(
    "How long random packets of the chosen flow took where all flows share each link's queue. \
     Nothing is guaranteed there.",
    &[("bars", "The share of the packets with each delay."), LATE],
);

pub const MAP: Glossary = Glossary(
    "The nodes and their links. A link's colour and figure give the share of the slots that its \
     load needs. Idle links are dotted.",
    &[
        ("•  ●", "The chosen flow's route, and its nodes."),
        ("■  ◆", "The chosen node, and the bottleneck."),
        ("→", "The link sends in the playing slot."),
        ("=", "A cable."),
        (
            "×  X",
            "A link that is down or off, and a node that is down.",
        ),
    ],
);

pub const NODES: Glossary = Glossary(
    "What each node's radio has to do.",
    &[
        ("flows", "Those that start at it, end at it or cross it."),
        (
            "load",
            "The share of the slots that its links' traffic needs.",
        ),
        RISK,
    ],
);

pub const TIMETABLE: Glossary = Glossary(
    "The slots in which the chosen node sends to each neighbour, or hears from it.",
    &[
        (
            "load",
            "The share of the slots that the link's traffic needs.",
        ),
        STRIP,
        ("letters", "Under cells, the tag of each cell's flow."),
    ],
);

pub const FAILURES: Glossary = Glossary(
    "What the loss of each single node or link would do, with nothing else down. Applying one \
     changes no text.",
    &[
        ("cut off", "Flows that have no path left."),
        ("rerouted", "Flows that take another path."),
        (
            "the rest",
            "The verdict on the flows that still have a path.",
        ),
        (
            "to drop",
            "Flows to give up so that the others are guaranteed.",
        ),
        ("slots changed", "Slots that the radios must be sent again."),
        ("×", "It is down now."),
    ],
);

pub const TEXT: Glossary = Glossary(
    "The network file. It is planned again as you type, and written only when you save.",
    &[
        ("!", "The line has an error, which is underlined."),
        (
            "faint letters",
            "The rest of a node's name, which Tab types.",
        ),
    ],
);

pub const COMPARISON: Glossary = Glossary(
    "The plans of each method side by side: in sum, and flow by flow.",
    &[
        ("frame", "The slots in the cycle."),
        (
            "total slices",
            "All widths added up. No plan on these routes is under the `lower bound`.",
        ),
        (
            "cells a slot",
            "Under cells, the tries that an average slot holds.",
        ),
        (
            "least margin",
            "The least that any flow's worst delay is under its deadline.",
        ),
        ("pinned", "The result that was pinned as the baseline."),
    ],
);
