//! `export --to contiki`. `.ci/checks/contiki.sh` compiles and runs what it writes.

use crate::support::*;

/// The link from the relay has the cells 4, 5 and 8.
const RELAY: &str = "
service: cells
reserved_slots: [0]
reliability: 0.9
frame: 10
nodes: {gw: {id: 1}}
links: [{from: mote, to: relay, pdr: 0.8}, [relay, gw]]
flows:
  - {name: level, from: mote, to: gw, period: 10, deadline: 30, trips: [[[2, 3], [4, 5]]]}
  - {name: own, from: relay, to: gw, period: 25/2, deadline: 30, trips: [[[8]]]}
";

/// Exports the file's own plan into `out`.
fn export(folder: &Folder, network: &str) -> Run {
    let plan = folder.file(
        "plan.json",
        piped(&["check", "-", "--json"], network).stdout,
    );
    let out = folder.path("out");
    piped(
        &[
            "export", "-", "--to", "contiki", "--plan", &plan, "-o", &out,
        ],
        network,
    )
}

#[test]
fn the_tables_hold_the_ids_the_tries_and_when_a_packet_may_be_queued() {
    let folder = Folder::new();
    let run = export(&folder, RELAY);
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert_contains(&run.stderr, "`relay` is the coordinator");
    let tables = read(folder.path("out/ptss-plan.c"));
    assert_contains(&tables, r#".id = 1, .name = "gw", .time_source = 3"#);
    assert_contains(&tables, "{ .from = 2, .to = 3, .tries = 2 }");
    assert_contains(&tables, "{ .cells = cells_0 + 0, .lead = 8 }");
    assert_contains(&tables, "{ .cells = cells_1 + 0, .lead = 2 }");
    assert_contains(&tables, ".period_numerator = 25, .period_denominator = 2");
    assert_contains(
        &read(folder.path("out/ptss-sizes.h")),
        "PTSS_MOST_CELLS 7\n",
    );
    let simulation = read(folder.path("out/simulation.csc"));
    assert_contains(
        &simulation,
        r#"{ name: "level", delay: 13, reliability: 0.96 }"#,
    );
    assert_contains(&simulation, "<ratio>0.8</ratio>");
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    export(&folder, &RELAY.replace("level", r#"'"??/ //]]>é'"#));
    let in_c = r#""\042\077\077/ //]]>\303\251""#;
    assert_contains(&read(folder.path("out/ptss-plan.c")), in_c);
    let in_script = r#""\u0022\u003f\u003f\u002f \u002f\u002f\u005d\u005d\u003e\u00e9""#;
    assert_contains(&read(folder.path("out/simulation.csc")), in_script);
}

#[test]
fn a_new_plan_keeps_the_users_application() {
    let folder = Folder::new();
    export(&folder, RELAY);
    let application = folder.file("out/node.c", "mine");
    let run = export(&folder, &RELAY.replace("[[[8]]]", "[[[9]]]"));
    assert_contains(&run.stderr, "Kept your edits of node.c");
    assert_eq!(read(application), "mine");
    assert_contains(&read(folder.path("out/ptss-plan.c")), ".lead = 3");
}

#[test]
fn what_the_stack_cannot_run_is_refused_with_its_mend() {
    let apart = RELAY
        .replace("[relay, gw]]", "[relay, gw], [x, y]]")
        .replace("from: relay, to: gw", "from: x, to: y");
    let two_at_once = RELAY.replace("[[[8]]]", "[[[2]]]") + "interference: none";
    for (network, mend) in [
        (TWO_HOPS.to_owned(), "`service: cells`"),
        (
            RELAY.replace("reserved_slots: [0]", ""),
            "`reserved_slots: [0]`",
        ),
        (format!("{RELAY}slot: 15 ms"), "`slot: 10 ms`"),
        (format!("{RELAY}packet: 200 B"), "`packet: 96 B`"),
        (two_at_once, "`interference: primary`"),
        (apart, "add the links"),
    ] {
        let folder = Folder::new();
        let run = export(&folder, &network);
        assert_contains(&run.stderr, mend);
        assert_eq!(run.status, 2);
        assert!(!std::path::Path::new(&folder.path("out")).exists());
    }
    let run = piped(&words("export - --to contiki"), RELAY);
    assert_contains(&run.stderr, "add -o DIR");
}
