//! olsrd's txtinfo and jsoninfo.

use super::support::{import, refusal, sample};

#[test]
fn both_plugins_give_the_same_network() {
    let json = sample!("hill.jsoninfo.json");
    for source in [
        sample!("hill.txtinfo.txt"),
        &sample!("hill.txtinfo.txt").replace('\t', "  "),
        json,
        &format!("{{\"data\": [{json}]}}"),
        &format!("HTTP/1.1 200 OK\nContent-Type: application/json\n\n{json}"),
    ] {
        // 0.5 of 0.8 arrive and are acknowledged. The second link is to an alias.
        let hill = import(source);
        assert_eq!(
            hill.links(),
            ["10.4.0.2 - 10.4.0.3 40", "10.4.0.1 - 10.4.0.2 80"]
        );
        hill.reports(&["Dropped 1 subnet"]);
    }
}

#[test]
fn an_old_routers_interfaces_are_one_node() {
    let own = import(
        "Table: Links
Local IP\tremote IP\tHysteresis\tLinkQuality\tlost\ttotal\tNLQ\tETX
10.0.0.1\t10.0.0.2\t0.00\t0.50\t5\t10\t1.00\t2.00
10.1.0.1\t10.1.0.3\t0.00\t1.00\t0\t10\t1.00\t1.00
10.1.0.1\t10.1.0.4\t0.00\t1.00\t0\t10\t0.00\t0.00",
    );
    assert_eq!(
        own.links(),
        ["10.0.0.1 - 10.0.0.2 50", "10.0.0.1 - 10.1.0.3 100"]
    );
}

#[test]
fn a_row_that_is_cut_short_is_no_perfect_link() {
    let cut = "Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost\n10.0.0.1\t10.0.0.2";
    assert!(refusal(cut, None).starts_with("line 3: this row has fewer cells"));
}
