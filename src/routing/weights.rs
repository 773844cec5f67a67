//! What a slot of each flow's waiting costs. Weight moves to the flows nearest their deadlines.

use crate::model::{FlowId, Network};

/// The most that one review changes a weight, and how far it may stray in all, as factors.
const STEP: f64 = 1.15;
const RANGE: f64 = 100.0;
/// A flow that is found late is taken to be this much nearer to its deadline, up to a limit.
const HURRY: f64 = 1.1;
const MOST_URGENT: f64 = 4.0;

/// What the routes are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Every flow as far within its deadline as the others.
    Deadlines,
    /// The least total slice width.
    Width,
}

#[derive(Clone)]
struct Weight {
    deadline: f64,
    first: f64,
    present: f64,
    urgency: f64,
}

#[derive(Clone)]
pub struct Weights {
    aim: Aim,
    flows: Vec<Weight>,
}

impl Weights {
    pub fn new(network: &Network, aim: Aim) -> Self {
        let mut flows = Vec::new();
        for flow in &network.flows {
            let deadline = flow.deadline as f64;
            let first = match aim {
                Aim::Deadlines => flow.route.len() as f64 / (deadline * deadline),
                Aim::Width => flow.least_service_rate().to_f64(),
            };
            flows.push(Weight {
                deadline,
                first,
                present: first,
                urgency: 1.0,
            });
        }
        Self { aim, flows }
    }

    pub fn of(&self, flow: FlowId) -> f64 {
        self.flows[flow].present
    }

    /// Goes back to the first weights.
    pub fn forget(&mut self) {
        for weight in &mut self.flows {
            weight.present = weight.first;
            weight.urgency = 1.0;
        }
    }

    pub fn hurry(&mut self, flow: FlowId) {
        let weight = &mut self.flows[flow];
        weight.urgency = (weight.urgency * HURRY).min(MOST_URGENT);
    }

    /// `delays` are what each flow is expected to take, in slots.
    pub fn review(&mut self, delays: &[f64]) {
        let usual = match self.aim {
            Aim::Deadlines => self.usual_tightness(delays),
            Aim::Width => 1.0,
        };
        for (weight, delay) in self.flows.iter_mut().zip(delays) {
            let tightness = delay * weight.urgency / weight.deadline;
            let factor = (tightness / usual).clamp(1.0 / STEP, STEP);
            let least = match self.aim {
                Aim::Deadlines => weight.first / RANGE,
                Aim::Width => weight.first,
            };
            let most = weight.first * RANGE;
            weight.present = (weight.present * factor).max(least).min(most);
        }
    }

    /// The mean part of their deadlines that flows take. Each counts by the cost of its whole
    /// deadline, so that slack flows count little.
    fn usual_tightness(&self, delays: &[f64]) -> f64 {
        let mut taken = 0.0;
        let mut allowed = 0.0;
        for (weight, delay) in self.flows.iter().zip(delays) {
            taken += weight.present * delay * weight.urgency;
            allowed += weight.present * weight.deadline;
        }
        taken / allowed
    }
}
