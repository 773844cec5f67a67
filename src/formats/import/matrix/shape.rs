//! Telling a matrix from other tables, and where it has its labels.

use std::collections::HashSet;

use crate::formats::import::table::{Row, SEPARATORS, Table, decimal};
use crate::formats::import::words::{is_blank, is_one_of, without_zero_fraction};

/// The most rows above a matrix.
const TITLE_ROWS: usize = 5;
/// A list of links often has this many columns, and may happen to have as many rows.
const NARROW: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Blank,
    Number(f32),
    Percent(f32),
}

impl Cell {
    pub fn parse(text: &str) -> Option<Self> {
        if is_blank(text) || is_one_of(text, &["x", ".", "--", "–", "—"]) {
            return Some(Self::Blank);
        }
        match text.strip_suffix('%') {
            Some(percent) => decimal(percent.trim()).parse().ok().map(Self::Percent),
            None => decimal(text).parse().ok().map(Self::Number),
        }
    }
}

pub struct Shape<'a> {
    /// The rows below the header.
    pub body: Table<'a>,
    /// How many nodes it has.
    pub size: usize,
    /// Empty if it has no header.
    pub column_labels: Vec<String>,
    pub has_row_labels: bool,
    /// Its titles and its corner cell, which may say what it holds.
    pub caption: String,
}

impl<'a> Shape<'a> {
    /// Unless the user says that it `is_matrix`, a square of numbers has to look like one.
    pub fn find(text: &'a str, is_matrix: bool) -> Option<Self> {
        let separated = |separator| Table::without_header(text, separator);
        SEPARATORS
            .into_iter()
            .find_map(|separator| Self::in_table(separated(separator), is_matrix))
    }

    fn in_table(mut table: Table<'a>, is_matrix: bool) -> Option<Self> {
        let mut sample = table.sample();
        let widest = sample.iter().map(|row| row.cells.len()).max()?;
        if widest < 2 || sample.len() > widest + TITLE_ROWS + 1 {
            return None;
        }
        let mut rows = 0;
        // An error only ends the count. The reader reports it.
        let _ = table.each(|_| {
            rows += 1;
            Ok(())
        });
        if rows > sample.len() {
            // It may be cut short.
            sample.pop();
        }
        let mut titles = String::new();
        for (index, first) in sample.iter().enumerate().take(TITLE_ROWS + 1) {
            let rest = &sample[index..];
            let rows = rows.saturating_sub(index);
            if let Some(mut shape) = Self::starting(&table, rest, rows, is_matrix) {
                shape.caption += &titles;
                return Some(shape);
            }
            if first.cells.len() > 1 && are_values(&first.cells[1..]) {
                break;
            }
            titles += &format!(" {}", first.cells.join(" "));
            table = table.after(first);
        }
        None
    }

    /// The matrix that takes all `rows` of the table, which start with the `sample`.
    fn starting(table: &Table<'a>, sample: &[Row], rows: usize, is_matrix: bool) -> Option<Self> {
        let [first, below @ ..] = sample else {
            return None;
        };
        let headed = |labels: &[String], has_row_labels, corner: &str| Self {
            body: table.after(first),
            size: labels.len(),
            column_labels: labels.iter().map(|cell| label(cell).into()).collect(),
            has_row_labels,
            caption: corner.to_owned(),
        };
        let corner = first.cell(0);
        let with_corner = headed(first.cells.get(1..)?, true, corner);
        for shape in [with_corner, headed(&first.cells, true, "")] {
            // Nothing but a matrix has words both above its columns and before its rows.
            let is_sure = corner.parse::<f64>().is_err();
            if shape.labels_agree(below)
                && !shape.labels_are_values(corner, below)
                && (is_sure || shape.looks_square(below, rows))
            {
                return Some(shape);
            }
        }

        let bare = |has_row_labels| Self {
            body: table.clone(),
            size: rows,
            column_labels: Vec::new(),
            has_row_labels,
            caption: String::new(),
        };
        for (shape, body) in [
            (bare(false), sample),
            (bare(true), sample),
            (headed(&first.cells, false, ""), below),
        ] {
            if shape.is_filled_by(body, rows)
                && !shape.labels_are_values("", &[])
                && (is_matrix || shape.looks_square(body, rows))
            {
                return Some(shape);
            }
        }
        None
    }

    /// The cells of a row without its label.
    pub fn values<'r>(&self, row: &'r Row) -> &'r [String] {
        let labels = usize::from(self.has_row_labels);
        row.cells.get(labels..).unwrap_or_default()
    }

    /// Whether most rows are named as a column is, and hold numbers. The reader finds any slip.
    fn labels_agree(&self, body: &[Row]) -> bool {
        let labels: HashSet<&str> = self.column_labels.iter().map(String::as_str).collect();
        let mut agreeing = HashSet::new();
        for row in body {
            let name = label(row.cell(0));
            if labels.contains(name) && self.values(row).len() <= self.size {
                agreeing.insert(name);
            }
        }
        let of_values = body.iter().filter(|row| {
            let values = self.values(row);
            // A remark may follow them.
            are_values(&values[..values.len().min(NARROW)])
        });
        agreeing.len() > 1 && 2 * agreeing.len().min(of_values.count()) > body.len()
    }

    /// In a symmetric matrix without labels, the first row repeats the first column too.
    fn labels_are_values(&self, corner: &str, body: &[Row]) -> bool {
        let labels = &self.column_labels;
        let is_figure = |label: &String| label != "x" && Cell::parse(label).is_some();
        if !labels.iter().all(is_figure) {
            return false;
        }
        let parsed: Result<Vec<u64>, _> = labels.iter().map(|label| label.parse()).collect();
        let Ok(ids) = parsed else {
            return true;
        };
        let continues_diagonal = |row: &Row| Cell::parse(row.cell(1)) == Cell::parse(corner);
        if !body.first().is_some_and(continues_diagonal) {
            return false;
        }
        let is_fraction = |cell: &String| match Cell::parse(cell) {
            Some(Cell::Number(number)) => 0.0 < number && number < 1.0,
            _ => false,
        };
        let has_ratios = body.iter().any(|row| row.cells.iter().any(is_fraction));
        let counts_up = ids
            .windows(2)
            .all(|ids| ids[1].checked_sub(ids[0]) == Some(1));
        !has_ratios && !counts_up
    }

    /// Whether the table's `rows` are as many as its columns, and the `body` holds only numbers.
    fn is_filled_by(&self, body: &[Row], rows: usize) -> bool {
        let widest = body.iter().map(|row| self.values(row).len()).max();
        let row_labels: HashSet<&str> = body.iter().map(|row| row.cell(0)).collect();
        self.size > 1
            && self.has_as_many(rows)
            && widest == Some(self.size)
            && (!self.has_row_labels || row_labels.len() == body.len())
            && body.iter().all(|row| are_values(self.values(row)))
    }

    fn has_as_many(&self, rows: usize) -> bool {
        rows == self.size + usize::from(!self.column_labels.is_empty())
    }

    /// Whether it has one value all along its diagonal, and cannot be a short list of links.
    fn looks_square(&self, body: &[Row], rows: usize) -> bool {
        let mut diagonal = Vec::new();
        let mut has_fraction = false;
        let mut is_up_to_one = true;
        for (index, row) in body.iter().enumerate() {
            let values = self.values(row);
            diagonal.push(Cell::parse(values.get(index).map_or("", String::as_str)));
            for value in values {
                match Cell::parse(value) {
                    Some(Cell::Number(number)) => {
                        has_fraction |= number.fract() != 0.0;
                        is_up_to_one &= (0.0..=1.0).contains(&number);
                    }
                    Some(Cell::Percent(_)) => has_fraction = true,
                    _ => {}
                }
            }
        }
        if !self.has_as_many(rows) || diagonal.windows(2).any(|pair| pair[0] != pair[1]) {
            return false;
        }
        let is_usual = matches!(
            diagonal.first(),
            Some(Some(Cell::Blank | Cell::Number(0.0 | 100.0)))
        );
        match self.size {
            ..NARROW => is_up_to_one && has_fraction,
            NARROW => is_up_to_one || is_usual,
            _ => true,
        }
    }
}

pub fn label(cell: &str) -> &str {
    without_zero_fraction(cell)
}

fn are_values(cells: &[String]) -> bool {
    cells.iter().all(|cell| Cell::parse(cell).is_some())
}
