//! The simulated delays.

use super::*;

#[test]
fn delays_are_simulated_in_the_background_for_both_kinds_of_queue() {
    let mut session = Session::new(NETWORK);
    session.press("m m g");
    session.send(key("D"));
    session.shows("Simulating…").finish();
    // An alarm in every slot meets the paper's worst delay.
    session
        .shows("Delays in slices · alarm")
        .shows("greatest 9")
        .shows("guaranteed 9")
        .shows("This is no guarantee")
        .shows("■■■");
    session.press("n").shows("· video").shows("guaranteed 5");
    for (width, height) in [(4, 4), (12, 9), (30, 12), (200, 70)] {
        session.size = Rect::new(0, 0, width, height);
        session.draw();
    }
    session.press("Esc").shows("At each hop");
}
