//! What holds for cells whatever the schedule, in place of the paper's bounds.

use super::answer::MethodAnswer;
use crate::model::text::{count, percent};
use crate::model::{FlowId, Place, Reason};
use crate::queues::cells::reliability;
use crate::report::bounds::Section;
use crate::report::cells;

/// The flow on its present route.
pub fn of_flow(answer: &MethodAnswer, id: FlowId) -> Section {
    let network = &answer.network;
    let flow = &network.flows[id];
    let row = &answer.flows[id];
    let required = network.required_reliability(flow);
    let most = network.cells.max_tries;
    let best = reliability(network, &flow.route, &vec![most; flow.route.len()]);
    let mut section = Section::new(format!("{}, on {}", flow.name, row.route));
    section.add("needs", cells::required(network, id), "");
    let highest = format!(
        "{}, with {most} tries at each hop",
        cells::reliability(&best)
    );
    section.add("can reach", highest, "");

    let losses = flow.route.iter().map(|&link| &network.links[link].losses);
    let least: Option<Vec<u32>> = losses
        .map(|losses| losses.least_tries(required, most))
        .collect();
    if let Some(least) = least
        && best >= *required
    {
        let each: Vec<String> = least.iter().map(u32::to_string).collect();
        let tries = format!("{}, each if no other hop lost any", each.join(" "));
        section.add("least tries", tries, "");
        let slots = network
            .units
            .slots_in_words(least.iter().sum::<u32>().into());
        section.add("a trip takes", format!("at least {slots}"), "");
    }
    if let Some((tries, share)) = row.tries_and_share() {
        let cells = count(tries.iter().sum::<u32>(), "cell");
        section.add("this plan", format!("{cells} a trip, for {share}"), "");
    }
    section
}

/// The node whose radio is on longest. `None` without a plan.
pub fn busiest_node(answer: &MethodAnswer) -> Option<Reason> {
    let busiest = answer.radios.as_ref()?.first()?;
    Some(Reason {
        kind: "busiest",
        message: format!(
            "{} has a cell in {} of the slots",
            answer.network.nodes[busiest.node].name,
            percent(&busiest.duty_cycle)
        ),
        place: Place {
            nodes: vec![busiest.node],
            ..Place::default()
        },
    })
}
