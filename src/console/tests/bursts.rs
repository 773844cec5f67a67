//! Flows with periods and bursts, and fluids that are late as packets.

use super::*;

/// A batch of 3 that arrives in slot 1 leaves `a` in slots 4, 8 and 12, and `b` a slot later each.
const BATCHES: &str = "\
capacity: 10
links: [[a, b], [b, c]]
flows: [{name: scan, from: a, to: c, period: 20, packets: 3, deadline: 15, slices: 1}]
schedule: [[a -> b], [b -> c], [], []]
";

const FLUID: &str = "\
slot: 2 ms
packet: 100 B
capacity: 10
links: [[a, b], [b, c]]
flows: [{name: alarm, from: a, to: c, rate: 1/20, deadline: 20 ms}]
";

#[test]
fn the_first_screen_warns_of_a_silent_fluid_and_one_key_mends_it() {
    let mut session = Session::new(FLUID);
    session.size = Rect::new(0, 0, 80, 24);
    session
        .shows("GUARANTEED   1 late as packets")
        .shows("alarm would take")
        .press("P")
        .shows("GUARANTEED")
        .lacks("late as packets")
        .lacks("would take")
        .press("4")
        .shows("1 per 40 ms");
    let mended = FLUID.replace("rate: 1/20", "period: 40 ms");
    assert_eq!(session.text(), mended);
    assert_eq!(session.press("P").shows("No flow").text(), mended);
    assert_eq!(session.press("u").text(), FLUID);
}

#[test]
fn the_worst_batch_is_followed_and_played() {
    Session::new(BATCHES)
        .press("m m 4")
        .shows("3 per 20")
        .shows("from slot 1. The packet arrives in slot 1 and takes 13 slots")
        .press("5 w")
        .shows("slot 13 ·")
        .shows("oldest packet: 13 of 15 slots")
        .lacks("rate × deadline")
        .press(".")
        .shows("oldest packet: 0 of 15 slots");
}

#[test]
fn playback_keeps_to_the_period_and_not_the_frame() {
    let mut session = Session::new(BATCHES);
    session.press("m m 5");
    let trace = session.app.state.findings.trace.latest().unwrap();
    for start in [1, 21, 1_000_001] {
        let totals = [start - 1, start, start + 5, start + 13].map(|slot| trace.total(slot));
        assert_eq!(totals, [0.0, 3.0, 2.0, 0.0]);
        assert_eq!(trace.age_of_oldest(start + 5), 6);
    }
}

#[test]
fn the_worst_moment_may_come_after_the_queues_have_begun_to_repeat() {
    // The slices only just keep up. By slot 1 there are 3.25 packets, the last of which needs the
    // fourth turn of each hop, in slots 16 and 17.
    let bucket = BATCHES.replace("period: 20, packets: 3", "rate: 1/4, burst: 3");
    Session::new(&bucket)
        .press("m m 5 w")
        .shows("slot 17 ·")
        .shows("! oldest packet: 17 of 15 slots");
}
