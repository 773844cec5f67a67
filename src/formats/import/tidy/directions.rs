//! Tables that have a row for each direction, without a column that says so.

use std::collections::HashSet;

use crate::formats::import::survey::{Survey, Way};

/// Where most pairs have a row each way, one that lacks its second was heard one way only.
pub fn mark_unanswered(survey: &mut Survey) {
    let mut heard = HashSet::new();
    for record in &survey.records {
        if record.way == Way::Seen && record.ends[0] != record.ends[1] {
            heard.insert(record.ends);
        }
    }
    let is_unanswered = |&[from, to]: &[usize; 2]| !heard.contains(&[to, from]);
    let one_way = heard.iter().filter(|ends| is_unanswered(ends)).count();
    let both_ways = (heard.len() - one_way) / 2;
    if one_way == 0 || both_ways <= one_way {
        return;
    }
    for record in &mut survey.records {
        if record.way == Way::Seen && is_unanswered(&record.ends) {
            record.facts.is_heard_one_way = true;
        }
    }
    survey.note(
        "Most pairs have a row for each direction, so one with a single direction was heard one \
         way only: see --two-way.",
    );
}
