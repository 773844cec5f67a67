//! Edits of flows that have a period, or get one.

use super::{ANCHORED, BLOCK, INLINE, flow, read, set};
use crate::config::edit::{
    Amount, NewFlow, Quantity, as_packets, set_amount, typed_batch, with_flow, with_rates_scaled,
};
use crate::model::{Rational, Source};

const PERIODIC: &str = "\
slot: 2 ms
packet: 1500 B
capacity: 100
links: [[a, b]]
flows:
  - {name: scan, from: a, to: b, period: 20 ms, packets: 3, burst: 2, deadline: 30}  # lidar
  - {name: video, from: a, to: b, rate: 1 packet/4 ms, burst: 300 B, deadline: 30}
";

fn sources(text: &str) -> Vec<Source> {
    let flows = read(text).flows;
    flows.iter().map(|flow| flow.source.clone()).collect()
}

fn typed(text: &str) -> Amount {
    Amount::Typed(text.into())
}

#[test]
fn a_periodic_flow_changes_through_its_period() {
    use Quantity::{Period, Rate};
    for (quantity, amount, period) in [
        (Rate, Amount::Up, "19 ms"),
        (Rate, Amount::Down, "22 ms"),
        (Period, Amount::Up, "22 ms"),
        (Period, typed("7"), "7"),
        (Period, typed("5/2 slots"), "5/2 slots"),
        (Rate, typed("1 s"), "1 s"),
        // Three packets at 100 a second, and at one a slot.
        (Period, typed("100 packets/s"), "30 ms"),
        (Rate, typed("1"), "6 ms"),
    ] {
        let changed = set(PERIODIC, &flow("scan"), quantity, amount).unwrap();
        assert_eq!(changed, PERIODIC.replace("20 ms", period));
    }
    for wrong in ["0", "0 packets/s", "soon", ""] {
        for quantity in [Rate, Period] {
            assert!(set(PERIODIC, &flow("scan"), quantity, typed(wrong)).is_err());
        }
    }
}

#[test]
fn a_typed_time_takes_the_place_of_a_rate() {
    let units = read(PERIODIC).units;
    let (text, change) = set_amount(
        PERIODIC,
        &units,
        &flow("video"),
        Quantity::Rate,
        &typed("8 ms"),
    )
    .unwrap();
    assert_eq!(
        text,
        PERIODIC.replace("rate: 1 packet/4 ms", "period: 8 ms")
    );
    assert_eq!(change, "rate 1 packet/4 ms → period 8 ms");
}

#[test]
fn scaling_divides_a_period_and_keeps_batches_and_bursts() {
    let scaled = with_rates_scaled(PERIODIC, &read(PERIODIC), &Rational::ratio(3, 4)).unwrap();
    let expected = PERIODIC
        .replace("20 ms", "80/3 ms")
        .replace("1 packet/", "0.75 packet/");
    assert_eq!(scaled, expected);
}

#[test]
fn a_rate_becomes_the_equal_period_in_its_place() {
    let json = r#"{"capacity": 9, "links": [["a", "b"]],
        "flows": [{"name": "f", "route": ["a", "b"], "rate": 0.25, "deadline": 9}]}"#;
    for (text, name, old, new) in [
        (INLINE, "é", "rate: 2 Mbit/s", "period: 6 ms"),
        (BLOCK, "video", "rate: 9", "period: 1/9"),
        (PERIODIC, "video", "rate: 1 packet/4 ms", "period: 4 ms"),
        (PERIODIC, "scan", "period", "period"),
        (json, "f", r#""rate": 0.25"#, r#""period": 4"#),
    ] {
        assert_eq!(as_packets(text, [name]).unwrap(), text.replace(old, new));
    }
    assert!(as_packets(INLINE, ["nobody"]).is_err());
}

#[test]
fn a_new_period_does_not_pass_through_anchors() {
    let own_rate = ANCHORED.replace("name: one,", "name: one, rate: 1/2,");
    let over_batches = own_rate.replace("rate: 1,", "period: 9, packets: 4,");
    let shared_value = INLINE
        .replace("rate: 2 M", "rate: &r 2 M")
        .replace("1/4", "*r");
    for text in [ANCHORED, &own_rate, &over_batches, &shared_value] {
        for (index, flow) in read(text).flows.iter().enumerate() {
            let mut expected = sources(text);
            expected[index] = flow.source.as_whole_packets();
            let changed = as_packets(text, [flow.name.as_str()]).unwrap();
            assert_eq!(sources(&changed), expected, "{changed}");
        }
    }
}

#[test]
fn a_new_flow_can_copy_any_source() {
    let no_units = BLOCK.replace("rate: 9", "period: 5/2");
    for text in [PERIODIC, &no_units] {
        for source in sources(text) {
            let [packets, burst] = typed_batch(&source, &read(text).units);
            let rate = match source.period() {
                Some(period) => format!("{period} slots"),
                None => source.rate.to_string(),
            };
            let copy = NewFlow {
                name: "copy".into(),
                from: "a".into(),
                to: "b".into(),
                rate,
                deadline: "30".into(),
                packets,
                burst,
                reliability: String::new(),
                offset: String::new(),
            };
            let added = with_flow(text, &copy).unwrap();
            assert_eq!(sources(&added).last(), Some(&source));
        }
    }
}
