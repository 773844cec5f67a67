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
    Failures,
    Compare,
    /// Of simulated packets.
    Delays,
}

impl View {
    /// In the order of their digits.
    pub const TABS: [Self; 9] = [
        Self::Overview,
        Self::Schedule,
        Self::Links,
        Self::Flows,
        Self::Queues,
        Self::Bounds,
        Self::Map,
        Self::Edit,
        Self::Failures,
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
    /// Under cells, what the plan costs each node.
    Radios,
    Links,
    LinkSlices,
    Flows,
    Journey,
    Bounds,
    Region,
    Map,
    Nodes,
    /// The chosen node's.
    Timetable,
    Failures,
    /// The chosen failure's.
    Impact,
    Text,
    Compare,
}

/// What the what-if keys act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Flow,
    Link,
    Node,
    Failure,
}

impl Pane {
    /// What the arrow keys choose in it.
    pub fn lists(self) -> Option<Subject> {
        match self {
            Self::Slices | Self::Queues | Self::Flows | Self::Region | Self::Compare => {
                Some(Subject::Flow)
            }
            Self::Gaps | Self::Grid | Self::Links => Some(Subject::Link),
            Self::Nodes => Some(Subject::Node),
            Self::Failures => Some(Subject::Failure),
            _ => None,
        }
    }

    pub fn subject(self) -> Subject {
        match self {
            Self::LinkSlices => Subject::Link,
            Self::Timetable => Subject::Node,
            Self::Impact => Subject::Failure,
            _ => self.lists().unwrap_or(Subject::Flow),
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
