//! What the palette and the settings file call each action. Users' files have these names, so they
//! never change.

use super::action::Action;
use crate::console::panes::{Motion, View};

/// A name, and what the action does.
type Words = (&'static str, &'static str);

impl Action {
    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn summary(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> Words {
        match self {
            Self::Show(view) => of_view(view),
            Self::Move(motion) => of_motion(motion),
            Self::NextPane => ("next-pane", "Move the focus to the next pane"),
            Self::PreviousPane => ("previous-pane", "Move the focus to the previous pane"),
            Self::Zoom => ("zoom", "Zoom the pane, and back"),
            Self::NextFlow => ("next-flow", "Choose the next flow"),
            Self::PreviousFlow => ("previous-flow", "Choose the previous flow"),
            Self::NextNode => ("next-node", "Choose the next node on the map"),
            Self::PreviousNode => ("previous-node", "Choose the previous node on the map"),
            Self::Open => ("open", "Show details; apply a way out or a failure"),
            Self::Back => ("back", "Leave the zoom, details, filter or comparison"),
            Self::Filter => ("filter", "Filter the table, by name or node"),
            Self::Sort => ("sort", "Sort the table by the next column"),
            Self::Reverse => ("reverse", "Reverse the table's order"),
            Self::Raise => ("raise", "Raise the rate, capacity or pdr"),
            Self::Lower => ("lower", "Lower the rate, capacity or pdr"),
            Self::Loosen => ("loosen", "Lengthen the flow's deadline"),
            Self::Tighten => ("tighten", "Shorten the flow's deadline"),
            Self::MoreReliable => ("more-reliable", "Under cells: raise the flow's reliability"),
            Self::LessReliable => ("less-reliable", "Under cells: lower the flow's reliability"),
            Self::TypeReliability => (
                "set-reliability",
                "Under cells: type the flow's reliability",
            ),
            Self::TypeRate => ("set-rate", "Type the rate, period, capacity or pdr"),
            Self::TypeDeadline => ("set-deadline", "Type the flow's deadline"),
            Self::Switch => ("switch", "Fail or restore; switch a flow off or on"),
            Self::RestoreAll => ("restore-all", "Bring back all that has failed"),
            Self::WriteFailures => ("write-failures", "Write the failures into the text"),
            Self::Reroute => ("route", "Move the flow to another path; pin or free it"),
            Self::AddFlow => ("add-flow", "Add a new flow"),
            Self::AddLink => ("add-link", "Add a new link or cable"),
            Self::AddNode => ("add-node", "Add a new node"),
            Self::AsPackets => ("as-packets", "Give a period to fluids late as packets"),
            Self::Undo => ("undo", "Undo the last change"),
            Self::Redo => ("redo", "Redo what was undone"),
            Self::NextMethod => ("method", "Show the default plan, PTSS or the file's own"),
            Self::Pin => ("pin", "Pin the plan as the baseline, or unpin it"),
            Self::Afresh => ("afresh", "Plan afresh, without keeping to the last plan"),
            Self::Exact => ("exact", "Run the exact solver"),
            Self::Headroom => ("headroom", "Find how much more traffic would fit"),
            Self::WritePlan => ("write-plan", "Write the plan shown into the text"),
            Self::Export => ("export", "Export the plan shown to a file"),
            Self::Import => ("import", "Replace the text by another tool's topology"),
            Self::Pause => ("play", "Pause or play the schedule"),
            Self::Step => ("step", "Step one slot on"),
            Self::StepBack => ("step-back", "Step one slot back"),
            Self::Faster => ("faster", "Play faster"),
            Self::Slower => ("slower", "Play slower"),
            Self::Restart => ("restart", "Restart from empty queues"),
            Self::Worst => ("worst", "Jump to the flow's worst moment"),
            Self::Simulate => ("simulate", "Simulate random packets, and show delays"),
            Self::Closer => ("map-closer", "Zoom the map in"),
            Self::Farther => ("map-farther", "Zoom the map out"),
            Self::Fit => ("map-fit", "Fit the route, then the whole network"),
            Self::MapScope => ("map-scope", "Show only what is chosen, or everything"),
            Self::Type => ("type", "Edit the text"),
            Self::TypeAtLine => ("type-at-line", "Edit the text at the flow or link"),
            Self::StopTyping => ("stop-typing", "Make keys commands again"),
            Self::Search => ("search", "Search the text"),
            Self::NextMatch => ("next-match", "Go to the next match"),
            Self::PreviousMatch => ("previous-match", "Go to the previous match"),
            Self::NextError => ("next-error", "Go to the next error"),
            Self::Copy => ("copy", "Copy what the pane is about to the clipboard"),
            Self::Cut => ("cut", "Cut the selection or the line of the text"),
            Self::Paste => ("paste", "Paste what was cut or copied into the text"),
            Self::Save => ("save", "Save the file"),
            Self::SaveAs => ("save-as", "Save under another name"),
            Self::Palette => ("palette", "Find an action by name"),
            Self::Help => ("help", "Explain the pane, and show the keys"),
            Self::Redraw => ("redraw", "Draw the screen again"),
            Self::Suspend => ("suspend", "Suspend to the shell"),
            Self::Quit => ("quit", "Exit; asks first if there are unsaved edits"),
        }
    }
}

fn of_view(view: View) -> Words {
    match view {
        View::Overview => ("overview", "Show the Overview, or the ways out"),
        View::Schedule => ("schedule", "Show the frame, slot by slot"),
        View::Links => ("links", "Show the table of links"),
        View::Flows => ("flows", "Show the table of flows"),
        View::Queues => ("queues", "Show the flow's queues"),
        View::Bounds => ("bounds", "Show the bounds and the feasible region"),
        View::Map => ("map", "Show the map and the nodes"),
        View::Edit => ("text", "Show the text beside its result"),
        View::Failures => ("failures", "Show the ranking of single failures"),
        View::Compare => ("compare", "Compare the plans side by side"),
        View::Delays => ("delays", "Show the delays of simulated packets"),
    }
}

fn of_motion(motion: Motion) -> Words {
    match motion {
        Motion::Up => ("up", "Choose the row above, scroll or pan"),
        Motion::Down => ("down", "Choose the row below, scroll or pan"),
        Motion::Left => ("left", "Scroll or pan to the left"),
        Motion::Right => ("right", "Scroll or pan to the right"),
        Motion::PageUp => ("page-up", "Move up by a page"),
        Motion::PageDown => ("page-down", "Move down by a page"),
        Motion::First => ("first", "Go to the first row"),
        Motion::Last => ("last", "Go to the last row"),
    }
}
