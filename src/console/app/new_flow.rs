//! The form that adds a flow.

use super::base::App;
use crate::config::edit::{self, NewFlow};
use crate::console::event::Edited;
use crate::console::panes::Subject;
use crate::console::state::{Dialog, Field, Form, Purpose};
use crate::model::{Flow, Offset, Rational, Service, Units};

impl App {
    /// The form starts as a copy of the chosen flow, or along the chosen link.
    pub(super) fn ask_new_flow(&mut self) {
        let Some(answer) = self.state.answer() else {
            return self.complain("A flow needs a network that loads");
        };
        let network = &answer.network;
        let model = self.state.flow_id().map(|flow| &network.flows[flow]);
        let route = match (model, self.state.link()) {
            (Some(flow), _) if self.state.focus.subject() == Subject::Flow => {
                network.route_names(&flow.route)
            }
            (_, Some(link)) => network.end_names(link.id).to_vec(),
            (_, None) => Vec::new(),
        };
        let name = (answer.flows.len() + 1..)
            .map(|number| format!("flow-{number}"))
            .find(|name| answer.flow_named(name).is_none());
        let mut fields = vec![
            Field::new("name", &name.unwrap_or_default()),
            Field::new("from", route.first().unwrap_or(&"")),
            Field::new("to", route.last().unwrap_or(&"")),
        ];
        fields.extend(match network.service {
            Service::Slices => fields_for_slices(&network.units, model),
            Service::Cells => fields_for_cells(&network.units, model),
        });
        self.open_dialog(Dialog::form("Add a flow".into(), Purpose::NewFlow, fields));
    }

    pub(super) fn add_flow(&mut self, form: &Form) {
        let value = |label: &str| {
            let field = form.fields.iter().find(|field| field.label == label);
            field.map_or(String::new(), |field| field.editor.text().trim().to_owned())
        };
        let mut rate = value("rate or period");
        let period = value("period");
        if period.parse::<Rational>().is_ok() {
            // Without a unit it would be taken for a rate.
            rate = format!("{period} slots");
        } else if !period.is_empty() {
            rate = period;
        }
        let flow = NewFlow {
            name: value("name"),
            from: value("from"),
            to: value("to"),
            rate,
            deadline: value("deadline"),
            packets: value("packets"),
            burst: value("burst"),
            reliability: value("reliability"),
            offset: value("offset"),
        };
        self.state.flows.filter.clear();
        self.state.flows.chosen = Some(flow.name.clone());
        self.edit(move |text, _| {
            let text = edit::with_flow(text, &flow)?;
            Ok(Edited::text(text, format!("{}: added", flow.name)))
        });
    }
}

fn fields_for_slices(units: &Units, model: Option<&Flow>) -> Vec<Field> {
    let [rate, packets, burst] = match model {
        Some(flow) => edit::typed_source(&flow.source, units),
        None => ["1", "", ""].map(String::from),
    };
    vec![
        Field::new("rate or period", &rate),
        deadline_field(units, model),
        Field::new("packets", &packets),
        Field::new("burst", &burst),
    ]
}

fn fields_for_cells(units: &Units, model: Option<&Flow>) -> Vec<Field> {
    let [period, packets, burst] = match model {
        Some(flow) if flow.source.batch.is_some() => edit::typed_source(&flow.source, units),
        Some(flow) => edit::typed_source(&flow.source.as_whole_packets(), units),
        None => ["100 slots", "", ""].map(String::from),
    };
    let reliability = model.and_then(|flow| flow.cells.reliability.as_ref());
    // The model's own slot would make the two flows compete.
    let is_timed = model.is_some_and(|flow| flow.cells.offset != Offset::AnyMoment);
    vec![
        Field::new("period", &period),
        deadline_field(units, model),
        Field::new(
            "reliability",
            &reliability.map(Rational::literal).unwrap_or_default(),
        ),
        Field::new("offset", if is_timed { "auto" } else { "" }),
        Field::new("packets", &packets),
        Field::new("burst", &burst),
    ]
}

fn deadline_field(units: &Units, model: Option<&Flow>) -> Field {
    let deadline = model.map_or("100".into(), |flow| units.show_slots(flow.deadline));
    Field::new("deadline", &deadline)
}
