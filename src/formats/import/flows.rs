//! Flows from a spreadsheet, or from TSNKit's streams, added to an imported network.

use std::collections::BTreeMap;

use super::flow_adder::FlowAdder;
use super::flow_sheet::{Columns, note_on_unread};
use super::table::{Row, Table};
use super::tidy::Draft;
use super::tsnkit;
use crate::formats::error::{ReadError, Result};
use crate::model::text::count;
use crate::model::{Topology, limits};

impl Draft {
    pub fn add_flows(&mut self, text: &str) -> Result<()> {
        if let Some(table) = tsnkit::streams(text) {
            return self.add_streams(&table);
        }
        if let Some((table, columns)) = Table::find_with(text, Columns::of) {
            return self.add_sheet(&table, &columns);
        }
        Err(ReadError::new(
            "it has no header with `from` and `to` (or `route`), `rate` or `period`, and \
             `deadline`",
        ))
    }

    fn add_sheet(&mut self, table: &Table, columns: &Columns) -> Result<()> {
        let mut switched_off = 0_usize;
        let mut caveats: BTreeMap<&str, usize> = BTreeMap::new();
        self.add_rows(table, |row, adder| {
            if columns.is_enabled(row)? {
                adder.add(columns.request(table, row)?)?;
                if let Some(caveat) = columns.traffic.caveat(row) {
                    *caveats.entry(caveat).or_default() += 1;
                }
            } else {
                switched_off += 1;
            }
            Ok(())
        })?;
        if switched_off > 0 {
            let flows = count(switched_off, "flow");
            self.notes.push(format!("Left out {flows}, not enabled."));
        }
        for (caveat, flows) in caveats {
            self.notes
                .push(format!("For {} {caveat}.", count(flows, "flow")));
        }
        let unread = note_on_unread(table, |column| columns.reads(column));
        self.notes.extend(unread);
        Ok(())
    }

    fn add_streams(&mut self, table: &Table) -> Result<()> {
        self.add_rows(table, |row, adder| {
            for request in tsnkit::requests(table, row)? {
                adder.add(request)?;
            }
            Ok(())
        })?;
        self.notes.push(
            "A stream is a flow to each listener, of `size` bytes every `period` nanoseconds."
                .into(),
        );
        let unread = note_on_unread(table, |column| tsnkit::reads(table, column));
        self.notes.extend(unread);
        Ok(())
    }

    /// Gives the network the flows that `add_row` makes of the table's rows.
    fn add_rows(
        &mut self,
        table: &Table,
        mut add_row: impl FnMut(&Row, &mut FlowAdder) -> Result<()>,
    ) -> Result<()> {
        // Routes take time to find, so a table that is too long is refused first.
        check_length(table)?;
        let topology = Topology::new(&self.network);
        let mut adder = FlowAdder::new(
            &self.network,
            &topology,
            &self.ids,
            &self.dropped_cables,
            &mut self.scale,
        );
        table.each(|row| add_row(row, &mut adder))?;
        self.network.flows = adder.into_flows().into();

        let flows = count(self.network.flows.len(), "flow");
        self.notes.push(format!("Added {flows}."));
        Ok(())
    }
}

fn check_length(table: &Table) -> Result<()> {
    let mut rows = 0;
    table.each(|_| {
        rows += 1;
        if rows > limits::FLOWS {
            return Err(ReadError::over_limit(limits::FLOWS, "flows"));
        }
        Ok(())
    })
}
