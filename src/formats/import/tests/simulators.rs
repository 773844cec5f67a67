//! The files of Cooja, TOSSIM and EMANE.

use super::support::{import, refusal, sample};

/// A simulation with motes from 1 at these places on a line.
fn cooja(medium: &str, places: impl Iterator<Item = f64>) -> String {
    let mut text = format!("<simconf><simulation><radiomedium>{medium}</radiomedium>");
    for (id, x) in (1..).zip(places) {
        text +=
            &format!("<mote><interface_config><x>{x}</x><id>{id}</id></interface_config></mote>");
    }
    text + "</simulation></simconf>"
}

#[test]
fn udgm_loses_with_the_square_of_the_distance() {
    // At half the range 0.8 (1 - 0.4 / 4), and at the range 0.8 * 0.6, counting the height.
    let source = sample!("barn.udgm.csc");
    let barn = import(source);
    assert_eq!(barn.links(), ["2 - 4 72", "4 - 6 48"]);
    assert_eq!(barn.network.name.as_deref(), Some("Barn & yard"));
    barn.reports(&["up to 70 m"]);
    let constant = import(&source.replace("UDGM", "UDGMConstantLoss"));
    assert_eq!(constant.links(), ["2 - 4 48", "4 - 6 48"]);
    // Cooja does not look as far as the longer of its two ranges.
    assert_eq!(import(&source.replace("70.0", "40")).links(), ["2 - 4 72"]);
}

#[test]
fn logistic_loss_is_a_mean_over_the_noise() {
    let links = |settings: &str| {
        let medium = format!("LogisticLoss<path_loss_exponent>1</path_loss_exponent>{settings}");
        import(&cooja(&medium, [0.0, 2.0].into_iter())).links()
    };
    // At a tenth of the range the signal is -90 dBm, 2 dB above the inflection: 1 / (1 + e^-2).
    assert_eq!(links("<awgn_sigma>0</awgn_sigma>"), ["1 - 2 88"]);
    // By the probit approximation, 2 / sqrt(1 + 9 pi / 8) in place of 2 gives 0.719.
    assert_eq!(links(""), ["1 - 2 71"]);
}

#[test]
fn dgrm_takes_the_mean_over_the_channels() {
    let barn = import(sample!("barn.dgrm.csc"));
    assert_eq!(barn.links(), ["1 - 2 90", "2 > 3 75", "3 > 1 50"]);
}

#[test]
fn cooja_is_refused_where_its_links_are_unknown_or_too_many() {
    let pair = || [0.0, 1.0].into_iter();
    for (source, message) in [
        (cooja("org.contikios.mrm.MRM", pair()), "medium `MRM`"),
        (cooja("DirectedGraphMedium", pair()), "has no <edge>"),
        (
            cooja("UDGM<transmitting_range>0</transmitting_range>", pair()),
            "range is too short",
        ),
        (
            cooja("UDGM", (0..5_000).map(|_| 0.0)),
            "more than 500000 links",
        ),
        // All pairs would be five billion.
        (
            cooja("UDGM", (0..100_000).map(|mote| 51.0 * f64::from(mote))),
            "no link to keep",
        ),
    ] {
        assert!(refusal(&source, None).contains(message), "{message}");
    }
}

#[test]
fn tossim_has_a_gain_for_each_direction() {
    let source = sample!("motes.tossim.txt");
    let motes = import(source);
    assert_eq!(motes.links(), ["4 - 7 100", "7 > 9 100"]);
    motes.reports(&["`noise` lines are not read"]);
    let bare = import("1 2 -54.0\n2 1 -55.0\n\n2 3 -60\n3 2 -130");
    assert_eq!(bare.links(), ["1 - 2 100", "2 > 3 100"]);
    assert!(refusal(&format!("{source}gain 4 7"), None).starts_with("line 8: this is neither"));
}

#[test]
fn a_path_loss_counts_for_as_long_as_it_holds() {
    // 5 and 8 are apart for 10 s of 40.
    let convoy = import(sample!("convoy.eel"));
    assert_eq!(convoy.links(), ["3 - 5 100", "5 - 8 75", "8 > 9 100"]);
    assert_eq!(convoy.positions(), [[11.5, 48.1]]);
    let late = import("0 nem:1 pathloss nem:2,50\n5 nem:2 pathloss nem:3,50");
    assert_eq!(late.links(), ["1 - 2 100", "2 - 3 50"]);
    let replaced = import("0 nem:1 pathloss nem:2,50 nem:3,50\n0 nem:3 pathloss nem:1,200");
    assert_eq!(replaced.links(), ["1 - 2 100"]);
    let places = refusal("0 nem:1 location gps 48.1,11.5,2.0", None);
    assert!(places.contains("no `pathloss` event"), "{places}");
}
