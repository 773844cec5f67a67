use fastrand::Rng;

use super::support::{assert_sound, on_random_attempts};
use crate::planner::search::start::evenly;

#[test]
fn a_start_is_sound_and_leaves_no_slot_that_a_link_could_join() {
    on_random_attempts(100, |attempt, _| {
        assert_sound(attempt.problem.network, &attempt.timetable);
        for &link in attempt.problem.links() {
            for slot in 0..attempt.timetable.frame() {
                assert_eq!(attempt.timetable.free_channel(link, slot), None);
            }
        }
    });
}

#[test]
fn activations_are_spread_as_evenly_as_the_free_slots_allow() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let all: Vec<usize> = (0..12).collect();
        let slots = evenly(&all, 4, 12, rng);
        assert_eq!(slots, [0, 3, 6, 9].map(|step| (slots[0] + step) % 12));
        // Slot 8 has no partner, and the others are best paired with it.
        assert!(evenly(&[1, 2, 3, 8], 2, 12, rng).contains(&8));
    }
}
