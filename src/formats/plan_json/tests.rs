use super::*;
use crate::config;
use crate::model::{Rational, Source, Stop};
use crate::planner::check_own;

#[test]
fn a_saved_plan_keeps_each_source() {
    let text = "
        capacity: 100
        links: [[a, b]]
        flows:
          - {name: fluid, from: a, to: b, rate: 1/3, deadline: 9}
          - {name: bucket, from: a, to: b, rate: 1/3, burst: 2, deadline: 9}
          - {name: single, from: a, to: b, period: 7/2, deadline: 9}
          - {name: batches, from: a, to: b, period: 5, packets: 3, burst: 1/2, deadline: 9}
        schedule: [[a -> b]]";
    let network = config::load(text, "").unwrap();
    let outcome = check_own(&network, &Stop::default()).unwrap();
    let saved = read(&serde_json::to_string(&document(&outcome)).unwrap()).unwrap();
    assert_eq!(saved.flows.len(), 4);
    for (saved, flow) in saved.flows.iter().zip(&network.flows) {
        assert_eq!(saved.sized_for, Some((flow.source.clone(), 9)));
    }
}

#[test]
fn a_plan_with_only_a_rate_was_made_for_a_fluid() {
    let text = r#"{"schedule": [[["a", "b"]]], "flows": [
        {"name": "f", "route": ["a", "b"], "rate": {"exact": "1/4"}, "deadline": 3}]}"#;
    let fluid = Source::fluid(Rational::ratio(1, 4));
    assert_eq!(read(text).unwrap().flows[0].sized_for, Some((fluid, 3)));
}
