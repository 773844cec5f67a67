//! How far rates can grow and deadlines shrink: what a plan was found for, beside what is proved
//! out of reach.

use super::probe::Prober;
use super::{Control, Options, search};
use crate::bounds;
use crate::model::{Conflicts, FlowId, Network, Rational, limits};

const DIGITS: i32 = 3;
/// One probe's part of the search's budget, and how many may fail for each of the two scales.
const PROBE: u64 = 8;
const FAILURES: usize = 5;

#[derive(Clone, Debug)]
pub struct Headroom {
    /// The one flow that is scaled, or else all.
    pub flow: Option<FlowId>,
    /// The greatest scale of the rates.
    pub rate: Reach,
    /// The least scale of the deadlines, which then round down.
    pub deadline: Reach,
    pub cut_short: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// The furthest scale with a verified plan, if any has one.
    pub found: Option<Rational>,
    /// No scale beyond this has a plan. `None` if no scale at all has one, or there are no flows.
    pub limit: Option<Rational>,
}

pub fn headroom(
    network: &Network,
    flow: Option<FlowId>,
    options: &Options,
    control: &Control,
) -> Headroom {
    let prober = Prober {
        seed: options.seed,
        steps: search::budget(network, options.effort) / PROBE,
        searches_left: usize::MAX.into(),
        control,
    };
    let scaler = Scaler {
        network,
        conflicts: Conflicts::of_used_links(network),
        flow,
        prober,
    };
    let (mut rate, mut deadline) = Default::default();
    if !network.flows.is_empty() {
        control.observer.progress("scaling rates", 0.0);
        rate = scaler.rates();
        control.observer.progress("scaling deadlines", 0.5);
        deadline = scaler.deadlines();
    }
    Headroom {
        flow,
        rate,
        deadline,
        cut_short: control.stop.cut_short(),
    }
}

struct Scaler<'a> {
    network: &'a Network,
    conflicts: Conflicts,
    flow: Option<FlowId>,
    prober: Prober<'a>,
}

impl Scaler<'_> {
    fn chosen(&self) -> impl Iterator<Item = FlowId> + '_ {
        self.network
            .flow_ids()
            .filter(|&flow| self.flow.is_none_or(|chosen| chosen == flow))
    }

    fn rates(&self) -> Reach {
        let network = self.network;
        let scaled = |scale: &Rational| {
            let mut scaled = network.clone();
            self.chosen()
                .for_each(|flow| scaled.flows[flow].rate = &network.flows[flow].rate * scale);
            scaled
        };
        let by_capacity = |flow: FlowId| {
            network.flows[flow]
                .route
                .iter()
                .map(move |&link| &network.links[link].capacity / &network.flows[flow].rate)
        };
        let whole_network = self
            .flow
            .is_none()
            .then(|| bounds::rate_scale_limit(network, &self.prober.control.stop))
            .flatten();
        let ceiling = whole_network
            .map(|limit| limit.upper)
            .or_else(|| self.chosen().flat_map(by_capacity).min())
            .unwrap_or(Rational::ONE);
        let tiny = (&ceiling / Rational::from(1_000_000))
            .min(Rational::ratio(1, 1000))
            .floor_to_digits(1);
        if ceiling.is_positive() {
            self.reach(tiny, ceiling, scaled)
        } else {
            Reach::default()
        }
    }

    fn deadlines(&self) -> Reach {
        let flows = || self.chosen().map(|flow| &self.network.flows[flow]);
        let scaled = |scale: &Rational| {
            let mut scaled = self.network.clone();
            self.chosen().for_each(|flow| {
                scaled.flows[flow].deadline = scaled_deadline(self.network, flow, scale)
            });
            scaled
        };
        // A flow needs a slot a hop, and under any schedule that keeps up, no more than a frame a
        // hop.
        let floor = flows()
            .map(|flow| Rational::ratio(flow.route.len(), flow.deadline))
            .max()
            .unwrap_or(Rational::ONE);
        let ample = (&floor * Rational::from(self.network.frame.longest() + 1))
            .max(Rational::ONE)
            .ceil_to_digits(1);
        let mut reach = self.reach(ample, floor.clone(), scaled);
        // Deadlines round down, so what is refuted at one scale is refuted up to the next at which
        // one of them grows.
        if let Some(refuted) = reach.limit.as_ref().filter(|&limit| *limit != floor) {
            let grows_at = |flow: FlowId| {
                Rational::ratio(
                    scaled_deadline(self.network, flow, refuted) + 1,
                    self.network.flows[flow].deadline,
                )
            };
            reach.limit = self.chosen().map(grows_at).min();
        }
        reach
    }

    /// Between a scale that is as `easy` as matters, and a `bound` beyond which nothing has a plan.
    fn reach(
        &self,
        easy: Rational,
        bound: Rational,
        scaled: impl Fn(&Rational) -> Network,
    ) -> Reach {
        let is_refuted =
            |scale: &Rational| !bounds::proofs::quick(&scaled(scale), &self.conflicts).is_empty();
        if is_refuted(&easy) {
            return Reach::default();
        }
        let outwards = if easy < bound {
            Rational::ceil_to_digits
        } else {
            Rational::floor_to_digits
        };
        let (mut open, mut limit) = (easy.clone(), bound);
        while is_refuted(&limit) && !self.prober.control.stop.is_due() {
            let middle = outwards(&((&open + &limit) / Rational::from(2)), DIGITS + 1);
            if (&middle - &open).is_positive() != (&limit - &middle).is_positive()
                || middle == limit
            {
                break;
            }
            if is_refuted(&middle) {
                limit = middle
            } else {
                open = middle
            }
        }
        let hard = if is_refuted(&limit) {
            open
        } else {
            limit.clone()
        };
        // Start from the file as it is, and otherwise from the first of ever easier scales that has
        // a plan.
        let step = if easy < hard {
            Rational::ratio(1, 4)
        } else {
            4.into()
        };
        let easier = std::iter::successors(Some(Rational::ONE), |scale| Some(scale * &step))
            .take(64)
            .filter(|scale| !is_refuted(scale));
        let start = easier
            .take(3)
            .chain([easy.clone()])
            .find(|scale| self.prober.plan(&scaled(scale)).is_ok());
        let found = start.map(|start| {
            let further = self
                .prober
                .hardest([start.clone(), hard], DIGITS, FAILURES, &scaled)
                .map(|(scale, _)| scale);
            further
                .filter(|further| (further > &start) == (step < Rational::ONE))
                .unwrap_or(start)
        });
        Reach {
            found,
            limit: Some(limit),
        }
    }
}

fn scaled_deadline(network: &Network, flow: FlowId, scale: &Rational) -> u64 {
    (Rational::from(network.flows[flow].deadline) * scale)
        .floor_u64()
        .clamp(1, limits::DEADLINE)
}

impl Headroom {
    /// The result in words: a line for the rates and one for the deadlines.
    pub fn lines(&self, network: &Network) -> Vec<String> {
        if network.flows.is_empty() {
            return vec!["there are no flows to scale".into()];
        }
        let (rates, deadlines) = match self.flow.map(|flow| &network.flows[flow].name) {
            Some(name) => (
                format!("the rate of {name}"),
                format!("the deadline of {name}"),
            ),
            None => ("all rates".into(), "all deadlines".into()),
        };
        let rate = |scale: &Rational| {
            self.flow.map(|flow| {
                network
                    .units
                    .show_rate(&(&network.flows[flow].rate * scale))
            })
        };
        let deadline = |scale: &Rational| {
            self.flow.map(|flow| {
                network
                    .units
                    .show_slots(scaled_deadline(network, flow, scale))
            })
        };
        let mut lines = vec![
            self.rate.line(&rates, true, rate),
            self.deadline.line(&deadlines, false, deadline),
        ];
        lines.extend(
            self.cut_short
                .then(|| "the time limit cut this run short, so there may be more room".into()),
        );
        lines
    }
}

impl Reach {
    fn line(&self, what: &str, grows: bool, value: impl Fn(&Rational) -> Option<String>) -> String {
        let Some(limit) = &self.limit else {
            return format!("{what}: no scale has a plan (proved)");
        };
        let found = self
            .found
            .as_ref()
            .map_or("no plan found at any scale".into(), |scale| {
                format!(
                    "planned at x{}{}",
                    scale.literal(),
                    value(scale)
                        .map(|value| format!(" ({value})"))
                        .unwrap_or_default()
                )
            });
        let (beyond, limit) = if grows {
            ("above", limit.ceil_to_digits(DIGITS + 1))
        } else {
            ("below", limit.floor_to_digits(DIGITS + 1))
        };
        format!(
            "{what}: {found}; proved impossible {beyond} x{}",
            limit.literal()
        )
    }
}
