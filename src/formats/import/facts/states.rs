//! Whether a link or node works, in the words that sources have for that.

use crate::config::shortened;
use crate::formats::import::words::{is_false, is_one_of, is_true};

// In lower case, and without anything between their words.
const WORKING_WORDS: &str = "up ok good active enabled online working operational operating \
    running live alive connected established installed deployed inservice inuse production \
    current existing built reachable available healthy normal stable valid sym symmetric \
    symmetrical bidirectional twoway full mpr linkup";
const DEAD_WORDS: &str = "down dead offline infinite lost failed broken disconnected \
    unreachable linkdown lowerlayerdown";
const OFF_WORDS: &str = "planned planning proposed potential future pending projected \
    underconstruction construction testing test maintenance decommissioned decommissioning \
    retired removed abandoned cancelled canceled disabled inactive shutdown admindown poweredoff \
    standby backup dormant blocked suspended outofservice";
const ONE_WAY_WORDS: &str = "asym asymmetric asymmetrical heard oneway unidirectional";

/// From the worst to the best. A link in a state before `Faint` is dropped, and one in any other
/// but `Working` is written with `enabled: false`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Dead,
    /// Far below the weakest usable signal.
    OutOfRange,
    /// Below the user's least quality.
    Poor,
    /// Too weak to use, but strong enough to interfere.
    Faint,
    HeardOneWay,
    /// Planned or switched off.
    Off,
    /// The source has a word for it that is not known here.
    Unknown,
    #[default]
    Working,
}

impl State {
    pub fn of_word(value: &str) -> Self {
        if is_true(value) {
            return Self::Working;
        }
        if is_false(value) {
            return Self::Off;
        }
        let word: String = value.chars().filter(|c| c.is_alphanumeric()).collect();
        for (words, state) in [
            (WORKING_WORDS, Self::Working),
            (DEAD_WORDS, Self::Dead),
            (OFF_WORDS, Self::Off),
            (ONE_WAY_WORDS, Self::HeardOneWay),
        ] {
            if words
                .split(' ')
                .any(|known| word.eq_ignore_ascii_case(known))
            {
                return state;
            }
        }
        Self::Unknown
    }

    pub fn is_dropped(self) -> bool {
        self < Self::Faint
    }
}

/// An attribute that gives a state, by a word or by yes and no.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    name: &'static str,
    if_true: State,
    if_false: State,
}

/// The names of switches, and what their yes and their no mean.
const SWITCHES: [(&str, State, State); 6] = [
    (
        "status state operstatus operstate adminstatus adminstate enabled enable active usable \
         inuse installed",
        State::Working,
        State::Off,
    ),
    (
        "disabled inactive planned proposed shutdown blocked",
        State::Off,
        State::Working,
    ),
    (
        "up online alive connected reachable working operational available",
        State::Working,
        State::Dead,
    ),
    (
        "down offline dead failed broken",
        State::Dead,
        State::Working,
    ),
    (
        "symmetric symmetrical sym bidirectional bidirect twoway",
        State::Working,
        State::HeardOneWay,
    ),
    (
        "asymmetric asym unidirectional oneway",
        State::HeardOneWay,
        State::Working,
    ),
];

impl Switch {
    pub const STATUS: Self = Self {
        name: "status",
        if_true: State::Working,
        if_false: State::Off,
    };

    /// `name` is in lower case, with nothing between its words.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("is").unwrap_or(name);
        for (names, if_true, if_false) in SWITCHES {
            if let Some(name) = names.split(' ').find(|&known| known == name) {
                return Some(Self {
                    name,
                    if_true,
                    if_false,
                });
            }
        }
        None
    }

    /// Its name is no state itself, as `down` and `active` are.
    pub fn is_only_a_name(self) -> bool {
        is_one_of(self.name, &["status", "state"])
    }
}

/// What the attributes of one link or node say against it. An attribute that is given again
/// replaces what it said, since the first may have been a default.
#[derive(Clone, Debug, Default)]
pub struct States {
    faults: Vec<Fault>,
}

#[derive(Clone, Debug)]
struct Fault {
    attribute: &'static str,
    state: State,
    /// Only of an unknown state.
    word: Option<String>,
}

impl States {
    pub fn learn(&mut self, switch: Switch, value: &str) {
        let state = if is_true(value) {
            switch.if_true
        } else if is_false(value) {
            switch.if_false
        } else {
            State::of_word(value)
        };
        self.set(switch.name, state);
        if state == State::Unknown
            && !value.contains('@')
            && let Some(fault) = self.faults.last_mut()
        {
            fault.word = Some(shortened(value));
        }
    }

    pub fn set(&mut self, attribute: &'static str, state: State) {
        self.faults.retain(|fault| fault.attribute != attribute);
        if state != State::Working {
            self.faults.push(Fault {
                attribute,
                state,
                word: None,
            });
        }
    }

    pub fn set_dead(&mut self, attribute: &'static str, is_dead: bool) {
        self.set(
            attribute,
            if is_dead { State::Dead } else { State::Working },
        );
    }

    /// What is switched off explains why it measures as dead, and so comes first.
    pub fn overall(&self) -> State {
        let states = self.faults.iter().map(|fault| fault.state);
        if states.clone().any(|state| state == State::Off) {
            return State::Off;
        }
        states.min().unwrap_or_default()
    }

    pub fn unknown_words(&self) -> impl Iterator<Item = &str> {
        self.faults.iter().filter_map(|fault| fault.word.as_deref())
    }
}
