//! What real radios need of every method: whole packets, and no more channels than they have.

use std::collections::VecDeque;

use fastrand::Rng;
use serde_json::Value;

use crate::support::*;

const SEEDS: u64 = 8;

/// Every value of `--method`, so that a new one is tested too.
fn methods() -> Vec<String> {
    let refusal = ptss(&["plan", "-", "--method", "?"]).stderr;
    let values = refusal
        .split_once("possible values: ")
        .unwrap()
        .1
        .split_once(']')
        .unwrap()
        .0;
    values
        .split(',')
        .map(|method| method.trim().to_owned())
        .collect()
}

/// The guaranteed plans of one method for flows along a line of nodes `0` to `4`, under these
/// settings.
fn plans(method: &str, settings: &str) -> Vec<Value> {
    let plan = |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut text = format!(
            "{settings}\ncapacity: 40.5\nmax_frame: 12\nlinks: [[0, 1], [1, 2], [2, 3], [3, \
             4]]\nflows:\n"
        );
        for (name, from, to) in [("long", 0, rng.u32(3..5)), ("short", rng.u32(1..3), 3)] {
            let (rate, deadline) = (
                format!("{}/{}", rng.u32(1..9), rng.u32(3..8)),
                rng.u32(9..20),
            );
            text += &format!(
                "- {{name: {name}, from: {from}, to: {to}, rate: {rate}, deadline: {deadline}}}\n"
            );
        }
        piped(
            &[
                "plan", "-", "--json", "--method", method, "--effort", "0.02",
            ],
            text,
        )
        .json()
    };
    let plans: Vec<Value> = (0..SEEDS)
        .map(plan)
        .filter(|plan| plan["verdict"] == "guaranteed")
        .collect();
    assert!(plans.len() >= 2, "{method} plans too little to be tested");
    plans
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The longest that any packet takes, when the first is `head_start` parts of the rate's
/// denominator on its way.
fn longest_delay(plan: &Value, flow: &Value, head_start: u64) -> u64 {
    let (slots, route) = (items(&plan["schedule"]), items(&flow["route"]));
    let whole = |width: &Value| {
        width["exact"]
            .as_str()
            .unwrap()
            .parse()
            .expect("a width is not whole")
    };
    let widths: Vec<usize> = items(&flow["slices"]).iter().map(whole).collect();
    let rate = flow["rate"]["exact"].as_str().unwrap();
    let (above, below) = rate.split_once('/').unwrap_or((rate, "1"));
    let [above, below]: [u64; 2] = [above, below].map(|part| part.parse().unwrap());

    // Each packet is the slot in which it arrived.
    let (mut queues, mut credit, mut longest) =
        (vec![VecDeque::new(); route.len()], head_start % below, 0);
    for (now, active) in (0..600u64).zip(slots.iter().cycle()) {
        queues[0].extend(std::iter::repeat_n(
            now,
            ((credit + above) / below) as usize,
        ));
        credit = (credit + above) % below;
        let oldest = queues.iter().filter_map(VecDeque::front).min();
        longest = longest.max(oldest.map_or(0, |arrival| now - arrival + 1));
        for hop in (0..widths.len()).rev().filter(|&hop| {
            items(active)
                .iter()
                .any(|link| *items(link) == route[hop..hop + 2])
        }) {
            let sent = widths[hop].min(queues[hop].len());
            let packets: Vec<u64> = queues[hop].drain(..sent).collect();
            queues[hop + 1].extend(packets);
        }
        queues[widths.len()].clear();
    }
    longest
}

#[test]
fn whole_packets_meet_their_deadlines_one_by_one() {
    for method in methods() {
        for plan in plans(&method, "whole_packets: true") {
            for (flow, head_start) in items(&plan["flows"])
                .iter()
                .flat_map(|flow| (0..7).map(move |start| (flow, start)))
            {
                let [promised, deadline] =
                    ["worst_delay", "deadline"].map(|key| flow[key].as_u64().unwrap());
                let longest = longest_delay(&plan, flow, head_start);
                assert!(
                    0 < longest && longest <= promised && promised <= deadline,
                    "{method}: {longest} in {plan}"
                );
            }
        }
    }
}

#[test]
fn plans_stay_within_the_channels_and_keep_neighbours_apart() {
    for (method, (interference, limit)) in methods()
        .iter()
        .flat_map(|method| [("primary", 1), ("none", 2)].map(|case| (method, case)))
    {
        for plan in plans(
            method,
            &format!("interference: {interference}\nchannels: {limit}"),
        ) {
            assert!(plan["channels_needed"].as_u64().unwrap() <= limit);
            for (links, channels) in items(&plan["schedule"])
                .iter()
                .zip(items(&plan["channels"]))
            {
                let sender = |link: &Value| link[0].as_str().unwrap().parse::<u64>().unwrap();
                let tuned = items(links)
                    .iter()
                    .map(sender)
                    .zip(items(channels).iter().map(|it| it.as_u64().unwrap()));
                let tuned: Vec<(u64, u64)> = tuned.collect();
                // Along the line, links whose senders are one or two apart have the same or
                // neighbouring ends.
                let clashes = |&(at, channel): &(u64, u64)| {
                    [1, 2]
                        .iter()
                        .any(|gap| tuned.contains(&(at + gap, channel)))
                };
                assert!(
                    tuned.iter().all(|link| link.1 < limit && !clashes(link)),
                    "{method}: {plan}"
                );
            }
        }
    }
}

#[test]
fn check_holds_a_schedule_to_the_channels_and_to_whole_packets() {
    let breach = |settings: &str| {
        let flows = "flows: [{name: f, route: [a, b, c, d], rate: 1, deadline: 9, slices: 2.5}]";
        let text = format!(
            "{settings}\ncapacity: 9\nlinks: [[a, b], [b, c], [c, d]]\n{flows}\nschedule: [[a -> \
             b, c -> d], [b -> c]]"
        );
        piped(&["check", "-", "--json"], text).json()["reasons"][0]["kind"]
            .as_str()
            .map(String::from)
    };
    assert_eq!(breach("channels: 2"), None);
    assert_eq!(breach("channels: 1").unwrap(), "channels");
    assert_eq!(breach("whole_packets: true").unwrap(), "whole-packets");
}
