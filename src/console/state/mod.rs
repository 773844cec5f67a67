//! All that the views show, in parts that each have their own rules. Nothing here starts a task.

mod answer;
mod camera;
pub mod cell_limits;
pub mod cells;
mod changes;
mod delays;
mod dialog;
mod document;
mod editor;
mod findings;
mod history;
mod layout;
mod listing;
mod packets;
mod plans;
mod playback;
mod whole;

pub use answer::{FlowRow, LinkRow, MethodAnswer, Origin};
pub use camera::Camera;
pub use changes::Difference;
pub use delays::Delays;
pub use dialog::{Choice, Destination, Dialog, Form, Menu, MenuOption, Purpose, Report};
pub use document::{DiskChange, Document, Orphan, SaveError, Unsaved};
pub use editor::{Editor, Field};
pub use findings::{Derived, Finding, Findings, FlowJourney, FlowRegion, Stamp};
pub use history::{Cause, Travel};
pub use layout::Layout;
pub use listing::{Listing, Row};
pub use packets::{Packet, Packets};
pub use plans::{Plans, Reading, Run};
pub use playback::Trace;
pub use whole::{Mode, Notice, State};
