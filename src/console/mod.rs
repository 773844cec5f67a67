//! The console.
//!
//! One channel of [`event::Event`]s feeds one `update` of the [`app::App`], which knows no terminal
//! and starts no thread: it asks for [`event::Effect`]s, and `host` carries them out. `state` has
//! the app's parts, and `views` draws them.

mod app;
mod event;
mod host;
mod keys;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod views;

pub use host::{Settings, run};
pub use state::Document;
