//! Places in a text.

/// A place in the text, counted from 0 in lines and characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Point,
    pub end: Point,
}

impl Span {
    /// The empty span at a point.
    pub fn at(point: Point) -> Self {
        Self {
            start: point,
            end: point,
        }
    }
}
