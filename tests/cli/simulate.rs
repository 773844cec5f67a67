//! `ptss simulate`.

use ptss::{Network, Queueing, SimulationOptions};

use crate::support::*;

/// The link is active in every other slot. Through its own slice an alarm takes 1 or 2 slots.
/// Behind a whole batch of 40, at 5 a turn, it takes up to 18.
const ALARM_AND_BULK: &str = "
capacity: 5
links: [[a, b]]
flows:
  - {name: alarm, from: a, to: b, period: 37, deadline: 2, slices: 1}
  - {name: bulk, from: a, to: b, period: 100, packets: 40, deadline: 20, slices: 4}
schedule: [[a -> b], []]
";

fn simulate(flags: &str, network: &str) -> Run {
    piped(&words(&format!("simulate - {flags}")), network)
}

#[test]
fn slices_keep_the_guarantee_and_shared_queues_do_not() {
    let sliced = simulate("--json --slots 200000", ALARM_AND_BULK).json();
    for (flow, worst) in items(&sliced["flows"]).iter().zip([2, 20]) {
        assert_eq!(flow["greatest_delay"], worst);
        assert_eq!(flow["guaranteed_delay"], worst);
        assert_eq!(flow["on_time"], flow["sent"]);
    }
    assert_eq!(sliced["flows"][1]["greatest_queue"]["exact"], "40");

    let shared = simulate("--json --slots 200000 --queues shared", ALARM_AND_BULK).json();
    let alarm = &shared["flows"][0];
    assert_eq!(alarm["sent"], sliced["flows"][0]["sent"]);
    assert_eq!(alarm["greatest_delay"], 18);
    assert!(alarm["guaranteed_delay"].is_null());

    let report = simulate("--slots 20000 --queues shared", ALARM_AND_BULK);
    assert_eq!(report.status, 0);
    for part in ["no guarantee", "Delays of alarm", "####", "%  late"] {
        assert_contains(&report.stdout, part);
    }
}

#[test]
fn a_fluid_is_not_said_to_be_covered() {
    // A packet needs four turns of a quarter, where the fluid needs one.
    let fluid = ALARM_AND_BULK
        .replace("period: 37", "rate: 1/8")
        .replace("slices: 1}", "slices: 1/4}");
    let flags = "--flow alarm --slots 5000";
    assert_contains(&simulate(flags, &fluid).stdout, "does not cover");
    let document = simulate(&format!("{flags} --json"), &fluid).json();
    let [alarm] = items(&document["flows"]) else {
        panic!("{document}");
    };
    assert_eq!(alarm["on_time"], 0);
    assert_eq!(alarm["greatest_delay"], 8);
    assert_eq!(alarm["worst_delay"], 2);
    assert!(alarm["guaranteed_delay"].is_null());
}

#[test]
fn the_seed_alone_decides_the_bytes() {
    let on_cores = |cores: &str, seed: &str| {
        let mut command = command(&["simulate", "-", "--json", "--seed", seed]);
        command.env("RAYON_NUM_THREADS", cores);
        run(command, ALARM_AND_BULK)
    };
    let first = on_cores("1", "7");
    assert_eq!(first.stdout, on_cores("4", "7").stdout);
    assert_ne!(first.json()["flows"], on_cores("1", "8").json()["flows"]);
}

#[test]
fn a_failing_schedule_is_run_and_bad_input_is_refused() {
    let late = ALARM_AND_BULK.replace("deadline: 2,", "deadline: 1,");
    let run = simulate("--slots 5000", &late);
    assert_eq!(run.status, 1);
    assert_contains(&run.stdout, "not guaranteed");
    assert_contains(&run.stderr, "violated");

    for flags in ["--slots 0", "--flow alarms", "--queues lifo"] {
        assert_eq!(simulate(flags, ALARM_AND_BULK).status, 2, "{flags}");
    }
    let flood = simulate("", &ALARM_AND_BULK.replace("period: 37", "rate: 1e30"));
    assert_eq!(flood.status, 2);
    assert_contains(&flood.stderr, "10^12 packets");
}

#[test]
fn a_time_limit_ends_a_long_run() {
    let flags = "--json --slots 1000000000000000 --time-limit 0";
    assert_eq!(simulate(flags, ALARM_AND_BULK).json()["cut_short"], true);
}

#[test]
fn the_library_gives_the_figures_of_the_command() {
    let network: Network = ALARM_AND_BULK.parse().unwrap();
    let plan = network.check().unwrap().plan().unwrap();
    let options = SimulationOptions::default().queues(Queueing::Shared);
    let simulation = plan.simulate(&options.seed(3).slots(5000)).unwrap();
    let printed = simulate(
        "--json --queues shared --seed 3 --slots 5000",
        ALARM_AND_BULK,
    );
    assert_eq!(simulation.to_json(), printed.stdout.trim_end());
    let alarm = &simulation.flows()[0];
    assert_eq!(printed.json()["flows"][0]["on_time"], alarm.on_time);
}
