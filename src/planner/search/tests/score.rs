use super::support::on_random_attempts;
use crate::planner::search::baseline::Baseline;
use crate::planner::search::score::{Rule, Score};
use crate::queues::verify;

#[test]
fn the_score_after_many_moves_is_that_of_a_fresh_count() {
    on_random_attempts(80, |attempt, rng| {
        for _ in 0..50 {
            let link = *rng.choice(attempt.problem.links()).unwrap();
            attempt.propose(link, rng.usize(..attempt.timetable.frame()));
            attempt.settle(rng.f32() * 3.0, Rule::MayFail);
        }
        let claims = attempt.score.widths.claims.clone();
        let fresh = Score::new(attempt.problem, &attempt.timetable, claims);
        assert_eq!(attempt.score.standings, fresh.standings);
        assert_eq!(
            attempt.score.late.members().len(),
            fresh.late.members().len()
        );
        assert_eq!(
            attempt.score.starved.members().len(),
            fresh.starved.members().len()
        );
    });
}

#[test]
fn what_the_search_takes_to_serve_passes_the_verifier_whatever_moves_follow() {
    let mut served = 0;
    on_random_attempts(200, |attempt, rng| {
        if !attempt.repair(100_000, &|| false) {
            return;
        }
        served += 1;
        for _ in 0..20 {
            let link = *rng.choice(attempt.problem.links()).unwrap();
            attempt.propose(link, rng.usize(..attempt.timetable.frame()));
            attempt.settle(f32::INFINITY, Rule::MustServe);
        }
        verify(attempt.problem.network, attempt.proposal()).unwrap();
    });
    assert!(served > 80, "{served}");
}

#[test]
fn the_baseline_lists_the_activations_that_differ() {
    on_random_attempts(40, |start, rng| {
        let mut attempt = start.clone();
        attempt.baseline = Some(Baseline::new(&start.timetable, 0.1));
        for _ in 0..30 {
            let link = *rng.choice(attempt.problem.links()).unwrap();
            attempt.propose(link, rng.usize(..attempt.timetable.frame()));
            attempt.settle(rng.f32(), Rule::MayFail);
        }
        let differences = attempt.baseline.as_ref().unwrap().differences();
        for (slot, listed) in differences.iter().enumerate() {
            for &link in attempt.problem.links() {
                let differs = attempt.timetable.is_active(link, slot)
                    != start.timetable.is_active(link, slot);
                assert_eq!(listed.contains(&link), differs);
            }
        }
    });
}
