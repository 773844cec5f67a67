//! Ways out and headroom under cells.

use super::support::{at_effort, plan, quick};
use crate::config;
use crate::model::{Network, Rational};
use crate::planner::{Control, Options, Relief, headroom};
use crate::queues::verify;
use crate::report;

/// Three motes, each a link from the gateway that loses half of its tries. A reliability of 0.9
/// takes 4 tries, and one of 0.8 takes 3.
fn three_motes(reliability: &str, keys: [&str; 3]) -> Network {
    let mut text = format!("service: cells\nreliability: {reliability}\nlinks:\n");
    for mote in ["a", "b", "c"] {
        text += &format!("  - {{from: {mote}, to: gw, pdr: 0.5}}\n");
    }
    text += "flows:\n";
    for (mote, keys) in ["a", "b", "c"].into_iter().zip(keys) {
        text += &format!("  - {{name: {mote}, from: {mote}, to: gw, {keys}}}\n");
    }
    config::load(&text, "motes").unwrap()
}

/// In words, once each one's plan has passed for the changed network.
fn ways_out(network: &Network) -> Vec<String> {
    let options = Options {
        ways_out: true,
        ..at_effort(0.2)
    };
    let mut words = Vec::new();
    for way in plan(network, options).ways_out {
        assert!(verify(&way.relief.applied_to(network), way.plan.proposal()).is_ok());
        words.push(report::relief(network, &way.relief));
    }
    words
}

#[test]
fn a_full_gateway_is_relieved_by_periods_reliability_or_a_drop() {
    let usual = "period: 10, deadline: 100";
    let network = three_motes(
        "0.9",
        [usual, "period: 10, deadline: 100, priority: -1", usual],
    );
    assert_eq!(
        ways_out(&network),
        [
            // The other two take 8 slots in 10, which leaves 4 in 20.
            "lengthen 1 period: b from 10 to 20",
            "drop 1 flow: b",
            "lengthen 3 periods: a from 10 to 12, b from 10 to 12, c from 10 to 12",
            "lower the reliability of 3 flows to 0.8: a, b, c",
        ]
    );
}

#[test]
fn timed_periods_stay_multiples_of_one_base() {
    // In twice the base period, the gateway hears 4 trips of 4 tries.
    let slow = "period: 14, deadline: 14, offset: auto";
    let network = three_motes("0.9", ["period: 7, deadline: 7, offset: auto", slow, slow]);
    let ways = ways_out(&network);
    // The other two leave 6 slots in 14, but a period of 10 would make the frame 70.
    assert_eq!(ways[0], "lengthen 1 period: a from 7 to 14");
    assert_eq!(
        ways[2],
        "lengthen 3 periods: a from 7 to 8, b from 14 to 16, c from 14 to 16"
    );
}

#[test]
fn only_the_deadline_that_is_too_short_is_raised() {
    let usual = "period: 40, deadline: 80";
    let network = three_motes(
        "0.9",
        [usual, "period: 40, deadline: 3, offset: auto", usual],
    );
    assert_eq!(ways_out(&network)[0], "raise 1 deadline: b from 3 to 4");
}

#[test]
fn deadlines_grow_with_the_periods_where_neither_is_enough() {
    let network = three_motes("0.9", ["period: 8, deadline: 8"; 3]);
    let ways = ways_out(&network);
    let slows_all = |way: &String| {
        way.starts_with("lengthen 3 periods") && way.contains("; and raise 3 deadlines")
    };
    assert!(ways.iter().any(slows_all), "{ways:?}");
}

#[test]
fn cells_are_the_first_way_out_of_slices_on_links_of_one_packet() {
    let text = "capacity: 1\nwhole_packets: true\nlinks: [[leaf, relay], [relay, root]]\nflows:
  - {name: leaf, from: leaf, to: root, rate: 1/6000, deadline: 1000}
  - {name: relay, from: relay, to: root, rate: 1/6000, deadline: 1000}";
    let network = config::load(text, "relay").unwrap();
    assert!(ways_out(&network)[0].starts_with("write `service: cells`"));
    let rewritten = config::load(&format!("service: cells\n{text}"), "relay").unwrap();
    assert_eq!(Relief::UseCells.applied_to(&network), rewritten);
}

#[test]
fn headroom_lies_within_what_the_gateway_can_hear() {
    let network = three_motes("0.9", ["period: 18, deadline: 18, offset: auto"; 3]);
    let room = headroom(&network, None, &quick(), &Control::default());
    // Three trips of 4 tries fit a period of 12, and each takes 4 slots.
    assert_eq!(room.rate.found, Some(Rational::ratio(18, 12)));
    assert_eq!(room.rate.limit, Some(Rational::ratio(18, 11)));
    assert_eq!(room.deadline.found, Some(Rational::ratio(223, 1000)));
    assert_eq!(room.deadline.limit, Some(Rational::ratio(4, 18)));
    // There is room for 6 tries each, which lose 1 packet in 64.
    assert_eq!(
        report::headroom::lines(&network, &room)[2],
        "the reliability of every flow: planned at 0.98; proved impossible from 0.99 up"
    );
}
