//! The public library, and the files of each released format. A later release must pass these as
//! they stand.

use std::time::Duration;

use ptss::{Goal, Method, Network, Options, Verdict};

fn fixture() -> Network {
    Network::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/format-1/network.yaml"
    ))
    .unwrap()
}

#[test]
fn the_network_and_the_plan_of_format_1_open_whole() {
    let own = fixture().check().unwrap();
    let saved = fixture()
        .check_saved(include_str!("../fixtures/format-1/plan.json"))
        .unwrap();
    for plan in [own, saved].map(|outcome| outcome.plan().unwrap()) {
        assert_eq!(
            plan.schedule(),
            [
                [["a", "1e3"]],
                [["1e3", "c"]],
                [["c", "1e3"]],
                [["1e3", "a"]]
            ]
        );
        assert_eq!(plan.channels(), [[0]; 4]);
        assert_eq!(plan.total_slice_width().to_string(), "80");
        let flows: Vec<_> = plan
            .flows()
            .into_iter()
            .map(|flow| {
                (
                    flow.name,
                    flow.deadline,
                    flow.worst_delay,
                    flow.slices[0].to_f64(),
                )
            })
            .collect();
        assert_eq!(
            flows,
            [("video".into(), 10, 5, 36.0), ("alarm".into(), 10, 5, 4.0)]
        );
    }
}

#[test]
fn a_plan_survives_its_json_and_starts_the_next() {
    let options = Options::default()
        .method(Method::Auto)
        .goal(Goal::Width)
        .fill(false)
        .first(true)
        .seed(3)
        .effort(0.1);
    let outcome = fixture().plan(&options.clone().time_limit(Duration::from_secs(3600)));
    assert!(!outcome.was_cut_short());
    let plan = fixture()
        .check_saved(&outcome.to_json())
        .unwrap()
        .plan()
        .unwrap();
    assert_eq!(plan.flows(), outcome.plan().unwrap().flows());
    assert_eq!(
        fixture()
            .plan(&options.seed(4).start_from(&plan))
            .plan()
            .unwrap()
            .schedule(),
        plan.schedule()
    );
}

#[test]
fn no_plan_comes_with_reasons_and_bad_text_with_its_place() {
    let outcome = include_str!("../../configs/overloaded.yaml")
        .parse::<Network>()
        .unwrap()
        .plan(&Options::default());
    assert_eq!(
        (outcome.verdict(), outcome.plan().is_none()),
        (Verdict::Impossible, true)
    );
    assert!(
        outcome.reasons()[0].contains("node gw")
            && outcome.ways_out().contains(&"drop 1 flow: backup".into())
    );
    assert!(
        "links: 5"
            .parse::<Network>()
            .unwrap_err()
            .to_string()
            .starts_with("<text>:1:8: ")
    );
}

#[test]
fn the_bounds_of_two_hops() {
    // The middle node is busy for 9/100 + 9/40 + 0.25/40 + 0.25/100 of the slots, were packets not
    // whole.
    let text = include_str!("../fixtures/format-1/network.yaml").replace("whole_packets: true", "");
    let network: Network = text.parse().unwrap();
    let bounds = network.check().unwrap().plan().unwrap().bounds();
    assert_eq!(bounds.rate_scale_limit().unwrap().to_string(), "800/259");
    assert_eq!(
        network.bounds().rate_scale_reached(),
        bounds.rate_scale_limit()
    );
    let video = &bounds.flows()[0];
    assert_eq!(
        (video.min_deadline, video.max_rate.to_string()),
        (3, "200/7".into())
    );
    assert_eq!(
        (video.delay_lower_bound, video.delay_upper_bound),
        (Some(5), Some(7))
    );
    assert!(
        bounds.to_json().contains("\"region\":null")
            && bounds
                .flow_to_json("video")
                .unwrap()
                .contains("\"frontier\"")
    );
}
