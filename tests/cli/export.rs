//! `export`: each target is read back by an independent reader and compared with the plan.

use std::collections::BTreeSet;

use roxmltree::{Document, Node};
use serde_json::Value;

use crate::support::*;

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

/// The columns of the CSV timetable.
const NODE: usize = 1;
const SLOT: usize = 2;
const ACTION: usize = 3;
const PEER: usize = 4;
const CHANNEL: usize = 5;

/// One link, active in one slot.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turn {
    pub slot: usize,
    pub from: String,
    pub to: String,
    pub channel: u64,
}

fn turns_of(plan: &Value) -> BTreeSet<Turn> {
    let mut turns = BTreeSet::new();
    for (slot, links) in items(&plan["schedule"]).iter().enumerate() {
        for (index, link) in items(links).iter().enumerate() {
            turns.insert(Turn {
                slot,
                from: link[0].as_str().unwrap().to_owned(),
                to: link[1].as_str().unwrap().to_owned(),
                channel: plan["channels"][slot][index].as_u64().unwrap(),
            });
        }
    }
    turns
}

/// The turns of a saved plan of the site, and the export of that plan.
pub fn site_as(target: &str) -> (BTreeSet<Turn>, String) {
    let planned = piped(&["plan", "-", "--json", "--method", "round-robin"], SITE);
    let turns = turns_of(&planned.json());
    assert!(turns.iter().any(|turn| turn.channel > 0));

    let folder = Folder::new();
    let saved = folder.file("plan.json", planned.stdout);
    let exported = piped(&["export", "-", "--to", target, "--plan", &saved], SITE);
    (turns, exported.stdout)
}

pub fn tagged<'a>(document: &'a Document, tag: &str) -> Vec<Node<'a, 'a>> {
    let nodes = document.descendants();
    nodes.filter(|node| node.has_tag_name(tag)).collect()
}

/// The turns in the rows with this action, whose sender and receiver are in these columns.
fn turns_in_timetable(table: &str, action: &str, from: usize, to: usize) -> BTreeSet<Turn> {
    let mut turns = BTreeSet::new();
    for row in csv::Reader::from_reader(table.as_bytes()).into_records() {
        let row = row.unwrap();
        if &row[ACTION] == action {
            turns.insert(Turn {
                slot: row[SLOT].parse().unwrap(),
                from: row[from].into(),
                to: row[to].into(),
                channel: row[CHANNEL].parse().unwrap(),
            });
        }
    }
    turns
}

#[test]
fn the_timetable_has_both_ends_of_each_turn() {
    let (turns, table) = site_as("csv");
    assert_eq!(turns_in_timetable(&table, "send", NODE, PEER), turns);
    assert_eq!(turns_in_timetable(&table, "receive", PEER, NODE), turns);
}

#[test]
fn the_slice_table_has_the_papers_widths() {
    let folder = Folder::new();
    let saved = folder.plan_of_two_hops();
    let file = "configs/two-hops.yaml";
    let table = ptss(&["export", file, "--to", "csv", "--plan", &saved]).stdout;
    let slices = "slices,a,,,b,,,video,1,36,36,1,36
slices,b,,,c,,,video,2,36,36,1,36
slices,c,,,b,,,alarm,1,4,4,1,4
slices,b,,,a,,,alarm,2,4,4,1,4
";
    assert!(table.ends_with(slices), "{table}");
}

#[test]
fn the_picture_has_a_cell_for_each_turn() {
    let (turns, svg) = site_as("svg");
    let document = Document::parse(&svg).unwrap();
    let nodes = document.descendants();
    let cells = nodes.filter(|node| node.attribute("class") == Some("turn"));
    assert_eq!(cells.count(), turns.len());
}

/// The export of [`AWKWARD`], which must come with its notes.
fn awkward_as(target: &str) -> String {
    let run = piped(&["export", "-", "--to", target, "--first"], AWKWARD);
    assert_contains(&run.stderr, "does not enforce");
    assert_contains(&run.stderr, "needs 1 channel");
    run.stdout
}

#[test]
fn names_stay_text_and_each_target_says_what_it_does_not_enforce() {
    let table = awkward_as("csv");
    assert_contains(&table, "slices,'=1+1,,,a--b-->,,,'@cmd,1,");
    assert!(!table.contains(",="), "{table}");

    let svg = awkward_as("svg");
    let picture = Document::parse(&svg).unwrap();
    let label = Some("a--b--> -> <x y=\"\\");
    assert!(picture.descendants().any(|node| node.text() == label));

    // One comment, which no name has ended early, and the schedule.
    let xml = awkward_as("emane");
    let schedule = Document::parse(&xml).unwrap();
    assert_eq!(schedule.root().children().count(), 2);

    let edge = r#""a--b-->" -> "<x y=\"\\" [label="slot"#;
    assert_contains(&awkward_as("dot"), edge);

    assert_eq!(piped(&["check", "-"], awkward_as("yaml")).status, 0);
}

#[test]
fn a_plan_that_no_longer_holds_is_not_exported() {
    let folder = Folder::new();
    let saved = folder.plan_of_two_hops();
    let out = folder.file("out.csv", "as it was");
    let arguments = ["export", "-", "--to", "csv", "--plan", &saved, "-o", &out];
    assert_eq!(piped(&arguments, two_hops_with_deadline(4)).status, 1);
    assert_eq!(read(out), "as it was");
}

#[test]
fn only_yaml_may_replace_the_network_file() {
    let folder = Folder::new();
    let file = folder.file("net.yaml", TWO_HOPS);
    let as_svg = ptss(&["export", &file, "--to", "svg", "-o", &file]);
    assert_eq!(as_svg.status, 2);

    let as_yaml = ptss(&["export", &file, "--to", "yaml", "-o", &file]);
    assert_eq!(as_yaml.status, 0);
    assert_eq!(ptss(&["check", &file]).status, 0);
    assert_contains(&read(file), "# packets a slot, on every link");
}
