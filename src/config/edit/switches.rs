//! Flows and links that come and go.

use super::draft::{Draft, inline_list, plain};
use super::source::field;
use super::{EditError, Entry};
use crate::config::scalar;
use crate::model::{Network, Router};

/// The flows that lost their route with a link.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Detours {
    pub rerouted: Vec<String>,
    /// No path is left for these, so they are switched off too.
    pub stranded: Vec<String>,
}

/// Each value as it would be typed in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewFlow {
    pub name: String,
    pub from: String,
    pub to: String,
    pub rate: String,
    pub deadline: String,
}

pub fn switch_flows<'n>(
    text: &str,
    names: impl IntoIterator<Item = &'n str>,
    on: bool,
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for name in names {
        draft.set(draft.flow(name)?, "enabled", on.to_string());
    }
    Ok(draft.finish()?.0)
}

/// Switches a link of `network`, which is the text's. Its flows take a shortest path that is left,
/// or are switched off.
pub fn switch_link(
    text: &str,
    network: &Network,
    ends: &[String; 2],
    on: bool,
) -> Result<(String, Detours), EditError> {
    let mut draft = Draft::new(text)?;
    let item = draft.find(&Entry::Link(ends.clone()))?;
    draft.set(item, "enabled", on.to_string());

    let [from, to] = ends.each_ref().map(String::as_str);
    let is_directed = draft
        .written(item, "directed")
        .is_some_and(|is| ["true", "yes", "on"].contains(&&*is.to_lowercase()));
    let mut changed = network.clone();
    for link in network.link_ids() {
        if network.end_names(link) == [from, to]
            || !is_directed && network.end_names(link) == [to, from]
        {
            changed.links[link].enabled = on;
        }
    }

    let (mut router, mut detours) = (Router::new(&changed), Detours::default());
    for flow in &network.flows {
        let (Some(&first), Some(&last)) = (flow.route.first(), flow.route.last()) else {
            continue;
        };
        let is_hit = flow.route.iter().any(|&link| !changed.links[link].enabled);
        // A link that comes back may shorten a path that the file leaves open.
        if !is_hit && (flow.route_is_given || flow.slices.is_none()) {
            continue;
        }
        let item = draft.flow(&flow.name)?;
        let Some(route) = router.shortest_path(network.links[first].from, network.links[last].to)
        else {
            draft.set(item, "enabled", "false".into());
            detours.stranded.push(flow.name.clone());
            continue;
        };
        if flow.route_is_given {
            draft.set(
                item,
                "route",
                inline_list(network.route_names(&route).into_iter().map(scalar)),
            );
        }
        if let Some(widest) = flow
            .slices
            .iter()
            .flatten()
            .max()
            .filter(|_| route.len() != flow.route.len())
        {
            draft.set(item, "slices", widest.literal());
        }
        if route != flow.route {
            detours.rerouted.push(flow.name.clone());
        }
    }
    Ok((draft.finish()?.0, detours))
}

/// Adds a flow after the others.
pub fn with_flow(text: &str, flow: &NewFlow) -> Result<String, EditError> {
    let [name, from, to] = [&flow.name, &flow.from, &flow.to].map(|name| scalar(name));
    let [rate, deadline] = [&flow.rate, &flow.deadline].map(|amount| plain(amount.trim()));
    let item =
        format!("{{name: {name}, from: {from}, to: {to}, rate: {rate}, deadline: {deadline}}}");
    let mut draft = Draft::new(text)?;
    let source = &draft.source;
    let pushed = field(&source.root, "flows").and_then(|flows| source.push(flows, &item));
    let splices = pushed.map_or_else(|| source.set_list("flows", &[item]), |splice| vec![splice]);
    draft.splice(splices);
    Ok(draft.finish()?.0)
}
