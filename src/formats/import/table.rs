//! Tables as people and spreadsheets save them: any usual separator, a title above, comments and
//! empty rows.

use std::borrow::Cow;

use csv::StringRecord;

use super::measures::heading;
use crate::config::{shortened, split_unit};
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// The comma comes after those that allow it inside a number. A space stands for any run of blanks.
pub const SEPARATORS: [u8; 5] = *b"\t;,| ";
/// The rows that are looked at to tell a table's layout.
const SAMPLE_ROWS: usize = 100;
/// The header is among this many first rows.
const HEADER_ROWS: usize = 20;

#[derive(Clone)]
pub struct Row {
    /// Without the blanks around them, and without empty ones at the end.
    pub cells: Vec<String>,
    /// The bytes of the text that it starts at, and that the next row starts at.
    start: usize,
    end: usize,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

#[derive(Clone)]
pub struct Table<'a> {
    text: &'a str,
    pub separator: u8,
    /// The name and unit of each column, if the table has a header.
    pub headings: Vec<(String, String)>,
    /// The byte at which the rows start.
    start: usize,
}

impl<'a> Table<'a> {
    pub fn without_header(text: &'a str, separator: u8) -> Self {
        Self {
            text,
            separator,
            headings: Vec::new(),
            start: 0,
        }
    }

    /// The table under the first row that `fits` accepts as its header, whichever the separator.
    pub fn find(text: &'a str, fits: impl Fn(&Self) -> bool) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let whole = Self::without_header(text, separator);
            whole
                .first_rows(HEADER_ROWS, true)
                .iter()
                .map(|row| whole.under(row))
                .find(&fits)
        })
    }

    pub fn under(&self, header: &Row) -> Self {
        Self {
            headings: header.cells.iter().map(|cell| heading(cell)).collect(),
            ..self.after(header)
        }
    }

    pub fn after(&self, row: &Row) -> Self {
        Self {
            start: row.end,
            ..self.clone()
        }
    }

    /// The column with the first of these names that the header has.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| {
            self.headings
                .iter()
                .position(|(heading, _)| heading == name)
        })
    }

    pub fn sample(&self) -> Vec<Row> {
        self.first_rows(SAMPLE_ROWS, false)
    }

    fn first_rows(&self, most: usize, with_comments: bool) -> Vec<Row> {
        let mut rows = Vec::new();
        let head = Self {
            text: &self.text[..self
                .text
                .floor_char_boundary(self.start + limits::TEXT_BYTES)],
            ..self.clone()
        };
        // An error only ends the sample. It is reported when all rows are read.
        let _ = head.scan(with_comments, &mut |row| {
            rows.push(row.clone());
            if rows.len() < most {
                Ok(())
            } else {
                Err(ReadError::new("enough"))
            }
        });
        rows
    }

    /// Hands over each row that is not empty. An error gets the row's line.
    pub fn each(&self, mut take: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        let mut names: Vec<&str> = self
            .headings
            .iter()
            .map(|(name, _)| name.as_str())
            .collect();
        names.sort_unstable();
        if let Some(pair) = names
            .windows(2)
            .find(|pair| pair[0] == pair[1] && !pair[0].is_empty())
        {
            let message = format!(
                "duplicate column `{}`: keep one of the two",
                shortened(pair[0])
            );
            return Err(ReadError::new(message).at(self.text, self.start.saturating_sub(1)));
        }
        if let Some(long) = self
            .text
            .lines()
            .find(|line| line.len() > limits::TEXT_BYTES)
        {
            return Err(ReadError::over_limit(limits::TEXT_BYTES, "bytes in a row")
                .at_part(self.text, long));
        }
        self.scan(false, &mut |row| {
            if !self.headings.is_empty() && row.cells.len() > self.headings.len() {
                return Err(ReadError::new(
                    "this row has more cells than the header: write a decimal with a point, and \
                     put quotes around a cell that holds the separator",
                ));
            }
            take(row)
        })
    }

    fn scan(&self, with_comments: bool, take: &mut dyn FnMut(&Row) -> Result<()>) -> Result<()> {
        let body = &self.text[self.start..];
        let mut reader = csv::ReaderBuilder::new();
        let mut reader = reader
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(body.as_bytes());
        let (mut record, mut row) = (
            StringRecord::new(),
            Row {
                cells: Vec::new(),
                start: 0,
                end: self.start,
            },
        );
        while reader.read_record(&mut record).map_err(ReadError::new)? {
            let end = self.start + reader.position().byte() as usize;
            let written = self.text.get(row.end..end).unwrap_or_default().trim_start();
            (row.start, row.end) = (end - written.len(), end);
            let is_comment =
                written.starts_with(['#', '%']) && !starts_with_name(written, self.separator);
            if is_comment && !with_comments {
                continue;
            }
            self.fill(&mut row.cells, &record);
            let taken = match &row.cells[..] {
                [] => Ok(()),
                _ if written.contains('"')
                    && written.matches('"').count() % 2 == 1
                    && written.trim_end().contains('\n') =>
                {
                    Err(ReadError::new("this quote is never closed"))
                }
                _ => take(&row),
            };
            taken.map_err(|error| error.at(self.text, row.start))?;
        }
        Ok(())
    }

    /// Reuses the cells of the row before, since a trace has millions.
    fn fill(&self, cells: &mut Vec<String>, record: &StringRecord) {
        let is_blank_run = |cell: &&str| self.separator == b' ' && ["", "#", "%"].contains(cell);
        let mut length = 0;
        for (index, cell) in record
            .iter()
            .map(unquoted)
            .filter(|cell| !is_blank_run(cell))
            .enumerate()
        {
            match cells.get_mut(index) {
                Some(old) => cell.clone_into(old),
                None => cells.push(cell.to_owned()),
            }
            length = if cell.is_empty() { length } else { index + 1 };
        }
        cells.truncate(length);
    }

    /// Like [`decimal`], for a number that can be in the thousands. Semicolons go with decimal
    /// commas, and commas with points.
    pub fn amount<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let doubtful = if self.separator == b';' { '.' } else { ',' };
        match split_unit(cell).0.split_once(doubtful) {
            Some((whole, rest))
                if whole.len() <= 3 && !whole.starts_with('0') && rest.len() == 3 =>
            {
                Err(ReadError::new(format!(
                    "the `{doubtful}` in `{}` could mark decimals or thousands: write \
                     {whole}{rest}, or {whole}{doubtful}{rest}0",
                    shortened(cell)
                )))
            }
            _ => Ok(decimal(cell)),
        }
    }
}

/// A cell that holds a number and perhaps a unit, with a decimal point for any decimal comma.
pub fn decimal(cell: &str) -> Cow<'_, str> {
    if cell.matches(',').count() == 1 && !cell.contains('.') {
        cell.replace(',', ".").into()
    } else {
        cell.into()
    }
}

/// `#1,#2` is a row, and `# a, b` a comment.
fn starts_with_name(row: &str, separator: u8) -> bool {
    let first = row.split(char::from(separator)).next().unwrap_or_default();
    first.len() < row.len() && first[1..].parse::<u64>().is_ok()
}

/// The reader takes a quote after a blank for text, as in `a, "b"`.
fn unquoted(cell: &str) -> &str {
    let trimmed = cell.trim();
    let inner = trimmed
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}
