//! Slices around the slots that a file reserves.

use super::support::{at_effort, plan, quick};
use crate::model::testing::*;
use crate::model::{FrameLimit, Network};
use crate::planner::{Goal, Method, Options};
use crate::report;

fn reserving(mut network: Network, slots: &[usize], frame: FrameLimit) -> Network {
    network.reserved_slots = slots.to_vec();
    network.frame = frame;
    network
}

#[test]
fn every_method_and_goal_leaves_them_idle() {
    let methods = [
        Method::Ptss,
        Method::PtssGm,
        Method::RoundRobin,
        Method::Exact,
    ];
    let mut runs = Vec::from(methods.map(|method| Options { method, ..quick() }));
    runs.extend([Goal::Width, Goal::Margin, Goal::Airtime].map(|goal| Options { goal, ..quick() }));
    let mut roomy = star(&[40; 3]);
    roomy.flows[0].deadline = 20;
    for frame in [
        FrameLimit::Any,
        FrameLimit::AtMost(40),
        FrameLimit::Exactly(36),
    ] {
        let network = reserving(roomy.clone(), &[0, 1, 13], frame);
        for options in &runs {
            let outcome = plan(&network, options.clone());
            let Some(found) = outcome.verdict.guaranteed() else {
                panic!("{frame:?}, {options:?}: {:?}", report::reasons(&outcome))
            };
            for slot in [0, 1, 13] {
                assert_eq!(found.schedule().slots()[slot], []);
            }
        }
    }
}

#[test]
fn a_fixed_frame_pays_for_a_reserved_slot_only_once() {
    // The link needs 59 of the 60 slots, so no shorter cycle will do.
    let mut network = reserving(line(1, 60), &[7], FrameLimit::Exactly(60));
    add_flow(&mut network, 0, 1, 59, 100);
    assert_eq!(plan(&network, quick()).verdict.name(), "guaranteed");
}

#[test]
fn a_replan_moves_only_what_was_in_a_slot_that_is_now_reserved() {
    let network = reserving(star(&[12; 3]), &[], FrameLimit::Exactly(12));
    let before = plan(&network, quick())
        .verdict
        .guaranteed()
        .unwrap()
        .saved();
    let options = Options {
        from: Some(before),
        ..at_effort(0.1)
    };
    let outcome = plan(&reserving(network, &[5], FrameLimit::Exactly(12)), options);
    assert_eq!(outcome.changes.unwrap().slots, 1);
}

#[test]
fn the_proof_counts_them() {
    let verdict = |deadlines: &[u64], frame| {
        let outcome = plan(&reserving(star(deadlines), &[0], frame), quick());
        report::reasons(&outcome)
            .first()
            .map_or("guaranteed", |reason| reason.kind)
    };
    assert_eq!(verdict(&[9; 3], FrameLimit::AtMost(4)), "guaranteed");
    assert_eq!(verdict(&[9; 3], FrameLimit::AtMost(3)), "frame-too-short");
    assert_eq!(verdict(&[3; 3], FrameLimit::Any), "frame-too-short");
    assert_eq!(verdict(&[4; 3], FrameLimit::Any), "guaranteed");
}
