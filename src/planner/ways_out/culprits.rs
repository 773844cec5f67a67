//! The flows that are at fault for an overload, and the rates that no proof rules out for them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::round_rates::Rounding;
use super::troubles::{Trouble, from_proofs};
use crate::config;
use crate::model::bisect::first_true;
use crate::model::{FlowId, Network, Rational, Resources, Service, Source, Stop};
use crate::planner::Relief;
use crate::proofs::{self, Proof};

/// A flow keeps at least this part of its rate, or of a usual one if that is less.
const DEEPEST_CUT: u32 = 10;
/// Whatever its priority, a flow is not at fault beside one that is so many times as heavy.
const FAR_HEAVIER: u32 = 10;
/// From a flow's least rate to its own, each the same multiple of the last.
const STEPS: u64 = 1024;
/// Runs of the quick proofs, times the hops of the network.
const PROVED_HOPS: usize = 600_000;
const PROOF_RUNS: [usize; 2] = [40, 400];

/// Mean rates, in packets a slot.
pub type Rates = BTreeMap<FlowId, Rational>;

struct Culprit {
    rounding: Rounding,
    least: Rational,
    /// As far as is known, no proof stands against this rate.
    most: Rational,
}

pub struct Culprits<'a> {
    network: &'a Network,
    stop: &'a Stop,
    resources: Resources,
    /// The median.
    usual_rate: Rational,
    flows: BTreeMap<FlowId, Culprit>,
    proof_runs_left: usize,
}

impl<'a> Culprits<'a> {
    /// None yet. The network has a flow.
    pub fn new(network: &'a Network, stop: &'a Stop) -> Self {
        let mut rates: Vec<_> = network.flows.iter().map(|flow| &flow.source.rate).collect();
        rates.sort();
        let [fewest, most] = PROOF_RUNS;
        Self {
            network,
            stop,
            resources: Resources::new(network),
            usual_rate: rates[(rates.len() - 1) / 2].clone(),
            flows: BTreeMap::new(),
            proof_runs_left: (PROVED_HOPS / network.hop_count().max(1)).clamp(fewest, most),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.flows.is_empty()
    }

    /// Blames flows until no quick proof is left, clears those that are not needed, and finds how
    /// much the others may keep. `None` if slowing a few flows does not answer the proofs.
    pub fn answer_proofs(&mut self) -> Option<()> {
        for round in 0.. {
            let proofs = self.proofs(&self.at(&Rational::ZERO))?;
            if proofs.is_empty() {
                break;
            }
            self.blame(&from_proofs(&proofs), 1 << (round / 3).min(20))?;
        }
        let mut dearest_first: Vec<FlowId> = self.flows.keys().copied().collect();
        dearest_first.sort_by_key(|&flow| Reverse(self.turn(flow)));
        let mut rates = self.at(&Rational::ZERO);
        for flow in &dearest_first {
            let mut fewer = rates.clone();
            fewer.remove(flow);
            if !fewer.is_empty() && self.is_open(&fewer) {
                self.flows.remove(flow);
                rates = fewer;
            }
        }
        dearest_first.retain(|flow| rates.contains_key(flow));
        // Together first, so that no flow takes all the room from another of the same overload.
        self.raise(&mut rates, &dearest_first);
        if dearest_first.len() > 1 {
            for flow in dearest_first {
                self.raise(&mut rates, &[flow]);
            }
        }
        for (flow, culprit) in &mut self.flows {
            culprit.most = rates[flow].clone();
        }
        Some(())
    }

    /// Adds so many flows for each trouble. `None` if there are no more, or if it takes most flows.
    pub fn blame(&mut self, troubles: &[Trouble], at_once: usize) -> Option<()> {
        let rate = |flow: FlowId| &self.network.flows[flow].source.rate;
        let mut blamed = BTreeSet::new();
        for trouble in troubles {
            let mut suspects = trouble.place.flows.clone();
            suspects.retain(|flow| !self.flows.contains_key(flow));
            let Some(heaviest) = suspects.iter().map(|&flow| rate(flow)).max() else {
                continue;
            };
            let far_lighter = heaviest / Rational::from(FAR_HEAVIER);
            suspects.retain(|&flow| *rate(flow) > far_lighter);
            suspects.sort_by_key(|&flow| self.turn(flow));
            suspects.dedup();
            blamed.extend(suspects.into_iter().take(at_once));
        }
        if blamed.is_empty() || 2 * (self.flows.len() + blamed.len()) > self.network.flows.len() {
            return None;
        }
        for flow in blamed {
            self.flows.insert(flow, self.culprit(flow)?);
        }
        Some(())
    }

    /// Each culprit at this share of the most that it may keep, or else at its least.
    pub fn at(&self, share: &Rational) -> Rates {
        let mut rates = Rates::new();
        for (&flow, culprit) in &self.flows {
            let wanted = (&culprit.most * share).max(culprit.least.clone());
            rates.insert(flow, culprit.rounding.down(&wanted));
        }
        rates
    }

    pub fn relief(&self, rates: &Rates) -> Relief {
        if self.network.service == Service::Slices {
            return Relief::LowerRates(rates.clone().into_iter().collect());
        }
        let mut periods = Vec::new();
        for (&flow, rate) in rates {
            let batch = self.network.flows[flow].source.batch.clone();
            periods.push((flow, (batch.unwrap_or(Rational::ONE) / rate).ceil_u64()));
        }
        Relief::LengthenPeriods {
            periods,
            deadlines: Vec::new(),
        }
    }

    /// The lowest priority gives way first, and then the heaviest.
    fn turn(&self, id: FlowId) -> (i64, Reverse<&'a Rational>, FlowId) {
        let flow = &self.network.flows[id];
        (flow.priority, Reverse(&flow.source.rate), id)
    }

    /// `None` if the file can hold no lower rate.
    fn culprit(&self, id: FlowId) -> Option<Culprit> {
        let flow = &self.network.flows[id];
        let own = &flow.source.rate;
        let mut usual = own.min(&self.usual_rate).clone();
        for &link in &flow.route {
            let capacity = self.network.usable_capacity(link);
            if capacity.is_positive() {
                usual = usual.min(capacity);
            }
        }
        let rounding = Rounding::of(self.network, id);
        let least = rounding.down(&(usual / Rational::from(DEEPEST_CUT)));
        let most = rounding.down(&(own * Rational::ratio(999, 1000)));
        let slowest = Source {
            rate: least.clone(),
            ..flow.source.clone()
        };
        let can_be_written = config::source_fits(&slowest, &self.network.units);
        (most < *own && can_be_written).then_some(Culprit {
            rounding,
            least,
            most,
        })
    }

    /// Raises the rates of these flows in step, as far as the proofs allow.
    fn raise(&mut self, rates: &mut Rates, flows: &[FlowId]) {
        let start = rates.clone();
        let mut refuted = Rates::new();
        first_true(1..STEPS + 1, |step| {
            let mut tried = start.clone();
            for flow in flows {
                let Culprit { rounding, most, .. } = &self.flows[flow];
                let left = 1.0 - step as f64 / STEPS as f64;
                let share = libm::pow((&start[flow] / most).to_f64(), left);
                let wanted = most * Rational::from_f64(share).unwrap_or_default();
                tried.insert(*flow, rounding.down(&wanted.max(start[flow].clone())));
            }
            // Neighbouring steps mostly round to the same rates.
            let is_open = tried == *rates || (tried != refuted && self.is_open(&tried));
            if is_open {
                *rates = tried;
            } else {
                refuted = tried;
            }
            !is_open
        });
    }

    fn is_open(&mut self, rates: &Rates) -> bool {
        self.proofs(rates).is_some_and(|proofs| proofs.is_empty())
    }

    /// `None` once the runs are used up.
    fn proofs(&mut self, rates: &Rates) -> Option<Vec<Proof>> {
        self.proof_runs_left = self.proof_runs_left.checked_sub(1)?;
        if self.stop.is_due() {
            return None;
        }
        let changed = self.relief(rates).applied_to(self.network);
        Some(proofs::quick(&changed, &self.resources))
    }
}
