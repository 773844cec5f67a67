//! Files at the edge of what can be planned or traced.

use serde_json::json;

use crate::support::{assert_contains, piped, words};

#[test]
fn under_cells_a_packet_must_fit_in_a_slot() {
    // 100 B take 8 ms at 100 kbit/s.
    let run = |keys: &str, link: &str| {
        let text = format!(
            "{{service: cells, packet: 100 B, {keys}, links: [{{from: a, to: b, capacity: 1}},
              {{from: b, to: c, {link}}}],
              flows: [{{name: f, route: [a, b], period: 9, deadline: 9}}]}}"
        );
        piped(&["plan", "-", "--first"], text)
    };
    let too_short = run("slot: 5 ms, capacity: 100 kbit/s", "pdr: 1");
    assert_eq!(too_short.status, 2);
    assert_contains(&too_short.stderr, "a packet takes 8 ms of a slot's 5 ms");
    assert_contains(&too_short.stderr, "write a longer `slot`");

    for (keys, link, status) in [
        ("slot: 8 ms, capacity: 100 kbit/s", "pdr: 1", 0),
        ("slot: 8 ms, guard: 1 us", "capacity: 100 kbit/s", 2),
        ("capacity: 1", "capacity: 0.9", 2),
        ("slot: 5 ms, capacity: 100 kbit/s", "enabled: false", 0),
        ("slot: 5 ms, capacity: 100 kbit/s", "capacity: 1 Mbit/s", 0),
    ] {
        assert_eq!(run(keys, link).status, status, "{keys}, {link}");
    }
}

#[test]
fn the_json_of_bounds_says_what_the_limit_leaves_out() {
    let left_out = |keys: &str| {
        let text = format!(
            "{{capacity: 6, links: [[a, b]],
              flows: [{{name: f, route: [a, b], rate: 1, deadline: 50}}], {keys}}}"
        );
        piped(&["bounds", "-", "--json"], text).json()["left_out"].clone()
    };
    assert_eq!(left_out(""), json!([]));
    assert_eq!(
        left_out("max_frame: 3, channels: 1, reserved_slots: [1]"),
        json!(["max_frame", "channels", "reserved_slots"])
    );
}

/// A batch of 10^8 packets, of which one leaves in each slot.
fn backup(service: &str) -> String {
    format!(
        "{{service: {service}, capacity: 1, links: [[a, b]], schedule: [a -> b], flows: [{{name: f,
          route: [a, b], period: 1e9, packets: 1e8, deadline: 1e9, {}}}]}}",
        if service == "cells" {
            "trips: [[[0]]]"
        } else {
            "slices: 1"
        }
    )
}

#[test]
fn a_trace_is_bounded_by_default_and_by_its_time_limit() {
    for service in ["slices", "cells"] {
        let text = backup(service);
        let run = piped(&["trace", "-"], &text);
        assert_eq!(run.stdout.lines().count(), 1 + 500_000);
        assert_contains(&run.stderr, "at most 500000 rows");

        let run = piped(
            &words("trace - --slots 1000000000000 --time-limit 0"),
            &text,
        );
        assert_contains(&run.stderr, "The time limit cut the trace short");
    }
}

#[test]
fn a_burst_that_is_too_large_to_plan_is_named() {
    let text = "{service: cells, links: [[a, b]],
        flows: [{name: f, route: [a, b], period: 5000, burst: 7e10, deadline: 1e12}]}";
    let report = piped(&["plan", "-"], text).stdout;
    assert_contains(&report, "70000000001 packets at once");
    assert_contains(&report, "`burst`");
}

#[test]
fn reserved_slots_that_leave_no_room_are_named() {
    let plan = |service: &str, reserved: &str, is_wired: bool| {
        let text = format!(
            "{{service: {service}, routing: planned, capacity: 5, max_frame: 3,
              reserved_slots: {reserved},
              flows: [{{name: f, from: a, to: c, period: 9, deadline: 9}}],
              links: [[a, b], [b, c], {{from: a, to: d, wired: {is_wired}}},
                      {{from: d, to: c, wired: {is_wired}}}]}}"
        );
        piped(&["plan", "-", "--effort", "0.01"], text).stdout
    };
    for service in ["slices", "cells"] {
        let report = plan(service, "[0, 1, 2]", false);
        assert_contains(&report, "IMPOSSIBLE");
        assert_contains(&report, "reserved");
    }
    assert_contains(&plan("slices", "[0, 1, 2]", true), "GUARANTEED");
    assert_contains(
        &plan("slices", "[0, 2]", false),
        "2 of the frame's 3 slots are reserved",
    );
}
