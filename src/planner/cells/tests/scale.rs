//! Many flows in a long frame.

use super::{as_cells, guaranteed, plan_with};
use crate::model::testing::{add_flow, star};
use crate::model::{Losses, Network, Offset, Rational, Source};
use crate::planner::{Options, Outcome};

/// 1,000 sensors that each need 3 tries, and report once in so many slots.
fn sensors(period: u64) -> Network {
    let mut network = as_cells(star(&[period; 1000]));
    for link in &mut network.links {
        link.losses = Losses::of_pdr(Rational::ratio(9, 10));
    }
    for flow in &mut network.flows {
        flow.source = Source::periodic(&period.into(), Rational::ONE);
    }
    network
}

fn first_plan(network: &Network) -> Outcome {
    let options = Options {
        first: true,
        ..Options::default()
    };
    plan_with(network, options)
}

#[test]
fn a_large_star_gets_a_frame_as_long_as_its_period() {
    let outcome = first_plan(&sensors(20_000));
    // A report that just misses its trip of 3 slots must end within the period.
    assert_eq!(guaranteed(&outcome).frame(), 19_998);
    assert_eq!(
        guaranteed(&outcome).airtime(),
        Rational::ratio(3000, 19_998)
    );
}

#[test]
fn urgent_flows_fit_among_slow_ones() {
    let mut network = sensors(20_000);
    network.channels = Some(1);
    for (sensor, period, deadline) in [(1, 1000, 50), (2, 900, 73), (3, 700, 20)] {
        add_flow(
            &mut network,
            sensor,
            0,
            Rational::ratio(1, period),
            deadline,
        );
    }
    network.flows[1002].cells.offset = Offset::Auto;
    let outcome = first_plan(&as_cells(network));
    assert_eq!(guaranteed(&outcome).channels().needed(), 1);
}
