//! `guard`, and the export to EMANE.

use std::collections::{BTreeSet, HashMap};

use roxmltree::{Document, Node};

use crate::export::{Turn, site_as, tagged};
use crate::support::*;

/// The frequency of channel 0 in an EMANE schedule, and the step to each next one.
const FIRST_MEGAHERTZ: u64 = 2412;
const MEGAHERTZ_APART: u64 = 25;

/// What each radio does in an EMANE schedule, by the slot's index and the radio's number.
fn emane_duties<'a>(document: &'a Document) -> HashMap<(&'a str, &'a str), Node<'a, 'a>> {
    let mut duties = HashMap::new();
    for slot in tagged(document, "slot") {
        assert_eq!(slot.children().count(), 1);
        let index = slot.attribute("index").unwrap();
        let radio = slot.attribute("nodes").unwrap();
        let earlier = duties.insert((index, radio), slot.first_child().unwrap());
        assert!(earlier.is_none());
    }
    duties
}

fn emane_channel(frequency: &str) -> u64 {
    let megahertz: u64 = frequency.trim_end_matches('M').parse().unwrap();
    (megahertz - FIRST_MEGAHERTZ) / MEGAHERTZ_APART
}

#[test]
fn the_emane_schedule_reads_back_as_the_plan() {
    let (turns, xml) = site_as("emane");
    let document = Document::parse(&xml).unwrap();
    let structure = tagged(&document, "structure")[0];
    assert_eq!(structure.attribute("slotduration"), Some("1000"));

    // The opening comment gives each radio's number and name.
    let comment = document.root().first_child().unwrap().text().unwrap();
    assert_contains(comment, "does not enforce slices");
    let names: HashMap<&str, &str> = comment
        .lines()
        .filter_map(|line| line.trim().split_once(" = "))
        .collect();

    let duties = emane_duties(&document);
    let mut read_back = BTreeSet::new();
    for (&(slot, from), sending) in &duties {
        if !sending.has_tag_name("tx") {
            continue;
        }
        let to = sending.attribute("destination").unwrap();
        let frequency = sending.attribute("frequency").unwrap();
        let data_rate = sending.attribute("datarate").unwrap();
        let receiving = duties[&(slot, to)];
        assert!(receiving.has_tag_name("rx"));
        assert_eq!(receiving.attribute("frequency"), Some(frequency));
        if names[from] == "gate" {
            // 10 packets of 1,514 B and half a byte, in 966 µs.
            assert_eq!(data_rate, "125387164");
        }
        read_back.insert(Turn {
            slot: slot.parse().unwrap(),
            from: names[from].to_owned(),
            to: names[to].to_owned(),
            channel: emane_channel(frequency),
        });
    }
    assert_eq!(read_back, turns);
}

#[test]
fn emane_rounds_a_slot_down_and_refuses_a_node_on_two_links() {
    let short_slots = format!("slot: 2.5 us\nguard: 0\npacket: 2 B\n{TWO_HOPS}");
    let rounded = piped(&["export", "-", "--to", "emane", "--first"], short_slots);
    assert_contains(&rounded.stdout, r#"slotduration="2""#);
    // 100 packets of 16 B and half a byte, in 2 µs.
    assert_contains(&rounded.stdout, r#"datarate="6402000000""#);
    assert_contains(&rounded.stderr, "With a `guard` of 0");

    let no_interference = TWO_HOPS.replace("interference: primary", "interference: none");
    let refused = piped(&["export", "-", "--to", "emane"], no_interference);
    assert_eq!(refused.status, 2);
    assert_eq!(refused.stdout, "");
    assert_contains(&refused.stderr, "is on two links");
}

fn exported(network: &str) -> Run {
    piped(&["export", "-", "--to", "emane"], network)
}

/// The bytes of each sending slot, as EMANE's radio model works them out.
fn bytes_available(xml: &str) -> Vec<u64> {
    let document = Document::parse(xml).unwrap();
    let number = |node: Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let structure = tagged(&document, "structure")[0];
    let microseconds = number(structure, "slotduration") - number(structure, "slotoverhead");
    let bytes = |slot| (microseconds / 1e6 * number(slot, "datarate") / 8.0) as u64;
    tagged(&document, "tx").into_iter().map(bytes).collect()
}

const ONE_LINK: &str = "
slot: 4 ms
packet: 500 B
capacity: 2 Mbit/s
links: [[a, b]]
flows: [{name: f, from: a, to: b, rate: 1500 kbit/s, deadline: 40 ms}]
";

#[test]
fn a_guard_takes_its_share_of_capacities_with_units_and_of_nothing_else() {
    let status = |guard: &str, network: &str| {
        piped(&["plan", "-"], format!("guard: {guard}{network}")).status
    };
    // Three quarters of 2 Mbit/s are just the flow's rate.
    for guard in ["1 ms", "25%", "0"] {
        assert_eq!(status(guard, ONE_LINK), 0, "{guard}");
    }
    assert_eq!(status("1001 us", ONE_LINK), 1);
    assert_eq!(status("3 ms", &ONE_LINK.replace("2 Mbit/s", "2")), 0);

    for (guard, problem) in [
        ("4 ms", "leaves nothing of the slot"),
        ("100%", "leaves nothing of the slot"),
        ("34", "has no unit"),
        ("-1 us", "below zero"),
        ("3 B", "no time"),
    ] {
        let refused = piped(&["plan", "-"], format!("guard: {guard}{ONE_LINK}"));
        assert_contains(&refused.stderr, problem);
    }
    let no_slot = piped(&["plan", "-"], format!("guard: 1 us\n{TWO_HOPS}"));
    assert_contains(&no_slot.stderr, "needs to know the slot");
}

#[test]
fn a_slot_holds_the_planned_bytes_with_their_headers_after_the_overhead() {
    let assumed = exported(ONE_LINK);
    assert_contains(&assumed.stdout, r#"slotoverhead="34""#);
    assert_contains(&assumed.stderr, "taken as 34 us");
    assert_eq!(bytes_available(&assumed.stdout), [2 * 514]);

    let guarded = exported(&format!("guard: 999.5 us{ONE_LINK}").replace("2 Mbit/s", "3"));
    assert_contains(&guarded.stdout, r#"slotoverhead="1000""#);
    assert_eq!(bytes_available(&guarded.stdout), [3 * 514]);

    // Each 500 B of capacity may be ten frames of 50 B.
    let small = ONE_LINK.replace("rate: 1500 kbit/s", "period: 4 ms, packets: 50 B");
    assert_eq!(bytes_available(&exported(&small).stdout), [20 * 64]);

    let no_room = exported(&ONE_LINK.replace("4 ms", "34 us"));
    assert_contains(&no_room.stderr, "a longer `slot`, or a shorter `guard`");
}

#[test]
fn no_slot_can_be_longer_than_a_message() {
    let at_rate = |rate: u32, capacity: u32| {
        exported(&format!(
            "capacity: {capacity}\nlinks: [[a, b]]\n\
             flows: [{{name: f, from: a, to: b, rate: {rate}, deadline: 4}}]"
        ))
    };
    // With its header and its wrapping a packet takes 1,526 B, so 43 are too many.
    let refused = at_rate(43, 500);
    assert_eq!((refused.status, refused.stdout.as_str()), (2, ""));
    assert_contains(&refused.stderr, "a `capacity` of at most 42 packets");
    assert_eq!(bytes_available(&at_rate(42, 42).stdout), [42 * 1514]);

    let slowed = at_rate(1, 500);
    assert_contains(&slowed.stderr, "set below the capacity");
    assert!((42 * 1514..43 * 1514).contains(&bytes_available(&slowed.stdout)[0]));
}

#[test]
fn a_schedule_must_fit_one_event_and_the_mend_does() {
    let with_frame = |frame: &str| {
        let network = format!("frame: {frame}{}", ONE_LINK.replace("1500 kbit/s", "2"));
        piped(&["export", "-", "--to", "emane", "--first"], network)
    };
    // A slot's entry takes 21 B, and one less in the first 128.
    let refused = with_frame("3200");
    assert_eq!(refused.status, 2);
    assert_contains(&refused.stderr, "`a` takes 67072 B");
    assert_contains(&refused.stderr, "`max_frame: 3100`");
    assert_eq!(with_frame("3100").status, 0);
}

#[test]
fn ids_routes_and_short_queues_are_told() {
    let run = exported(
        "capacity: 40
nodes: {s: {id: 7}, u: {id: 0}, v: {id: 70000}, t: {id: 1}}
links: [[s, u], [s, v], [u, t], [v, t]]
flows:
  - {name: upper, route: [s, u, t], rate: 1, burst: 150, deadline: 900}
  - {name: lower, route: [s, v, t], rate: 1, burst: 150, deadline: 900}
",
    );
    for words in [
        "u is 2, v is 3",
        "static neighbours and routes",
        "part at s (to t)",
        "too short at 1 node: s (3",
        "simulate --queues shared",
    ] {
        assert_contains(&run.stderr, words);
    }
    for words in [
        "upper: s &gt; u &gt; t",
        "node 7: to 1 via 2 or 3",
        "node 3: to 1 via 1",
        r#"nodes="7"><tx"#,
    ] {
        assert_contains(&run.stdout, words);
    }
    assert!(!exported(ONE_LINK).stderr.contains("too short"));
}
