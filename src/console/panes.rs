//! The views, their panes, and movement within one.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Overview,
    Schedule,
    Links,
    Flows,
    Queues,
    Bounds,
    Map,
    Edit,
    Compare,
    /// Of simulated packets.
    Delays,
}

impl View {
    /// In the order of their digits.
    pub const TABS: [Self; 8] = [
        Self::Overview,
        Self::Schedule,
        Self::Links,
        Self::Flows,
        Self::Queues,
        Self::Bounds,
        Self::Map,
        Self::Edit,
    ];

    /// The playing slot can be seen in it.
    pub fn plays(self) -> bool {
        matches!(
            self,
            Self::Overview | Self::Schedule | Self::Queues | Self::Map
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pane {
    Verdict,
    Matchings,
    Gaps,
    Slices,
    /// One flow's summed queues.
    Queues,
    /// Its queue at each hop.
    Hops,
    /// Its simulated packets in slices.
    SlicedDelays,
    /// The same packets in shared queues.
    SharedDelays,
    Grid,
    Stages,
    Links,
    LinkSlices,
    Flows,
    Journey,
    Bounds,
    Region,
    Map,
    Text,
    Compare,
}

/// What the what-if keys act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Flow,
    Link,
}

impl Pane {
    /// What the arrow keys choose in it.
    pub fn lists(self) -> Option<Subject> {
        match self {
            Self::Slices | Self::Queues | Self::Flows | Self::Region | Self::Compare => {
                Some(Subject::Flow)
            }
            Self::Gaps | Self::Grid | Self::Links => Some(Subject::Link),
            _ => None,
        }
    }

    pub fn subject(self) -> Subject {
        if self == Self::LinkSlices {
            Subject::Link
        } else {
            self.lists().unwrap_or(Subject::Flow)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
}

impl Motion {
    /// The row that it leads to, which may be past the last.
    pub fn row_from(self, row: usize, page: usize) -> usize {
        match self {
            Self::Up => row.saturating_sub(1),
            Self::Down => row.saturating_add(1),
            Self::PageUp => row.saturating_sub(page),
            Self::PageDown => row.saturating_add(page),
            Self::First => 0,
            Self::Last => usize::MAX,
            Self::Left | Self::Right => row,
        }
    }
}
