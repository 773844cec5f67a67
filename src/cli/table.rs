//! Reports as plain text: lines and aligned tables, with users' text made safe for a terminal.

use unicode_width::UnicodeWidthStr;

use crate::model::text::printable;

/// Rows of each table or list, unless `--all` is given.
pub const ROW_LIMIT: usize = 40;
/// A cell wider than this does not widen its column.
const WIDEST_COLUMN: usize = 48;

pub struct Report {
    text: String,
    row_limit: usize,
}

/// A column of a table that has something to show.
struct Column {
    index: usize,
    width: usize,
}

impl Default for Report {
    fn default() -> Self {
        Self::new(false)
    }
}

impl Report {
    /// With `all_rows`, no table or list is cut short.
    pub fn new(all_rows: bool) -> Self {
        Self {
            text: String::new(),
            row_limit: if all_rows { usize::MAX } else { ROW_LIMIT },
        }
    }

    pub fn row_limit(&self) -> usize {
        self.row_limit
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text += &printable(text.as_ref());
        self.text.push('\n');
    }

    /// A blank line, then a title.
    pub fn section(&mut self, title: impl AsRef<str>) {
        self.line("");
        self.line(title);
    }

    /// An indented line.
    pub fn item(&mut self, text: impl AsRef<str>) {
        self.line(format!("  {}", text.as_ref()));
    }

    pub fn note_cut_short(&mut self) {
        self.item("the time limit cut this run short, so another run may differ");
    }

    /// Says how many of `total` rows the limit leaves out, if any.
    pub fn note_rows_left_out(&mut self, total: usize) {
        if total > self.row_limit {
            let left_out = total - self.row_limit;
            self.item(format!("and {left_out} more: --all lists them"));
        }
    }

    /// A section with an indented table, or nothing if there are no rows. Only the rows within the
    /// limit are worked out. Columns whose cells are all empty are left out.
    pub fn table<const N: usize>(
        &mut self,
        title: &str,
        headings: [&str; N],
        rows: impl ExactSizeIterator<Item = [String; N]>,
    ) {
        let total = rows.len();
        if total == 0 {
            return;
        }
        let mut shown = Vec::new();
        for row in rows.take(self.row_limit) {
            shown.push(row.map(|cell| printable(&cell).into_owned()));
        }
        let columns = filled_columns(&headings, &shown);

        self.section(title);
        self.row(&columns, &headings.map(String::from));
        for row in &shown {
            self.row(&columns, row);
        }
        self.note_rows_left_out(total);
    }

    fn row(&mut self, columns: &[Column], cells: &[String]) {
        let mut line = String::new();
        for column in columns {
            line += &padded(&cells[column.index], column.width);
            line += "  ";
        }
        self.item(line.trim_end());
    }
}

/// `text` with spaces after it, to fill `width` cells of a terminal.
pub fn padded(text: &str, width: usize) -> String {
    let padding = " ".repeat(width.saturating_sub(text.width()));
    format!("{text}{padding}")
}

fn filled_columns<const N: usize>(headings: &[&str; N], rows: &[[String; N]]) -> Vec<Column> {
    let mut columns = Vec::new();
    for (index, heading) in headings.iter().enumerate() {
        let widest_cell = rows.iter().map(|row| row[index].width()).max().unwrap_or(0);
        if widest_cell > 0 {
            let width = widest_cell.min(WIDEST_COLUMN).max(heading.width());
            columns.push(Column { index, width });
        }
    }
    columns
}
