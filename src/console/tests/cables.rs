//! Cables in the views.

use super::*;

#[test]
fn a_cable_is_marked_in_the_grid_the_links_and_the_map() {
    let wired = NETWORK.replace("[a, d]", "{from: a, to: d, wired: true}");
    Session::new(&wired)
        .press("2")
        .shows("a›d cable")
        .press("3")
        .shows("d›a cable")
        .lacks("a›b cable")
        .press("7")
        .shows("= cable");
    Session::new(NETWORK).press("7").lacks("=");
}
