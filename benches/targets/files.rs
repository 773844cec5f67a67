//! Loading and importing large files, and refusing those past a limit.

use std::io::Write;

use crate::support::*;

const MEGABYTE: usize = 1 << 20;
const ONE_LINK: &str = "capacity: 1\nlinks: [[a, b]]\n";

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input").to_string_lossy().into_owned();
    // `check` loads the network, and then stops at this empty plan.
    let plan = folder
        .path()
        .join("plan.json")
        .to_string_lossy()
        .into_owned();
    std::fs::write(&plan, "{}").unwrap();
    let (load, import) = (["check", &path, &plan], ["import", &path]);
    let measure =
        |what: &str, arguments: &[&str], content: &[u8], most: [f64; 2], message: &str| {
            std::fs::write(&path, content).unwrap();
            let stderr = std::process::Command::new(BINARY)
                .args(arguments)
                .output()
                .unwrap()
                .stderr;
            assert!(
                String::from_utf8_lossy(&stderr).contains(message),
                "{what}: {}",
                String::from_utf8_lossy(&stderr)
            );
            at_most(what, median_run(3, arguments).milliseconds, most[0], "ms");
            // The quickest runs end before their memory can be read.
            let peak = peak_megabytes(arguments);
            if !peak.is_nan() {
                at_most("", peak, most[1], "MB");
            }
        };

    let loads = |what: &str, text: &str| {
        measure(
            &format!("load {what}"),
            &load,
            text.as_bytes(),
            [500.0, 200.0],
            "no schedule",
        )
    };
    for name in ["field-1000", "field-10000"] {
        network(name)
            .into_iter()
            .for_each(|file| loads(name, &std::fs::read_to_string(file).unwrap()));
    }
    for leaves in [5_000, 50_000] {
        let flows = lines(leaves, |n| {
            format!(
                "- {{name: f{n}, from: n{n}, to: n{}, rate: 1, deadline: 9}}\n",
                (n + 1) % leaves
            )
        });
        let links = lines(leaves, |n| format!("- [hub, n{n}]\n"));
        loads(
            &format!("a star of {leaves} links and flows"),
            &format!("capacity: 1\nlinks:\n{links}flows:\n{flows}"),
        );
    }
    for (format, text) in topologies(10_000, 0) {
        measure(
            &format!("import 10,000 nodes, 40,000 links: {format}"),
            &import,
            text.as_bytes(),
            [500.0, 200.0],
            "Kept 10000",
        );
    }
    measure(
        "import a star of 5,000 links",
        &import,
        lines(5_000, |n| format!("hub,n{n}\n")).as_bytes(),
        [500.0, 200.0],
        "Kept",
    );

    let refuses = |what: &str, arguments: &[&str], content: &[u8], message: &str| {
        measure(
            &format!("refuse {what}"),
            arguments,
            content,
            [1000.0, 200.0],
            message,
        );
    };
    for (what, text, message) in oversized_networks() {
        refuses(what, &load, text().as_bytes(), message);
    }
    for (format, text) in topologies(100_001, 50) {
        refuses(
            &format!("{} MB, too many nodes: {format}", text.len() / MEGABYTE),
            &import,
            text.as_bytes(),
            "100000 nodes",
        );
    }
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(&vec![b' '; MEGABYTE]).unwrap();
    refuses(
        "gzip of 10 GB",
        &import,
        &packer.finish().unwrap().repeat(10_000),
        "64 MB",
    );
    let entities = lines(12, |n| {
        format!("<!ENTITY e{} \"{}\">", n + 1, format!("&e{n};").repeat(10))
    });
    let bomb = format!("<!DOCTYPE graphml [<!ENTITY e0 \"x\">{entities}]><graphml>&e12;</graphml>");
    refuses("XML entities", &import, bomb.as_bytes(), "entity");
    for (format, start, level, message) in [
        ("JSON", "{\"links\":", "[", "32"),
        ("GraphML", "<graphml>", "<a>", "32"),
        ("DOT", "graph ", "{", "32"),
    ] {
        refuses(
            &format!("60 MB of nesting: {format}"),
            &import,
            filled(start, level, "").as_bytes(),
            message,
        );
    }
    let check = [
        "check",
        concat!(env!("CARGO_MANIFEST_DIR"), "/configs/two-hops.yaml"),
        &path,
    ];
    for (what, start, item, end, message) in [
        ("slots", r#"{"schedule":["#, "[],", "[]]}", "65535 slots"),
        (
            "flows",
            r#"{"schedule":[[]],"flows":["#,
            r#"{"name":"f","route":[]},"#,
            "{}]}",
            "100000 flows",
        ),
        (
            "hops",
            r#"{"schedule":[[]],"flows":[{"name":"f","route":["#,
            r#""a","#,
            r#""a"]}]}"#,
            "2000000 hops",
        ),
    ] {
        refuses(
            &format!("a plan of 60 MB, too many {what}"),
            &check,
            filled(start, item, end).as_bytes(),
            message,
        );
    }
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// 60 MB, nearly all of it `item`.
fn filled(start: &str, item: &str, end: &str) -> String {
    [start, &item.repeat(60 * MEGABYTE / item.len()), end].concat()
}

/// A ring with four links onward from each node. `padding` bytes lengthen each name.
fn topologies(nodes: usize, padding: usize) -> [(&'static str, String); 4] {
    let links = |link: fn(String, String) -> String| {
        let name = |node: usize| format!("n{:0padding$}", node % nodes);
        lines(4 * nodes, |n| link(name(n / 4), name(n / 4 + n % 4 + 1)))
    };
    let json =
        links(|from, to| format!("{{\"source\":\"{from}\",\"target\":\"{to}\",\"tq\":0.9}},\n"));
    let graphml = links(|from, to| format!("<edge source='{from}' target='{to}'/>\n"));
    [
        ("CSV", links(|from, to| format!("{from},{to}\n"))),
        (
            "JSON",
            format!("{{\"links\":[{}]}}", json.trim_end_matches([',', '\n'])),
        ),
        (
            "GraphML",
            format!("<graphml><graph>{graphml}</graph></graphml>"),
        ),
        (
            "DOT",
            format!(
                "graph {{{}}}",
                links(|from, to| format!("{from} -- {to}\n"))
            ),
        ),
    ]
}

/// What it is, its text, and part of the refusal.
type Oversized = (&'static str, fn() -> String, &'static str);

fn oversized_networks() -> [Oversized; 13] {
    fn line_of(hops: usize) -> String {
        format!(
            "capacity: 1\nlinks:\n{}",
            lines(hops, |n| format!("- [{n}, {}]\n", n + 1))
        )
    }
    fn flows(count: usize, way: impl Fn(usize) -> String) -> String {
        format!(
            "flows:\n{}",
            lines(count, |n| format!(
                "- {{name: f{n}, {}, rate: 1, deadline: 9}}\n",
                way(n)
            ))
        )
    }
    fn doubling(level: fn(usize) -> String) -> String {
        format!(
            "{ONE_LINK}x-0: &a0 {{k: v}}\n{}",
            lines(40, |n| format!("x-{0}: &a{0} {1}\n", n + 1, level(n)))
        )
    }
    [
        ("65 MB", || "#".repeat(65 * MEGABYTE), "64 MB"),
        (
            "60 MB, too many nodes",
            || {
                format!(
                    "nodes:\n{}",
                    lines(100_001, |n| format!("  n{n:0600}: {{x: 1, y: 2}}\n"))
                )
            },
            "nodes",
        ),
        (
            "60 MB, too many nodes in links",
            || line_of(3_000_000),
            "100000 nodes",
        ),
        (
            "60 MB, too many links",
            || filled("links:\n", "- {from: a, to: b, capacity: 1}\n", ""),
            "500000 entries",
        ),
        (
            "60 MB, too many flows",
            || ONE_LINK.to_owned() + &flows(100_001, |n| format!("from: a, to: b, x-n: {n:0550}")),
            "100000 entries",
        ),
        (
            "60 MB in one pair of braces",
            || filled("{x-list: [", "a,", "a]}"),
            "5000000 values",
        ),
        ("60 MB of nesting", || filled("links: ", "[", ""), "limit"),
        (
            "a number of 60 MB",
            || filled("links: []\ncapacity: ", "1", ""),
            "256 kB",
        ),
        (
            "aliases of aliases",
            || doubling(|n| format!("[*a{n}, *a{n}]")),
            "aliases",
        ),
        (
            "merges of merges",
            || doubling(|n| format!("{{<<: [*a{n}, *a{n}]}}")),
            "aliases",
        ),
        (
            "long routes by alias",
            || {
                format!(
                    "{}x-r: &r [{}]\n{}",
                    line_of(999),
                    lines(1000, |n| format!("{n},")),
                    flows(4_000, |_| "route: *r".into())
                )
            },
            "2000000 hops",
        ),
        (
            "100,000 long shortest paths",
            || line_of(99_999) + &flows(100_000, |n| format!("from: {}, to: 99999", n / 2)),
            "2000000 hops",
        ),
        (
            "100,000 flows to unknown nodes",
            || line_of(99_999) + &flows(100_000, |n| format!("from: 0, to: x{n}")),
            "unknown node",
        ),
    ]
}
