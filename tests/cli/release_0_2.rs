//! The files that release 0.2.0 stored. Neither they nor these values are ever edited.

use ptss::{Network, Outcome};

fn path(name: &str) -> String {
    let project = env!("CARGO_MANIFEST_DIR");
    format!("{project}/tests/fixtures/release-0.2/{name}")
}

fn network(kind: &str) -> Network {
    Network::load(path(&format!("{kind}.yaml"))).unwrap()
}

fn saved(kind: &str) -> Outcome {
    let json = std::fs::read_to_string(path(&format!("{kind}.json"))).unwrap();
    network(kind).check_saved(&json).unwrap()
}

#[test]
fn periods_and_bursts_open_whole() {
    let network = network("bursts");
    // 1,600 kbit/s for the 1.5 ms that the guard leaves.
    assert_eq!(network.links()[0].capacity().to_string(), "3");
    assert_eq!(network.guard_seconds().unwrap().to_string(), "1/2000");
    let rewritten: Network = network.to_yaml().parse().unwrap();
    for outcome in [saved("bursts"), rewritten.check().unwrap()] {
        let flows = outcome.plan().unwrap().flows();
        // Four packets that come in slot 1 cross in slots 2 and 4, and then in 3 and 5.
        assert_eq!(flows[0].worst_delay, 5);
        assert_eq!(flows[0].buffers[0].to_string(), "4");
        // Of 2¼ packets in slot 1, the last quarter crosses in slot 6.
        assert_eq!(flows[1].worst_delay, 6);
    }
}

#[test]
fn cells_open_whole() {
    for outcome in [saved("cells"), network("cells").check().unwrap()] {
        let flows = outcome.plan().unwrap().flows();
        assert_eq!(flows[0].trips, [[vec![8, 9, 11], vec![13]]]);
        assert_eq!((flows[0].offset, flows[0].worst_delay), (Some(8), 6));
        // 1 − 0.2³.
        assert_eq!(
            flows[0].reliability.as_ref().unwrap().to_string(),
            "124/125"
        );
        // A packet that just misses slot 5 waits for the next frame.
        assert_eq!((flows[1].offset, flows[1].worst_delay), (None, 10));
    }
}

#[test]
fn chosen_routes_open_whole() {
    let outcome = saved("routes");
    let plan = outcome.plan().unwrap();
    let flows = plan.flows();
    // One relay has no time for both flows.
    assert_eq!(flows[0].route, ["a", "m1", "z"]);
    assert_eq!(flows[1].route, ["a", "m2", "z", "server"]);
    assert_eq!(plan.schedule().len(), 2);
}
