//! A titled list of rows.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub label: String,
    /// It may be a whole sentence, to be wrapped.
    pub value: String,
    /// The paper's number for the result, such as `Theorem 2` or `(41)`. It may be empty.
    pub paper: &'static str,
}

impl Section {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            rows: Vec::new(),
        }
    }

    pub fn add(&mut self, label: impl Into<String>, value: impl Into<String>, paper: &'static str) {
        self.rows.push(Row {
            label: label.into(),
            value: value.into(),
            paper,
        });
    }
}
