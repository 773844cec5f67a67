use fastrand::Rng;

use super::*;
use crate::model::testing::*;

/// Whether some order keeps every gap. An order that is found is held to that.
fn has_order(network: &Network) -> Option<bool> {
    match run(network, &Resources::new(network), &Stop::default()) {
        Orders::Found(schedule) => {
            assert!(keeps_every_gap(network, &schedule));
            assert!(is_free_of_interference(network, &schedule));
            Some(true)
        }
        Orders::Refuted(_) => Some(false),
        Orders::Open => None,
    }
}

fn keeps_every_gap(network: &Network, schedule: &Schedule) -> bool {
    let activations = schedule.activations(network.links.len());
    network.flows.iter().all(|flow| {
        let allowed = flow.deadline + 1 - flow.route.len() as u64;
        let is_frequent = |&link| {
            activations
                .gaps(link)
                .is_some_and(|gaps| gaps.greatest <= allowed)
        };
        flow.route.iter().all(is_frequent)
    })
}

#[test]
fn the_published_pinwheel_instances() {
    let with: [&[u64]; 6] = [
        &[2, 4, 4],
        &[3, 3, 6, 6],
        &[2, 6, 6, 6],
        &[3, 5, 5, 5],
        &[3, 4, 5, 8],
        &[4, 5, 5, 7, 7],
    ];
    let without: [&[u64]; 5] = [
        &[2, 3, 100],
        &[2, 5, 7, 50],
        &[3, 3, 5, 8],
        &[3, 4, 5, 7],
        &[2, 3, 800_000],
    ];
    for deadlines in with {
        assert_eq!(has_order(&star(deadlines)), Some(true), "{deadlines:?}");
    }
    for deadlines in without {
        assert_eq!(has_order(&star(deadlines)), Some(false), "{deadlines:?}");
    }
}

/// Holds the search to trying every schedule, and returns whether there is one.
fn agrees_with_brute_force(network: &Network, seed: u64) -> bool {
    let exists = network.frame.lengths().any(|length| {
        let schedules = every_schedule(network, length);
        schedules
            .iter()
            .any(|schedule| keeps_every_gap(network, schedule))
    });
    assert_eq!(has_order(network), Some(exists), "seed {seed}");
    exists
}

fn random_limit(rng: &mut Rng, longest: usize) -> FrameLimit {
    let length = rng.usize(1..=longest);
    if rng.bool() {
        FrameLimit::Exactly(length)
    } else {
        FrameLimit::AtMost(length)
    }
}

#[test]
fn stars_agree_with_trying_every_schedule() {
    let mut outcomes = [0, 0];
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut network = star(&[rng.u64(2..7), rng.u64(2..7), rng.u64(2..7)]);
        network.frame = random_limit(rng, 7);
        outcomes[usize::from(agrees_with_brute_force(&network, seed))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn meshes_under_any_interference_agree_with_trying_every_schedule() {
    let mut outcomes = [0, 0];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut network = random_network(rng);
        network.flows.truncate(3);
        network.frame = random_limit(rng, 5);
        for flow in &mut network.flows {
            flow.deadline = flow.route.len() as u64 + rng.u64(1..5);
        }
        if network.used_links().len() <= 7 && every_slot(&network).len() <= 5 {
            outcomes[usize::from(agrees_with_brute_force(&network, seed))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn links_that_can_share_a_slot_do() {
    // The edges of a square alternate in pairs. Those of a pentagon need three slots.
    for (sides, deadline, exists) in [(4, 2, true), (5, 2, false), (5, 3, true)] {
        let edges: Vec<_> = (0..sides).map(|node| (node, (node + 1) % sides)).collect();
        let mut ring = network(&edges, 100);
        for (from, to) in edges {
            add_flow(&mut ring, from, to, 1, deadline);
        }
        assert_eq!(has_order(&ring), Some(exists));
    }
}
