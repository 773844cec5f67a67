//! `import`, and files as people save them.

use std::io::Write;
use std::process::Stdio;

use crate::support::*;

const LINKS: &str = "tests/imports/yard.links.csv";
const FLOWS: &str = "tests/imports/yard.flows.csv";

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn the_whole_way_from_two_tables_to_a_schedule() {
    let folder = Folder::new();
    let file = folder.path("yard.yaml");
    let imported = ptss(&[
        "import", LINKS, "--flows", FLOWS, "--slot", "2 ms", "-o", &file,
    ]);
    assert_eq!(imported.status, 0);
    assert_eq!(imported.stdout, "");
    assert_contains(&imported.stderr, "Kept 4 nodes and 3 links.");
    assert_contains(&imported.stderr, "Added 2 flows.");

    let exported = ptss(&["export", &file, "--to", "emane", "--first"]);
    assert_eq!(exported.status, 0, "{}", exported.stderr);
    assert_contains(&exported.stdout, r#"slotduration="2000""#);
    // At 7.5 Mbit/s a slot holds 1,875 B. That is 1,893 B with headers, and half a byte to spare,
    // in the 1,966 µs that the guard leaves.
    assert_contains(&exported.stdout, r#"datarate="7704985""#);
}

#[test]
fn the_flow_in_the_closing_comment_can_be_planned() {
    let file = ptss(&["import", "tests/imports/village.meshviewer.json"]).stdout;
    let uncommented = file.replace("# flows:\n#", "flows:\n");
    let plan = piped(&["plan", "-", "--json", "--first"], uncommented).json();
    assert_eq!(plan["verdict"], "guaranteed");
    assert_eq!(plan["flows"][0]["name"], "first");
}

#[test]
fn a_drawing_imports_as_the_same_topology() {
    let drawing = ptss(&["export", "configs/two-hops.yaml", "--to", "dot", "--first"]).stdout;
    let imported = piped(&["import", "-"], drawing).stdout;
    assert_contains(&imported, "links:\n  - [a, b]\n  - [b, c]\n");
}

/// The text as other systems save it. It must be within Latin-1.
fn in_other_encodings(text: &str) -> [Vec<u8>; 4] {
    let marked_crlf = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16_little = marked_crlf.encode_utf16().flat_map(u16::to_le_bytes);
    let utf16_big = text.encode_utf16().flat_map(u16::to_be_bytes);
    let latin_1 = text.chars().map(|character| character as u8);
    [
        utf16_little.collect(),
        utf16_big.collect(),
        latin_1.collect(),
        marked_crlf.into_bytes(),
    ]
}

#[test]
fn every_encoding_gives_the_same_result() {
    let network = "capacity: 9
links: [[gate, café]]
flows: [{name: é, from: gate, to: café, rate: 1, deadline: 5}]
";
    let table = include_str!("../imports/yard.links.csv");
    for (line, text) in [("plan - --json --first", network), ("import -", table)] {
        let arguments = words(line);
        let clean = piped(&arguments, text);
        assert_eq!(clean.status, 0);
        assert_contains(&clean.stdout, "café");
        for bytes in in_other_encodings(text) {
            assert_eq!(piped(&arguments, bytes).stdout, clean.stdout);
        }
    }

    let polish = b"<?xml version='1.0' encoding='ISO-8859-2'?>\
        <graphml><graph><edge source='\xa3' target='b'/></graph></graphml>";
    assert_contains(&piped(&["import", "-"], polish).stdout, "[Ł, b]");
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
            assert_eq!(run.status, 2, "{}", run.stderr);
            assert_contains(&run.stderr, &format!("`ptss import {file} -o"));
        }
    }

    let packed = piped(&["plan", "-"], gzipped(b"a,b"));
    assert_contains(&packed.stderr, "`ptss import`");

    // A network file with mistakes is not foreign: its errors are shown.
    for broken in [
        "links:\n  - [a, b]\n  - [b, c]",
        "link:\n  - [a, b]\n  - [b, c]",
        r#"{"links": [{"from": "a", "to": "b"}], "flows": 1}"#,
    ] {
        let run = piped(&["plan", "-"], broken);
        assert!(run.stderr.starts_with("<stdin>:"), "{broken}");
    }
}

#[test]
fn a_failed_import_writes_nothing_and_a_source_is_never_replaced() {
    let folder = Folder::new();
    let file = folder.file("links.csv", "a,b");
    assert_eq!(ptss(&["import", &file, "-o", &file]).status, 2);
    assert_eq!(piped(&["import", "-", "-o", &file], "graph {").status, 2);
    assert_eq!(read(file), "a,b");
}

#[test]
fn gzip_cannot_unpack_past_the_limit() {
    let megabyte = gzipped(&[b'\n'; 1 << 20]);
    let run = piped(&["import", "-"], megabyte.repeat(65));
    assert_eq!(run.status, 2, "{}", run.stderr);
    assert_contains(&run.stderr, "limit of 64 MB");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for arguments in [
        vec!["import", LINKS],
        words("export configs/two-hops.yaml --to svg --first"),
        vec!["schema"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = command(&arguments)
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(0));
    }
}

#[test]
fn the_least_signal_is_a_negative_number_with_or_without_its_unit() {
    let table = "from,to,rssi\na,b,-50\nb,c,-75\n";
    for least in ["-70", "-70 dBm"] {
        let run = piped(&["import", "-", "--min-signal", least], table);
        assert_contains(&run.stdout, "{from: b, to: c, capacity: 1, enabled: false}");
        let last = run.stderr.lines().last().unwrap();
        assert_contains(last, "Warning: 1 of 1 link got the default capacity");
        assert_contains(&run.stdout, &format!("# {last}"));
    }
    assert_eq!(piped(&words("import - --min-signal 70"), table).status, 2);
}
