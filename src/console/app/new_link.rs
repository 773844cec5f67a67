//! The forms that add a link and a node.

use super::amount_fields::Shown;
use super::base::App;
use crate::config::edit::{self, NewLink, NewNode};
use crate::console::event::Edited;
use crate::console::keys::{Action, key_for};
use crate::console::panes::Subject;
use crate::console::state::{AmountKind, Dialog, Expects, Field, Form, Purpose};
use crate::model::{Link, Network, Rational, Service};

impl App {
    /// The form starts at a node that has no link yet, or else at the chosen link's sender.
    pub(super) fn ask_new_link(&mut self) {
        let Some(answer) = self.answer_to_add_to() else {
            return;
        };
        let network = &answer.network;
        let model = self.state.link().map(|link| &network.links[link.id]);
        let all_links: Vec<_> = network.link_ids().collect();
        let lonely = network.links_at_nodes(&all_links);
        let lonely = lonely.iter().rposition(Vec::is_empty);
        let from = lonely.or(model.map(|link| link.from.index()));
        let from = from.and_then(|node| network.nodes.get(node));
        let end = |label, name| Field::expecting(label, name, Expects::NodeOrNew(network.clone()));
        let fields = vec![
            end("from", from.map_or("", |node| &node.name)),
            end("to", ""),
            quality_field(network, model, self.state.subject() == Subject::Link),
            Field::no_or_yes("cable"),
            Field::no_or_yes("one way"),
        ];
        let mut form = Form::new("Add a link".into(), Purpose::NewLink, fields);
        form.active = usize::from(lonely.is_some());
        self.open_dialog(Dialog::Form(form));
    }

    pub(super) fn add_link(&mut self, form: &Form) {
        let link = NewLink {
            from: form.understood("from"),
            to: form.understood("to"),
            capacity: form.understood("capacity"),
            pdr: form.understood("pdr"),
            wired: form.says_yes("cable"),
            directed: form.says_yes("one way"),
        };
        self.edit(move |text, network| {
            let text = edit::with_link(text, &network.capacity_units(), &link)?;
            let words = format!("{} -> {}: added", link.from, link.to);
            Ok(Edited::text(text, words))
        });
    }

    pub(super) fn ask_new_node(&mut self) {
        let Some(answer) = self.answer_to_add_to() else {
            return;
        };
        let checked = |label, check| Field::expecting(label, "", Expects::Checked(check));
        let fields = vec![
            Field::expecting("name", "", Expects::NewNode(answer.network.clone())),
            checked("x", coordinate).optional("the map places it"),
            checked("y", coordinate).optional("the map places it"),
            checked("id", radio_id).optional("none"),
        ];
        let note = format!(
            "A position is only for the map, and an id for the exports. {} then links the node.",
            key_for(Action::AddLink)
        );
        let form = Form::new("Add a node".into(), Purpose::NewNode, fields);
        self.open_dialog(Dialog::Form(form.with_note(note)));
    }

    pub(super) fn add_node(&mut self, form: &Form) {
        let node = NewNode {
            name: form.understood("name"),
            x: form.understood("x"),
            y: form.understood("y"),
            id: form.understood("id"),
        };
        self.edit(move |text, _| {
            let text = edit::with_node(text, &node)?;
            Ok(Edited::text(text, format!("{}: added", node.name)))
        });
    }
}

/// The capacity or, under cells, the pdr. A pdr starts as that of the `model`, since the default
/// of no losses would flatter the plan. A capacity does only if the focus is on the model.
fn quality_field(network: &Network, model: Option<&Link>, has_focus: bool) -> Field {
    if network.service == Service::Cells {
        let pdr = model
            .map(|link| link.losses.pdr().literal())
            .unwrap_or_default();
        let field = Shown::new(AmountKind::Chance, pdr).suggested("pdr", network);
        return field.optional("every try arrives");
    }
    let capacity = model.map_or(Rational::ONE, |link| link.capacity.clone());
    let shown = Shown::rate(AmountKind::Capacity, network, &capacity);
    let field = match model {
        Some(_) if has_focus => shown.suggested("capacity", network),
        _ => shown.asked("capacity", network),
    };
    field.optional("the file's")
}

fn coordinate(typed: &str) -> Result<String, String> {
    match typed.parse::<Rational>() {
        Ok(number) => Ok(format!("at {}", number.rounded())),
        Err(error) => Err(format!("`{typed}` {error}: write for example -2.5")),
    }
}

fn radio_id(typed: &str) -> Result<String, String> {
    match typed.parse::<u32>() {
        Ok(id) => Ok(format!("number {id} on the radios")),
        Err(_) => Err(format!(
            "`{typed}` is no whole number from 0 to {}",
            u32::MAX
        )),
    }
}
