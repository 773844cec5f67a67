//! `--fail` and `--standby`, which the commands share.

use super::output::Failure;
use crate::config::FailureNames;
use crate::model::Network;

/// What is down.
#[derive(clap::Args)]
pub struct Failing {
    /// Take out a node, a link as `a - b`, or one direction as `a -> b`. May be repeated
    #[arg(long, value_name = "NAME")]
    fail: Vec<String>,
    /// With --fail, leave out the flows that are cut off or no longer fit, and answer for the rest
    #[arg(long, requires = "fail")]
    standby: bool,
}

impl Failing {
    pub fn is_given(&self) -> bool {
        !self.fail.is_empty()
    }

    /// The network that is left.
    pub fn applied_to(&self, network: Network) -> Result<Network, Failure> {
        if !self.is_given() {
            return Ok(network);
        }
        let names = FailureNames::new(&network);
        let mut failures = Vec::new();
        for text in &self.fail {
            failures.push(names.read(text).map_err(Failure::Other)?);
        }
        let rest = network.after(&failures);
        Ok(if self.standby {
            rest.on_standby()
        } else {
            rest
        })
    }
}

/// What to do next about a network that has no plan after its failures, if a standby plan may help.
pub fn advice(network: &Network) -> Option<&'static str> {
    let outage = network.outage.as_ref()?;
    let some_are_left = outage.cut_off.len() < outage.all_flows.len();
    (some_are_left && !outage.is_standby).then_some(
        "Add --standby for the flows that can still be served: `plan --json` then saves their \
         plan, `check` judges it, and `export` writes it.",
    )
}
