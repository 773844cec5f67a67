//! The parts of the app's state, each with its own rules.

mod answer;
mod changes;
mod dialog;
mod document;
mod editor;
mod findings;
mod history;
mod layout;
mod listing;
mod panes;
mod plans;
mod playback;

pub use answer::{Answer, FlowRow, LinkRow, Source};
pub use changes::Difference;
pub use dialog::{Choice, Destination, Dialog, Form, Menu, Purpose, Report};
pub use document::{DiskChange, Document, Orphan, SaveError, Unsaved};
pub use editor::{Editor, Field};
pub use findings::{Finding, Findings, FlowRegion};
pub use history::Cause;
pub use layout::{Camera, Layout};
pub use listing::{Listing, Row};
pub use panes::{Motion, Pane, Subject, View};
pub use plans::{Plans, Reading};
pub use playback::{Player, Trace};
