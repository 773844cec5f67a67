//! A node or a link that is down.

use std::fmt;

/// A node or a link that is down. It goes by names, so it outlives an edit of the network.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Failure {
    /// The node, and so each of its links.
    Node(String),
    /// Both directions between these two nodes.
    Link([String; 2]),
    /// Only the direction from the first node to the second.
    Direction([String; 2]),
}

impl Failure {
    /// Whether it takes down the link from `from` to `to`.
    pub(crate) fn takes_down(&self, [from, to]: [&str; 2]) -> bool {
        match self {
            Self::Node(node) => node == from || node == to,
            Self::Link(ends) => *ends == [from, to] || *ends == [to, from],
            Self::Direction(ends) => *ends == [from, to],
        }
    }
}

/// `a`, `a - b` or `a -> b`.
impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Node(node) => out.write_str(node),
            Self::Link([one, other]) => write!(out, "{one} - {other}"),
            Self::Direction([from, to]) => write!(out, "{from} -> {to}"),
        }
    }
}
