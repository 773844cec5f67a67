//! The public library, and the files of each released format. A later release must pass these as
//! they stand.

use std::time::Duration;

use ptss::{FlowPlan, Goal, Method, Network, Options, Verdict};

fn fixture() -> Network {
    let project = env!("CARGO_MANIFEST_DIR");
    Network::load(format!("{project}/tests/fixtures/format-1/network.yaml")).unwrap()
}

#[track_caller]
fn assert_flow_of_fixture(flow: &FlowPlan, name: &str, first_slice: f64) {
    assert_eq!(flow.name, name);
    assert_eq!(flow.deadline, 10);
    assert_eq!(flow.worst_delay, 5);
    assert_eq!(flow.slices[0].to_f64(), first_slice);
}

#[test]
fn the_network_and_the_plan_of_format_1_open_whole() {
    let json = include_str!("../fixtures/format-1/plan.json");
    let own = fixture().check().unwrap();
    let saved = fixture().check_saved(json).unwrap();
    let schedule = [
        [["a", "1e3"]],
        [["1e3", "c"]],
        [["c", "1e3"]],
        [["1e3", "a"]],
    ];
    for outcome in [own, saved] {
        let plan = outcome.plan().unwrap();
        assert_eq!(plan.schedule(), schedule);
        assert_eq!(plan.channels(), [[0]; 4]);
        assert_eq!(plan.total_slice_width().to_string(), "80");
        let flows = plan.flows();
        assert_eq!(flows.len(), 2);
        assert_flow_of_fixture(&flows[0], "video", 36.0);
        assert_flow_of_fixture(&flows[1], "alarm", 4.0);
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

    let checked = fixture().check_saved(&outcome.to_json()).unwrap();
    let plan = checked.plan().unwrap();
    assert_eq!(plan.flows(), outcome.plan().unwrap().flows());

    let next = fixture().plan(&options.seed(4).start_from(&plan));
    assert_eq!(next.plan().unwrap().schedule(), plan.schedule());
}

#[test]
fn no_plan_comes_with_reasons_and_bad_text_with_its_place() {
    let text = include_str!("../../configs/overloaded.yaml");
    let overloaded: Network = text.parse().unwrap();
    let outcome = overloaded.plan(&Options::default());
    assert_eq!(outcome.verdict(), Verdict::Impossible);
    assert!(outcome.plan().is_none());
    assert!(outcome.reasons()[0].contains("node gw"));
    assert!(outcome.ways_out().contains(&"drop 1 flow: backup".into()));

    let error = "links: 5".parse::<Network>().unwrap_err();
    assert!(error.to_string().starts_with("<text>:1:8: "));
}

#[test]
fn the_bounds_of_two_hops() {
    // The middle node is busy for 9/100 + 9/40 + 0.25/40 + 0.25/100 of the slots, were packets not
    // whole.
    let text = include_str!("../fixtures/format-1/network.yaml").replace("whole_packets: true", "");
    let network: Network = text.parse().unwrap();
    let bounds = network.check().unwrap().plan().unwrap().bounds();
    let limit = bounds.rate_scale_limit();
    assert_eq!(network.bounds().rate_scale_reached(), limit);
    assert_eq!(limit.unwrap().to_string(), "800/259");

    let video = &bounds.flows()[0];
    assert_eq!(video.min_deadline, 3);
    assert_eq!(video.max_rate.to_string(), "200/7");
    assert_eq!(video.delay_lower_bound, Some(5));
    assert_eq!(video.delay_upper_bound, Some(7));

    assert!(bounds.to_json().contains("\"region\":null"));
    let of_video = bounds.flow_to_json("video").unwrap();
    assert!(of_video.contains("\"frontier\""));
}
