//! Tables as people and spreadsheets save them: any usual separator, a title above, comments and
//! empty rows.

use std::borrow::Cow;

use csv::StringRecord;

use super::heading::Heading;
use crate::config::{shortened, split_unit};
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// The comma comes after those that allow it inside a number. A space stands for any run of blanks.
pub const SEPARATORS: [u8; 5] = *b"\t;,| ";
/// The rows that are looked at to tell a table's layout.
const SAMPLE_ROWS: usize = 100;
/// The header is among this many first rows.
const HEADER_ROWS: usize = 20;
/// Digits between two marks of thousands.
const GROUP_DIGITS: usize = 3;
/// What a spreadsheet saves for a formula that failed. These start like a comment.
const FORMULA_ERRORS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// Whether a walk over the rows takes those that start with `#` or `%`. A header may.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Comments {
    Take,
    Skip,
}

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
    /// Empty if the table has no header.
    pub headings: Vec<Heading>,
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

    /// The table under the first row in which `columns_of` finds what it wants, whichever the
    /// separator, and what it found.
    pub fn find_with<C>(
        text: &'a str,
        columns_of: impl Fn(&Self) -> Option<C>,
    ) -> Option<(Self, C)> {
        for separator in SEPARATORS {
            let whole = Self::without_header(text, separator);
            for row in whole.first_rows(HEADER_ROWS, Comments::Take) {
                let table = whole.under(&row);
                if let Some(columns) = columns_of(&table) {
                    return Some((table, columns));
                }
            }
        }
        None
    }

    /// The rows after `header`, with its cells as their headings.
    pub fn under(&self, header: &Row) -> Self {
        Self {
            headings: header
                .cells
                .iter()
                .map(|cell| Heading::parse(cell))
                .collect(),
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
        for &name in names {
            let column = self
                .headings
                .iter()
                .position(|heading| heading.name == name);
            if column.is_some() {
                return column;
            }
        }
        None
    }

    /// The row's own text, before it is split into cells.
    pub fn written(&self, row: &Row) -> &'a str {
        self.text.get(row.start..row.end).unwrap_or_default()
    }

    /// The first rows, from which to tell what the columns hold.
    pub fn sample(&self) -> Vec<Row> {
        self.first_rows(SAMPLE_ROWS, Comments::Skip)
    }

    fn first_rows(&self, most: usize, comments: Comments) -> Vec<Row> {
        // A huge file may be all one row.
        let end = self
            .text
            .floor_char_boundary(self.start + limits::TEXT_BYTES);
        let head = Self {
            text: &self.text[..end],
            ..self.clone()
        };
        let mut rows = Vec::new();
        // An error only ends the sample. It is reported when all rows are read.
        let _ = head.scan(comments, &mut |row| {
            rows.push(row.clone());
            if rows.len() == most {
                return Err(ReadError::seen_enough());
            }
            Ok(())
        });
        rows
    }

    /// Hands over each row that is not empty. An error gets the row's line.
    pub fn each(&self, mut take: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        self.check_unique_headings()?;
        self.check_line_lengths()?;
        self.scan(Comments::Skip, &mut |row| {
            if !self.headings.is_empty() && row.cells.len() > self.headings.len() {
                return Err(ReadError::new(
                    "this row has more cells than the header: write a decimal with a point, and \
                     put quotes around a cell that holds the separator",
                ));
            }
            if FORMULA_ERRORS.contains(&row.cell(0)) {
                return Err(ReadError::new(format!(
                    "this row starts with `{}`, a formula that failed: mend it in the spreadsheet",
                    row.cell(0)
                )));
            }
            take(row)
        })
    }

    fn check_unique_headings(&self) -> Result<()> {
        let mut names: Vec<&String> = self.headings.iter().map(|heading| &heading.name).collect();
        names.sort_unstable();
        for pair in names.windows(2) {
            if pair[0] == pair[1] && !pair[0].is_empty() {
                let name = shortened(pair[0]);
                let message = format!("duplicate column `{name}`: keep one of the two");
                let end_of_header = self.start.saturating_sub(1);
                return Err(ReadError::new(message).at(self.text, end_of_header));
            }
        }
        Ok(())
    }

    fn check_line_lengths(&self) -> Result<()> {
        for line in self.text.lines() {
            if line.len() > limits::TEXT_BYTES {
                let error = ReadError::over_limit(limits::TEXT_BYTES, "bytes in a row");
                return Err(error.at_part(self.text, line));
            }
        }
        Ok(())
    }

    fn scan(&self, comments: Comments, take: &mut dyn FnMut(&Row) -> Result<()>) -> Result<()> {
        let body = &self.text[self.start..];
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(body.as_bytes());
        let mut record = StringRecord::new();
        let mut row = Row {
            cells: Vec::new(),
            start: 0,
            end: self.start,
        };
        while reader.read_record(&mut record).map_err(ReadError::new)? {
            let end = self.start + reader.position().byte() as usize;
            // The reader skips empty lines, so they come before the row's own text.
            let written = self.text.get(row.end..end).unwrap_or_default().trim_start();
            row.start = end - written.len();
            row.end = end;
            if comments == Comments::Skip && is_comment(written, self.separator) {
                continue;
            }
            self.fill(&mut row.cells, &record);
            if row.cells.is_empty() {
                continue;
            }
            if has_open_quote(written) {
                let error = ReadError::new("this quote is never closed");
                return Err(error.at(self.text, row.start));
            }
            take(&row).map_err(|error| error.at(self.text, row.start))?;
        }
        Ok(())
    }

    /// Reuses the cells of the row before, since a trace has millions.
    fn fill(&self, cells: &mut Vec<String>, record: &StringRecord) {
        let mut filled = 0;
        let mut up_to_last_text = 0;
        for cell in record.iter().map(unquoted) {
            // Between spaces, a longer run of blanks or the mark before a header is no cell.
            if self.separator == b' ' && ["", "#", "%"].contains(&cell) {
                continue;
            }
            match cells.get_mut(filled) {
                Some(old) => cell.clone_into(old),
                None => cells.push(cell.to_owned()),
            }
            filled += 1;
            if !cell.is_empty() {
                up_to_last_text = filled;
            }
        }
        cells.truncate(up_to_last_text);
    }

    /// Semicolons go with decimal commas, and commas with points.
    fn mark_of_thousands(&self) -> char {
        if self.separator == b';' { '.' } else { ',' }
    }

    /// Like [`decimal`], for a whole number, in which a mark before three digits groups thousands.
    pub fn count<'c>(&self, cell: &'c str) -> Cow<'c, str> {
        let is_mark = |c: char| c == self.mark_of_thousands() || c == '\'' || c.is_whitespace();
        let mut groups = cell.split(is_mark).skip(1).peekable();
        if groups.peek().is_some() && groups.all(|group| group.len() == GROUP_DIGITS) {
            return cell.replace(is_mark, "").into();
        }
        decimal(cell)
    }

    /// Like [`decimal`], for a number that can be in the thousands.
    pub fn amount<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>> {
        let doubtful = self.mark_of_thousands();
        // A rate has a second number where it names its interval, as in `127 B/10 ms`.
        for part in cell.split('/') {
            let (number, _) = split_unit(part);
            if let Some((whole, rest)) = number.split_once(doubtful)
                && could_be_thousands(whole, rest)
            {
                return Err(ReadError::new(format!(
                    "the `{doubtful}` in `{}` could mark decimals or thousands: write \
                     {whole}{rest}, or {whole}{doubtful}{rest}0",
                    shortened(cell)
                )));
            }
        }
        Ok(decimal(cell))
    }
}

/// Whether the digits before and after a mark are grouped as in `1,500`.
fn could_be_thousands(before: &str, after: &str) -> bool {
    before.len() <= GROUP_DIGITS && !before.starts_with('0') && after.len() == GROUP_DIGITS
}

/// A cell that holds a number and perhaps a unit, with a decimal point for any decimal comma.
pub fn decimal(cell: &str) -> Cow<'_, str> {
    if cell.matches(',').count() == 1 && !cell.contains('.') {
        cell.replace(',', ".").into()
    } else {
        cell.into()
    }
}

/// `# a, b` is a comment, but `#1,#2` is a row of numbered names.
fn is_comment(row: &str, separator: u8) -> bool {
    let Some(rest) = row.strip_prefix(['#', '%']) else {
        return false;
    };
    if let Some((first_cell, _)) = row.split_once(char::from(separator))
        && FORMULA_ERRORS.contains(&first_cell.trim_end())
    {
        return false;
    }
    match rest.split_once(char::from(separator)) {
        Some((first_cell, _)) => first_cell.parse::<u64>().is_err(),
        None => true,
    }
}

/// After a lone quote, the reader takes all following lines for one cell.
fn has_open_quote(row: &str) -> bool {
    // Most rows have no quote, which is quicker to see than to count.
    row.contains('"') && row.matches('"').count() % 2 == 1 && row.trim_end().contains('\n')
}

/// The reader takes a quote after a blank for text, as in `a, "b"`.
fn unquoted(cell: &str) -> &str {
    let trimmed = cell.trim();
    if cell.starts_with(' ')
        && let Some(rest) = trimmed.strip_prefix('"')
        && let Some(inner) = rest.strip_suffix('"')
    {
        return inner;
    }
    trimmed
}
