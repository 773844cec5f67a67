use super::*;
use crate::config::{EXAMPLE, load};
use crate::model::{Position, testing};

const AWKWARD: [&str; 24] = [
    "no",
    "010",
    "1e3",
    "~",
    "a, b",
    "a: b",
    "[x]",
    "{x}",
    "a #b",
    " a",
    "a ",
    "a\nb",
    "a\tb",
    "\"",
    "'",
    "\\0",
    "*a",
    "a -> b",
    "<<",
    "=",
    "東\u{85}",
    "\u{feff}",
    "02:00:00:00:00:01",
    "\u{1b}[2J",
];

#[test]
fn only_names_that_need_quotes_get_them() {
    assert_eq!(
        ["mast-1", "Café 2", "no", "7", "a\nb"].map(scalar),
        ["mast-1", "Café 2", "\"no\"", "\"7\"", "\"a\\nb\""]
    );
    for name in AWKWARD {
        let read: serde_yaml::Value = serde_yaml::from_str(&format!("[{}]", scalar(name))).unwrap();
        assert_eq!(read[0].as_str(), Some(name));
    }
}

#[test]
fn a_file_with_units_keeps_them() {
    let network = load(EXAMPLE, "example").unwrap();
    let text = write(&network, &["one\ntwo".into()]);
    assert!(
        text.starts_with("# one\\ntwo\n") && text.contains("\ncapacity: 120 Mbit/s\n"),
        "{text}"
    );
    assert!(
        text.contains("from: gate, to: office, rate: 8 Mbit/s, burst: 40, deadline: 100 ms"),
        "{text}"
    );
    assert_eq!(load(&text, "written").unwrap(), network);
}

/// A random network with awkward names, and some of everything else that a file can hold.
fn awkward_network(rng: &mut fastrand::Rng) -> Network {
    let mut network = testing::random_network(rng);
    let mut names: Vec<String> = AWKWARD.map(String::from).into();
    names.extend(["long ".repeat(300), "plain".into(), "two words".into()]);
    rng.shuffle(&mut names);
    for (node, name) in network.nodes.iter_mut().zip(&names) {
        node.name.clone_from(name);
        node.position = if rng.bool() {
            Some(Position {
                x: rng.f64() * 1e20,
                y: -rng.f64(),
            })
        } else {
            None
        };
    }
    for (flow, name) in network.flows.iter_mut().zip(names) {
        flow.name = name;
        flow.source.burst = Rational::ratio(rng.u32(..3), rng.u32(1..9));
        if rng.bool() {
            flow.source.batch = Some(Rational::ratio(rng.u32(1..4), rng.u32(1..9)));
        }
    }
    let hops = network.flows[0].route.len();
    network.flows[0].slices = Some(vec![Rational::ratio(7, 3); hops]);
    network.disabled_flows.push("off".into());
    if rng.bool() {
        network.units.slot = Some(Rational::ratio(1, rng.u32(1..5000)));
    }
    if rng.bool() {
        network.units.packet = Some(rng.u32(1..2000).into());
    }
    network.schedule = Some(testing::random_schedule(&network, rng));
    network
}

#[test]
fn any_network_loads_back_the_same() {
    for seed in 0..300 {
        let network = awkward_network(&mut fastrand::Rng::with_seed(seed));
        let text = write(&network, &[]);
        let mut loaded = load(&text, "written").unwrap_or_else(|error| panic!("{error}"));
        // Only a file knows this.
        loaded.loads_only_as_slices = false;
        assert_eq!(loaded, network, "{text}");
    }
}
