//! What the threads tell the event loop.

use crate::console::event::Event;

/// What the loop waits for.
pub enum Message {
    App(Event),
    Resized,
    /// The process was stopped, and others may have used the terminal.
    Resumed,
    /// By this signal, or else by the loss of the terminal.
    Ended(Option<i32>),
}
