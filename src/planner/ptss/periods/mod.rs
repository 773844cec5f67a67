//! Program (43): a period for each link, with the least `Σ 1/period` under the conditions (42).
//!
//! The objective is convex, so prices on the flows' deadlines give the real-valued optimum and a
//! lower bound. Rounding and exchanges make it whole, and on small networks branch and bound then
//! proves or mends it.

mod branch;
mod prices;
mod program;
mod rounding;

use self::prices::Prices;
use self::program::{Program, exact_total};
use crate::model::{LinkId, Network, Rational, Stop};
use crate::planner::Shortfall;

/// Significant digits of a lower bound in a report.
const SHOWN_DIGITS: i32 = 4;

#[derive(Clone, Debug)]
pub struct Periods {
    /// Each radio link that carries a flow, with its period, shortest period first.
    pub by_link: Vec<(LinkId, u64)>,
    /// `Σ 1/period`.
    pub total: Rational,
    /// No choice of periods has a smaller total. With `proved_optimal`, it is the float nearest to
    /// `total`.
    pub lower_bound: f64,
    /// No periods that meet (42), and are within the longest frame, have a smaller total.
    pub proved_optimal: bool,
}

impl Periods {
    /// The lower bound for a report. It is rounded down, so that it is still one.
    pub fn shown_lower_bound(&self) -> String {
        match Rational::from_f64(self.lower_bound) {
            Some(bound) if bound.is_positive() => bound.floor_to_digits(SHOWN_DIGITS).literal(),
            _ => "0".into(),
        }
    }
}

/// Solves (43). Fails where a link cannot carry its load, or a route its deadline, even with
/// periods of 1.
///
/// Pricing takes a fixed number of passes over the routes, and the searches after it have budgets.
pub fn initial_periods(network: &Network, stop: &Stop) -> Result<Periods, Shortfall> {
    priced_until(network, stop, stop)
}

/// The search for prices has a switch of its own, so that a test can give the rest poor prices.
pub fn priced_until(network: &Network, pricing: &Stop, stop: &Stop) -> Result<Periods, Shortfall> {
    let network = &radio_part(network);
    let mut program = Program::new(network)?;
    let prices = Prices::new(&program, pricing);
    rounding::round(&mut program, &prices, stop);
    rounding::exchange(&mut program, stop);
    let proved_optimal =
        program.all_are_longest() || (!stop.is_due() && branch::optimise(&mut program, &prices));

    let with_period = |&link: &LinkId| (link, program.periods[link]);
    let mut by_link: Vec<_> = program.links.iter().map(with_period).collect();
    by_link.sort_by_key(|&(link, period)| (period, link));
    let total = exact_total(&program.sorted_periods());
    let lower_bound = if proved_optimal {
        total.to_f64()
    } else {
        prices.lower_bound.max(0.0)
    };
    Ok(Periods {
        by_link,
        total,
        lower_bound,
        proved_optimal,
    })
}

/// A cable is active in every slot, so it needs no period, and takes one slot of each deadline. The
/// routes that are left need not be paths.
fn radio_part(network: &Network) -> Network {
    let mut part = network.clone();
    if !network.has_cables() {
        return part;
    }
    for flow in &mut part.flows {
        let on_air = network.radio_links(&flow.route);
        let cables = flow.route.len() - on_air.len();
        flow.deadline = flow.deadline.saturating_sub(cables as u64);
        flow.route = on_air;
    }
    part.flows.retain(|flow| !flow.route.is_empty());
    part
}
