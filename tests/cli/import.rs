//! `import`, and files as people save them.

use std::io::Write;
use std::process::Stdio;

use crate::support::*;

const LINKS: &str = "tests/imports/yard.links.csv";

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn the_whole_way_from_two_tables_to_a_schedule() {
    let folder = Folder::new();
    let file = folder.path("yard.yaml");
    let run = ptss(&[
        "import",
        LINKS,
        "--flows",
        "tests/imports/yard.flows.csv",
        "--slot",
        "2 ms",
        "-o",
        &file,
    ]);
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
    assert!(
        run.stderr.contains("Kept 4 nodes and 3 links.") && run.stderr.contains("Added 2 flows."),
        "{}",
        run.stderr
    );
    let run = ptss(&["export", &file, "--to", "emane", "--first"]);
    assert!(
        run.stdout.contains(r#"slotduration="2000""#)
            && run.stdout.contains(r#"datarate="7500000""#),
        "{}",
        run.stderr
    );
}

#[test]
fn the_flow_in_the_closing_comment_can_be_planned() {
    let file = ptss(&["import", "tests/imports/village.meshviewer.json"]).stdout;
    let plan = piped(
        &["plan", "-", "--json", "--first"],
        file.replace("# flows:\n#", "flows:\n"),
    )
    .json();
    assert_eq!(
        (plan["verdict"].as_str(), plan["flows"][0]["name"].as_str()),
        (Some("guaranteed"), Some("first"))
    );
}

#[test]
fn a_drawing_imports_as_the_same_topology() {
    let drawing = ptss(&["export", "configs/two-hops.yaml", "--to", "dot", "--first"]).stdout;
    assert!(
        piped(&["import", "-"], drawing)
            .stdout
            .contains("links:\n  - [a, b]\n  - [b, c]\n")
    );
}

#[test]
fn every_encoding_gives_the_same_result() {
    let network = "capacity: 9\nlinks: [[gate, café]]\nflows: [{name: é, from: gate, to: café, \
                   rate: 1, deadline: 5}]\n";
    let table = include_str!("../imports/yard.links.csv");
    for (arguments, text) in [
        (&["plan", "-", "--json", "--first"][..], network),
        (&["import", "-"], table),
    ] {
        let (clean, windows) = (
            piped(arguments, text),
            format!("\u{feff}{}", text.replace('\n', "\r\n")),
        );
        assert!(clean.status == 0 && clean.stdout.contains("café"));
        let saved = [
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|character| character as u8).collect(),
            windows.into_bytes(),
        ];
        saved
            .into_iter()
            .for_each(|bytes: Vec<u8>| assert_eq!(piped(arguments, bytes).stdout, clean.stdout));
    }
    let polish = b"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><edge source='\xa3' target='b'/></graph></graphml>";
    assert!(piped(&["import", "-"], polish).stdout.contains("[Ł, b]"));
}

#[test]
fn a_foreign_file_is_met_with_the_way_to_import_it() {
    for name in [
        "roofs.netjson.json",
        "lab.nodelink.json",
        "campus.graphml",
        "olsrd.dot",
        "field.k7",
        "yard.links.csv",
    ] {
        let file = format!("tests/imports/{name}");
        for run in [ptss(&[&file]), ptss(&["plan", &file])] {
            assert!(
                run.status == 2 && run.stderr.contains(&format!("`ptss import {file} -o")),
                "{}",
                run.stderr
            );
        }
    }
    assert!(
        piped(&["plan", "-"], packed(b"a,b"))
            .stderr
            .contains("`ptss import`")
    );
    for broken in [
        "links:\n  - [a, b]\n  - [b, c]",
        "link:\n  - [a, b]\n  - [b, c]",
        r#"{"links": [{"from": "a", "to": "b"}], "flows": 1}"#,
    ] {
        assert!(
            piped(&["plan", "-"], broken).stderr.starts_with("<stdin>:"),
            "{broken}"
        );
    }
}

#[test]
fn a_failed_import_writes_nothing_and_a_source_is_never_replaced() {
    let folder = Folder::new();
    let file = folder.file("links.csv", "a,b");
    assert_eq!(ptss(&["import", &file, "-o", &file]).status, 2);
    assert_eq!(piped(&["import", "-", "-o", &file], "graph {").status, 2);
    assert_eq!(std::fs::read_to_string(file).unwrap(), "a,b");
}

#[test]
fn gzip_cannot_unpack_past_the_limit() {
    let run = piped(&["import", "-"], packed(&[b'\n'; 1 << 20]).repeat(65));
    assert!(
        run.status == 2 && run.stderr.contains("limit of 64 MB"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for arguments in [
        &["import", LINKS][..],
        &["export", "configs/two-hops.yaml", "--to", "svg", "--first"],
        &["schema"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = command(arguments)
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(0));
    }
}
