//! What real radios need of every method: whole packets, and no more channels than they have.

use std::collections::VecDeque;

use fastrand::Rng;
use serde_json::Value;

use crate::support::*;

const SEEDS: u64 = 8;
/// The greatest denominator of a rate that [`line_network`] draws.
const GREATEST_DENOMINATOR: u32 = 7;
const REPLAYED_SLOTS: u64 = 600;

/// Every value of `--method`, so that a new one is tested too.
fn methods() -> Vec<String> {
    let refusal = ptss(&["plan", "-", "--method", "?"]).stderr;
    let (_, rest) = refusal.split_once("possible values: ").unwrap();
    let (values, _) = rest.split_once(']').unwrap();
    let methods = values.split(',');
    methods.map(|method| method.trim().to_owned()).collect()
}

/// Two flows along a line of nodes `0` to `4`, under these settings.
fn line_network(settings: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let links = "links: [[0, 1], [1, 2], [2, 3], [3, 4]]";
    let mut text = format!("{settings}\ncapacity: 40.5\nmax_frame: 12\n{links}\nflows:\n");
    let long_to = rng.u32(3..5);
    let short_from = rng.u32(1..3);
    for (name, from, to) in [("long", 0, long_to), ("short", short_from, 3)] {
        let numerator = rng.u32(1..9);
        let denominator = rng.u32(3..=GREATEST_DENOMINATOR);
        let deadline = rng.u32(9..20);
        let demand = format!("rate: {numerator}/{denominator}, deadline: {deadline}");
        text += &format!("- {{name: {name}, from: {from}, to: {to}, {demand}}}\n");
    }
    text
}

fn guaranteed_plans(method: &str, settings: &str) -> Vec<Value> {
    let line = format!("plan - --json --method {method} --effort 0.02");
    let mut plans = Vec::new();
    for seed in 0..SEEDS {
        let plan = piped(&words(&line), line_network(settings, seed)).json();
        if plan["verdict"] == "guaranteed" {
            plans.push(plan);
        }
    }
    assert!(plans.len() >= 2, "{method} plans too little to be tested");
    plans
}

/// Lets out whole packets at a flow's rate. Amounts are in parts of a packet.
struct Source {
    parts_a_slot: u64,
    parts_a_packet: u64,
    saved: u64,
}

impl Source {
    /// The first packet is already `head_start` parts on its way.
    fn new(flow: &Value, head_start: u64) -> Self {
        let rate = flow["rate"]["exact"].as_str().unwrap();
        let (numerator, denominator) = rate.split_once('/').unwrap_or((rate, "1"));
        let parts_a_packet = denominator.parse().unwrap();
        Self {
            parts_a_slot: numerator.parse().unwrap(),
            parts_a_packet,
            saved: head_start % parts_a_packet,
        }
    }

    fn packets_of_next_slot(&mut self) -> u64 {
        let parts = self.saved + self.parts_a_slot;
        self.saved = parts % self.parts_a_packet;
        parts / self.parts_a_packet
    }
}

fn whole_width(slice: &Value) -> usize {
    let width = slice["exact"].as_str().unwrap();
    width.parse().expect("a width is not whole")
}

/// The longest that any packet takes, in a replay of the plan packet by packet.
fn longest_delay(plan: &Value, flow: &Value, mut source: Source) -> u64 {
    let schedule = items(&plan["schedule"]);
    let route = items(&flow["route"]);
    let widths: Vec<usize> = items(&flow["slices"]).iter().map(whole_width).collect();

    // One queue a hop. Each packet is the slot in which it arrived.
    let mut queues = vec![VecDeque::new(); widths.len()];
    let mut longest = 0;
    for now in 0..REPLAYED_SLOTS {
        for _ in 0..source.packets_of_next_slot() {
            queues[0].push_back(now);
        }
        if let Some(oldest) = queues.iter().filter_map(VecDeque::front).min() {
            longest = longest.max(now - oldest + 1);
        }
        let active = items(&schedule[now as usize % schedule.len()]);
        // The last hop first, so that no packet makes two hops in one slot.
        for hop in (0..widths.len()).rev() {
            let ends = &route[hop..hop + 2];
            if !active.iter().any(|link| items(link) == ends) {
                continue;
            }
            let sent = widths[hop].min(queues[hop].len());
            let packets: Vec<u64> = queues[hop].drain(..sent).collect();
            if let Some(next) = queues.get_mut(hop + 1) {
                next.extend(packets);
            }
        }
    }
    longest
}

#[test]
fn whole_packets_meet_their_deadlines_one_by_one() {
    for method in methods() {
        for plan in guaranteed_plans(&method, "whole_packets: true") {
            for flow in items(&plan["flows"]) {
                let promised = flow["worst_delay"].as_u64().unwrap();
                let deadline = flow["deadline"].as_u64().unwrap();
                assert!(promised <= deadline, "{method}: {plan}");
                for head_start in 0..GREATEST_DENOMINATOR {
                    let longest = longest_delay(&plan, flow, Source::new(flow, head_start.into()));
                    let is_kept = 0 < longest && longest <= promised;
                    assert!(is_kept, "{method}: {longest} in {plan}");
                }
            }
        }
    }
}

/// A link of the line that is active.
struct Transmission {
    sender: u64,
    channel: u64,
}

impl Transmission {
    /// Along the line, links whose senders are one or two apart have the same or neighbouring ends.
    fn clashes_with(&self, other: &Self) -> bool {
        let are_near = matches!(self.sender.abs_diff(other.sender), 1 | 2);
        are_near && self.channel == other.channel
    }
}

fn transmissions(plan: &Value, slot: usize) -> Vec<Transmission> {
    let mut transmissions = Vec::new();
    for (index, link) in items(&plan["schedule"][slot]).iter().enumerate() {
        transmissions.push(Transmission {
            sender: link[0].as_str().unwrap().parse().unwrap(),
            channel: plan["channels"][slot][index].as_u64().unwrap(),
        });
    }
    transmissions
}

fn assert_channels_hold(method: &str, plan: &Value, limit: u64) {
    assert!(plan["channels_needed"].as_u64().unwrap() <= limit);
    for slot in 0..items(&plan["schedule"]).len() {
        let active = transmissions(plan, slot);
        for one in &active {
            assert!(one.channel < limit, "{method}: {plan}");
            let clashes = active.iter().any(|other| one.clashes_with(other));
            assert!(!clashes, "{method}: {plan}");
        }
    }
}

#[test]
fn plans_stay_within_the_channels_and_keep_neighbours_apart() {
    for method in methods() {
        for (interference, limit) in [("primary", 1), ("none", 2)] {
            let settings = format!("interference: {interference}\nchannels: {limit}");
            for plan in guaranteed_plans(&method, &settings) {
                assert_channels_hold(&method, &plan, limit);
            }
        }
    }
}

/// The kind of the first reason against a schedule that needs two channels and half packets.
fn first_breach(settings: &str) -> Value {
    let network = "
capacity: 9
links: [[a, b], [b, c], [c, d]]
flows: [{name: f, route: [a, b, c, d], rate: 1, deadline: 9, slices: 2.5}]
schedule: [[a -> b, c -> d], [b -> c]]";
    let outcome = piped(&["check", "-", "--json"], format!("{settings}{network}")).json();
    outcome["reasons"][0]["kind"].clone()
}

#[test]
fn check_holds_a_schedule_to_the_channels_and_to_whole_packets() {
    assert_eq!(first_breach("channels: 2"), Value::Null);
    assert_eq!(first_breach("channels: 1"), "channels");
    assert_eq!(first_breach("whole_packets: true"), "whole-packets");
}
