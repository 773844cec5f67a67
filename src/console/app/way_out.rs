//! Applying a way out to the text.

use std::sync::Arc;

use super::base::App;
use crate::config::edit::{self, EditError};
use crate::console::event::Edited;
use crate::model::Network;
use crate::planner::Relief;
use crate::report;

impl App {
    pub(super) fn take_way_out(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        let Some(way_out) = answer.outcome.ways_out.get(self.state.way_out).cloned() else {
            return;
        };

        self.edit(move |text, _| {
            // The way out counts the flows that failures have left, and not those of the text.
            let network = &*answer.network;
            Ok(Edited::Text {
                text: relieved(text, network, &way_out.relief)?,
                words: format!("Way out: {}", report::relief(network, &way_out.relief)),
                start: Some(Arc::new(way_out.plan.saved())),
            })
        });
    }
}

/// The text with a way out's change made.
fn relieved(text: &str, network: &Network, relief: &Relief) -> Result<String, EditError> {
    match relief {
        Relief::ScaleRates(scale) => edit::with_rates_scaled(text, network, scale),
        Relief::LowerRates(rates) => edit::with_rates(text, network, rates),
        Relief::RaiseDeadlines(deadlines) => edit::with_deadlines(text, network, deadlines),
        Relief::DropFlows(flows) => {
            let names = flows.iter().map(|&flow| &*network.flows[flow].name);
            edit::switch_flows(text, names, false)
        }
        Relief::LengthenPeriods { periods, deadlines } => {
            let slower = edit::with_periods(text, network, periods)?;
            edit::with_deadlines(&slower, network, deadlines)
        }
        Relief::LowerReliability { flows, reliability } => {
            let lowered: Vec<_> = flows
                .iter()
                .map(|&flow| (flow, reliability.clone()))
                .collect();
            edit::with_reliabilities(text, network, &lowered)
        }
        Relief::UseCells => edit::as_cells(text),
        Relief::PlanRoutes => edit::with_planned_routes(text),
    }
}
