//! Where to start when there are bursts: a share of the slots for each link, and of each link's
//! capacity for each slice.
//!
//! A flow takes about half of each hop's mean gap, and the time in which its slowest hop passes its
//! burst. Each flow has a price, which rises while that is a larger part of its deadline than the
//! others use. The price of its burst moves to its slowest hops.

use crate::bounds::width::Sharing;
use crate::model::{Flow, LinkId, Network, Resources, Stop};

const ROUNDS: usize = 40;
/// The part of a mean gap that traffic waits at a hop.
const WAIT: f64 = 0.5;
const ROUNDS_TO_SETTLE: usize = 6;
/// A flow's hop keeps at least this part of the price of its burst.
const LEAST_BLAME: f64 = 1e-3;

pub struct Start<'a> {
    pub sharing: Sharing<'a>,
    /// For all hops of all flows: the claim on the spare capacity, for each unit of rate.
    pub claims: Vec<f64>,
}

/// One flow on one link.
struct Crossing {
    link: LinkId,
    /// The part of the flow's price for its burst that this hop bears.
    blame: f64,
    width: f64,
}

struct PricedFlow {
    price: f64,
    rate: f64,
    at_once: f64,
    deadline: f64,
    crossings: Vec<Crossing>,
}

impl PricedFlow {
    fn new(flow: &Flow) -> Self {
        let hops = flow.route.len() as f64;
        let deadline = flow.deadline as f64;
        let at_once = flow.source.at_once().to_f64();
        Self {
            price: hops / deadline.powi(2),
            rate: flow.least_service_rate().to_f64(),
            at_once,
            deadline,
            crossings: flow
                .route
                .iter()
                .map(|&link| Crossing {
                    link,
                    blame: 1.0 / hops,
                    width: at_once,
                })
                .collect(),
        }
    }

    /// The sum of `price × burst / width` is least where each width goes by this.
    fn claim(&self, crossing: &Crossing) -> f64 {
        (self.price * crossing.blame * self.at_once).sqrt()
    }

    /// Moves the blame towards the slowest hops. Returns the part of its deadline that it uses.
    fn reconsider(&mut self, gaps: &[f64]) -> f64 {
        let at_once = self.at_once;
        let passage =
            |crossing: &Crossing| gaps[crossing.link] * (at_once / crossing.width).max(0.5);
        let slowest = self.crossings.iter().map(passage).fold(0.0, f64::max);
        let mut all_blame = 0.0;
        let mut waiting = 0.0;
        for crossing in &mut self.crossings {
            crossing.blame = (crossing.blame * passage(crossing) / slowest).max(LEAST_BLAME);
            all_blame += crossing.blame;
            waiting += WAIT * gaps[crossing.link];
        }
        for crossing in &mut self.crossings {
            crossing.blame /= all_blame;
        }
        (waiting + slowest) / self.deadline
    }
}

/// `capacities`, `loads` and the `least` shares are by link. Costs [`ROUNDS`] passes over the hops
/// and the cliques.
pub fn start<'a>(
    network: &Network,
    resources: &'a Resources,
    capacities: &[f64],
    loads: &[f64],
    least: Vec<f64>,
    stop: &Stop,
) -> Start<'a> {
    let mut flows: Vec<PricedFlow> = network.flows.iter().map(PricedFlow::new).collect();
    let mut sharing = Sharing::new(resources.conflicts(), pressures(&flows, loads.len()), least);
    let mut gaps = vec![0.0; loads.len()];
    for _ in 0..ROUNDS {
        if stop.is_due() {
            break;
        }
        sharing.balance();
        sharing.balance();
        for &link in resources.links() {
            gaps[link] = 1.0 / sharing.share(link);
        }
        share_capacity(&mut flows, &gaps, capacities, loads);
        let parts_used: Vec<f64> = flows
            .iter_mut()
            .map(|flow| flow.reconsider(&gaps))
            .collect();
        let mean = parts_used.iter().sum::<f64>() / parts_used.len() as f64;
        for (flow, used) in flows.iter_mut().zip(parts_used) {
            flow.price *= (used / mean).clamp(0.7, 1.4).sqrt();
        }
        sharing.pressures = pressures(&flows, loads.len());
    }
    for _ in 0..ROUNDS_TO_SETTLE {
        sharing.balance();
    }
    let mut claims = Vec::new();
    for flow in &flows {
        claims.extend(
            flow.crossings
                .iter()
                .map(|crossing| flow.claim(crossing) / flow.rate),
        );
    }
    Start { sharing, claims }
}

/// Each slice gets its least, and the rest goes by the claims.
fn share_capacity(flows: &mut [PricedFlow], gaps: &[f64], capacities: &[f64], loads: &[f64]) {
    let mut claimed = vec![0.0; loads.len()];
    for flow in &*flows {
        for crossing in &flow.crossings {
            claimed[crossing.link] += flow.claim(crossing);
        }
    }
    for flow in flows {
        for hop in 0..flow.crossings.len() {
            let link = flow.crossings[hop].link;
            let spare = (capacities[link] - loads[link] * gaps[link]).max(0.0);
            let extra = spare * flow.claim(&flow.crossings[hop]) / claimed[link];
            flow.crossings[hop].width = flow.rate * gaps[link] + extra;
        }
    }
}

/// By link: what a slot of its mean gap costs.
fn pressures(flows: &[PricedFlow], links: usize) -> Vec<f64> {
    let mut pressures = vec![0.0; links];
    for flow in flows {
        for crossing in &flow.crossings {
            let activations = (flow.at_once / crossing.width).max(0.5);
            pressures[crossing.link] += flow.price * (WAIT + crossing.blame * activations);
        }
    }
    pressures
}
