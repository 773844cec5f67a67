//! The form that adds a flow.

use super::amount_fields::Shown;
use super::base::App;
use crate::config::edit::{self, NewFlow};
use crate::console::event::Edited;
use crate::console::panes::Subject;
use crate::console::state::{AmountKind, Dialog, Expects, Field, Form, Purpose};
use crate::model::{Flow, Network, Offset, Rational, Service};

impl App {
    /// The form starts as a copy of the chosen flow, or along the chosen link.
    pub(super) fn ask_new_flow(&mut self) {
        let Some(answer) = self.answer_to_add_to() else {
            return;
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
        let end = |label, name: Option<&&str>| {
            Field::expecting(label, name.unwrap_or(&""), Expects::Node(network.clone()))
        };
        let new_name = Expects::NewFlow(network.clone());
        let mut fields = vec![
            Field::expecting("name", &name.unwrap_or_default(), new_name),
            end("from", route.first()),
            end("to", route.last()),
        ];
        fields.extend(demand_fields(network, model));
        self.open_dialog(Dialog::form("Add a flow".into(), Purpose::NewFlow, fields));
    }

    pub(super) fn add_flow(&mut self, form: &Form) {
        let traffic = &form.fields[TRAFFIC_FIELD];
        let mut rate = traffic.value().to_owned();
        if let Expects::Amount(amount) = &traffic.expects
            && amount.unit_for(&rate) == Some("slots")
        {
            // Without a unit it would be taken for a rate.
            rate += " slots";
        }
        let flow = NewFlow {
            name: form.understood("name"),
            from: form.understood("from"),
            to: form.understood("to"),
            rate,
            deadline: form.understood("deadline"),
            packets: form.understood("packets"),
            burst: form.understood("burst"),
            reliability: form.understood("reliability"),
            offset: form.understood("offset"),
        };
        self.state.flows.filter.clear();
        self.state.flows.chosen = Some(flow.name.clone());
        self.edit(move |text, _| {
            let text = edit::with_flow(text, &flow)?;
            Ok(Edited::text(text, format!("{}: added", flow.name)))
        });
    }
}

/// It follows the name and the ends.
const TRAFFIC_FIELD: usize = 3;

fn demand_fields(network: &Network, model: Option<&Flow>) -> Vec<Field> {
    let source = model.map(|flow| &flow.source);
    let traffic_label = match network.service {
        Service::Slices => "rate or period",
        Service::Cells => "period",
    };
    let deadline = Shown::deadline(network, model.map(|flow| flow.deadline));
    let mut fields = vec![
        Shown::traffic(network, source).suggested(traffic_label, network),
        deadline.suggested("deadline", network),
    ];
    let optional = |label, kind, figure: &str, if_empty| {
        let field = Shown::new(kind, figure).suggested(label, network);
        field.optional(if_empty)
    };
    if network.service == Service::Cells {
        let reliability = model.and_then(|flow| flow.cells.reliability.as_ref());
        let reliability = reliability.map(Rational::literal).unwrap_or_default();
        // The model's own slot would make the two flows compete.
        let is_timed = model.is_some_and(|flow| flow.cells.offset != Offset::AnyMoment);
        let offset = if is_timed { "auto" } else { "" };
        fields.extend([
            optional(
                "reliability",
                AmountKind::Chance,
                &reliability,
                "the file's",
            ),
            optional("offset", AmountKind::Offset, offset, "at any moment"),
        ]);
    }
    let typed = source.map(|source| edit::typed_batch(source, &network.units));
    let [packets, burst] = typed.unwrap_or_default();
    fields.extend([
        optional(
            "packets",
            AmountKind::Packets,
            &packets,
            "one in each period",
        ),
        optional("burst", AmountKind::Burst, &burst, "none"),
    ]);
    fields
}
