use fastrand::Rng;

use super::support::{assert_sound, on_random_attempts};
use crate::model::LinkId;
use crate::model::testing::interfere;
use crate::planner::search::attempt::Attempt;
use crate::planner::search::moves::{Mover, refill};

fn random_place(attempt: &Attempt, rng: &mut Rng) -> (LinkId, usize) {
    let link = *rng.choice(attempt.problem.links()).unwrap();
    (link, rng.usize(..attempt.timetable.frame()))
}

/// Makes the move many times. Each leaves a sound timetable, and undoing it leaves the old one.
fn holds_of_each_move(mut make_move: impl FnMut(&mut Attempt, &mut Rng)) {
    on_random_attempts(60, |attempt, rng| {
        for _ in 0..20 {
            let before = attempt.timetable.schedule();
            make_move(attempt, rng);
            assert_sound(attempt.problem.network, &attempt.timetable);
            if rng.bool() {
                attempt.timetable.undo();
                assert_eq!(attempt.timetable.schedule(), before);
            }
            attempt.timetable.keep();
        }
    });
}

#[test]
fn an_insertion_evicts_only_links_in_its_way() {
    holds_of_each_move(|attempt, rng| {
        let network = attempt.problem.network;
        let (link, slot) = random_place(attempt, rng);
        if attempt.timetable.is_active(link, slot) {
            return;
        }
        Mover::default().insert(&mut attempt.timetable, link, slot);
        assert!(attempt.timetable.is_active(link, slot));
        for change in attempt.timetable.changes() {
            assert_eq!((change.slot, change.is_added), (slot, change.link == link));
            if change.link != link && network.channels.is_none() {
                assert!(interfere(network, link, change.link));
            }
        }
    });
}

#[test]
fn a_swap_touches_only_its_two_slots_and_a_whole_chain_loses_nothing() {
    holds_of_each_move(|attempt, rng| {
        let (link, to) = random_place(attempt, rng);
        let Some(&from) = rng.choice(attempt.timetable.slots(link)) else {
            return;
        };
        let from = usize::from(from);
        if attempt.timetable.is_active(link, to) {
            return;
        }
        let activations = |attempt: &Attempt| attempt.timetable.schedule().0.slots().concat().len();
        let before = activations(attempt);
        Mover::default().swap(&mut attempt.timetable, link, from, to, 100);
        assert!(
            attempt
                .timetable
                .changes()
                .iter()
                .all(|change| [from, to].contains(&change.slot))
        );
        if attempt.problem.network.channels.is_none() {
            assert!(
                attempt.timetable.is_active(link, to) && !attempt.timetable.is_active(link, from)
            );
            assert_eq!(activations(attempt), before);
        }
    });
}

#[test]
fn aiming_at_an_idle_place_makes_the_link_active_there() {
    holds_of_each_move(|attempt, rng| {
        let (link, slot) = random_place(attempt, rng);
        let was_idle = !attempt.timetable.is_active(link, slot);
        Mover::default().aim(&mut attempt.timetable, link, slot, rng);
        if was_idle && attempt.problem.network.channels.is_none() {
            assert!(attempt.timetable.is_active(link, slot));
        }
    });
}

#[test]
fn feeding_leaves_the_link_active() {
    holds_of_each_move(|attempt, rng| {
        let (link, _) = random_place(attempt, rng);
        Mover::default().feed(attempt.problem.resources, &mut attempt.timetable, link, rng);
        assert!(!attempt.timetable.slots(link).is_empty());
    });
}

#[test]
fn refilling_only_adds_and_uses_the_room_that_fell_free() {
    holds_of_each_move(|attempt, rng| {
        let (link, slot) = random_place(attempt, rng);
        if !attempt.timetable.is_active(link, slot) {
            return;
        }
        attempt.timetable.remove(link, slot);
        let Attempt {
            problem,
            timetable,
            score,
            pressures,
            ..
        } = attempt;
        refill(problem, timetable, score, pressures, rng);
        let added = &timetable.changes()[1..];
        assert!(!added.is_empty());
        assert!(
            added
                .iter()
                .all(|change| change.is_added && change.slot == slot)
        );
    });
}
