//! What an edit is aimed at.

/// A flow or a link by name, which outlives any one reading of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Flow(String),
    /// Sender and receiver. An entry that serves both directions changes for both.
    Link([String; 2]),
}

impl std::fmt::Display for Entry {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Flow(name) => out.write_str(name),
            Self::Link([from, to]) => write!(out, "{from} -> {to}"),
        }
    }
}
