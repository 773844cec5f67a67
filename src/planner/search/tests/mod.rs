//! The search's parts, each held to the verifier or to the definitions.

mod delay;
mod moves;
mod score;
mod start;
mod support;
