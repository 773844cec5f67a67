//! Reports as plain text: lines and aligned tables, with users' text made safe for a terminal.

use unicode_width::UnicodeWidthStr;

use crate::model::text::printable;

/// A cell wider than this does not widen its column.
const WIDEST_COLUMN: usize = 48;

#[derive(Default)]
pub struct Report(String);

impl Report {
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.0 += &printable(text.as_ref());
        self.0.push('\n');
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

    /// An indented table. Columns whose cells are all empty are left out.
    pub fn table<const N: usize>(
        &mut self,
        headings: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows: Vec<_> = rows
            .into_iter()
            .map(|row| row.map(|cell| printable(&cell).into_owned()))
            .collect();
        let widest = |column: usize| {
            rows.iter()
                .map(|row| row[column].width().min(WIDEST_COLUMN))
                .max()
                .filter(|&width| width > 0)
        };
        let columns: Vec<_> = (0..N)
            .filter_map(|column| Some((column, widest(column)?.max(headings[column].width()))))
            .collect();
        for row in std::iter::once(&headings.map(String::from))
            .chain(&rows)
            .filter(|_| !rows.is_empty())
        {
            let padded = |&(column, width): &(usize, usize)| {
                row[column].clone() + &" ".repeat(width.saturating_sub(row[column].width()))
            };
            self.item(
                columns
                    .iter()
                    .map(padded)
                    .collect::<Vec<_>>()
                    .join("  ")
                    .trim_end(),
            );
        }
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}
