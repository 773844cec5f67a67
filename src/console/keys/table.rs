//! The one key table. It drives dispatch, the hint bar, the palette and the help, and a test holds
//! the manual to it.

use super::action::Action::{self, *};
use super::action::When;
use super::binding::{Binding, bind};
use crate::console::panes::{Motion, View};

const VIEWS: &[(&str, Action)] = &[
    ("1", Show(View::Overview)),
    ("2", Show(View::Schedule)),
    ("3", Show(View::Links)),
    ("4", Show(View::Flows)),
    ("5", Show(View::Queues)),
    ("6", Show(View::Bounds)),
    ("7", Show(View::Map)),
    ("8", Show(View::Edit)),
    ("9", Show(View::Failures)),
];

/// A title, and its keys.
pub type Section = (&'static str, &'static [Binding]);

/// The keys before the user's settings.
pub const TABLE: &[Section] = &[
    ("Moving about", MOVING),
    ("What if", WHAT_IF),
    ("Plans", PLANS),
    ("Playing", PLAYING),
    ("Map", MAP),
    ("Text", TEXT),
    ("Console", CONSOLE),
];

pub fn usual_bindings() -> impl Iterator<Item = &'static Binding> {
    TABLE.iter().flat_map(|(_, bindings)| *bindings)
}

/// The usual rows that have the action.
pub fn homes(action: Action) -> impl Iterator<Item = &'static Binding> {
    usual_bindings().filter(move |binding| binding.keys.iter().any(|key| key.1 == action))
}

const MOVING: &[Binding] = &[
    bind("Switch the view", VIEWS),
    bind(
        "Move the focus to the next or previous pane",
        &[("Tab", NextPane), ("Shift-Tab", PreviousPane)],
    ),
    bind("Zoom the pane, and back", &[("z", Zoom)]),
    bind(
        "Choose a row, scroll or pan",
        &[
            ("Up", Move(Motion::Up)),
            ("k", Move(Motion::Up)),
            ("Down", Move(Motion::Down)),
            ("j", Move(Motion::Down)),
        ],
    ),
    bind(
        "Scroll or pan sideways",
        &[
            ("Left", Move(Motion::Left)),
            ("h", Move(Motion::Left)),
            ("Right", Move(Motion::Right)),
            ("l", Move(Motion::Right)),
        ],
    ),
    bind(
        "Move by a page",
        &[
            ("PgUp", Move(Motion::PageUp)),
            ("PgDn", Move(Motion::PageDown)),
        ],
    ),
    bind(
        "Go to the first or last row",
        &[
            ("Home", Move(Motion::First)),
            ("g", Move(Motion::First)),
            ("End", Move(Motion::Last)),
            ("G", Move(Motion::Last)),
        ],
    ),
    bind(
        "Choose the next or previous flow",
        &[("n", NextFlow), ("N", PreviousFlow)],
    )
    .hint(&[
        (When::Map, "flow"),
        (When::Queues, "flow"),
        (When::Delays, "flow"),
    ]),
    bind(
        "Show a row's details; apply a way out or a failure",
        &[("Enter", Open)],
    )
    .hint(&[
        (When::WayOut, "apply"),
        (When::Failures, "apply"),
        (When::Table, "details"),
    ]),
    bind("Filter the table, by name or node", &[("/", Filter)]).hint(&[(When::Table, "filter")]),
    bind(
        "Sort by the next column, or reverse",
        &[("s", Sort), ("S", Reverse)],
    )
    .hint(&[(When::Table, "sort")]),
    bind(
        "Leave the zoom, the details, the filter or the comparison",
        &[("Esc", Back)],
    )
    .hint(&[(When::Comparing, "back"), (When::Delays, "back")]),
];

const WHAT_IF: &[Binding] = &[
    bind(
        "Raise or lower the flow's rate, or the link's capacity or pdr",
        &[("+", Raise), ("=", Raise), ("-", Lower)],
    )
    .hint(&[
        (When::Flow, "rate"),
        (When::Link, "capacity"),
        (When::FlowOfCells, "rate"),
        (When::LinkOfCells, "pdr"),
    ]),
    bind(
        "Shorten or lengthen the flow's deadline",
        &[("[", Tighten), ("]", Loosen)],
    )
    .hint(&[(When::Flow, "deadline")]),
    bind(
        "Type the rate, capacity or pdr, or the deadline",
        &[("r", TypeRate), ("d", TypeDeadline)],
    ),
    bind(
        "Under cells: lower or raise the flow's reliability",
        &[("{", LessReliable), ("}", MoreReliable)],
    )
    .hint(&[(When::FlowOfCells, "reliability")]),
    bind(
        "Under cells: type the flow's reliability",
        &[("%", TypeReliability)],
    ),
    bind(
        "Fail or restore the link or node; switch the flow off or on",
        &[("x", Switch)],
    )
    .hint(&[
        (When::Failures, "add/restore"),
        (When::Node, "fail/restore"),
        (When::Flow, "off/on"),
        (When::Link, "fail/restore"),
    ]),
    bind("Bring back all that has failed", &[("b", RestoreAll)])
        .hint(&[(When::Failed, "restore all")]),
    bind("Write the failures into the text", &[("F", WriteFailures)]),
    bind(
        "Move the flow to another route, and pin or free it",
        &[("t", Reroute)],
    )
    .hint(&[(When::Flow, "route")]),
    bind("Add a flow", &[("a", AddFlow)]).hint(&[(When::Overview, "add"), (When::Browsing, "add")]),
    bind("Add a link", &[("A", AddLink)])
        .hint(&[(When::Link, "add link"), (When::Node, "add link")]),
    bind("Add a node", &[("O", AddNode)]).hint(&[(When::Node, "add node")]),
    bind(
        "Give a period to each fluid that would be late as packets",
        &[("P", AsPackets)],
    )
    .hint(&[(When::LateAsPackets, "as packets")]),
    bind("Undo or redo", &[("u", Undo), ("U", Redo)]).hint(&[(When::Unsaved, "undo")]),
    bind(
        "Pin the plan shown as the baseline for changes, or unpin it",
        &[("p", Pin)],
    )
    .hint(&[(When::Comparing, "pin")]),
];

const PLANS: &[Binding] = &[
    bind(
        "Show the default plan, PTSS or the file's own schedule",
        &[("m", NextMethod)],
    )
    .hint(&[(When::Browsing, "method")]),
    bind("Compare them side by side", &[("c", Show(View::Compare))])
        .hint(&[(When::Browsing, "compare")]),
    bind(
        "Plan afresh, without keeping to the last plan",
        &[("R", Afresh)],
    )
    .hint(&[(When::BetterPlan, "fresh plan")]),
    bind("Run the exact solver", &[("X", Exact)]).hint(&[(When::Comparing, "exact")]),
    bind(
        "Find the headroom of the network and the flow",
        &[("H", Headroom)],
    )
    .hint(&[(When::Overview, "headroom"), (When::Browsing, "headroom")]),
    bind("Write the plan shown into the text", &[("W", WritePlan)]),
    bind("Export the plan shown", &[("E", Export)])
        .hint(&[(When::Overview, "export"), (When::Browsing, "export")]),
    bind(
        "Copy what the pane is about to the clipboard",
        &[("y", Copy)],
    ),
];

const PLAYING: &[Binding] = &[
    bind("Pause or play", &[("Space", Pause)])
        .hint(&[(When::Paused, "play"), (When::Playing, "pause")]),
    bind("Step one slot back or on", &[(",", StepBack), (".", Step)])
        .hint(&[(When::Queues, "step")]),
    bind("Play slower or faster", &[("<", Slower), (">", Faster)]).hint(&[(When::Queues, "speed")]),
    bind("Jump to the flow's worst moment", &[("w", Worst)]).hint(&[(When::Queues, "worst")]),
    bind("Restart from empty queues", &[("0", Restart)]).hint(&[(When::Queues, "restart")]),
    bind(
        "Simulate random packets, and show the flow's delays",
        &[("D", Simulate)],
    )
    .hint(&[(When::Queues, "simulate")]),
];

const MAP: &[Binding] = &[
    bind(
        "Show only the chosen route or node, or the whole network",
        &[("v", MapScope)],
    )
    .works(When::Map)
    .hint(&[(When::Map, "all/chosen")]),
    bind(
        "Choose the next or previous node",
        &[("J", NextNode), ("K", PreviousNode)],
    )
    .works(When::Map)
    .hint(&[(When::Map, "node")]),
    bind("Zoom in or out", &[("i", Closer), ("o", Farther)])
        .works(When::Map)
        .hint(&[(When::Map, "zoom")]),
    bind(
        "Fit the flow's route, then the whole network",
        &[("f", Fit)],
    )
    .works(When::Map)
    .hint(&[(When::Map, "fit")]),
];

const TEXT: &[Binding] = &[
    bind("Type in the text", &[("e", Type)]).hint(&[
        (When::Reading, "type"),
        (When::Invalid, "edit"),
        (When::Browsing, "edit"),
    ]),
    bind("Type at the line of the flow or link", &[("L", TypeAtLine)]),
    bind("Stop typing", &[("Esc", StopTyping)])
        .works(When::Typing)
        .hint(&[(When::Typing, "stop typing")]),
    bind("Save", &[("Ctrl-S", Save)])
        .works(When::Always)
        .hint(&[(When::Unsaved, "save"), (When::Typing, "save")]),
    bind("Save under another name", &[("Ctrl-O", SaveAs)]).works(When::Always),
    bind(
        "Import another tool's topology in place of the text",
        &[("I", Import)],
    ),
    bind(
        "Go to the next error",
        &[("Ctrl-N", NextError), ("F8", NextError)],
    )
    .works(When::Always)
    .hint(&[(When::Invalid, "next error")]),
    bind(
        "Undo or redo, also while typing",
        &[("Ctrl-U", Undo), ("Ctrl-R", Redo)],
    )
    .works(When::Always)
    .hint(&[(When::Typing, "undo/redo")]),
    bind("Search the text", &[("Ctrl-F", Search)])
        .works(When::Always)
        .hint(&[(When::Typing, "search")]),
    bind(
        "Go to the next match",
        &[("Ctrl-G", NextMatch), ("F3", NextMatch)],
    )
    .works(When::Always),
    bind("In the Edit view: search", &[("/", Search)])
        .works(When::Reading)
        .hint(&[(When::Reading, "search")]),
    bind(
        "In the Edit view: next or previous match",
        &[("n", NextMatch), ("N", PreviousMatch)],
    )
    .works(When::Reading),
    bind(
        "Copy, cut or paste what Shift and the arrows select",
        &[("Ctrl-C", Copy), ("Ctrl-X", Cut), ("Ctrl-V", Paste)],
    )
    .works(When::Typing),
];

const CONSOLE: &[Binding] = &[
    bind("Find an action by name", &[(":", Palette)]),
    bind(
        "Explain the pane, and show the keys",
        &[("?", Help), ("F1", Help)],
    ),
    bind("Draw the screen again", &[("Ctrl-L", Redraw)]).works(When::Always),
    bind("Suspend to the shell", &[("Ctrl-Z", Suspend)]).works(When::Always),
    bind(
        "Quit; asks first if there are unsaved edits",
        &[("q", Quit), ("Ctrl-C", Quit), ("Ctrl-Q", Quit)],
    )
    .works(When::Always),
];
