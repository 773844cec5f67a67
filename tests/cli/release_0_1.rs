//! THIS FILE IS NEVER EDITED. It is a program written against release 0.1.0, and uses every type,
//! method, field, variant and trait of its library. If it stops compiling or passing, a user's
//! program has too: mend the library. What a later release adds gets a file of its own.
//!
//! It uses only `ptss`, `std`, one trait of `clap` and the fixtures of format 1, which are never
//! edited either. Its figures follow from the model, so a better planner leaves them as they are.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use ptss::{
    Bounds, Error, FlowBounds, FlowPlan, Goal, Method, Network, Number, Options, Outcome, Plan,
    Verdict,
};

/// The example of the paper's Section 2.2.
const TWO_HOPS: &str = "
capacity: 100
max_frame: 8
links: [[a, b], [b, c]]
flows:
  - {name: video, from: a, to: c, rate: 9, deadline: 10}
  - {name: alarm, from: c, to: a, rate: 1, deadline: 10}
";

/// The paper's schedule for it.
const EACH_LINK_ONCE: &str = "schedule: [[a -> b], [b -> c], [c -> b], [b -> a]]";

/// Only a cycle such as a, b, a, c serves this star: taking turns leaves `a` waiting 3 slots.
const PINWHEEL: &str = "
capacity: 100
links: [[a, hub], [b, hub], [c, hub]]
flows:
  - {name: a, from: a, to: hub, rate: 1, deadline: 2}
  - {name: b, from: b, to: hub, rate: 1, deadline: 4}
  - {name: c, from: c, to: hub, rate: 1, deadline: 4}
";

fn network(text: &str) -> Network {
    text.parse().unwrap()
}

fn planned(text: &str, options: &Options) -> Plan {
    let outcome: Outcome = network(text).plan(options);
    let plan: Option<Plan> = outcome.plan();
    plan.unwrap()
}

fn check_of_the_paper() -> Outcome {
    let outcome: Option<Outcome> = network(&format!("{TWO_HOPS}{EACH_LINK_ONCE}")).check();
    outcome.unwrap()
}

fn plan_of_the_paper() -> Plan {
    check_of_the_paper().plan().unwrap()
}

fn fixture(name: &str) -> PathBuf {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    project.join("tests/fixtures/format-1").join(name)
}

// The compiler is what checks these: each call builds only while the type has the traits.
fn is_plain_value<T>()
where
    T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
{
}
fn is_comparable<T: PartialEq + Eq>() {}
fn is_copy<T: Copy>() {}
fn has_default<T: Default>() {}
fn is_key<T: PartialOrd + Ord + Hash + Display>() {}
fn is_error<T: std::error::Error + Display>() {}
fn parses<T: FromStr<Err = Error>>() {}
fn is_flag_value<T: clap::ValueEnum>() {}

const _: &[fn()] = &[
    is_plain_value::<Bounds>,
    is_plain_value::<Error>,
    is_plain_value::<FlowBounds>,
    is_plain_value::<FlowPlan>,
    is_plain_value::<Goal>,
    is_plain_value::<Method>,
    is_plain_value::<Network>,
    is_plain_value::<Number>,
    is_plain_value::<Options>,
    is_plain_value::<Outcome>,
    is_plain_value::<Plan>,
    is_plain_value::<Verdict>,
    is_comparable::<FlowBounds>,
    is_comparable::<FlowPlan>,
    is_comparable::<Goal>,
    is_comparable::<Method>,
    is_comparable::<Number>,
    is_comparable::<Verdict>,
    is_copy::<Goal>,
    is_copy::<Method>,
    is_copy::<Verdict>,
    has_default::<Goal>,
    has_default::<Method>,
    has_default::<Options>,
    is_key::<Number>,
    is_error::<Error>,
    parses::<Network>,
    is_flag_value::<Goal>,
    is_flag_value::<Method>,
];

#[test]
fn a_network_loads_from_any_kind_of_path() {
    let path = fixture("network.yaml");
    let loaded: [Result<Network, Error>; 3] = [
        Network::load(path.as_path()),
        Network::load(path.to_str().unwrap()),
        Network::load(path),
    ];
    for network in loaded {
        let outcome = network.unwrap().check().unwrap();
        assert_eq!(outcome.verdict(), Verdict::Guaranteed);
    }
}

#[test]
fn an_error_says_where_it_is() {
    let missing: Error = Network::load(fixture("missing.yaml")).unwrap_err();
    assert!(missing.to_string().contains("missing.yaml"));

    let malformed: Error = Network::from_str("links: 5").unwrap_err();
    assert!(malformed.to_string().starts_with("<text>:1:8: "));

    let boxed: Box<dyn std::error::Error + Send + Sync> = malformed.clone().into();
    assert_eq!(boxed.to_string(), malformed.to_string());

    let no_plan: Error = network(TWO_HOPS).check_saved("not JSON").unwrap_err();
    assert!(no_plan.to_string().contains("plan"));
}

#[test]
fn a_guaranteed_outcome_has_nothing_against_it() {
    let outcome = check_of_the_paper();
    let verdict: Verdict = outcome.verdict();
    let reasons: Vec<&str> = outcome.reasons();
    let ways_out: Vec<String> = outcome.ways_out();
    let was_cut_short: bool = outcome.was_cut_short();
    let json: String = outcome.to_json();

    assert_eq!(verdict, Verdict::Guaranteed);
    assert!(reasons.is_empty());
    assert!(ways_out.is_empty());
    assert!(!was_cut_short);
    assert!(json.contains(r#""verdict":"guaranteed""#));
    assert!(network(TWO_HOPS).check().is_none());
}

#[test]
fn a_plan_has_its_schedule_channels_and_width() {
    let plan = plan_of_the_paper();
    let schedule: Vec<Vec<[&str; 2]>> = plan.schedule();
    let channels: &[Vec<u32>] = plan.channels();
    let width: Number = plan.total_slice_width();

    let expected = [[["a", "b"]], [["b", "c"]], [["c", "b"]], [["b", "a"]]];
    assert_eq!(schedule, expected);
    assert_eq!(channels, [[0]; 4]);
    // Each of a flow's two hops sends four slots of its rate at once: 2 × 4 × (9 + 1).
    assert_eq!(width.to_string(), "80");
}

#[test]
fn a_plan_has_each_flow_in_the_order_of_the_file() {
    let flows: Vec<FlowPlan> = plan_of_the_paper().flows();
    assert_eq!(flows.len(), 2);
    assert_eq!(flows[1].name, "alarm");
    assert_ne!(flows[0], flows[1]);
    assert_eq!(flows, plan_of_the_paper().flows());

    let video = flows[0].clone();
    let name: String = video.name;
    let route: Vec<String> = video.route;
    let deadline: u64 = video.deadline;
    let worst_delay: u64 = video.worst_delay;
    let slices: Vec<Number> = video.slices;

    assert_eq!(name, "video");
    assert_eq!(route, ["a", "b", "c"]);
    assert_eq!(deadline, 10);
    // Up to four slots for the first hop, and the second follows at once.
    assert_eq!(worst_delay, 5);
    let widths: Vec<f64> = slices.iter().map(Number::to_f64).collect();
    assert_eq!(widths, [36.0, 36.0]);
}

#[test]
fn numbers_are_exact_and_can_be_ordered_and_hashed() {
    let text = TWO_HOPS.replace("rate: 1,", "rate: 2/3,") + EACH_LINK_ONCE;
    let flows = network(&text).check().unwrap().plan().unwrap().flows();
    let wide: &Number = &flows[0].slices[0];
    let narrow: &Number = &flows[1].slices[0];

    assert_eq!(narrow.to_string(), "8/3");
    assert_eq!(narrow.to_f64(), 8.0 / 3.0);
    assert!(narrow < wide);
    assert_eq!(wide.cmp(narrow), Ordering::Greater);
    assert_eq!(*narrow, flows[1].slices[1]);

    let all = flows.iter().flat_map(|flow| flow.slices.clone());
    let distinct: HashSet<Number> = all.collect();
    assert_eq!(distinct.len(), 2);
}

#[test]
fn an_overloaded_network_is_impossible_and_has_ways_out() {
    // Node b would have to be busy for 2 × 60% of the slots.
    let overloaded = network(&TWO_HOPS.replace("rate: 9", "rate: 60"));
    let outcome = overloaded.plan(&Options::default());
    assert_eq!(outcome.verdict(), Verdict::Impossible);
    assert!(outcome.plan().is_none());
    assert!(outcome.reasons()[0].contains("node b"));
    assert!(outcome.ways_out().iter().any(|way| way.contains("video")));
}

#[test]
fn a_method_that_fails_proves_nothing() {
    let outcome = network(PINWHEEL).plan(&Options::default().method(Method::RoundRobin));
    assert_eq!(outcome.verdict(), Verdict::NotFound);
    assert!(outcome.plan().is_none());
    assert!(!outcome.reasons().is_empty());

    let by_default = planned(PINWHEEL, &Options::default());
    assert_eq!(by_default.flows()[0].worst_delay, 2);
}

#[test]
fn a_saved_plan_is_judged_against_the_network_as_it_is_now() {
    let saved = check_of_the_paper().to_json();
    let same: Result<Outcome, Error> = network(TWO_HOPS).check_saved(&saved);
    let plan = same.unwrap().plan().unwrap();
    assert_eq!(plan.flows(), plan_of_the_paper().flows());

    let tighter = network(&TWO_HOPS.replace("deadline: 10", "deadline: 4"));
    let outcome = tighter.check_saved(&saved).unwrap();
    assert_eq!(outcome.verdict(), Verdict::Violated);
    assert!(outcome.plan().is_none());
    assert!(outcome.reasons()[0].contains("video"));
}

#[test]
fn each_method_plans_under_its_name() {
    assert_eq!(Method::default(), Method::Auto);
    let methods = [
        (Method::Auto, "auto"),
        (Method::Ptss, "ptss"),
        (Method::PtssGm, "ptss-gm"),
        (Method::RoundRobin, "round-robin"),
        (Method::Exact, "exact"),
    ];
    for (method, name) in methods {
        let outcome = network(TWO_HOPS).plan(&Options::default().method(method));
        assert_eq!(outcome.verdict(), Verdict::Guaranteed, "{method:?}");
        assert!(outcome.to_json().contains(&format!(r#""method":"{name}""#)));
    }
}

#[test]
fn each_goal_reaches_its_optimum() {
    assert_eq!(Goal::default(), Goal::Width);
    // The paper's least width for its example.
    let narrowest = planned(TWO_HOPS, &Options::default().goal(Goal::Width));
    assert_eq!(narrowest.total_slice_width().to_string(), "64");

    // Four links share node b, so some first hop waits four slots, and the second takes one more.
    let quickest = planned(TWO_HOPS, &Options::default().goal(Goal::Margin));
    let longest_delay = quickest.flows().iter().map(|flow| flow.worst_delay).max();
    assert_eq!(longest_delay, Some(5));
}

#[test]
fn fill_lets_a_link_without_rivals_send_in_every_slot() {
    let text = "
capacity: 100
links: [[a, b], [b, c], [x, y]]
flows:
  - {name: two-hops, from: a, to: c, rate: 1, deadline: 10}
  - {name: apart, from: x, to: y, rate: 1, deadline: 10}
";
    for (fill, activations) in [(false, 3), (true, 4)] {
        let options = Options::default().method(Method::RoundRobin).fill(fill);
        assert_eq!(
            planned(text, &options).schedule().concat().len(),
            activations
        );
    }
}

#[test]
fn the_first_plan_is_no_narrower_than_the_last() {
    let first = planned(TWO_HOPS, &Options::default().first(true));
    let last = planned(TWO_HOPS, &Options::default().first(false));
    assert!(last.total_slice_width() <= first.total_slice_width());
}

#[test]
fn a_plan_to_start_from_is_kept_while_it_serves() {
    let earlier = plan_of_the_paper();
    let options: Options = Options::default().start_from(&earlier);
    let faster = planned(&TWO_HOPS.replace("rate: 9", "rate: 10"), &options);
    assert_eq!(faster.schedule(), earlier.schedule());
    assert_eq!(faster.total_slice_width().to_string(), "88");
}

#[test]
fn the_same_seed_gives_the_same_plan_on_another_thread() {
    let network = network(TWO_HOPS);
    let options = Options::default().seed(u64::MAX).effort(0.1_f64);
    let here = network.clone().plan(&options.clone());
    let there = std::thread::spawn(move || network.plan(&options));
    assert_eq!(here.verdict(), Verdict::Guaranteed);
    assert_eq!(here.to_json(), there.join().unwrap().to_json());
}

#[test]
fn too_little_effort_counts_as_the_least() {
    let least = network(TWO_HOPS).plan(&Options::default().effort(0.001));
    let negative = network(TWO_HOPS).plan(&Options::default().effort(-1.0));
    assert_eq!(least.verdict(), Verdict::Guaranteed);
    assert_eq!(negative.to_json(), least.to_json());
}

#[test]
fn only_a_time_limit_that_cuts_in_is_reported() {
    let no_time = Options::default().time_limit(Duration::ZERO);
    assert!(network(TWO_HOPS).plan(&no_time).was_cut_short());

    let for_ever = Options::default().time_limit(Duration::MAX);
    assert!(!network(TWO_HOPS).plan(&for_ever).was_cut_short());
}

#[test]
fn a_network_has_bounds_without_a_plan() {
    let bounds: Bounds = network(TWO_HOPS).bounds();
    let limit: Option<Number> = bounds.rate_scale_limit();
    let reached: Option<Number> = bounds.rate_scale_reached();
    // Node b is busy for 2 × (9 + 1) of 100 slots.
    assert_eq!(limit, reached);
    assert_eq!(limit.unwrap().to_string(), "5");

    let flows: Vec<FlowBounds> = bounds.flows();
    assert_eq!(flows.len(), 2);
    assert_ne!(flows[0], flows[1]);
    assert_eq!(flows[0].delay_lower_bound, None);
    assert_eq!(flows[0].delay_upper_bound, None);

    let without_flows = network("{capacity: 1, links: [[a, b]]}").bounds();
    assert_eq!(without_flows.rate_scale_limit(), None);
    assert_eq!(without_flows.rate_scale_reached(), None);
}

#[test]
fn a_plan_adds_bounds_on_its_delays() {
    let bounds: Bounds = plan_of_the_paper().bounds();
    let video = bounds.flows()[0].clone();
    let name: String = video.name;
    let min_deadline: u64 = video.min_deadline;
    let max_rate: Number = video.max_rate;
    let delay_lower_bound: Option<u64> = video.delay_lower_bound;
    let delay_upper_bound: Option<u64> = video.delay_upper_bound;

    assert_eq!(name, "video");
    // Alone, its two hops take turns.
    assert_eq!(min_deadline, 3);
    assert_eq!(max_rate.to_string(), "50");
    // Lemma 2, and Theorem 4.
    assert_eq!(delay_lower_bound, Some(5));
    assert_eq!(delay_upper_bound, Some(7));
}

#[test]
fn only_the_json_of_one_flow_has_its_region() {
    let bounds = network(TWO_HOPS).bounds();
    let all: String = bounds.to_json();
    assert!(all.contains(r#""rate_scale_limit":{"value":5,"exact":"5"}"#));
    assert!(!all.contains(r#""frontier""#));

    let one: Option<String> = bounds.flow_to_json("video");
    assert!(one.unwrap().contains(r#""frontier""#));
    assert_eq!(bounds.flow_to_json("nobody"), None);
}
