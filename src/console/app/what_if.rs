//! What-ifs: each is an edit of the text, worked out in the background because it reads the whole
//! file.

use std::sync::Arc;

use super::{App, Busy};
use crate::config::edit::{self, Amount, Detours, EditError, Entry, NewFlow, Quantity};
use crate::config::{self, Point};
use crate::console::event::{Effect, Event, Lane};
use crate::console::keys::{Action, key_for};
use crate::console::state::{Answer, Cause, Dialog, Field, Form, Pane, Purpose, Subject};
use crate::model::text::{count, list};
use crate::model::{Network, SavedPlan};
use crate::planner::Relief;

/// Flows named in a message.
const NAMED: usize = 4;

pub enum Edited {
    /// The new text, the change in words, and a plan to start from.
    Text(String, String, Option<Arc<SavedPlan>>),
    Line(usize),
    /// A remark for the open form.
    Note(String),
}

impl App {
    /// `change` gets the text and its network.
    fn edit(
        &mut self,
        change: impl FnOnce(&str, &Network) -> Result<Edited, EditError> + Send + 'static,
    ) {
        let (text, revision, network) = (
            self.document.text.clone(),
            self.document.revision,
            self.plans.current_network().cloned(),
        );
        self.busy = Some(Busy { form: None });
        self.effects.push(Effect::run(Lane::Edit, move |send| {
            let mend = |_| {
                format!(
                    "Mend the text first: {} goes to the error",
                    key_for(Action::NextError)
                )
            };
            let network =
                network.map_or_else(|| config::load(&text, "").map(Arc::new).map_err(mend), Ok);
            let result = network.and_then(|network| {
                change(&text, &network).map_err(|error| format!("Not changed: {error}"))
            });
            send(Event::Edited(revision, result));
        }));
    }

    pub(super) fn edited(&mut self, revision: u64, result: Result<Edited, String>) {
        let form = self.busy.take().and_then(|busy| busy.form);
        let is_current = revision == self.document.revision;
        match (
            if is_current {
                result
            } else {
                Err("Not changed: the file changed at the same moment".into())
            },
            form,
        ) {
            (Ok(Edited::Text(text, words, start)), _) => {
                self.tell(&words);
                self.replace_text(text, Cause::Other(words), start);
            }
            (Ok(Edited::Line(line)), _) => {
                self.editor.jump(Point { line, column: 0 });
                self.start_typing();
            }
            (Ok(Edited::Note(note)), _) => {
                if let Some(Dialog::Form(form)) = &mut self.dialog {
                    form.note = note;
                }
            }
            (Err(error), Some(form)) if self.dialog.is_none() => {
                self.dialog = Some(Dialog::Form(Form {
                    error: Some(error),
                    ..form
                }));
            }
            (Err(error), _) => self.complain(error),
        }
        for input in std::mem::take(&mut self.held_input) {
            self.input(input);
            self.settle();
        }
    }

    /// The flow or link that the focus is on.
    fn entry(&mut self) -> Option<Entry> {
        let entry = match self.focus.subject() {
            _ if self.focus == Pane::Text => None,
            Subject::Flow => self.flow().map(|flow| Entry::Flow(flow.name.clone())),
            Subject::Link => self.answer().zip(self.link()).map(|(answer, link)| {
                Entry::Link(answer.network.end_names(link.id).map(String::from))
            }),
        };
        if entry.is_none() {
            self.complain(match self.focus {
                Pane::Text => format!(
                    "Press {} to type here, or {} to choose a flow",
                    key_for(Action::Type),
                    key_for(Action::NextPane)
                ),
                _ => format!(
                    "Nothing is chosen; {} adds a flow",
                    key_for(Action::AddFlow)
                ),
            });
        }
        entry
    }

    /// A link's rate is its capacity.
    fn amount_of(&mut self, quantity: Quantity) -> Option<(Entry, Quantity)> {
        match (self.entry()?, quantity) {
            (Entry::Link(_), Quantity::Deadline) => {
                self.complain("A link has no deadline: choose a flow");
                None
            }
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
            let (text, [old, new]) =
                edit::set_amount(text, &network.units, &entry, quantity, &amount)?;
            Ok(Edited::Text(
                text,
                format!("{entry}: {} {old} → {new}", quantity.key()),
                None,
            ))
        });
    }

    pub(super) fn ask_amount(&mut self, quantity: Quantity) {
        let Some((entry, quantity)) = self.amount_of(quantity) else {
            return;
        };
        let fields = vec![Field::new(quantity.key(), "")];
        self.open_dialog(Dialog::form(
            entry.to_string(),
            Purpose::Amount(entry.clone(), quantity),
            fields,
        ));
        self.edit(move |text, _| {
            let now = edit::written_amount(text, &entry, quantity)?;
            let unit = if now.ends_with(char::is_alphabetic) {
                " A bare number keeps this unit."
            } else {
                ""
            };
            Ok(Edited::Note(format!("It is {now} now.{unit}")))
        });
    }

    pub(super) fn switch(&mut self) {
        let Some(entry) = self.entry() else { return };
        self.edit(move |text, network| {
            let (on, text, detours) = match &entry {
                Entry::Flow(name) => {
                    let on = network.flow_named(name).is_none();
                    (
                        on,
                        edit::switch_flows(text, [name.as_str()], on)?,
                        Detours::default(),
                    )
                }
                Entry::Link(ends) => {
                    let on = network.link_ids().any(|link| {
                        network.end_names(link) == *ends && !network.links[link].enabled
                    });
                    let (text, detours) = edit::switch_link(text, network, ends, on)?;
                    (on, text, detours)
                }
            };
            let mut words = format!("{entry}: switched {}", if on { "on" } else { "off" });
            for (flows, fate) in [
                (&detours.rerouted, "rerouted"),
                (&detours.stranded, "cut off, so switched off too"),
            ] {
                if !flows.is_empty() {
                    words += &format!(
                        "; {} {fate} ({})",
                        count(flows.len(), "flow"),
                        list(flows, NAMED)
                    );
                }
            }
            Ok(Edited::Text(text, words, None))
        });
    }

    pub(super) fn type_at_line(&mut self) {
        if let Some(entry) = self.entry() {
            self.edit(move |text, _| edit::line_of(text, &entry).map(Edited::Line));
        }
    }

    /// The form starts as a copy of the chosen flow, or along the chosen link.
    pub(super) fn ask_new_flow(&mut self) {
        let Some(answer) = self.answer() else {
            return self.complain("A flow needs a network that loads");
        };
        let (network, units) = (&answer.network, &answer.network.units);
        let model = self
            .flow()
            .and_then(|flow| flow.id)
            .map(|flow| &network.flows[flow]);
        let route = match (model, self.link()) {
            (Some(flow), _) if self.focus.subject() == Subject::Flow => {
                network.route_names(&flow.route)
            }
            (_, link) => link
                .map(|link| network.end_names(link.id).to_vec())
                .unwrap_or_default(),
        };
        let name = (answer.flows.len() + 1..)
            .map(|number| format!("flow-{number}"))
            .find(|name| answer.flow_named(name).is_none());
        let fields = vec![
            Field::new("name", &name.unwrap_or_default()),
            Field::new("from", route.first().unwrap_or(&"")),
            Field::new("to", route.last().unwrap_or(&"")),
            Field::new(
                "rate",
                &model.map_or("1".into(), |flow| units.show_rate(&flow.rate)),
            ),
            Field::new(
                "deadline",
                &model.map_or("100".into(), |flow| units.show_slots(flow.deadline)),
            ),
        ];
        self.open_dialog(Dialog::form("Add a flow".into(), Purpose::NewFlow, fields));
    }

    pub(super) fn add_flow(&mut self, form: &Form) {
        let [name, from, to, rate, deadline] =
            std::array::from_fn(|index| form.value(index).trim().to_owned());
        let flow = NewFlow {
            name,
            from,
            to,
            rate,
            deadline,
        };
        self.flows.filter.clear();
        self.flows.chosen = Some(flow.name.clone());
        self.edit(move |text, _| {
            Ok(Edited::Text(
                edit::with_flow(text, &flow)?,
                format!("{}: added", flow.name),
                None,
            ))
        });
    }

    pub(super) fn take_way_out(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        let Some(way_out) = answer.outcome.ways_out.get(self.way_out).cloned() else {
            return;
        };

        self.edit(move |text, network| {
            let text = match &way_out.relief {
                Relief::ScaleRates(scale) => edit::with_rates_scaled(text, network, scale),
                Relief::RaiseDeadlines(deadlines) => edit::with_deadlines(text, network, deadlines),
                Relief::DropFlows(flows) => edit::switch_flows(
                    text,
                    flows.iter().map(|&flow| &*network.flows[flow].name),
                    false,
                ),
            };
            Ok(Edited::Text(
                text?,
                format!("Way out: {}", way_out.relief.describe(network)),
                Some(Arc::new(way_out.plan)),
            ))
        });
    }

    pub(super) fn write_plan(&mut self) {
        let Some(answer) = self.guaranteed_answer() else {
            return;
        };
        let words = format!(
            "Wrote the {} plan into the text as `schedule` and `slices`",
            self.plans.shown.name()
        );
        self.edit(move |text, network| {
            let plan = answer
                .plan()
                .ok_or_else(|| EditError::Missing("plan".into()))?;
            Ok(Edited::Text(
                edit::with_plan(text, network, plan)?,
                words,
                None,
            ))
        });
    }

    /// The answer shown, or a complaint if it is not for the text as it is now.
    pub(super) fn fresh_answer(&mut self) -> Option<Arc<Answer>> {
        let answer = self.plans.fresh(self.plans.shown).cloned();
        if answer.is_none() {
            self.complain(if self.plans.error.is_some() {
                "The plan is stale: mend the text first"
            } else {
                "Wait for the verdict"
            });
        }
        answer
    }

    pub(super) fn guaranteed_answer(&mut self) -> Option<Arc<Answer>> {
        let answer = self.fresh_answer()?;
        if !answer.is_guaranteed() {
            self.complain(format!(
                "This needs a guaranteed plan, and the verdict is {}",
                answer.verdict()
            ));
        }
        answer.is_guaranteed().then_some(answer)
    }
}
