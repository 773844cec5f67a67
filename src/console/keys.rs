//! The one key table. It drives dispatch, the hint bar and the help, and a test holds the manual to
//! it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use self::Action::*;
use super::state::{Motion, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Show(View),
    NextPane,
    PreviousPane,
    Zoom,
    Move(Motion),
    NextFlow,
    PreviousFlow,
    Open,
    Back,
    Filter,
    Sort,
    Reverse,
    Raise,
    Lower,
    Loosen,
    Tighten,
    TypeRate,
    TypeDeadline,
    Switch,
    AddFlow,
    Undo,
    Redo,
    NextMethod,
    Pin,
    Afresh,
    Exact,
    Headroom,
    WritePlan,
    Export,
    Pause,
    Step,
    StepBack,
    Faster,
    Slower,
    Restart,
    Worst,
    Closer,
    Farther,
    Fit,
    Type,
    TypeAtLine,
    StopTyping,
    Search,
    NextMatch,
    PreviousMatch,
    NextError,
    Copy,
    Cut,
    Paste,
    Save,
    SaveAs,
    Help,
    Redraw,
    Suspend,
    Quit,
}

/// A circumstance in which a key works, or is worth a hint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    /// Keys are commands.
    Browsing,
    /// Keys are text.
    Typing,
    /// The text has the focus, and keys are commands.
    Reading,
    Overview,
    Map,
    Flow,
    Link,
    Table,
    WayOut,
    Playing,
    Paused,
    Queues,
    Comparing,
    Unsaved,
    Invalid,
}

pub struct Binding {
    pub keys: &'static [(&'static str, Action)],
    pub works: When,
    pub help: &'static str,
    pub hints: &'static [(When, &'static str)],
}

const fn key(keys: &'static [(&'static str, Action)], help: &'static str) -> Binding {
    Binding {
        keys,
        works: When::Browsing,
        help,
        hints: &[],
    }
}

impl Binding {
    const fn works(self, works: When) -> Self {
        Self { works, ..self }
    }

    const fn hint(self, hints: &'static [(When, &'static str)]) -> Self {
        Self { hints, ..self }
    }

    /// Each key, for the help and the manual.
    pub fn label(&self) -> String {
        match self.keys {
            [("1", _), .., (last, _)] => format!("1-{last}"),
            keys => keys
                .iter()
                .map(|&(name, _)| name)
                .collect::<Vec<_>>()
                .join(" "),
        }
    }

    /// The first key of each action, for the hint bar.
    pub fn short_label(&self) -> String {
        let mut keys = self.keys.to_vec();
        keys.dedup_by_key(|(_, action)| *action);
        keys.iter()
            .map(|(name, _)| name.replace("Ctrl-", "^"))
            .collect::<Vec<_>>()
            .join("/")
    }
}

const VIEWS: &[(&str, Action)] = &[
    ("1", Show(View::Overview)),
    ("2", Show(View::Schedule)),
    ("3", Show(View::Links)),
    ("4", Show(View::Flows)),
    ("5", Show(View::Queues)),
    ("6", Show(View::Bounds)),
    ("7", Show(View::Map)),
    ("8", Show(View::Edit)),
];

/// Sections, each with its keys.
#[rustfmt::skip]
pub const TABLE: &[(&str, &[Binding])] = &[
    ("Moving about", &[
        key(VIEWS, "Switch the view"),
        key(&[("Tab", NextPane), ("Shift-Tab", PreviousPane)], "Move the focus to the next or previous pane"),
        key(&[("z", Zoom)], "Zoom the pane, and back"),
        key(&[("Up", Move(Motion::Up)), ("k", Move(Motion::Up)), ("Down", Move(Motion::Down)), ("j", Move(Motion::Down))], "Choose a row, scroll or pan"),
        key(&[("Left", Move(Motion::Left)), ("h", Move(Motion::Left)), ("Right", Move(Motion::Right)), ("l", Move(Motion::Right))], "Scroll or pan sideways"),
        key(&[("PgUp", Move(Motion::PageUp)), ("PgDn", Move(Motion::PageDown))], "Move by a page"),
        key(&[("Home", Move(Motion::First)), ("g", Move(Motion::First)), ("End", Move(Motion::Last)), ("G", Move(Motion::Last))], "Go to the first or last row"),
        key(&[("n", NextFlow), ("N", PreviousFlow)], "Choose the next or previous flow").hint(&[(When::Map, "flow"), (When::Queues, "flow")]),
        key(&[("Enter", Open)], "Show a flow's worst packet or a link's slices; apply a way out").hint(&[(When::WayOut, "apply"), (When::Table, "details")]),
        key(&[("/", Filter)], "Filter flows or links, by name or node").hint(&[(When::Table, "filter")]),
        key(&[("s", Sort), ("S", Reverse)], "Sort by the next column, or reverse").hint(&[(When::Table, "sort")]),
        key(&[("Esc", Back)], "Leave the zoom, the details, the filter or the comparison").hint(&[(When::Comparing, "back")]),
    ]),
    ("What if", &[
        key(&[("+", Raise), ("=", Raise), ("-", Lower)], "Raise or lower the flow's rate or the link's capacity").hint(&[(When::Flow, "rate"), (When::Link, "capacity")]),
        key(&[("[", Tighten), ("]", Loosen)], "Shorten or lengthen the flow's deadline").hint(&[(When::Flow, "deadline")]),
        key(&[("r", TypeRate), ("d", TypeDeadline)], "Type the rate or capacity, or the deadline"),
        key(&[("x", Switch)], "Switch the flow or link off or on").hint(&[(When::Flow, "off/on"), (When::Link, "off/on")]),
        key(&[("a", AddFlow)], "Add a flow"),
        key(&[("u", Undo), ("U", Redo)], "Undo or redo").hint(&[(When::Unsaved, "undo")]),
        key(&[("p", Pin)], "Pin the plan shown as the baseline for changes, or unpin it").hint(&[(When::Comparing, "pin")]),
    ]),
    ("Plans", &[
        key(&[("m", NextMethod)], "Show the default plan, PTSS or the file's own schedule").hint(&[(When::Overview, "method"), (When::Browsing, "method")]),
        key(&[("c", Show(View::Compare))], "Compare them side by side").hint(&[(When::Browsing, "compare")]),
        key(&[("R", Afresh)], "Plan afresh, without keeping to the last plan"),
        key(&[("X", Exact)], "Run the exact solver").hint(&[(When::Comparing, "exact")]),
        key(&[("H", Headroom)], "Find the headroom of the network and the flow"),
        key(&[("W", WritePlan)], "Write the plan shown into the text"),
        key(&[("E", Export)], "Export the plan shown"),
        key(&[("y", Copy)], "Copy what the pane is about to the clipboard"),
    ]),
    ("Playing", &[
        key(&[("Space", Pause)], "Pause or play").hint(&[(When::Paused, "play"), (When::Playing, "pause")]),
        key(&[(",", StepBack), (".", Step)], "Step one slot back or on").hint(&[(When::Queues, "step")]),
        key(&[("<", Slower), (">", Faster)], "Play slower or faster").hint(&[(When::Queues, "speed")]),
        key(&[("w", Worst)], "Jump to the flow's worst moment").hint(&[(When::Queues, "worst")]),
        key(&[("0", Restart)], "Restart from empty queues").hint(&[(When::Queues, "restart")]),
    ]),
    ("Map", &[
        key(&[("i", Closer), ("o", Farther)], "Zoom in or out").works(When::Map).hint(&[(When::Map, "zoom")]),
        key(&[("f", Fit)], "Fit the flow's route, then the whole network").works(When::Map).hint(&[(When::Map, "fit")]),
    ]),
    ("Text", &[
        key(&[("e", Type)], "Type in the text").hint(&[(When::Reading, "type"), (When::Invalid, "edit"), (When::Overview, "edit"), (When::Browsing, "edit")]),
        key(&[("L", TypeAtLine)], "Type at the line of the flow or link"),
        key(&[("Esc", StopTyping)], "Stop typing").works(When::Typing).hint(&[(When::Typing, "stop typing")]),
        key(&[("Ctrl-S", Save)], "Save").works(When::Always).hint(&[(When::Unsaved, "save"), (When::Typing, "save")]),
        key(&[("Ctrl-O", SaveAs)], "Save under another name").works(When::Always),
        key(&[("Ctrl-N", NextError), ("F8", NextError)], "Go to the next error").works(When::Always).hint(&[(When::Invalid, "next error")]),
        key(&[("Ctrl-U", Undo), ("Ctrl-R", Redo)], "Undo or redo, also while typing").works(When::Always).hint(&[(When::Typing, "undo/redo")]),
        key(&[("Ctrl-F", Search)], "Search the text").works(When::Always).hint(&[(When::Typing, "search")]),
        key(&[("Ctrl-G", NextMatch), ("F3", NextMatch)], "Go to the next match").works(When::Always),
        key(&[("/", Search)], "In the Edit view: search").works(When::Reading).hint(&[(When::Reading, "search")]),
        key(&[("n", NextMatch), ("N", PreviousMatch)], "In the Edit view: next or previous match").works(When::Reading),
        key(&[("Ctrl-C", Copy), ("Ctrl-X", Cut), ("Ctrl-V", Paste)], "Copy, cut or paste what Shift and the arrows select").works(When::Typing),
    ]),
    ("Console", &[
        key(&[("?", Help), ("F1", Help)], "Show the keys"),
        key(&[("Ctrl-L", Redraw)], "Draw the screen again").works(When::Always),
        key(&[("Ctrl-Z", Suspend)], "Suspend to the shell").works(When::Always),
        key(&[("q", Quit), ("Ctrl-C", Quit), ("Ctrl-Q", Quit)], "Quit; asks first if there are unsaved edits").works(When::Always),
    ]),
];

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    TABLE.iter().flat_map(|(_, bindings)| *bindings)
}

/// What a key does. Earlier circumstances win.
pub fn action(name: &str, circumstances: &[When]) -> Option<Action> {
    let in_force = circumstances
        .iter()
        .flat_map(|&when| bindings().filter(move |binding| binding.works == when));
    in_force
        .flat_map(|binding| binding.keys)
        .find(|(key, _)| *key == name)
        .map(|&(_, action)| action)
}

/// The first key of an action, for a sentence.
pub fn key_for(action: Action) -> &'static str {
    bindings()
        .flat_map(|binding| binding.keys)
        .find(|(_, bound)| *bound == action)
        .map_or("", |(name, _)| name)
}

/// The character that a key types. AltGr comes as Ctrl and Alt together.
pub fn typed(key: KeyEvent) -> Option<char> {
    let is_command =
        key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT);
    if let (KeyCode::Char(character), false) = (key.code, is_command) {
        Some(character)
    } else {
        None
    }
}

/// A key as the table names it.
pub fn name(key: KeyEvent) -> String {
    match (key.code, typed(key)) {
        (_, Some(' ')) => "Space".into(),
        (_, Some(character)) => character.into(),
        (KeyCode::Char(letter), _) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            format!("Ctrl-{}", letter.to_ascii_uppercase())
        }
        (KeyCode::F(number), _) => format!("F{number}"),
        (KeyCode::BackTab, _) => "Shift-Tab".into(),
        (KeyCode::PageUp, _) => "PgUp".into(),
        (KeyCode::PageDown, _) => "PgDn".into(),
        (other, _) => format!("{other:?}"),
    }
}
