//! The form that imports another tool's topology. Its fields are the flags of `ptss import`.

use clap::ValueEnum;

use super::base::App;
use crate::config::{self, Measure};
use crate::console::event::{Edited, Effect, Event, Lane};
use crate::console::keys::{Action, key_for};
use crate::console::state::{Cause, Dialog, Expects, Field, Form, Purpose, with_home_expanded};
use crate::formats::import::{self, Format, Settings};
use crate::model::{Rational, Units};

impl App {
    /// It has the choices of the last import, if there was one.
    pub(super) fn ask_import(&mut self) {
        let last = self.last_import.take();
        let fields = last.map_or_else(fields, |form| form.fields);
        let mut note = String::from("Only the topology is needed.");
        if !self.state.document.is_blank() {
            let undo = key_for(Action::Undo);
            note += &format!(" The import replaces the whole text, and {undo} brings that back.");
        }
        let form = Form::new("Import a topology".into(), Purpose::Import, fields);
        self.open_dialog(Dialog::Form(form.with_note(note)));
    }

    pub(super) fn import(&mut self, form: &Form) {
        let [topology, flows] = ["topology", "flows"].map(|label| form.understood(label));
        let settings = settings(form);
        let labels: Vec<_> = form.fields.iter().map(|field| field.label).collect();
        let revision = self.state.document.revision;
        self.state.is_busy = true;
        self.effects.push(Effect::run(Lane::Edit, move |send| {
            let result = match imported(&topology, &flows, &settings) {
                Ok((text, notes)) => {
                    let notes = notes.iter().map(|note| naming_fields(note, &labels));
                    Ok(Edited::Imported(text, notes.collect()))
                }
                Err(error) => Err(naming_fields(&error, &labels)),
            };
            send(Event::Edited(revision, result));
        }));
    }

    pub(super) fn take_import(&mut self, text: String, mut notes: Vec<String>, form: Option<Form>) {
        self.last_import = form;
        self.replace_text(text, Cause::Other("the import".into()), None);
        let [flow, again, save] = [Action::AddFlow, Action::Import, Action::Save].map(key_for);
        notes.push(String::new());
        notes.push(format!(
            "Nothing is written yet. Once this is closed, {save} saves, {flow} adds a flow, and \
             {again} imports again with other choices."
        ));
        let (number, _) = self.open_report("Imported");
        self.reported(number, notes);
    }
}

fn fields() -> Vec<Field> {
    let checked = |label, check| Field::expecting(label, "", Expects::Checked(check));
    let values = Format::value_variants().iter();
    let formats = values.filter_map(|format| Some(format.to_possible_value()?.get_name().into()));
    vec![
        Field::expecting("topology", "", Expects::File),
        Field::expecting("flows", "", Expects::File).optional("none, or a CSV table"),
        Field::one_of("service", &["slices", "cells"]),
        checked("capacity", capacity).optional("the source's, or 100"),
        checked("slot", slot).optional("1 ms, or 10 ms for cells"),
        checked("packet", packet).optional("1500 B, or 100 B for cells"),
        checked("min-quality", quality).optional("no link is too weak"),
        checked("min-signal", signal).optional("-90 dBm"),
        Field::no_or_yes("all-links"),
        Field::no_or_yes("two-way"),
        Field::no_or_yes("largest-island"),
        Field::expecting("format", "", Expects::OneOf(formats.collect()))
            .optional("told from the content"),
        checked("ends", ends).optional("a table's columns FROM,TO"),
    ]
}

/// Every field of the form has been read.
fn settings(form: &Form) -> Settings {
    let measured = |label, measure| read(&form.understood(label), measure).ok();
    let capacity = form.understood("capacity");
    Settings {
        format: Format::from_str(&form.understood("format"), true).ok(),
        service: form.understood("service").parse().unwrap_or_default(),
        ends: two_columns(&form.understood("ends")),
        capacity: (!capacity.is_empty()).then_some(capacity),
        units: Units {
            slot: measured("slot", Measure::SlotLength),
            packet: measured("packet", Measure::PacketSize),
        },
        min_quality: form.understood("min-quality").parse().unwrap_or(0.0),
        min_signal: Settings::signal(&form.understood("min-signal")).ok(),
        all_links: form.says_yes("all-links"),
        two_way: form.says_yes("two-way"),
        largest_island: form.says_yes("largest-island"),
    }
}

/// The network file, and the notes on it.
fn imported(
    topology: &str,
    flows: &str,
    settings: &Settings,
) -> Result<(String, Vec<String>), String> {
    let mut guesses = Vec::new();
    let refused = |error| format!("Cannot import {topology}: {error}");
    let source = unpacked(topology, &mut guesses)?;
    let mut draft = import::read(&source, settings).map_err(refused)?;
    if !flows.is_empty() {
        draft
            .add_flows(&unpacked(flows, &mut guesses)?)
            .map_err(|error| format!("Cannot add the flows of {flows}: {error}"))?;
    }
    let name = topology.rsplit(std::path::is_separator).next();
    let (text, mut notes) = draft.finish(name.unwrap_or(topology)).map_err(refused)?;
    notes.splice(1..1, guesses);
    Ok((text, notes))
}

fn unpacked(name: &str, guesses: &mut Vec<String>) -> Result<String, String> {
    // A file named `-` is not standard input, which is the keyboard here.
    let path = std::path::Path::new(".").join(with_home_expanded(name));
    let text = config::read_bytes(&path)
        .and_then(import::unpack)
        .map_err(|error| format!("Cannot read {name}: {error}"))?;
    if text.style.is_guessed() {
        guesses.push(format!("{name} is read as Windows-1252."));
    }
    Ok(text.content)
}

/// An import's messages name flags, which are fields here.
fn naming_fields(message: &str, labels: &[&str]) -> String {
    let mut message = message.to_owned();
    for label in labels {
        message = message.replace(&format!("--{label}"), &format!("the form's `{label}`"));
    }
    message
}

fn read(typed: &str, measure: Measure) -> Result<Rational, String> {
    let usual = Units {
        slot: Some(Units::usual_slot()),
        packet: Some(Units::usual_packet()),
    };
    config::quantity(typed, measure, &usual)
        .map_err(|(problem, help)| format!("`{typed}` {problem}: {help}"))
}

fn capacity(typed: &str) -> Result<String, String> {
    read(typed, Measure::Rate)?;
    let is_bare = typed.parse::<Rational>().is_ok();
    let unit = if is_bare { " packets a slot" } else { "" };
    Ok(format!("{typed}{unit}, if perfect"))
}

fn slot(typed: &str) -> Result<String, String> {
    let milliseconds = read(typed, Measure::SlotLength)? * Rational::from(1000);
    Ok(format!("{} ms", milliseconds.rounded()))
}

fn packet(typed: &str) -> Result<String, String> {
    Ok(format!(
        "{} bit",
        read(typed, Measure::PacketSize)?.rounded()
    ))
}

fn quality(typed: &str) -> Result<String, String> {
    match typed.parse::<f64>() {
        Ok(quality) if (0.0..=1.0).contains(&quality) => Ok(format!("drops links below {quality}")),
        _ => Err(format!("`{typed}` is no number from 0 to 1")),
    }
}

fn signal(typed: &str) -> Result<String, String> {
    let dbm = Settings::signal(typed)?;
    Ok(format!("uses no link below {dbm} dBm"))
}

fn ends(typed: &str) -> Result<String, String> {
    match two_columns(typed) {
        Some([from, to]) => Ok(format!("from column {from} to column {to}")),
        None => Err("give two columns, such as 2,3 or near,far".into()),
    }
}

fn two_columns(typed: &str) -> Option<[String; 2]> {
    let (from, to) = typed.split_once(',')?;
    Some([from.trim().into(), to.trim().into()])
}
