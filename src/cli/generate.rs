//! `ptss generate`, and the flags that `sweep` shares with it.

use std::path::PathBuf;

use clap::ValueEnum;

use super::input;
use super::output::{self, Failure, Status};
use crate::config;
use crate::experiment::{Pattern, Shape, Traffic, TrafficError};
use crate::model::{Interference, Network, NodeId, Rational, limits};

/// Of a shape, unless `--nodes` is given.
const USUAL_NODES: u64 = 16;
/// Of a shape's links, in packets a slot, unless `--capacity` is given.
const USUAL_CAPACITY: u64 = 100;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scenario: Scenario,
    /// Each flow's rate, as a share of the greatest that all flows could have together
    #[arg(long, value_name = "SHARE", default_value = "0.5", value_parser = input::positive)]
    load: Rational,
    /// Each flow's deadline [default: roomy, for the longest route]
    #[arg(long, value_name = "SLOTS")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=limits::DEADLINE))]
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
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u64).range(2..=limits::NODES as u64))]
    nodes: Option<u64>,
    /// Packets a slot on each link [default: 100, or the file's]
    #[arg(long, value_name = "PACKETS", value_parser = input::positive)]
    capacity: Option<Rational>,
    /// none, primary, total or a number of hops [default: primary, or the file's]
    #[arg(long, value_name = "MODEL")]
    interference: Option<Interference>,
    /// How many flows
    #[arg(long, value_name = "N", default_value_t = 32)]
    #[arg(value_parser = clap::value_parser!(u64).range(0..=limits::FLOWS as u64))]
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
        let mut network = self.shape_or_file(seed)?;
        if let Some(interference) = self.interference {
            network.interference = interference;
        }
        if let Some(capacity) = &self.capacity {
            for link in &mut network.links {
                link.capacity = capacity.clone();
            }
        }
        let pattern = self.pattern(&network)?;
        Ok((network, pattern))
    }

    fn shape_or_file(&self, seed: u64) -> Result<Network, Failure> {
        if let Some(word) = self.topology.to_str()
            && let Ok(shape) = Shape::from_str(word, true)
        {
            let nodes = self.nodes.unwrap_or(USUAL_NODES) as usize;
            return Ok(shape.build(nodes, &USUAL_CAPACITY.into(), seed));
        }
        if self.nodes.is_some() {
            let why = "--nodes is for the shapes: a file has its own nodes";
            return Err(Failure::Other(why.into()));
        }
        if !output::is_standard_stream(&self.topology) && !self.topology.exists() {
            let why = "it is neither a file, nor line, ring, grid, tree or random";
            return Err(Failure::cannot("read", &self.topology, why));
        }
        input::network(&self.topology)
    }

    fn pattern(&self, network: &Network) -> Result<Pattern, Failure> {
        let Some(gateway) = &self.gateway else {
            return Ok(Pattern::Pairs);
        };
        let Some(name) = gateway else {
            return Ok(Pattern::to_best_connected(network));
        };
        match network.nodes.iter().position(|node| node.name == *name) {
            Some(index) => Ok(Pattern::Gateway(NodeId::new(index))),
            None => Err(Failure::Other(format!("the topology has no node `{name}`"))),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let scenario = &arguments.scenario;
    let seed = arguments.seed;
    let (topology, pattern) = scenario.topology(seed)?;
    let traffic = Traffic::draw(&topology, scenario.flows as usize, pattern, seed)?;
    let deadline = match arguments.deadline {
        Some(deadline) => deadline,
        None => traffic.roomy_deadline(),
    };
    let network = traffic.at(&arguments.load, deadline);

    let comment = format!(
        "Generated with seed {seed}. Each rate is {} of the limit of {} packets a slot.",
        arguments.load.literal(),
        traffic.rate_limit.rounded()
    );
    let text = config::write(&network, &[comment]);
    output::deliver(arguments.output.as_deref(), &text)?;
    Ok(Status::Done)
}
