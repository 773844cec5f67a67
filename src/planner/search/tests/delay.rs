use super::support::on_random_attempts;
use crate::planner::search::widths::Slicing;
use crate::planner::sizing;
use crate::queues::{Departures, Tandem};

#[test]
fn the_fast_delay_is_the_verifiers() {
    let mut compared = 0;
    on_random_attempts(300, |attempt, _| {
        let problem = attempt.problem;
        let network = problem.network;
        let activations = attempt
            .timetable
            .schedule()
            .0
            .activations(network.links.len());
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let slots = activations.along(&flow.route);
            if slots.iter().any(|slots| slots.is_empty()) || !flow.source.is_fluid() {
                continue;
            }
            let narrowest = sizing::narrowest(network, &activations, id);
            let widest = attempt.score.widths.exact(problem, id, narrowest.clone());
            for (slicing, widths) in [(Slicing::Narrowest, narrowest), (Slicing::Widest, widest)] {
                let exact =
                    Departures::new(&slots, activations.frame(), &flow.source.rate, &widths);
                let late = exact.unwrap().worst_delay() as f32 - flow.deadline as f32;
                // The verifier rounds up to whole slots.
                let fast = attempt
                    .score
                    .evaluate(&attempt.timetable, id, slicing)
                    .worst;
                assert!(
                    late - 1.0 < fast && fast <= late + 1e-3,
                    "{fast} for {late}"
                );
                compared += 1;
            }
        }
    });
    assert!(compared > 800, "{compared}");
}

#[test]
fn a_late_packet_waits_on_its_own_route_and_a_punctual_flow_has_none() {
    let mut late_flows = 0;
    on_random_attempts(2000, |attempt, rng| {
        for flow in attempt.problem.network.flow_ids() {
            let route = attempt.problem.route(flow);
            if route
                .iter()
                .any(|&link| attempt.timetable.slots(link).is_empty())
                || attempt.problem.bursts[flow].is_some()
            {
                continue;
            }
            let lateness = attempt
                .score
                .evaluate(&attempt.timetable, flow, Slicing::Narrowest);
            let place = attempt
                .score
                .evaluator
                .waiting_place(&attempt.timetable, route, rng);
            assert_eq!(place.is_some(), lateness.worst > 0.0);
            if let Some((link, slot)) = place {
                assert!(route.contains(&link) && slot < attempt.timetable.frame());
                late_flows += 1;
            }
        }
    });
    assert!(late_flows > 20, "{late_flows}");
}

#[test]
fn the_fast_delay_of_a_burst_is_never_hopeful_and_mostly_the_verifiers() {
    let mut late_flows = 0;
    let mut near_flows = 0;
    let mut agreed = 0;
    on_random_attempts(800, |attempt, _| {
        let problem = attempt.problem;
        let network = problem.network;
        let activations = attempt
            .timetable
            .schedule()
            .0
            .activations(network.links.len());
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            if flow.source.is_fluid()
                || flow
                    .route
                    .iter()
                    .any(|&link| activations.of(link).is_empty())
            {
                continue;
            }
            let narrowest = sizing::narrowest(network, &activations, id);
            let widest = attempt.score.widths.exact(problem, id, narrowest.clone());
            for (slicing, widths) in [(Slicing::Narrowest, narrowest), (Slicing::Widest, widest)] {
                let delay = Tandem::new(&activations, flow, &widths)
                    .worst_delay()
                    .unwrap();
                let late = delay.slots as f32 - flow.deadline as f32;
                let fast = attempt
                    .score
                    .evaluate(&attempt.timetable, id, slicing)
                    .worst;
                if late > 0.0 {
                    assert!(fast > 0.0, "{fast} for {late}");
                    late_flows += 1;
                } else if late > -3.0 {
                    near_flows += 1;
                    agreed += usize::from(fast <= 0.0);
                }
            }
        }
    });
    assert!(
        late_flows > 30 && near_flows > 30,
        "{late_flows}, {near_flows}"
    );
    assert!(agreed > near_flows * 7 / 10, "{agreed} of {near_flows}");
}
