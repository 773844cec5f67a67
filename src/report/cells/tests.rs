use super::*;
use crate::model::testing::{add_flow, line};
use crate::model::{FlowId, Rational, Service};

#[test]
fn a_reliability_is_never_rounded_up() {
    let shares = [
        "1",
        "0.99968",
        "0.9999996",
        "2/3",
        "0.999",
        "0.999999999999999999999",
    ];
    assert_eq!(
        shares.map(|share| reliability(&share.parse().unwrap())),
        [
            "100%",
            "99.968%",
            "99.99996%",
            "66%",
            "99.9%",
            "99.99999999%"
        ]
    );
}

#[test]
fn a_required_reliability_keeps_its_digits() {
    let mut network = line(1, 1);
    network.service = Service::Cells;
    network.cells.reliability = "0.95555".parse().unwrap();
    add_flow(&mut network, 0, 1, Rational::ratio(1, 20), 30);
    assert_eq!(required(&network, FlowId::new(0)), "95.555%");
}
