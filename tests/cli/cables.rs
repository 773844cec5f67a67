//! Wired links, from the file or an import to the plan and its exports.

use serde_json::{Value, json};

use crate::support::*;

/// The cable is full both ways, so it must be active in every slot, the reserved one too.
const SLICES: &str = "
interference: total
capacity: 4
channels: 1
reserved_slots: [0]
frame: 4
links:
  - {from: a, to: b, wired: true}
  - [b, c]
flows:
  - {name: there, from: a, to: b, rate: 4, deadline: 1}
  - {name: back, from: b, to: a, rate: 4, deadline: 1}
  - {name: onward, from: b, to: c, rate: 1, deadline: 4}
";

/// The only trip of `timed` starts by cable in the reserved slot.
const CELLS: &str = "
service: cells
interference: total
channels: 1
reserved_slots: [0]
frame: 2
links:
  - {from: a, to: b, wired: true}
  - [b, c]
flows:
  - {name: timed, from: a, to: c, period: 2, offset: 0, deadline: 2}
  - {name: back, from: b, to: a, period: 1, deadline: 1}
";

fn run_on(text: &str, line: &str) -> Run {
    piped(&words(line), text)
}

fn without_cables(text: &str) -> String {
    text.replace("wired: true", "wired: false")
}

#[track_caller]
fn assert_cables_alone_have_no_channel(plan: &Value) {
    for (links, channels) in items(&plan["schedule"])
        .iter()
        .zip(items(&plan["channels"]))
    {
        for (link, channel) in items(links).iter().zip(items(channels)) {
            let expected = if link[1] == "c" {
                json!(0)
            } else {
                Value::Null
            };
            assert_eq!(*channel, expected);
        }
    }
}

#[test]
fn every_method_runs_a_cable_both_ways_in_a_reserved_slot() {
    for method in words("auto ptss ptss-gm round-robin exact") {
        let line = format!("plan - --json --method {method}");
        let plan = run_on(SLICES, &line).json();
        assert_eq!(plan["verdict"], "guaranteed", "{method}");
        assert_eq!(plan["schedule"][0], json!([["a", "b"], ["b", "a"]]));
        assert_cables_alone_have_no_channel(&plan);
        let by_radio = run_on(&without_cables(SLICES), &line).json();
        assert_eq!(by_radio["verdict"], "impossible");
    }
}

#[test]
fn a_cable_is_no_air_time() {
    let plan = run_on(SLICES, "plan - --json --goal airtime").json();
    assert_eq!(plan["airtime"]["exact"], "1/4");
    let nodes = items(&plan["nodes"]);
    assert_eq!(nodes.len(), 2);
    assert!(
        nodes
            .iter()
            .all(|node| node["busy_share"]["exact"] == "1/4")
    );
}

#[test]
fn cells_cross_a_cable_in_a_reserved_slot() {
    let plan = run_on(CELLS, "plan - --json").json();
    assert_eq!(plan["flows"][0]["trips"], json!([[[0], [1]]]));
    assert_eq!(plan["airtime"]["exact"], "1/2");
    assert_cables_alone_have_no_channel(&plan);
}

#[test]
fn a_saved_plan_holds_only_while_its_cables_are_cables() {
    for text in [SLICES, CELLS] {
        let folder = Folder::new();
        let saved = folder.file("plan.json", run_on(text, "plan - --json").stdout);
        assert_eq!(piped(&["check", "-", &saved], text).status, 0);
        let checked = piped(&["check", "-", &saved], without_cables(text));
        assert_contains(&checked.stdout, "slot 0 is reserved, but uses a -> b");
        assert_contains(&checked.stdout, "cannot both be active");
    }
}

#[test]
fn saved_channels_are_kept_beside_a_cable() {
    let text = SLICES.replace("channels: 1", "channels: 8");
    let mut plan = run_on(&text, "plan - --json").json();
    for slot in plan["channels"].as_array_mut().unwrap() {
        for channel in slot.as_array_mut().unwrap() {
            if !channel.is_null() {
                *channel = json!(5);
            }
        }
    }
    let folder = Folder::new();
    let saved = folder.file("plan.json", plan.to_string());
    let checked = piped(&["check", "-", &saved, "--json"], text).json();
    assert_eq!(checked["channels"], plan["channels"]);
}

#[test]
fn a_cable_has_its_own_rate_limit() {
    let bounds = run_on(SLICES, "bounds - --json").json();
    assert_eq!(bounds["rate_scale_limit"]["exact"], "1");
    let wider = SLICES.replace("wired: true", "wired: true, capacity: 100");
    let bounds = run_on(&wider, "bounds - --json").json();
    assert_eq!(bounds["rate_scale_limit"]["exact"], "4");
}

#[test]
fn exports_mark_a_cable_or_leave_it_out() {
    let export = |target: &str| run_on(SLICES, &format!("export - --to {target}"));
    assert_contains(&export("csv").stdout, "timetable,a,0,send,b,,4,");
    assert_eq!(export("dot").stdout.matches("class=cable").count(), 2);
    assert_eq!(export("svg").stdout.matches(">=</text>").count(), 8);
    assert_eq!(run_on(&export("yaml").stdout, "check -").status, 0);

    let emane = export("emane");
    assert_contains(&emane.stdout, r#"<slot index="0" nodes="1:3"><idle/>"#);
    assert!(!emane.stdout.contains(r#"nodes="1""#));
    assert_contains(&emane.stderr, "Join the ends of each cable");
}

#[test]
fn the_stacks_of_tsch_refuse_a_cable() {
    let folder = Folder::new();
    for target in ["tsch-sim", "contiki"] {
        let refused = piped(
            &["export", "-", "--to", target, "-o", &folder.path(target)],
            CELLS,
        );
        assert_eq!(refused.status, 2);
        assert_contains(&refused.stderr, "the plan uses the cable a -> b");
    }
}

#[test]
fn the_example_needs_its_tower_of_three_radios() {
    assert_eq!(ptss(&words("plan configs/roofs.yaml --first")).status, 0);
    let mut one_radio = String::new();
    for line in read("configs/roofs.yaml").lines() {
        if !line.contains("wired") && !line.starts_with("  tower-") {
            one_radio += line;
            one_radio.push('\n');
        }
    }
    for radio in ["tower-west", "tower-east", "tower-north"] {
        one_radio = one_radio.replace(radio, "tower");
    }
    assert_contains(&run_on(&one_radio, "plan -").stdout, "node tower needs");
}

/// `elm` and `oak` have radio links to a roof each. Cables join the roofs, and `shed` to `oak`.
const LINKS: &str = "from,to,type
elm,east,wifi
east,west,ethernet
west,oak,wifi
oak,shed,vpn
";

fn import(links: &str, flows: &str, flags: &str) -> Run {
    let folder = Folder::new();
    let flows = folder.file("flows.csv", flows);
    piped(
        &[&["import", "-", "--flows", &flows], &words(flags)[..]].concat(),
        links,
    )
}

#[test]
fn all_links_marks_cables_and_tunnels() {
    let flows = "from,to,rate,deadline\nelm,shed,60,20\n";
    let imported = import(LINKS, flows, "--all-links").stdout;
    assert_contains(&imported, "{from: east, to: west, wired: true}");
    assert_contains(&imported, "{from: oak, to: shed, wired: true}");
    assert_eq!(run_on(&imported, "plan - --first").status, 0);

    let both_kinds = import(&format!("{LINKS}west,east,wifi\n"), flows, "--all-links");
    assert_contains(&both_kinds.stdout, "[west, east]");
    assert_contains(
        &both_kinds.stderr,
        "Dropped 1 wired link beside a radio link",
    );
}

#[test]
fn a_flow_that_needs_a_dropped_cable_is_told_so() {
    for (route, cause) in [
        (
            "from,to,rate,deadline\nelm,oak",
            "the cable or tunnel from `east` to `west`",
        ),
        (
            "route,rate,deadline\nwest > east",
            "the cable or tunnel from `west` to `east`",
        ),
        (
            "from,to,rate,deadline\noak,shed",
            "along with its cables or tunnels",
        ),
    ] {
        let refused = import(LINKS, &format!("{route},1,20\n"), "");
        assert_eq!(refused.status, 2);
        assert_contains(&refused.stderr, cause);
        assert_contains(&refused.stderr, "--all-links");
    }
    let apart = format!("{LINKS}far,farther,wifi\n");
    let refused = import(&apart, "from,to,rate,deadline\nelm,far,1,20\n", "");
    assert_contains(&refused.stderr, "there is no path");
    assert!(!refused.stderr.contains("cable"));
}
