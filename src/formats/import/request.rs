//! One flow as a table asks for it, before it is held against the network.

use super::measures::Amount;

pub struct Request<'r> {
    pub name: Option<String>,
    pub route: Route<'r>,
    pub rate: Amount,
    pub deadline: Amount,
    pub priority: i64,
}

/// Nodes as the table names them.
pub enum Route<'r> {
    /// A shortest path from the first to the second.
    Between([&'r str; 2]),
    /// Every node on the way.
    Along(Vec<&'r str>),
}
