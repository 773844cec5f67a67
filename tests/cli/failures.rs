//! `ptss failures`, `--fail` and `--standby`.

use serde_json::json;

use crate::support::*;

const SITE: &str = "configs/site.yaml";
const CRANES: [&str; 4] = [
    "crane-1-control",
    "crane-2-control",
    "crane-1-video",
    "crane-2-video",
];

#[test]
fn the_survey_is_ranked_and_the_same_on_any_number_of_cores() {
    let on_cores = |cores| {
        let mut command = command(&["failures", SITE, "--json"]);
        command.env("RAYON_NUM_THREADS", cores);
        run(command, "")
    };
    let survey = on_cores("1");
    assert_eq!(survey.status, 0);
    assert_eq!(survey.stdout, on_cores("3").stdout);
    let failures = &survey.json()["failures"];
    assert_eq!(items(failures).len(), 9 + 9);
    assert_eq!(failures[0]["node"], "office");
    assert_eq!(failures[1]["node"], "quay");
    assert_eq!(failures[1]["cut_off"], json!(CRANES));
    assert_eq!(failures[1]["verdict"], "guaranteed");
    assert_contains(&ptss(&["failures", SITE]).stdout, "office (7), quay (4)");
}

#[test]
fn with_no_plan_at_all_the_cuts_are_still_given() {
    let run = piped(&["failures", "-"], two_hops_with_deadline(2));
    assert_eq!(run.status, 1);
    assert!(
        run.stdout
            .starts_with("IMPOSSIBLE even with nothing failed")
    );
    assert_contains(&run.stdout, "b (2)");
}

#[test]
fn flows_that_are_cut_off_make_every_command_impossible() {
    for command in [
        "plan",
        "headroom",
        "export --to csv",
        "export --to lp",
        "trace",
        "bounds",
    ] {
        let run = ptss(&words(&format!(
            "{command} {SITE} --fail quay --effort 0.05"
        )));
        assert_eq!(run.status, 1, "{command}");
        assert_contains(&(run.stdout + &run.stderr).to_lowercase(), "impossible");
    }
    let outcome = ptss(&["plan", SITE, "--fail", "quay", "--first", "--json"]).json();
    assert_eq!(outcome["reasons"][0]["kind"], "cut-off");
    assert_eq!(outcome["ways_out"][0]["flows"], json!(CRANES));
    assert_eq!(
        outcome["ways_out"][0]["plan"]["outage"]["cut_off"],
        json!(CRANES)
    );
}

#[test]
fn a_standby_plan_is_saved_checked_and_exported_and_says_whom_it_serves() {
    let folder = Folder::new();
    let standby = |command: &str| {
        ptss(&words(&format!(
            "{command} --fail mast-s --fail office->gate --standby"
        )))
    };
    let saved = standby(&format!("plan {SITE} --first --json"));
    assert_eq!(saved.json()["outage"]["cut_off"], json!(["fuel-alarm"]));
    let plan = folder.file("standby.json", saved.stdout);

    let checked = standby(&format!("check {SITE} {plan}"));
    assert_eq!(checked.status, 0);
    assert!(checked.stdout.starts_with("GUARANTEED FOR ONLY "));
    assert_eq!(ptss(&["check", SITE, &plan]).status, 1);
    assert_eq!(ptss(&["check", SITE, &plan, "--fail", "mast-s"]).status, 1);
    for command in [
        "trace --slots 5",
        "simulate --slots 200",
        "bounds",
        "export --to csv",
    ] {
        let run = standby(&format!("{command} {SITE} --plan {plan}"));
        assert_eq!(run.status, 0, "{}", run.stderr);
        assert_contains(&run.stderr, "1 flow cut off: fuel-alarm");
    }

    let file = standby(&format!("export {SITE} --plan {plan} --to yaml")).stdout;
    assert!(file.starts_with("# This is for ONLY "), "{file}");
    assert_eq!(piped(&["check", "-"], file).status, 0);
}

#[test]
fn the_library_agrees_with_the_command() {
    let network = ptss::Network::load(format!("{}/{SITE}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let options = ptss::Options::default().first(true);
    let printed = ptss(&["failures", SITE, "--json"]).stdout;
    assert_eq!(network.failures(&options).to_json(), printed.trim_end());

    let outage = network.outage(&[network.failure("quay").unwrap()]).unwrap();
    assert_eq!(outage.cut_off(), CRANES);
    assert_eq!(outage.plan(&options).verdict(), ptss::Verdict::Impossible);
    assert_eq!(outage.standby(&options).plan().unwrap().flows().len(), 3);
    assert!(
        network
            .outage(&[ptss::Failure::Node("pier".into())])
            .is_err()
    );
}
