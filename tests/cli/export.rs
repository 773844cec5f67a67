//! `export`: each target is read back by an independent reader and compared with the plan.

use std::collections::{BTreeSet, HashMap};

use crate::support::*;

const TWO_HOPS: &str = include_str!("../../configs/two-hops.yaml");
/// Names that would be markup, a formula or the end of a comment.
const AWKWARD: &str = r#"
name: "</title> --> &"
capacity: 10
links: [["=1+1", "a--b-->"], ["a--b-->", "<x y=\"\\"]]
flows: [{name: "@cmd", from: "=1+1", to: "<x y=\"\\", rate: 1/3, deadline: 10}]
"#;

/// Neighbouring links of this line share slots, on different channels.
const SITE: &str = "
slot: 1 ms
packet: 1500 B
capacity: 120 Mbit/s
links: [[gate, b], [b, c], [c, d], [d, e], {from: e, to: f, capacity: 60 Mbit/s}]
flows:
  - {name: out, from: gate, to: f, rate: 6 Mbit/s, deadline: 30 ms}
  - {name: back, from: e, to: b, rate: 1 Mbit/s, deadline: 30 ms}
";

/// Slot, sender, receiver and channel.
type Turn = (usize, String, String, u64);

/// The turns of a saved plan of the site, and the export of that plan.
fn site_as(target: &str) -> (BTreeSet<Turn>, Run) {
    let (folder, planned) = (
        Folder::new(),
        piped(&["plan", "-", "--json", "--method", "round-robin"], SITE),
    );
    let (plan, mut turns) = (planned.json(), BTreeSet::new());
    for (slot, links) in plan["schedule"].as_array().unwrap().iter().enumerate() {
        for (index, link) in links.as_array().unwrap().iter().enumerate() {
            let [from, to] = [0, 1].map(|end| link[end].as_str().unwrap().to_owned());
            turns.insert((
                slot,
                from,
                to,
                plan["channels"][slot][index].as_u64().unwrap(),
            ));
        }
    }
    let saved = folder.file("plan.json", planned.stdout);
    assert!(turns.iter().any(|&(.., channel)| channel > 0));
    (
        turns,
        piped(&["export", "-", "--to", target, "--plan", &saved], SITE),
    )
}

#[test]
fn the_emane_schedule_reads_back_as_the_plan() {
    let (turns, run) = site_as("emane");
    let document = roxmltree::Document::parse(&run.stdout).unwrap();
    let table = document.root().first_child().unwrap().text().unwrap();
    let names: HashMap<&str, &str> = table
        .lines()
        .filter_map(|line| line.trim().split_once(" = "))
        .collect();
    let tagged = |tag| {
        document
            .descendants()
            .filter(move |node| node.has_tag_name(tag))
    };
    assert_eq!(
        tagged("structure")
            .next()
            .unwrap()
            .attribute("slotduration"),
        Some("1000")
    );

    let mut duties = HashMap::new();
    for slot in tagged("slot") {
        assert_eq!(slot.children().count(), 1);
        let place = (
            slot.attribute("index").unwrap(),
            slot.attribute("nodes").unwrap(),
        );
        assert!(duties.insert(place, slot.first_child().unwrap()).is_none());
    }
    let mut read = BTreeSet::new();
    for (&(slot, from), send) in duties.iter().filter(|(_, duty)| duty.has_tag_name("tx")) {
        let [to, frequency, rate] =
            ["destination", "frequency", "datarate"].map(|key| send.attribute(key).unwrap());
        assert!(duties[&(slot, to)].has_tag_name("rx"));
        assert_eq!(duties[&(slot, to)].attribute("frequency"), Some(frequency));
        assert!(names[from] != "gate" || rate == "120000000");
        let channel = (frequency.trim_end_matches('M').parse::<u64>().unwrap() - 2412) / 25;
        read.insert((
            slot.parse().unwrap(),
            names[from].to_owned(),
            names[to].to_owned(),
            channel,
        ));
    }
    assert_eq!(read, turns);
    assert!(table.contains("does not enforce slices"));
}

#[test]
fn emane_rounds_a_slot_down_and_refuses_a_node_on_two_links() {
    let run = piped(
        &["export", "-", "--to", "emane", "--first"],
        format!("slot: 2.5 us\npacket: 1 bit\n{TWO_HOPS}"),
    );
    // 100 bits in 2 µs.
    assert!(
        run.stdout.contains(r#"slotduration="2""#) && run.stdout.contains(r#"datarate="50000000""#)
    );
    let run = piped(
        &["export", "-", "--to", "emane"],
        TWO_HOPS.replace("interference: primary", "interference: none"),
    );
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.contains("is on two links"), "{}", run.stderr);
}

#[test]
fn the_timetable_has_both_ends_of_each_turn() {
    let (turns, run) = site_as("csv");
    let rows: Vec<_> = csv::Reader::from_reader(run.stdout.as_bytes())
        .into_records()
        .map(Result::unwrap)
        .collect();
    for (action, [from, to]) in [("send", [1, 4]), ("receive", [4, 1])] {
        let duties = rows.iter().filter(|row| &row[3] == action);
        let read = duties.map(|row| {
            (
                row[2].parse().unwrap(),
                row[from].into(),
                row[to].into(),
                row[5].parse().unwrap(),
            )
        });
        assert_eq!(read.collect::<BTreeSet<Turn>>(), turns);
    }
}

#[test]
fn the_slice_table_has_the_papers_widths() {
    let folder = Folder::new();
    let saved = folder.file(
        "plan.json",
        ptss(&["check", "configs/two-hops.yaml", "--json"]).stdout,
    );
    let run = ptss(&[
        "export",
        "configs/two-hops.yaml",
        "--to",
        "csv",
        "--plan",
        &saved,
    ]);
    let slices = "slices,a,,,b,,,video,1,36,36,1
slices,b,,,c,,,video,2,36,36,1
slices,c,,,b,,,alarm,1,4,4,1
slices,b,,,a,,,alarm,2,4,4,1
";
    assert!(run.stdout.ends_with(slices), "{}", run.stdout);
}

#[test]
fn the_picture_has_a_cell_for_each_turn() {
    let (turns, run) = site_as("svg");
    let document = roxmltree::Document::parse(&run.stdout).unwrap();
    assert_eq!(
        document
            .descendants()
            .filter(|node| node.attribute("class") == Some("turn"))
            .count(),
        turns.len()
    );
}

#[test]
fn names_stay_text_and_each_target_says_what_it_does_not_enforce() {
    let export = |target| {
        let run = piped(&["export", "-", "--to", target, "--first"], AWKWARD);
        assert!(
            run.stderr.contains("does not enforce") && run.stderr.contains("needs 1 channel"),
            "{}",
            run.stderr
        );
        run.stdout
    };
    let table = export("csv");
    assert!(
        table.contains("slices,'=1+1,,,a--b-->,,,'@cmd,1,") && !table.contains(",="),
        "{table}"
    );
    let picture = export("svg");
    let picture = roxmltree::Document::parse(&picture).unwrap();
    assert!(
        picture
            .descendants()
            .any(|node| node.text() == Some("a--b--> -> <x y=\"\\"))
    );
    assert_eq!(
        roxmltree::Document::parse(&export("emane"))
            .unwrap()
            .root()
            .children()
            .count(),
        2
    );
    assert!(export("dot").contains(r#""a--b-->" -> "<x y=\"\\" [label="slot"#));
    assert_eq!(piped(&["check", "-"], export("yaml")).status, 0);
}

#[test]
fn a_plan_that_no_longer_holds_is_not_exported() {
    let folder = Folder::new();
    let saved = folder.file(
        "plan.json",
        ptss(&["check", "configs/two-hops.yaml", "--json"]).stdout,
    );
    let output = folder.file("out.csv", "as it was");
    let tighter = TWO_HOPS.replace("deadline: 10", "deadline: 4");
    assert_eq!(
        piped(
            &[
                "export", "-", "--to", "csv", "--plan", &saved, "-o", &output
            ],
            tighter
        )
        .status,
        1
    );
    assert_eq!(std::fs::read_to_string(output).unwrap(), "as it was");
}

#[test]
fn only_yaml_may_replace_the_network_file() {
    let folder = Folder::new();
    let file = folder.file("net.yaml", TWO_HOPS);
    assert_eq!(
        ptss(&["export", &file, "--to", "svg", "-o", &file]).status,
        2
    );
    assert_eq!(
        ptss(&["export", &file, "--to", "yaml", "-o", &file]).status,
        0
    );
    assert_eq!(ptss(&["check", &file]).status, 0);
    assert!(
        std::fs::read_to_string(file)
            .unwrap()
            .contains("# packets a slot, on every link")
    );
}
