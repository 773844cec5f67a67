//! What-ifs: each is an edit of the text, worked out in the background because it reads the whole
//! file.

use std::sync::Arc;

use super::amount_fields::Shown;
use super::base::App;
use crate::config::edit::{self, Amount, EditError, Entry, Quantity};
use crate::config::{self, Point};
use crate::console::event::{Edited, Effect, Event, Lane};
use crate::console::keys::{Action, key_for};
use crate::console::state::{AmountKind, Cause, Dialog, Form, Purpose};
use crate::model::Network;
use crate::model::text::list;

/// Flows named in a message.
const NAMED: usize = 4;

impl App {
    /// `change` gets the text and its network.
    pub(super) fn edit(
        &mut self,
        change: impl FnOnce(&str, &Network) -> Result<Edited, EditError> + Send + 'static,
    ) {
        let text = self.state.document.text.clone();
        let revision = self.state.document.revision;
        let network = self.state.plans.current_network().cloned();
        self.state.is_busy = true;
        self.submitted = None;
        self.effects.push(Effect::run(Lane::Edit, move |send| {
            let network = match network {
                Some(network) => Ok(network),
                None => load(&text),
            };
            let result = network.and_then(|network| {
                change(&text, &network).map_err(|error| format!("Not changed: {error}"))
            });
            send(Event::Edited(revision, result));
        }));
    }

    pub(super) fn finish_edit(&mut self, revision: u64, result: Result<Edited, String>) {
        self.state.is_busy = false;
        let form = self.submitted.take();
        let result = if revision == self.state.document.revision {
            result
        } else {
            Err("Not changed: the file changed at the same moment".into())
        };
        match (result, form) {
            (Ok(Edited::Text { text, words, start }), _) => {
                self.tell(&words);
                self.replace_text(text, Cause::Other(words), start);
            }
            (Ok(Edited::Line(line)), _) => {
                self.state.editor.jump(Point { line, column: 0 });
                self.start_typing();
            }
            (Ok(Edited::Imported(text, notes)), form) => self.take_import(text, notes, form),
            (Err(error), Some(form)) if self.state.dialog.is_none() => {
                self.state.dialog = Some(Dialog::Form(Form {
                    error: Some(error),
                    ..form
                }));
            }
            (Err(error), _) => self.complain(error),
        }
    }

    /// A link's rate is its capacity or, under cells, its pdr.
    fn amount_of(&mut self, quantity: Quantity) -> Option<(Entry, Quantity)> {
        match (self.entry()?, quantity) {
            (Entry::Link(_), Quantity::Deadline) => {
                self.complain("A link has no deadline: choose a flow");
                None
            }
            (_, Quantity::Reliability) if !self.state.shows_cells() => {
                self.complain("A reliability needs `service: cells`");
                None
            }
            (link @ Entry::Link(_), _) if self.state.shows_cells() => Some((link, Quantity::Pdr)),
            (link @ Entry::Link(_), _) => Some((link, Quantity::Capacity)),
            flow => Some(flow),
        }
    }

    pub(super) fn nudge(&mut self, quantity: Quantity, amount: Amount) {
        if let Some((entry, quantity)) = self.amount_of(quantity) {
            self.set_amount(entry, quantity, amount);
        }
    }

    pub(super) fn set_amount(&mut self, entry: Entry, quantity: Quantity, amount: Amount) {
        self.edit(move |text, network| {
            let (text, change) = edit::set_amount(text, &network.units, &entry, quantity, &amount)?;
            Ok(Edited::text(text, format!("{entry}: {change}")))
        });
    }

    /// The amount as the console shows it, for the chosen flow or link. A flow that is off has
    /// none, and gets a usual one for its unit.
    fn shown_amount(&self, network: &Network, quantity: Quantity) -> Option<Shown> {
        let flow = self.state.flow_id().map(|flow| &network.flows[flow]);
        let link = self.state.link().map(|link| &network.links[link.id]);
        Some(match quantity {
            Quantity::Rate | Quantity::Period => {
                Shown::traffic(network, flow.map(|flow| &flow.source))
            }
            Quantity::Deadline => Shown::deadline(network, flow.map(|flow| flow.deadline)),
            Quantity::Capacity => Shown::rate(AmountKind::Capacity, network, &link?.capacity),
            Quantity::Pdr => Shown::new(AmountKind::Chance, link?.losses.pdr().literal()),
            Quantity::Reliability => {
                let own = flow.map(|flow| network.required_reliability(flow));
                let chance = own.unwrap_or(&network.cells.reliability);
                Shown::new(AmountKind::Chance, chance.literal())
            }
        })
    }

    pub(super) fn ask_amount(&mut self, quantity: Quantity) {
        let Some((entry, quantity)) = self.amount_of(quantity) else {
            return;
        };
        let Some(network) = self.state.answer().map(|answer| &answer.network) else {
            return;
        };
        let Some(shown) = self.shown_amount(network, quantity) else {
            return;
        };
        let quantity = match shown.kind {
            AmountKind::Period => Quantity::Period,
            _ => quantity,
        };
        let mut note = match entry {
            Entry::Flow(_) if self.state.flow_id().is_none() => "It is off.".into(),
            _ => format!("Now: {}.", shown.in_words(network)),
        };
        match quantity {
            Quantity::Rate => note += " A time, such as `4 slots`, gives it a period.",
            Quantity::Period => note += " A rate with its unit sets the period too.",
            _ => {}
        }
        let field = shown.asked(quantity.key(), network).optional("no change");
        let title = entry.to_string();
        let form = Form::new(title, Purpose::Amount(entry, quantity), vec![field]);
        self.open_dialog(Dialog::Form(form.with_note(note)));
    }

    pub(super) fn type_at_line(&mut self) {
        if let Some(entry) = self.entry() {
            self.edit(move |text, _| edit::line_of(text, &entry).map(Edited::Line));
        }
    }

    pub(super) fn plan_as_packets(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        if answer.late_as_packets.is_empty() {
            return self.complain("No flow of this plan is known to be late as whole packets");
        }
        self.edit(move |text, _| {
            let late = &answer.late_as_packets;
            let names: Vec<&str> = late
                .iter()
                .map(|&flow| &*answer.network.flows[flow].name)
                .collect();
            let words = format!("{}: `period` in place of `rate`", list(&names, NAMED));
            Ok(Edited::text(edit::as_packets(text, names)?, words))
        });
    }

    pub(super) fn write_plan(&mut self) {
        let Some(answer) = self.guaranteed_answer() else {
            return;
        };
        if answer.network.outage.is_some() {
            let write = key_for(Action::WriteFailures);
            let restore = key_for(Action::RestoreAll);
            return self.complain(format!(
                "This plan is for failures that the text lacks: {write} writes them first, and \
                 {restore} restores"
            ));
        }
        let keys = if answer.is_of_cells() {
            "`trips`"
        } else {
            "`schedule` and `slices`"
        };
        let words = format!(
            "Wrote the {} plan into the text as {keys}",
            self.state.plans.shown.name()
        );
        self.edit(move |text, network| {
            let plan = answer
                .plan()
                .ok_or_else(|| EditError::Missing("plan".into()))?;
            Ok(Edited::text(edit::with_plan(text, network, plan)?, words))
        });
    }
}

fn load(text: &str) -> Result<Arc<Network>, String> {
    match config::load(text, "") {
        Ok(network) => Ok(Arc::new(network)),
        Err(_) => {
            let key = key_for(Action::NextError);
            Err(format!("Mend the text first: {key} goes to the error"))
        }
    }
}
