//! The real binary, as users and their scripts run it.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod backups;
mod bounds;
mod bursts;
mod cables;
mod cell_reports;
mod check;
#[cfg(unix)]
mod console;
mod contiki;
mod emane;
mod exact;
mod experiments;
mod export;
mod extremes;
mod failures;
mod flags;
mod import;
mod library;
mod losses;
mod manual;
mod plan;
mod radios;
mod release_0_1;
mod release_0_2;
mod release_0_2_program;
mod routes;
mod saved_plans;
mod simulate;
mod support;
pub mod terminal;
mod typed_in;
