//! Switching flows and links off and on.

use super::base::App;
use crate::config;
use crate::config::edit::{self, Detours, EditError, Entry};
use crate::console::event::Edited;
use crate::model::text::{count, list};
use crate::model::{LinkId, Network, Routing};

/// Flows named in a message.
const NAMED: usize = 4;

impl App {
    pub(super) fn switch(&mut self) {
        let shown = self.state.plans.answer().cloned();
        if let Some((entry, shown)) = self.entry().zip(shown) {
            self.edit(move |text, network| switched(text, network, &shown.network, &entry));
        }
    }
}

/// The text with the entry off if it was on, and on if it was off. `routed` has the routes of
/// the plan shown.
fn switched(
    text: &str,
    network: &Network,
    routed: &Network,
    entry: &Entry,
) -> Result<Edited, EditError> {
    let switch_in_words = |on| format!("{entry}: switched {}", if on { "on" } else { "off" });
    match entry {
        Entry::Flow(name) => {
            let on = network.flow_named(name).is_none();
            let text = edit::switch_flows(text, [name.as_str()], on)?;
            Ok(Edited::text(text, switch_in_words(on)))
        }
        Entry::Link(ends) => {
            let on = network
                .link_ids()
                .any(|link| network.end_names(link) == *ends && !network.links[link].enabled);
            let (text, mut detours) = edit::switch_link(text, network, ends, on)?;
            if network.routing == Routing::Planned {
                detours.rerouted = displaced(routed, &config::load(&text, "")?);
            }
            let words = switch_in_words(on) + &detours_in_words(&detours);
            Ok(Edited::text(text, words))
        }
    }
}

/// The flows that stay on in the `edited` network, and whose route in `routed` does not.
fn displaced(routed: &Network, edited: &Network) -> Vec<String> {
    let is_off = |link: &LinkId| {
        edited
            .links
            .get(link.index())
            .is_none_or(|link| !link.enabled)
    };
    let mut names = Vec::new();
    for flow in &routed.flows {
        if flow.route.iter().any(is_off) && edited.flow_named(&flow.name).is_some() {
            names.push(flow.name.clone());
        }
    }
    names
}

/// A clause for each fate that some flows met.
fn detours_in_words(detours: &Detours) -> String {
    let fates = [
        (&detours.rerouted, "rerouted"),
        (&detours.stranded, "cut off, so switched off too"),
    ];
    let mut words = String::new();
    for (flows, fate) in fates {
        if !flows.is_empty() {
            let names = list(flows, NAMED);
            words += &format!("; {} {fate} ({names})", count(flows.len(), "flow"));
        }
    }
    words
}
