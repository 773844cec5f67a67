//! `ptss bounds`.

use serde_json::{Value, json};

use crate::support::*;

const LINE: &str = "{capacity: 9, links: [[a, b], [b, c], [c, d], [d, e]],
    flows: [{name: video, from: a, to: e, rate: 6/5, deadline: 8, slices: [6, 3, 2, 6]}]}";

#[test]
fn the_example_of_the_paper_has_its_known_figures() {
    let run = ptss(&["bounds", "configs/two-hops.yaml", "--json"]);
    assert_eq!(run.status, 0);
    let document = run.json();
    let limit = &document["rate_scale_limit"];
    assert_eq!(*limit, json!({"value": 5, "exact": "5"}));
    assert_eq!(document["rate_scale_reached"], *limit);

    let video = &document["flows"][0];
    assert_eq!(video["name"], "video");
    assert_eq!(video["min_deadline"], 3);
    assert_eq!(video["max_rate"]["exact"], "50");

    let under_plan = &video["under_plan"];
    assert_eq!(under_plan["delay_lower_bound"], 5);
    assert_eq!(under_plan["worst_delay"], 5);
    assert_eq!(under_plan["delay_bound_by_frame"], 7);
    assert_eq!(under_plan["delay_bound_by_gaps"], 8);

    assert_eq!(document["plan"]["method"], "given");
    assert_eq!(document["plan"]["links"][0]["regularity"], "regular");
    // Four links at one node, each with a period of 5.
    assert_eq!(document["matchings"]["gm_total"]["exact"], "4/5");
    assert_eq!(document["matchings"]["within_ln_2"], false);
}

#[test]
fn super_matchings_save_what_the_paper_says() {
    // Rates of 1/2, 1/4 and 1/4, of which only the last two interfere.
    let network = "{capacity: 100, links: [[a, b], [c, d], [d, e]], flows: [
        {name: x, from: a, to: b, rate: 1, deadline: 2},
        {name: y, from: c, to: d, rate: 1, deadline: 4},
        {name: z, from: d, to: e, rate: 1, deadline: 4}]}";
    let document = piped(&["bounds", "-", "--json"], network).json();
    let totals = &document["matchings"];
    assert_eq!(totals["gm_total"]["exact"], "3/4");
    assert_eq!(totals["gsm_total"]["exact"], "1/2");
    assert_eq!(totals["within_ln_2"], true);
}

#[test]
fn a_named_flow_gets_its_region() {
    let document = piped(&words("bounds - --flow video --no-plan --json"), LINE).json();
    let flow = &document["flows"][0];
    assert_eq!(flow["max_rate"]["exact"], "6/5");
    assert_eq!(flow["round_robin"]["rate"]["exact"], "1");
    assert_eq!(flow["bottleneck"], json!([["b", "c"], ["c", "d"]]));
    assert_eq!(flow["region"]["frontier"][0]["deadline"], 5);
    assert_eq!(flow["region"]["throughput_optimal"]["deadline"], 8);

    let report = piped(&["bounds", "-", "--flow", "video"], LINE).stdout;
    assert_contains(&report, "1.2 packets a slot  [Theorem 3]");
    assert_contains(&report, "inside the region");
    assert_contains(&report, "[Lemma 2]");
    assert_contains(&report, "[Definition 4]");
    assert_contains(&report, "[(39)]");
}

#[test]
fn a_shortcut_makes_theorem_2_a_bound() {
    let ring = "{interference: 2, capacity: 8, links: [[a, b], [b, c], [c, d], [d, e], [e, a]],
        flows: [{name: round, route: [a, b, c, d, e], rate: 1, deadline: 20}]}";
    let document = piped(&["bounds", "-", "--no-plan", "--json"], ring).json();
    let flow = &document["flows"][0];
    // All four hops interfere.
    assert_eq!(flow["min_deadline"], 6);
    assert_eq!(flow["round_robin"]["deadline"], 7);
    assert_eq!(flow["max_rate"]["value"], 2);
    assert_contains(&piped(&["bounds", "-"], ring).stdout, "6 or more");
}

fn bounds_of_two_hops(flags: &[&str]) -> Run {
    ptss(&[&["bounds", "configs/two-hops.yaml"], flags].concat())
}

#[test]
fn the_plan_can_be_chosen() {
    let folder = Folder::new();
    let planned = ptss(&["plan", "configs/two-hops.yaml", "--json"]);
    let saved = folder.file("plan.json", &planned.stdout);

    let of_saved = bounds_of_two_hops(&["--json", "--plan", &saved]).json();
    assert_eq!(of_saved["plan"]["frame"], planned.json()["frame"]);

    let of_ptss = bounds_of_two_hops(&["--json", "--method", "ptss"]).json();
    assert_eq!(of_ptss["plan"]["meets_sufficient_conditions"], true);

    let of_none = bounds_of_two_hops(&["--json", "--no-plan"]).json();
    assert!(of_none["plan"].is_null());

    let of_both = bounds_of_two_hops(&["--plan", &saved, "--no-plan"]);
    assert_eq!(of_both.status, 2);
}

#[test]
fn networks_without_flows_or_without_a_plan_still_have_bounds() {
    let no_flows = "{capacity: 1, links: [[a, b]], flows: []}";
    let empty = piped(&["bounds", "-", "--json"], no_flows);
    assert_eq!(empty.status, 0);
    assert_eq!(empty.json()["rate_scale_limit"], Value::Null);
    assert_eq!(empty.json()["flows"], json!([]));

    let overloaded = ptss(&["bounds", "configs/overloaded.yaml"]);
    assert_eq!(overloaded.status, 0);
    assert_contains(&overloaded.stdout, "there is no plan to bound");

    let half_served = LINE.replace("capacity: 9", "capacity: 9, schedule: [[a -> b], [b -> c]]");
    let idle = piped(&["bounds", "-", "--flow", "video"], half_served);
    assert_contains(&idle.stdout, "the link is never active");

    let unknown = piped(&["bounds", "-", "--flow", "vidoe"], LINE);
    assert_eq!(unknown.status, 2);
    assert_contains(&unknown.stderr, "did you mean `video`?");
}
