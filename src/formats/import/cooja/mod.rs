//! A Cooja simulation, by the links that it lists or by the positions of its motes.

mod file;
mod ranges;

use std::collections::{BTreeMap, BTreeSet};

use self::file::Simulation;
use self::ranges::Medium;
use super::facts::{LinkFacts, NodeFacts};
use super::survey::{Survey, Way};
use crate::formats::error::{ReadError, Result};
use crate::model::text::count;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let simulation = Simulation::parse(text)?;
    if !simulation.title.is_empty() {
        survey.name = Some(simulation.title.clone());
    }
    let medium = match simulation.medium.as_str() {
        "DirectedGraphMedium" => None,
        "UDGM" => Some(Medium::unit_disk(&simulation, false)?),
        "UDGMConstantLoss" => Some(Medium::unit_disk(&simulation, true)?),
        "LogisticLoss" => Some(Medium::logistic(&simulation)?),
        "" => return Err(ReadError::new("it has no <radiomedium>")),
        other => {
            return Err(ReadError::new(format!(
                "it is a Cooja simulation with the radio medium `{other}`, whose links ptss \
                 cannot work out: save it with UDGM, LogisticLoss or DGRM"
            )));
        }
    };
    let sites = declare_motes(&simulation, survey)?;
    match medium {
        Some(medium) => link_by_range(&simulation, &medium, &sites, survey),
        None => link_as_listed(&simulation, survey),
    }
}

fn declare_motes(simulation: &Simulation, survey: &mut Survey) -> Result<Vec<usize>> {
    let mut sites = Vec::new();
    for mote in &simulation.motes {
        let Some(id) = mote.id.map(|id| id.to_string()) else {
            return Err(ReadError::new("one of its motes has no <id>"));
        };
        if survey.find(&id).is_some() {
            return Err(ReadError::new(format!("two of its motes have the id {id}")));
        }
        let mut facts = NodeFacts::default();
        if let Some([x, y, _]) = mote.place {
            facts.learn("pos", &format!("{x},{y}"));
        }
        sites.push(survey.declare(&id, facts)?);
    }
    Ok(sites)
}

fn link_by_range(
    simulation: &Simulation,
    medium: &Medium,
    sites: &[usize],
    survey: &mut Survey,
) -> Result<()> {
    let places: Option<Vec<[f64; 3]>> = simulation.motes.iter().map(|mote| mote.place).collect();
    let places = places.ok_or_else(|| ReadError::new("one of its motes has no position"))?;
    survey.note(&format!(
        "Links and their delivery ratios are those of {} with a range of {} m, at full power.",
        simulation.medium, medium.range
    ));
    if medium.interference_range > medium.range {
        survey.note(&format!(
            "In Cooja, motes disturb each other up to {} m, also where they have no link. The \
             file does not say so: choose its `interference` with that in mind.",
            medium.interference_range
        ));
    }
    if simulation.is_on("enable_time_variation") {
        survey.note("The path loss drifts over time, and is taken at its highest.");
    }
    if simulation.has_mobility {
        survey.note("The Mobility plugin moves the motes. These are the links before it does.");
    }
    medium.each_link(&places, |ends, share| {
        survey.join(ends.map(|mote| sites[mote]), Way::Both, delivering(share))
    })
}

/// A direction's ratio is its mean over the channels that any edge names.
fn link_as_listed(simulation: &Simulation, survey: &mut Survey) -> Result<()> {
    if simulation.edges.is_empty() {
        return Err(ReadError::new(
            "it is a Cooja simulation with DGRM, but has no <edge>: if a script or plugin adds \
             the links, let it run, and save the simulation again",
        ));
    }
    let mut channels = BTreeSet::new();
    let mut directions: BTreeMap<[i64; 2], BTreeMap<Option<i64>, f64>> = BTreeMap::new();
    for edge in &simulation.edges {
        let [Some(from), Some(to)] = edge.ends else {
            return Err(ReadError::new(
                "an <edge> lacks its <source> or <radio>: open the file in Cooja, and save it",
            ));
        };
        channels.extend(edge.channel);
        let ratios = directions.entry([from, to]).or_default();
        let ratio = ratios.entry(edge.channel).or_insert(1.0);
        *ratio = edge.ratio.unwrap_or(1.0).clamp(0.0, *ratio);
    }
    if !channels.is_empty() {
        survey.note(&format!(
            "A link's ratio is its mean over the {} that edges name, with 0 where it has no edge.",
            count(channels.len(), "channel")
        ));
    }
    for name in &simulation.unread {
        survey.not_read(name);
    }
    for (ends, mut ratios) in directions {
        let on_all = ratios.remove(&None);
        let mut share = on_all.unwrap_or(0.0);
        if !ratios.is_empty() {
            let mut sum = share * (channels.len() - ratios.len()) as f64;
            for ratio in ratios.values() {
                sum += ratio.min(on_all.unwrap_or(1.0));
            }
            share = sum / channels.len() as f64;
        }
        let [from, to] = ends.map(|id| id.to_string());
        survey.link([&from, &to], Way::One, delivering(share))?;
    }
    Ok(())
}

fn delivering(share: f64) -> LinkFacts {
    // Absurd parameters can make it no number.
    let share = if share.is_nan() { 0.0 } else { share as f32 };
    LinkFacts {
        shares: [Some(share), None],
        ..LinkFacts::default()
    }
}
