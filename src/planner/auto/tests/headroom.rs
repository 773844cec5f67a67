//! How far rates can grow and deadlines shrink.

use super::support::quick;
use crate::model::testing::*;
use crate::model::{FlowId, Network, Rational};
use crate::planner::headroom::Reach;
use crate::planner::{Control, headroom};

#[test]
fn headroom_of_one_link_is_its_capacity_and_one_slot() {
    let mut network = line(1, 10);
    add_flow(&mut network, 0, 1, 4, 8);
    let room = headroom(&network, None, &quick(), &Control::default());
    assert_eq!(room.rate.found, Some(Rational::ratio(5, 2)));
    assert_eq!(room.rate.limit, Some(Rational::ratio(5, 2)));
    assert_eq!(room.deadline.found, Some(Rational::ratio(1, 8)));
    assert_eq!(room.deadline.limit, Some(Rational::ratio(1, 8)));
}

#[test]
fn the_deadline_limit_is_where_the_proof_ends() {
    // Three rivals need a deadline of 3 each, and anything under 3/10 of 10 rounds down to 2.
    let room = headroom(&star(&[10; 3]), None, &quick(), &Control::default());
    assert_eq!(room.deadline.found, Some(Rational::ratio(3, 10)));
    assert_eq!(room.deadline.limit, Some(Rational::ratio(3, 10)));
}

/// One link of capacity 1, with a flow at this rate and a second that fills it.
fn beside_a_flow_of(rate: &str) -> Network {
    let mut network = line(1, 1);
    add_flow(&mut network, 0, 1, rate.parse::<Rational>().unwrap(), 10);
    add_flow(&mut network, 0, 1, 1, 10);
    network
}

fn room_of_second(network: &Network) -> Reach {
    headroom(network, Some(FlowId::new(1)), &quick(), &Control::default()).rate
}

#[test]
fn a_sliver_of_room_is_found() {
    let room = room_of_second(&beside_a_flow_of("0.9999999"));
    let sliver = Rational::ratio(1, 10_000_000);
    assert_eq!(room.found, Some(sliver.clone()));
    assert!(room.limit.is_some_and(|limit| limit >= sliver));
}

#[test]
fn only_scales_that_were_refuted_are_claimed() {
    let room = room_of_second(&beside_a_flow_of("0.999999999999999999999999999999"));
    assert_eq!(room.found, None);
    assert!(
        room.limit
            .is_some_and(|limit| limit >= "1e-30".parse().unwrap())
    );
    assert_eq!(room_of_second(&beside_a_flow_of("1.1")).limit, None);
}

#[test]
fn a_nearly_full_node_leaves_room_for_a_very_long_deadline() {
    // The first flow leaves one slot in ten million, so some deadline of the second is open.
    let mut network = star(&[10, 10]);
    network.flows[0].source.rate = "0.9999999".parse().unwrap();
    let room = headroom(
        &network,
        Some(FlowId::new(1)),
        &quick(),
        &Control::default(),
    );
    assert!(
        room.deadline
            .limit
            .is_some_and(|limit| limit <= 1_000_000.into())
    );
}
