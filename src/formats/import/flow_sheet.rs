//! A spreadsheet with a flow in each row.

use super::layout::named_ends;
use super::measures::Amount;
use super::request::{Request, Route};
use super::table::{Row, Table};
use super::traffic_columns::TrafficColumns;
use super::words::{is_false, is_true, without_zero_fraction};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;
use crate::model::text::list;

// What the columns may be called, the likeliest first.
const NAME_HEADINGS: &[&str] = &["name", "flow", "flow_name", "flow_id", "id", "stream"];
const DEADLINE_HEADINGS: &[&str] = &["deadline", "max_delay", "max_latency", "latency", "delay"];

/// What may stand between the nodes of a route. Spaces do where none of these does.
const ROUTE_SEPARATORS: [&str; 5] = ["->", ">", "→", ",", ";"];
const UNREAD_COLUMNS_SHOWN: usize = 30;

/// Where a spreadsheet has what.
pub struct Columns {
    name: Option<usize>,
    from: Option<usize>,
    to: Option<usize>,
    route: Option<usize>,
    pub traffic: TrafficColumns,
    deadline: usize,
    priority: Option<usize>,
    enabled: Option<usize>,
}

impl Columns {
    /// `None` if the header lacks what every flow needs.
    pub fn of(table: &Table) -> Option<Self> {
        let ends = named_ends(table);
        let route = table.column(&["route", "path"]);
        if ends.is_none() && route.is_none() {
            return None;
        }
        Some(Self {
            name: table.column(NAME_HEADINGS),
            from: ends.map(|[from, _]| from),
            to: ends.map(|[_, to]| to),
            route,
            traffic: TrafficColumns::of(table)?,
            deadline: table.column(DEADLINE_HEADINGS)?,
            priority: table.column(&["priority"]),
            enabled: table.column(&["enabled"]),
        })
    }

    pub fn reads(&self, column: usize) -> bool {
        let optional = [
            self.name,
            self.from,
            self.to,
            self.route,
            self.priority,
            self.enabled,
        ];
        self.traffic.reads(column) || column == self.deadline || optional.contains(&Some(column))
    }

    pub fn is_enabled(&self, row: &Row) -> Result<bool> {
        let Some(cell) = filled_cell(row, self.enabled) else {
            return Ok(true);
        };
        let value = without_zero_fraction(cell);
        if !is_true(value) && !is_false(value) {
            return Err(ReadError::new(format!(
                "enabled `{}` is neither true nor false",
                shortened(value)
            )));
        }
        Ok(is_true(value))
    }

    pub fn request<'r>(&self, table: &Table, row: &'r Row) -> Result<Request<'r>> {
        let route = self.route(row)?;
        let priority = self.priority(row)?;
        let traffic = self.traffic.traffic(table, row)?;
        let burst = self.traffic.burst(table, row)?;
        let deadline = table.amount(row.cell(self.deadline))?;
        let deadline_unit = &table.headings[self.deadline].unit;
        let deadline = Amount::duration(&deadline, deadline_unit, "deadline")?;
        Ok(Request {
            name: filled_cell(row, self.name).map(String::from),
            route,
            traffic,
            burst,
            deadline,
            priority,
        })
    }

    fn route<'r>(&self, row: &'r Row) -> Result<Route<'r>> {
        let from = filled_cell(row, self.from);
        let to = filled_cell(row, self.to);
        if let Some(route) = filled_cell(row, self.route) {
            let stops = stops(route);
            let starts_elsewhere = from.is_some() && from != stops.first().copied();
            let ends_elsewhere = to.is_some() && to != stops.last().copied();
            if starts_elsewhere || ends_elsewhere {
                return Err(ReadError::new(
                    "`from` and `to` are not the ends of the route",
                ));
            }
            return Ok(Route::Along(stops));
        }
        let (Some(from), Some(to)) = (from, to) else {
            return Err(ReadError::new(
                "this flow needs `from` and `to`, or a `route`",
            ));
        };
        Ok(Route::Between([from, to]))
    }

    fn priority(&self, row: &Row) -> Result<i64> {
        let Some(cell) = filled_cell(row, self.priority) else {
            return Ok(0);
        };
        match without_zero_fraction(cell).parse() {
            Ok(priority) if limits::PRIORITIES.contains(&priority) => Ok(priority),
            _ => Err(ReadError::new(format!(
                "priority `{}` is not a small whole number",
                shortened(cell)
            ))),
        }
    }
}

/// Lists the columns of a table of flows for which `reads` is false.
pub fn note_on_unread(table: &Table, reads: impl Fn(usize) -> bool) -> Option<String> {
    let mut unread = Vec::new();
    for (column, heading) in table.headings.iter().enumerate() {
        if !heading.name.is_empty() && !reads(column) {
            unread.push(shortened(&heading.name));
        }
    }
    if unread.is_empty() {
        return None;
    }
    let unread = list(unread, UNREAD_COLUMNS_SHOWN);
    Some(format!(
        "These columns of the flows are not read: {unread}."
    ))
}

/// The cell, if the sheet has the column and the row has something in it.
fn filled_cell(row: &Row, column: Option<usize>) -> Option<&str> {
    match row.cell(column?) {
        "" => None,
        cell => Some(cell),
    }
}

/// The nodes of `a > b > c`, `a -> b -> c`, `[a, b, c]` or `a b c`.
fn stops(route: &str) -> Vec<&str> {
    let route = route
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .unwrap_or(route);
    let separator = ROUTE_SEPARATORS
        .into_iter()
        .find(|sign| route.contains(sign))
        .unwrap_or(" ");
    route
        .split(separator)
        .map(str::trim)
        .filter(|stop| !stop.is_empty())
        .collect()
}
