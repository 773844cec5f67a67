use fastrand::Rng;

use crate::model::testing::{interfere, is_free_of_interference, random_network, random_source};
use crate::model::{Interference, Network, Resources, Stop};
use crate::planner::search::attempt::Attempt;
use crate::planner::search::frames::Frames;
use crate::planner::search::problem::Problem;
use crate::planner::search::timetable::Timetable;

/// Calls `test` with a fresh attempt on each of many small networks, some with few channels,
/// some in whole packets and some with bursts.
pub fn on_random_attempts(seeds: u64, mut test: impl FnMut(&mut Attempt, &mut Rng)) {
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut network = random_network(&mut rng);
        network.whole_packets = seed % 4 == 1;
        if seed % 5 < 2 {
            for flow in &mut network.flows {
                flow.source = random_source(&mut rng);
            }
        }
        if seed % 3 == 1 {
            network.channels = Some(rng.usize(1..3));
        }
        let resources = Resources::new(&network);
        let problem = Problem::new(&network, &resources, &Stop::default());
        let frame = Frames::new(&problem).shortest() + rng.usize(2..12);
        let mut attempt = Attempt::fresh(&problem, &problem.sharing, frame, rng.fork(), &|| false);
        println!("seed {seed}");
        test(&mut attempt, &mut rng);
    }
}

/// No two links of a slot interfere or share a channel nearby, and the tables agree.
pub fn assert_sound(network: &Network, timetable: &Timetable) {
    let (schedule, channels) = timetable.schedule();
    assert!(is_free_of_interference(network, &schedule));
    for link in network.used_links() {
        for (slot, active) in schedule.slots().iter().enumerate() {
            assert_eq!(timetable.is_active(link, slot), active.contains(&link));
        }
    }
    let Some(channels) = channels else { return };
    let two_hops = Network {
        interference: Interference::Hops(2),
        ..network.clone()
    };
    for (links, channels) in schedule.slots().iter().zip(&channels.0) {
        for one in 0..links.len() {
            assert!(Some(channels[one] as usize) < network.channels);
            for other in 0..one {
                let are_near = interfere(&two_hops, links[one], links[other]);
                assert!(!are_near || channels[one] != channels[other]);
            }
        }
    }
}
