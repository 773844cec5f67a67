//! The way out that slows only the flows at fault.

use super::support::{at_effort, plan};
use crate::config::{self, edit};
use crate::planner::{Options, Relief};
use crate::queues::verify;
use crate::report;

/// Links that carry 10 packets a slot and do not interfere, so that only their loads count.
const APART: &str = "interference: none\ncapacity: 10\nlinks: [[a, b], [c, d], [e, f]]\nflows:\n";

fn flow(name: &str, [from, to]: [char; 2], keys: &str) -> String {
    format!("  - {{name: {name}, from: {from}, to: {to}, deadline: 200, {keys}}}  # {name}\n")
}

/// Four flows that together bring 2 packets a slot.
fn light_flows(ends: [char; 2]) -> String {
    let light = |index| flow(&format!("{}{index}", ends[0]), ends, "rate: 0.5");
    (0..4).map(light).collect()
}

/// The way out in words and the edited text, which loads as the network that its plan is for.
fn lowered(text: &str) -> Option<(String, String)> {
    let network = config::load(text, "").unwrap();
    let options = Options {
        ways_out: true,
        ..at_effort(0.1)
    };
    let ways = plan(&network, options).ways_out;
    assert!(ways.is_sorted_by_key(|way| way.relief.flows_touched(&network)));
    for way in ways {
        if let Relief::LowerRates(rates) = &way.relief {
            let edited = edit::with_rates(text, &network, rates).unwrap();
            let loaded = config::load(&edited, "").unwrap();
            assert_eq!(loaded, way.relief.applied_to(&network));
            assert!(verify(&loaded, way.plan.proposal()).is_ok());
            return Some((report::relief(&network, &way.relief), edited));
        }
    }
    None
}

fn words(text: &str) -> String {
    lowered(text).unwrap().0
}

#[test]
fn each_overload_is_relieved_by_its_own_amount() {
    let text = [
        APART,
        &light_flows(['a', 'b']),
        &flow("fast", ['a', 'b'], "rate: 9"),
        &flow("faster", ['c', 'd'], "rate: 7000"),
        &flow("fine", ['e', 'f'], "rate: 9.5"),
    ];
    assert_eq!(
        words(&text.concat()),
        "lower 2 rates: fast from 9 to 8, faster from 7000 to 10"
    );
}

#[test]
fn the_lowest_priority_gives_way_if_that_helps() {
    let with = |video: &str| {
        let text = [
            APART,
            &light_flows(['a', 'b']),
            &flow("video", ['a', 'b'], video),
            &flow("backup", ['a', 'b'], "rate: 4, priority: -1"),
        ];
        words(&text.concat())
    };
    assert_eq!(with("rate: 6"), "lower 1 rate: backup from 4 to 2");
    // This video is too fast even alone.
    assert_eq!(with("rate: 12"), "lower 1 rate: video from 12 to 4");
}

#[test]
fn two_flows_of_one_overload_share_the_room() {
    let fast = |name| flow(name, ['a', 'b'], "rate: 30");
    let text = [APART, &light_flows(['a', 'b']), &fast("x"), &fast("y")];
    assert_eq!(
        words(&text.concat()),
        "lower 2 rates: x from 30 to 4, y from 30 to 4"
    );
}

#[test]
fn the_new_figure_is_round_in_the_unit_of_the_file() {
    // The link carries 5,000 packets or 60 Mbit a second.
    for (before, after) in [
        ("rate: 70 Mbit/s", "rate: 60 Mbit/s"),
        ("rate: 6000 packets/s", "rate: 5000 packets/s"),
        ("rate: 12", "rate: 10"),
        ("period: 8 ms, packets: 50", "period: 10 ms, packets: 50"),
    ] {
        let text = [
            "slot: 2 ms\npacket: 1500 B\n",
            APART,
            &flow("fast", ['a', 'b'], before),
            &light_flows(['c', 'd']),
        ]
        .concat();
        assert_eq!(lowered(&text).unwrap().1, text.replace(before, after));
    }
}

#[test]
fn a_burst_stays_and_only_a_rate_that_is_at_fault_is_lowered() {
    let with = |keys| {
        [
            APART,
            &flow("x", ['a', 'b'], keys),
            &light_flows(['c', 'd']),
        ]
        .concat()
    };
    let (_, edited) = lowered(&with("rate: 15, burst: 40")).unwrap();
    assert_eq!(edited, with("rate: 10, burst: 40"));
    // In 200 slots the link passes 2,000 packets.
    assert_eq!(lowered(&with("rate: 1, burst: 3000")), None);
}

#[test]
fn planned_routes_may_make_room() {
    // The light flows can leave the fast one a whole path.
    let text = [
        "routing: planned\n",
        &APART.replace("[c, d], [e, f]", "[a, c], [c, b]"),
        &light_flows(['a', 'b']),
        &flow("fast", ['a', 'b'], "rate: 25"),
    ];
    let words = words(&text.concat());
    let kept = words.strip_prefix("lower 1 rate: fast from 25 to ");
    let kept: f64 = kept.unwrap().parse().unwrap();
    assert!(kept > 8.0 && kept <= 10.0, "{words}");
}

#[test]
fn it_is_left_out_where_most_flows_are_at_fault() {
    let text = [
        APART,
        &flow("x", ['a', 'b'], "rate: 11"),
        &flow("y", ['c', 'd'], "rate: 11"),
        &flow("z", ['e', 'f'], "rate: 1"),
    ];
    assert_eq!(lowered(&text.concat()), None);
}
