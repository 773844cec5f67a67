//! The console.
//!
//! One channel of [`event::Event`]s feeds one `update` of the [`app::App`], which knows no terminal
//! and starts no thread: it asks for [`event::Effect`]s, and `host` carries them out. `views` draws
//! the app's [`state::State`], and knows nothing else of it.
//!
//! Imports point one way: `host`, `app`, then `views` and `event`, `state`, `keys`, `panes`.

mod app;
mod event;
mod host;
mod keys;
mod panes;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod views;

pub use host::{Flags, run};
pub use state::Document;
