use fastrand::Rng;

use super::*;
use crate::model::testing::*;

fn has_plan(network: &Network) -> Option<bool> {
    match run(
        network,
        &Conflicts::of_used_links(network),
        &Stop::default(),
    ) {
        Answer::Planned(_) => Some(true),
        Answer::Refuted(_) => Some(false),
        Answer::Open => None,
    }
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
    with.iter()
        .for_each(|deadlines| assert_eq!(has_plan(&star(deadlines)), Some(true), "{deadlines:?}"));
    without
        .iter()
        .for_each(|deadlines| assert_eq!(has_plan(&star(deadlines)), Some(false), "{deadlines:?}"));
}

#[test]
fn limited_frames_agree_with_trying_every_word() {
    let mut outcomes = [0, 0];
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let deadlines: Vec<u64> = (0..3).map(|_| rng.u64(2..7)).collect();
        let frame = [FrameLimit::Exactly, FrameLimit::AtMost][rng.usize(..2)](rng.usize(1..8));
        let serves = |length: u32, word: u32| {
            let has = |link: u32, slot: u32| word / 3_u32.pow(slot % length) % 3 == link;
            (0..3).all(|link| {
                (0..length).all(|start| {
                    (start..start + deadlines[link as usize] as u32).any(|slot| has(link, slot))
                })
            })
        };
        let exists = frame
            .lengths()
            .any(|length| (0..3_u32.pow(length as u32)).any(|word| serves(length as u32, word)));
        assert_eq!(
            has_plan(&Network {
                frame,
                ..star(&deadlines)
            }),
            Some(exists),
            "{deadlines:?} in {frame}"
        );
        outcomes[usize::from(exists)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn links_that_can_share_a_slot_do() {
    // The edges of a square alternate in pairs. Those of a pentagon need three slots.
    for (sides, deadline, exists) in [(4, 2, true), (5, 2, false), (5, 3, true)] {
        let mut ring = network(
            &(0..sides)
                .map(|node| (node, (node + 1) % sides))
                .collect::<Vec<_>>(),
            100,
        );
        (0..sides).for_each(|node| add_flow(&mut ring, node, (node + 1) % sides, 1, deadline));
        assert_eq!(has_plan(&ring), Some(exists));
    }
}
