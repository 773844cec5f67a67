//! Routes for slices: take one flow out, give it the cheapest path under [`Contention`], and put it
//! back. Between rounds, flows that are near their deadlines gain weight and full cliques grow
//! dearer.

use fastrand::Rng;

use super::PathFinder;
use super::contention::{Contention, Passage};
use super::weights::{Aim, Weights};
use crate::model::resources::least_delay;
use crate::model::{Conflicts, FlowId, LinkId, Network, Place, Route, Stop, float_key};

/// A clique with more load than this does not fit. The thousandth is for rounding errors.
const FULL: f64 = 1.001;
/// The most that a round changes a clique's reserve.
const RESERVE_STEP: f64 = 0.04;
/// A whole cost for the flow's present route, and the most for one link.
const RESOLUTION: f64 = 1e9;
const DEAREST: f64 = 1e13;
/// A path that is too long for its deadline is sought again with each of these prices on a hop.
const HOP_PRICES: [u64; 4] = [0, 1 << 27, 1 << 31, 1 << 46];

/// A flow as the balancer reads it.
#[derive(Clone)]
struct FlowNeeds {
    rate: f64,
    at_once: f64,
    gap: u64,
}

#[derive(Clone)]
pub struct Balancer<'a> {
    network: &'a Network,
    conflicts: &'a Conflicts,
    capacities: Vec<f64>,
    needs: Vec<FlowNeeds>,
    weights: Weights,
    routes: Vec<Route>,
    contention: Contention<'a>,
    finder: PathFinder,
    rng: Rng,
    /// What looking at one link costs, in the steps of the search for a schedule.
    steps_per_link: u64,
    /// Links looked at, other than in finding paths.
    looks: u64,
}

impl<'a> Balancer<'a> {
    /// Starts from the routes in force. `conflicts` are among all enabled links.
    pub fn new(network: &'a Network, conflicts: &'a Conflicts, aim: Aim, seed: u64) -> Self {
        let mut needs = Vec::new();
        for flow in &network.flows {
            let mut at_once = 0.0;
            if !flow.source.is_fluid() {
                at_once = flow.source.at_once().to_f64();
            }
            needs.push(FlowNeeds {
                rate: flow.least_service_rate().to_f64(),
                at_once,
                // The route in force may be too long for the deadline, where another is not.
                gap: flow.allowed_gap().max(2),
            });
        }
        let members: usize = conflicts.cliques().map(<[LinkId]>::len).sum();
        let mean_cliques = members.div_ceil(network.links.len().max(1));
        let capacity = |link| network.usable_capacity(link).to_f64();
        let mut balancer = Self {
            network,
            conflicts,
            capacities: network.link_ids().map(capacity).collect(),
            needs,
            weights: Weights::new(network, aim),
            routes: network.routes(),
            contention: Contention::new(conflicts, network.links.len()),
            finder: PathFinder::new(network),
            rng: Rng::with_seed(seed),
            steps_per_link: 2 + mean_cliques as u64,
            looks: 0,
        };
        balancer.recount();
        balancer
    }

    /// Goes back to an earlier state, but not to its random choices or its count of steps.
    pub fn rewind_to(&mut self, earlier: &Self) {
        self.weights.clone_from(&earlier.weights);
        self.routes.clone_from(&earlier.routes);
        self.contention.clone_from(&earlier.contention);
    }

    /// Keeps the routes, and forgets the frame and all that it has learnt of flows and cliques.
    pub fn forget(&mut self) {
        self.weights.forget();
        self.contention = Contention::new(self.conflicts, self.network.links.len());
        self.recount();
    }

    /// From now on, links take whole slots of a frame of this length.
    pub fn suit_frame(&mut self, frame: usize) {
        self.contention.set_frame(frame);
        self.recount();
    }

    /// The network with the present routes in force.
    pub fn routed(&self) -> Network {
        self.network.with_routes(&self.routes)
    }

    /// The work so far, in the steps of the search for a schedule.
    pub fn steps(&self) -> u64 {
        (self.finder.steps + self.looks) * self.steps_per_link
    }

    /// The fullest clique's share of the slots.
    pub fn peak(&self) -> f64 {
        self.contention.peak()
    }

    /// The same if links took whole slots of this frame.
    pub fn peak_in(&self, frame: usize) -> f64 {
        self.contention.peak_in(frame)
    }

    pub fn fits(&self) -> bool {
        self.peak() <= FULL
    }

    /// Offers every free flow a new route, up to `rounds` times, with ever less noise. Ends early
    /// after about `steps`.
    pub fn settle(&mut self, rounds: usize, steps: u64, stop: &Stop) {
        let end = self.steps().saturating_add(steps);
        let mut flows: Vec<FlowId> = self.network.flow_ids().collect();
        for round in 1..=rounds {
            let noise = 1.0 - round as f64 / rounds as f64;
            self.review();
            self.rng.shuffle(&mut flows);
            self.reroute(&flows, noise, stop);
            if self.steps() >= end || stop.is_due() {
                break;
            }
        }
    }

    /// Offers each of these flows a new route, if it is free to take one. With `noise` from 0 to 1,
    /// it may take one that costs up to that part more.
    pub fn reroute(&mut self, flows: &[FlowId], noise: f64, stop: &Stop) {
        for &flow in flows {
            if stop.is_due() {
                return;
            }
            if let Some((_, route)) = self.better_route(flow, noise) {
                self.take_out(flow);
                self.routes[flow] = route;
                self.put_in(flow);
            }
        }
    }

    /// Those of the flows that have a better route, whichever gains most first.
    pub fn by_gain(&mut self, flows: &[FlowId], stop: &Stop) -> Vec<FlowId> {
        let mut gains = Vec::new();
        for &flow in flows {
            if !stop.is_due()
                && let Some((gain, _)) = self.better_route(flow, 0.0)
            {
                gains.push((gain, flow));
            }
        }
        gains.sort_by(|one, other| other.0.total_cmp(&one.0));
        gains.into_iter().map(|(_, flow)| flow).collect()
    }

    /// Takes these flows to be nearer to their deadlines than the balancer thought.
    pub fn hurry(&mut self, flows: &[FlowId]) {
        for &flow in flows {
            self.weights.hurry(flow);
        }
    }

    /// Takes the fullest clique of each of these links to be fuller than the balancer thought.
    pub fn relieve(&mut self, links: &[LinkId]) {
        let mut cliques = Vec::new();
        for &link in links {
            let of_link = self.conflicts.cliques_of(link).iter().copied();
            cliques.extend(of_link.max_by_key(|&clique| float_key(self.contention.load(clique))));
        }
        cliques.sort_unstable();
        cliques.dedup();
        for clique in cliques {
            self.contention.reserve(clique, RESERVE_STEP);
        }
    }

    /// The flows that are named, and those that compete with them or with the links that are.
    pub fn flows_near(&self, places: &[Place]) -> Vec<FlowId> {
        let mut is_near = vec![false; self.conflicts.clique_ids().len()];
        for place in places {
            let routes = place.flows.iter().flat_map(|&flow| &self.routes[flow]);
            for &link in routes.chain(&place.links) {
                for &clique in self.conflicts.cliques_of(link) {
                    is_near[clique] = true;
                }
            }
        }
        let passes_near = |link: &LinkId| {
            self.conflicts
                .cliques_of(*link)
                .iter()
                .any(|&clique| is_near[clique])
        };
        let mut flows: Vec<FlowId> = self.network.flow_ids().collect();
        flows.retain(|&flow| self.routes[flow].iter().any(passes_near));
        flows
    }

    /// Moves weight to the flows that are nearest to their deadlines, and reserves to full cliques.
    pub fn review(&mut self) {
        for clique in self.conflicts.clique_ids() {
            let excess = self.contention.load(clique) - FULL;
            let step = excess.clamp(-RESERVE_STEP, RESERVE_STEP);
            self.contention.reserve(clique, step);
        }
        let flows = self.network.flow_ids();
        let delays: Vec<f64> = flows.map(|flow| self.expected_delay(flow)).collect();
        self.weights.review(&delays);
        self.recount();
    }

    fn expected_delay(&self, flow: FlowId) -> f64 {
        let mut waiting = 0.0;
        for &link in &self.routes[flow] {
            waiting += self.contention.gap(link) * self.activations(flow, link);
        }
        waiting
    }

    /// How many gaps of the link the flow waits, if it has the link to itself.
    fn activations(&self, flow: FlowId, link: LinkId) -> f64 {
        (self.needs[flow].at_once / self.capacities[link].max(1e-9)).max(1.0)
    }

    fn passage(&self, flow: FlowId, link: LinkId) -> Passage {
        let needs = &self.needs[flow];
        Passage {
            link,
            pressure: self.weights.of(flow) * self.activations(flow, link),
            load: (needs.rate / self.capacities[link]).min(2.0),
            gap: needs.gap,
        }
    }

    fn recount(&mut self) {
        self.contention.clear();
        self.looks += self.capacities.len() as u64;
        for flow in self.network.flow_ids() {
            self.put_in(flow);
        }
        self.contention.rescale();
    }

    fn put_in(&mut self, flow: FlowId) -> f64 {
        self.looks += 4 * self.routes[flow].len() as u64;
        let mut cost = 0.0;
        for &link in &self.routes[flow] {
            cost += self.contention.add(self.passage(flow, link));
        }
        cost
    }

    fn take_out(&mut self, flow: FlowId) -> f64 {
        let mut cost = 0.0;
        for &link in &self.routes[flow] {
            cost += self.contention.remove(self.passage(flow, link));
        }
        cost
    }

    /// A route that costs less than the flow's present one, and by how much. Any route that the
    /// flow can use is better than one that it cannot.
    fn better_route(&mut self, flow: FlowId, noise: f64) -> Option<(f64, Route)> {
        if !self.network.is_free_to_route(&self.network.flows[flow]) {
            return None;
        }
        let present = self.take_out(flow);
        let is_usable = self.can_use(flow, &self.routes[flow]);
        let mut better = None;
        if let Some(route) = self.cheapest_route(flow, present, noise)
            && route != self.routes[flow]
        {
            let kept = std::mem::replace(&mut self.routes[flow], route);
            let offered = self.put_in(flow);
            self.take_out(flow);
            let route = std::mem::replace(&mut self.routes[flow], kept);
            if !is_usable {
                better = Some((f64::INFINITY, route));
            } else if offered < present * (1.0 - 1e-6 + noise * self.rng.f64()) {
                better = Some((present - offered, route));
            }
        }
        self.put_in(flow);
        better
    }

    /// Assumes that the flow is taken out. `scale` is about what a route costs.
    fn cheapest_route(&mut self, flow: FlowId, scale: f64, noise: f64) -> Option<Route> {
        let ends = self.network.flows[flow].ends;
        let mut finder = std::mem::take(&mut self.finder);
        let mut found = None;
        let salt = self.rng.u64(..);
        for hop_price in HOP_PRICES {
            let cost = |link| {
                if !self.is_open(flow, link) {
                    return None;
                }
                let luck = Rng::with_seed(salt ^ link.index() as u64).f64();
                let price =
                    self.contention.price(self.passage(flow, link)) * (1.0 + 2.0 * noise * luck);
                Some((price / scale * RESOLUTION).min(DEAREST) as u64 + 1 + hop_price)
            };
            match finder.cheapest(ends, cost) {
                Some((_, route)) if !self.can_use(flow, &route) => {}
                path => {
                    found = path.map(|(_, route)| route);
                    break;
                }
            }
        }
        self.finder = finder;
        found
    }

    /// Assumes that the flow is taken out.
    fn can_use(&self, flow: FlowId, route: &[LinkId]) -> bool {
        least_delay(self.network, route) <= self.network.flows[flow].deadline
            && route.iter().all(|&link| self.is_open(flow, link))
    }

    fn is_open(&self, flow: FlowId, link: LinkId) -> bool {
        let capacity = self.capacities[link];
        let is_crammed =
            self.network.whole_packets && self.contention.flows_on(link) as f64 >= capacity;
        self.needs[flow].rate <= capacity && !is_crammed
    }
}
