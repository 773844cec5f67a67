//! How far rates can grow and deadlines shrink.

use super::support::quick;
use crate::model::Rational;
use crate::model::testing::*;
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
