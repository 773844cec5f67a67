//! `ptss bounds`.

use serde_json::json;

use crate::support::*;

const LINE: &str = "{capacity: 9, links: [[a, b], [b, c], [c, d], [d, e]],
    flows: [{name: video, from: a, to: e, rate: 6/5, deadline: 8, slices: [6, 3, 2, 6]}]}";

#[test]
fn the_example_of_the_paper_has_its_known_figures() {
    let run = ptss(&["bounds", "configs/two-hops.yaml", "--json"]);
    let (document, video) = (run.json(), run.json()["flows"][0].clone());
    assert_eq!(run.status, 0);
    assert_eq!(
        document["rate_scale_limit"],
        json!({"value": 5, "exact": "5"})
    );
    assert_eq!(document["rate_scale_reached"], document["rate_scale_limit"]);
    assert_eq!(
        [
            &video["name"],
            &video["min_deadline"],
            &video["max_rate"]["exact"]
        ],
        [&json!("video"), &json!(3), &json!("50")]
    );
    let delays = [
        "delay_lower_bound",
        "worst_delay",
        "delay_bound_by_frame",
        "delay_bound_by_gaps",
    ];
    assert_eq!(
        delays.map(|delay| video["under_plan"][delay].as_u64().unwrap()),
        [5, 5, 7, 8]
    );
    assert_eq!(document["plan"]["method"], "given");
    assert_eq!(document["plan"]["links"][0]["regularity"], "regular");
    // Four links at one node, each with a period of 5.
    assert_eq!(document["matchings"]["gm_total"]["exact"], "4/5");
    assert_eq!(document["matchings"]["within_ln_2"], false);
}

#[test]
fn super_matchings_save_what_the_paper_says() {
    // Rates of 1/2, 1/4 and 1/4, of which only the last two interfere.
    let network = "{capacity: 100, links: [[a, b], [c, d], [d, e]], flows: [{name: x, from: a, \
                   to: b, rate: 1, deadline: 2},
        {name: y, from: c, to: d, rate: 1, deadline: 4}, {name: z, from: d, to: e, rate: 1, \
                   deadline: 4}]}";
    let totals = &piped(&["bounds", "-", "--json"], network).json()["matchings"];
    assert_eq!(
        [&totals["gm_total"]["exact"], &totals["gsm_total"]["exact"]],
        ["3/4", "1/2"]
    );
    assert_eq!(totals["within_ln_2"], true);
}

#[test]
fn a_named_flow_gets_its_region() {
    let flow = &piped(
        &["bounds", "-", "--flow", "video", "--no-plan", "--json"],
        LINE,
    )
    .json()["flows"][0];
    assert_eq!(
        [
            &flow["max_rate"]["exact"],
            &flow["round_robin"]["rate"]["exact"]
        ],
        ["6/5", "1"]
    );
    assert_eq!(flow["bottleneck"], json!([["b", "c"], ["c", "d"]]));
    assert_eq!(
        [
            &flow["region"]["frontier"][0]["deadline"],
            &flow["region"]["throughput_optimal"]["deadline"]
        ],
        [5, 8]
    );
    let report = piped(&["bounds", "-", "--flow", "video"], LINE).stdout;
    for words in [
        "1.2 packets a slot  [Theorem 3]",
        "inside the region",
        "[Lemma 2]",
        "[Definition 4]",
        "[(39)]",
    ] {
        assert!(report.contains(words), "{words} in {report}");
    }
}

#[test]
fn a_shortcut_makes_theorem_2_a_bound() {
    let ring = "{interference: 2, capacity: 8, links: [[a, b], [b, c], [c, d], [d, e], [e, a]],
        flows: [{name: round, route: [a, b, c, d, e], rate: 1, deadline: 20}]}";
    let flow = &piped(&["bounds", "-", "--no-plan", "--json"], ring).json()["flows"][0];
    // All four hops interfere.
    assert_eq!(
        [
            &flow["min_deadline"],
            &flow["round_robin"]["deadline"],
            &flow["max_rate"]["value"]
        ],
        [6, 7, 2]
    );
    assert!(piped(&["bounds", "-"], ring).stdout.contains("6 or more"));
}

#[test]
fn the_plan_can_be_chosen() {
    let folder = Folder::new();
    let saved = ptss(&["plan", "configs/two-hops.yaml", "--json"]);
    let file = folder.file("plan.json", &saved.stdout);
    let plan = |flags: &[&str]| {
        ptss(&[&["bounds", "configs/two-hops.yaml", "--json"], flags].concat()).json()["plan"]
            .clone()
    };
    assert_eq!(plan(&["--plan", &file])["frame"], saved.json()["frame"]);
    assert_eq!(
        plan(&["--method", "ptss"])["meets_sufficient_conditions"],
        true
    );
    assert!(plan(&["--no-plan"]).is_null());
    assert_eq!(
        ptss(&[
            "bounds",
            "configs/two-hops.yaml",
            "--plan",
            &file,
            "--no-plan"
        ])
        .status,
        2
    );
}

#[test]
fn networks_without_flows_or_without_a_plan_still_have_bounds() {
    let empty = piped(
        &["bounds", "-", "--json"],
        "{capacity: 1, links: [[a, b]], flows: []}",
    );
    assert_eq!(
        (
            empty.status,
            &empty.json()["rate_scale_limit"],
            &empty.json()["flows"]
        ),
        (0, &json!(null), &json!([]))
    );
    let overloaded = ptss(&["bounds", "configs/overloaded.yaml"]);
    assert!(overloaded.status == 0 && overloaded.stdout.contains("there is no plan to bound"));
    let idle = LINE.replace("capacity: 9", "capacity: 9, schedule: [[a -> b], [b -> c]]");
    assert!(
        piped(&["bounds", "-", "--flow", "video"], idle)
            .stdout
            .contains("the link is never active")
    );
    let unknown = piped(&["bounds", "-", "--flow", "vidoe"], LINE);
    assert!(unknown.status == 2 && unknown.stderr.contains("did you mean `video`?"));
}
