mod cells;
mod periods;
mod routes;
mod topology;

use super::*;
use crate::config::load;
use crate::model::{FlowId, Network, Rational, Schedule};
use crate::queues::{Proposal, verify};

const INLINE: &str = "\
slot: 2 ms   # short
packet: 1500 B
capacity: 60 Mbit/s
links:
  - [a, b]   # the roof
  - [b, 東]
  - {from: a, to: d, capacity: '9'}  # slow [old]
  - [d, 東]
flows:
  - {name: \"é\", route: [a, b, 東], rate: 2 Mbit/s, deadline: 41 ms}   # first
  - {name: alarm, from: b, to: a, rate: 1/4, deadline: 10}
# the end
";

const BLOCK: &str = "\
capacity: 100
links:
- - a
  - b
- from: b
  to: c   # far
flows:
- name: video
  route:   # fixed
  - a
  - b
  - c
  rate: 9   # measured
  slices:
  - 36
  - 36
  deadline: 10

schedule:  # mine
- [a -> b]
- [b -> c]
name: 'it''s'
";

const ANCHORED: &str = "\
capacity: 100
x-flow: &flow {rate: 1, deadline: 60}
links: [[a, b], &fast {from: b, to: c}, {<<: *fast, from: d}]
flows:
  - &one {name: one, from: a, to: b, <<: *flow}
  - {<<: *one, name: two}
";

fn flow(name: &str) -> Entry {
    Entry::Flow(name.into())
}

fn ends(from: &str, to: &str) -> [String; 2] {
    [from.into(), to.into()]
}

fn set(text: &str, entry: &Entry, quantity: Quantity, amount: Amount) -> Result<String, EditError> {
    let (changed, _) = set_amount(text, &read(text).units, entry, quantity, &amount)?;
    Ok(changed)
}

fn read(text: &str) -> Network {
    load(text, "").unwrap()
}

#[test]
fn an_amount_changes_in_its_own_unit_and_nothing_else_does() {
    use {Amount::*, Quantity::*};
    let link = |from, to| Entry::Link(ends(from, to));
    for (text, entry, quantity, amount, old, new) in [
        (INLINE, flow("é"), Rate, Up, "2 Mbit/s", "2.2 Mbit/s"),
        (INLINE, flow("é"), Rate, Down, "2 Mbit/s", "1.9 Mbit/s"),
        (INLINE, flow("é"), Rate, Typed("3".into()), "2 Mbit/s", "3"),
        (
            INLINE,
            flow("é"),
            Rate,
            Typed("50 packets/s".into()),
            "2 Mbit/s",
            "50 packets/s",
        ),
        (INLINE, flow("é"), Deadline, Down, "41 ms", "38 ms"),
        (INLINE, flow("alarm"), Rate, Up, "1/4", "0.26"),
        (
            INLINE,
            flow("alarm"),
            Deadline,
            Down,
            "deadline: 10",
            "deadline: 9",
        ),
        (
            INLINE,
            link("b", "a"),
            Capacity,
            Up,
            "[a, b]  ",
            "{from: a, to: b, capacity: 65 Mbit/s}  ",
        ),
        (INLINE, link("a", "d"), Capacity, Up, "'9'", "9.5"),
        (BLOCK, flow("video"), Rate, Up, "rate: 9", "rate: 9.5"),
        (
            BLOCK,
            link("a", "b"),
            Capacity,
            Down,
            "- a\n  - b\n- from",
            "{from: a, to: b, capacity: 95}\n- from",
        ),
        (
            BLOCK,
            link("b", "c"),
            Capacity,
            Up,
            "# far",
            "# far\n  capacity: 110",
        ),
        (
            ANCHORED,
            flow("two"),
            Rate,
            Up,
            "name: two",
            "name: two, rate: 1.1",
        ),
    ] {
        assert_eq!(
            set(text, &entry, quantity, amount).unwrap(),
            text.replace(old, new),
            "{old} to {new}"
        );
    }
}

#[test]
fn a_change_does_not_leak_through_an_anchor() {
    let longer = set(ANCHORED, &flow("one"), Quantity::Deadline, Amount::Up).unwrap();
    let network = read(&longer);
    assert_eq!(network.flows[0].deadline, 65);
    assert_eq!(network.flows[1].deadline, 60);

    let one_off = switch_flows(ANCHORED, ["one"], false).unwrap();
    assert_eq!(read(&one_off).disabled_flows[..], ["one"]);

    let (text, _) = switch_link(ANCHORED, &network, &ends("b", "c"), false).unwrap();
    let enabled: Vec<bool> = read(&text).links.iter().map(|link| link.enabled).collect();
    assert_eq!(enabled, [true, true, false, false, true, true]);

    let shared = INLINE
        .replace("rate: 2 M", "rate: &r 2 M")
        .replace("1/4", "*r");
    let changed = set(&shared, &flow("é"), Quantity::Rate, Amount::Up).unwrap();
    assert_eq!(
        changed,
        shared
            .replace("&r 2 M", "&r 2.2 M")
            .replace("*r", "2 Mbit/s")
    );
}

#[test]
fn a_value_that_would_not_load_is_refused() {
    for typed in ["0", "fast", "1}, {", "1, priority: 2", ""] {
        let amount = Amount::Typed(typed.into());
        let changed = set(INLINE, &flow("alarm"), Quantity::Rate, amount);
        assert!(changed.is_err(), "{typed}");
    }
}

#[test]
fn off_and_on_again_leaves_no_trace() {
    for (text, name) in [(INLINE, "é"), (BLOCK, "video"), (ANCHORED, "two")] {
        let off = switch_flows(text, [name], false).unwrap();
        assert_eq!(read(&off).disabled_flows[..], [name]);
        assert_eq!(switch_flows(&off, [name], true).unwrap(), text);
    }
}

#[test]
fn flows_go_round_a_link_that_is_switched_off_or_go_with_it() {
    let (text, detours) = switch_link(INLINE, &read(INLINE), &ends("a", "b"), false).unwrap();
    assert_eq!(
        detours,
        Detours {
            rerouted: vec!["é".into(), "alarm".into()],
            stranded: vec![]
        }
    );
    assert!(text.contains("route: [a, d, 東], rate"), "{text}");

    let (text, detours) = switch_link(BLOCK, &read(BLOCK), &ends("c", "b"), false).unwrap();
    assert_eq!(detours.stranded, ["video"]);
    assert!(
        text.contains("  deadline: 10\n  enabled: false\n\nschedule"),
        "{text}"
    );
}

#[test]
fn ways_out_are_exact() {
    let network = read(INLINE);
    let scaled = with_rates_scaled(INLINE, &network, &Rational::ratio(2, 3)).unwrap();
    assert_eq!(
        scaled,
        INLINE
            .replace("2 Mbit/s", "4/3 Mbit/s")
            .replace("1/4", "1/6")
    );
    assert_eq!(
        with_deadlines(INLINE, &network, &[(FlowId::new(0), 23)]).unwrap(),
        INLINE.replace("41 ms", "46 ms")
    );
}

#[test]
fn a_flow_is_added_in_any_style() {
    let new = NewFlow {
        name: "new: #1".into(),
        from: "b".into(),
        to: "a".into(),
        rate: "1/2".into(),
        deadline: "30".into(),
        packets: String::new(),
        burst: String::new(),
        reliability: String::new(),
        offset: String::new(),
    };
    let links = "capacity: 1\nlinks: [[a, b]]";
    let bare = ["", "\nflows:  # none\n", "\nflows: []  # none", "\n...\n"]
        .map(|rest| format!("{links}{rest}"));
    let json = r#"{"capacity": 1, "links": [["a", "b"]]}"#;
    let mut texts = vec![INLINE, BLOCK, ANCHORED, json];
    texts.extend(bare.iter().map(String::as_str));
    for text in texts {
        let added = with_flow(text, &new).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(read(&added).flows.last().unwrap().name, new.name);
        assert_eq!(added.matches("# ").count(), text.matches("# ").count());
        assert_eq!(
            line_of(&added, &flow(&new.name)).ok(),
            added.lines().position(|line| line.contains("#1"))
        );
    }
}

#[test]
fn a_written_plan_loads_as_itself_and_replaces_the_last() {
    let odd = "capacity: 99\nlinks: [['a -> b', '[c]']]\nflows: [{name: f, from: 'a -> b', to: \
               '[c]', rate: 1, deadline: 9}]";
    for text in [INLINE, BLOCK, ANCHORED, odd] {
        let network = read(text);
        let one_link_a_slot = network.used_links().into_iter().map(|link| vec![link]);
        let schedule = Schedule::new(one_link_a_slot.collect());
        let slices: Vec<_> = network
            .flows
            .iter()
            .map(|flow| vec![Rational::ratio(100, 3); flow.route.len()])
            .collect();
        let proposal = Proposal::new(&network, schedule.clone(), slices.clone(), None);
        let plan = match verify(&network, proposal) {
            Ok(guaranteed) => (*guaranteed).clone(),
            Err(violated) => (*violated.plan).clone(),
        };

        let written =
            with_plan(text, &network, &plan).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let loaded = read(&written);
        assert_eq!(loaded.schedule, Some(schedule));
        let loaded_slices = loaded.flows.iter().filter_map(|flow| flow.slices.clone());
        assert_eq!(loaded_slices.collect::<Vec<_>>(), slices);
        assert_eq!(written.matches('#').count(), text.matches('#').count());
        assert_eq!(with_plan(&written, &network, &plan).unwrap(), written);
    }
}
