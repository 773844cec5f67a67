//! `ptss generate`, and the flags that `sweep` shares with it.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::input;
use super::output::{self, Failure, Status};
use crate::config;
use crate::experiment::{Pattern, Shape, Traffic, TrafficError};
use crate::model::{Interference, Network, NodeId, Rational, limits};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scenario: Scenario,
    /// Each flow's rate, as a share of the greatest that all flows could have together
    #[arg(long, value_name = "SHARE", default_value = "0.5", value_parser = input::positive)]
    load: Rational,
    /// Each flow's deadline [default: roomy, for the longest route]
    #[arg(long, value_name = "SLOTS", value_parser = clap::value_parser!(u64).range(1..=limits::DEADLINE))]
    deadline: Option<u64>,
    /// The same seed gives the same file
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// A topology, and the kind of flows to put on it.
#[derive(clap::Args)]
pub struct Scenario {
    /// line, ring, grid, tree or random, or a network file whose links to take
    #[arg(default_value = "grid")]
    topology: PathBuf,
    /// How many nodes a shape has [default: 16]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=limits::NODES as u64))]
    nodes: Option<u64>,
    /// Packets a slot on each link [default: 100, or the file's]
    #[arg(long, value_name = "PACKETS", value_parser = input::positive)]
    capacity: Option<Rational>,
    /// none, primary, total or a number of hops [default: primary, or the file's]
    #[arg(long, value_name = "MODEL")]
    interference: Option<Interference>,
    /// How many flows
    #[arg(long, value_name = "N", default_value_t = 32, value_parser = clap::value_parser!(u64).range(0..=limits::FLOWS as u64))]
    pub flows: u64,
    /// Send all flows to this node, or to the best connected one, and not between random pairs
    #[arg(long, value_name = "NODE", require_equals = true)]
    gateway: Option<Option<String>>,
}

impl From<TrafficError> for Failure {
    fn from(error: TrafficError) -> Self {
        Self::Other(error.to_string())
    }
}

impl Scenario {
    /// The seed places the nodes of a random topology.
    pub fn topology(&self, seed: u64) -> Result<(Network, Pattern), Failure> {
        let mut network = match self
            .topology
            .to_str()
            .and_then(|word| Shape::from_str(word, true).ok())
        {
            Some(shape) => shape.build(self.nodes.unwrap_or(16) as usize, &100.into(), seed),
            None if self.nodes.is_some() => {
                return Err(Failure::Other(
                    "--nodes is for the shapes: a file has its own nodes".into(),
                ));
            }
            None if self.topology == Path::new("-") || self.topology.exists() => {
                input::network(&self.topology)?
            }
            None => {
                return Err(Failure::cannot(
                    "read",
                    &self.topology,
                    "it is neither a file, nor line, ring, grid, tree or random",
                ));
            }
        };
        network.interference = self.interference.unwrap_or(network.interference);
        if let Some(capacity) = &self.capacity {
            network
                .links
                .iter_mut()
                .for_each(|link| link.capacity = capacity.clone());
        }
        let pattern =
            match &self.gateway {
                None => Pattern::Pairs,
                Some(None) => Pattern::to_best_connected(&network),
                Some(Some(name)) => {
                    let gateway = network
                        .nodes
                        .iter()
                        .position(|node| node.name == *name)
                        .map(NodeId::new);
                    Pattern::Gateway(gateway.ok_or_else(|| {
                        Failure::Other(format!("the topology has no node `{name}`"))
                    })?)
                }
            };
        Ok((network, pattern))
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments {
        scenario,
        load,
        seed,
        ..
    } = arguments;
    let (topology, pattern) = scenario.topology(*seed)?;
    let traffic = Traffic::draw(&topology, scenario.flows as usize, pattern, *seed)?;
    let network = traffic.at(
        load,
        arguments
            .deadline
            .unwrap_or_else(|| traffic.roomy_deadline()),
    );
    let comment = format!(
        "Generated with seed {seed}. Each rate is {} of the limit of {} packets a slot.",
        load.literal(),
        traffic.rate_limit.rounded()
    );
    output::deliver(
        arguments.output.as_deref(),
        &config::write(&network, &[comment]),
    )?;
    Ok(Status::Done)
}
