//! The numbers of a matrix, without its diagonal, its zeros and its blanks.

use std::collections::HashMap;

use super::shape::{Cell, Shape, label};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::import::table::Row;
use crate::model::limits;

/// Distances are told by this many first nodes at most, and by no fewer than the other.
const MOST_COMPARED: usize = 20;
const FEWEST_COMPARED: usize = 4;

pub struct Entry {
    /// The nodes of its row and of its column.
    pub ends: [usize; 2],
    pub value: f32,
}

#[derive(Default)]
pub struct Cells {
    /// In the order of the columns.
    pub labels: Vec<String>,
    pub entries: Vec<Entry>,
    pub has_percent_signs: bool,
    pub first_on_diagonal: f32,
    /// For each node that has a row, which of its cells are 0.
    zeros: HashMap<usize, Vec<bool>>,
}

impl Cells {
    pub fn read(shape: &Shape) -> Result<Self> {
        let mut cells = Self {
            labels: shape.column_labels.clone(),
            ..Self::default()
        };
        let mut columns = HashMap::new();
        for (column, name) in shape.column_labels.iter().enumerate() {
            if columns.insert(name.as_str(), column).is_some() {
                return Err(duplicate("column", name));
            }
        }
        shape.body.each(|row| {
            let name = label(row.cell(0));
            let mut node = cells.zeros.len();
            if columns.is_empty() && shape.has_row_labels {
                cells.labels.push(name.to_owned());
            } else if columns.is_empty() {
                cells.labels.push(node.to_string());
            } else if shape.has_row_labels {
                node = *columns.get(name).ok_or_else(|| {
                    let name = shortened(name);
                    ReadError::new(format!("the matrix has no column for the row `{name}`"))
                })?;
            }
            if cells.zeros.contains_key(&node) {
                return Err(duplicate("row", name));
            }
            cells.add_row(node, row, shape)
        })?;
        cells.entries.sort_by_key(|entry| entry.ends);
        Ok(cells)
    }

    fn add_row(&mut self, node: usize, row: &Row, shape: &Shape) -> Result<()> {
        let values = shape.values(row);
        // Between spaces, nothing shows which cell is the empty one.
        let is_short = shape.body.separator == b' ' && values.len() < shape.size;
        if is_short || values.len() > shape.size {
            return Err(ReadError::new(format!(
                "the matrix has {} columns of numbers, and this row has {}",
                shape.size,
                values.len()
            )));
        }
        let mut zeros = vec![false; values.len()];
        for (column, text) in values.iter().enumerate() {
            let value = match Cell::parse(text) {
                Some(Cell::Blank) => continue,
                Some(Cell::Number(number)) => number,
                Some(Cell::Percent(percent)) => {
                    self.has_percent_signs = true;
                    percent
                }
                None => {
                    let text = shortened(text);
                    return Err(ReadError::new(format!(
                        "`{text}` is not a number: write one such as 0.9, or 0 for no link"
                    )));
                }
            };
            if column == node {
                if node == 0 {
                    self.first_on_diagonal = value;
                }
            } else if value == 0.0 || value.is_nan() {
                zeros[column] = true;
            } else if self.entries.len() == limits::LINKS {
                return Err(ReadError::over_limit(limits::LINKS, "links"));
            } else {
                let ends = [node, column];
                self.entries.push(Entry { ends, value });
            }
        }
        self.zeros.insert(node, zeros);
        Ok(())
    }

    pub fn is_zero(&self, [row, column]: [usize; 2]) -> bool {
        self.zeros.get(&row).and_then(|zeros| zeros.get(column)) == Some(&true)
    }

    /// Whether all of its numbers are on one side of the diagonal.
    pub fn is_triangle(&self) -> bool {
        let is_above = |entry: &&Entry| entry.ends[0] < entry.ends[1];
        let above = self.entries.iter().filter(is_above).count();
        above == 0 || above == self.entries.len()
    }

    /// Whether every pair has a number, the same both ways, and no detour is shorter. Numbers that
    /// are all close to each other do that by chance.
    pub fn could_be_distances(&self) -> bool {
        let size = self.labels.len().min(MOST_COMPARED);
        if size < FEWEST_COMPARED || self.first_on_diagonal != 0.0 || self.has_percent_signs {
            return false;
        }
        let mut between = vec![vec![0.0; size]; size];
        let mut values = Vec::new();
        for &Entry { ends, value } in &self.entries {
            if ends[0] < size && ends[1] < size {
                between[ends[0]][ends[1]] = value;
                values.push(value);
            }
        }
        values.sort_by(f32::total_cmp);
        if values.len() < size * (size - 1) || values[values.len() - 1] <= 2.0 * values[0] {
            return false;
        }
        // The figures are rounded.
        let slack = values[values.len() - 1] / 50.0;
        for (from, row) in between.iter().enumerate() {
            for (to, &direct) in row.iter().enumerate() {
                let is_shorter = |via: usize| row[via] + between[via][to] + slack < direct;
                if direct != between[to][from] || (0..size).any(is_shorter) {
                    return false;
                }
            }
        }
        true
    }
}

fn duplicate(what: &str, name: &str) -> ReadError {
    let name = shortened(name);
    ReadError::new(format!("duplicate {what} `{name}`: keep one of the two"))
}
