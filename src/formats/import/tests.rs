use std::io::Write;

use super::*;
use crate::config;
use crate::model::{Network, Position, Rational};

macro_rules! sample {
    ($name:literal) => {
        include_str!(concat!("../../../tests/imports/", $name))
    };
}

struct Imported {
    file: String,
    network: Network,
}

fn try_import(text: &str, flows: Option<&str>, settings: &Settings) -> Result<Imported> {
    let mut draft = read(text, settings)?;
    flows.map(|flows| draft.add_flows(flows)).transpose()?;
    let (file, _) = draft.finish("a test")?;
    Ok(Imported {
        network: config::load(&file, "imported").unwrap_or_else(|error| panic!("{error}")),
        file,
    })
}

fn import_with(text: &str, settings: &Settings) -> Imported {
    try_import(text, None, settings).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn import(text: &str) -> Imported {
    import_with(text, &Settings::default())
}

fn refusal(text: &str, flows: Option<&str>) -> String {
    try_import(text, flows, &Settings::default())
        .err()
        .unwrap_or_else(|| panic!("{text} is accepted"))
        .to_string()
}

impl Imported {
    /// `a - b 50` for both directions, and `a > b 50` for one, with the capacity in packets a slot.
    fn links(&self) -> Vec<String> {
        let links = &self.network.links;
        let describe = |id: crate::model::LinkId| {
            let link = &links[id];
            let reverse = links.iter().position(|it| {
                (it.to, it.from, &it.capacity) == (link.from, link.to, &link.capacity)
            });
            let ends =
                self.network
                    .end_names(id)
                    .join(if reverse.is_some() { " - " } else { " > " });
            reverse
                .is_none_or(|reverse| reverse > id.index())
                .then(|| format!("{ends} {}", link.capacity.literal()))
        };
        self.network.link_ids().filter_map(describe).collect()
    }

    fn reports(&self, lines: &[&str]) {
        lines
            .iter()
            .for_each(|line| assert!(self.file.contains(line), "no `{line}` in\n{}", self.file));
    }

    fn positions(&self) -> Vec<[f64; 2]> {
        self.network
            .nodes
            .iter()
            .filter_map(|node| node.position)
            .map(|Position { x, y }| [x, y])
            .collect()
    }
}

#[test]
fn netjson_scales_by_the_worse_etx() {
    let roofs = import(sample!("roofs.netjson.json"));
    assert_eq!(roofs.links(), ["tower - café 50", "tower - 10.0.0.3 100"]);
    assert_eq!(roofs.positions(), [[8.25, 50.5]]);
    roofs.reports(&[
        "1 repeated node",
        "1 self-loop",
        "1 dead link",
        "1 subnet",
        "1 node with no link",
        "name: Roofs",
    ]);
    roofs.reports(&["100 packets a slot (the default of --capacity), scaled by its quality"]);
}

#[test]
fn a_cost_that_is_not_etx_is_neither_capacity_nor_death() {
    let other = import(&sample!("roofs.netjson.json").replace("ETX", "ff_dat_metric"));
    assert_eq!(
        other.links(),
        [
            "tower - café 100",
            "tower - 10.0.0.3 100",
            "10.0.0.3 - 10.0.0.4 100"
        ]
    );
    assert_eq!(
        import("a,b,10\nb,c,100\nb,a,10").links(),
        ["a - b 100", "b - c 100"]
    );
}

#[test]
fn meshviewer_keeps_the_best_radio_link_of_each_pair() {
    let village = import(sample!("village.meshviewer.json"));
    assert_eq!(
        village.links(),
        [
            "church - barn-a2 85",
            "barn-a2 - barn-a3 25",
            "a4 - mill 100"
        ]
    );
    assert_eq!(village.positions(), [[7.5, 51.25]]);
    village.reports(&[
        "1 parallel link",
        "1 tunnel",
        "1 cable",
        "2 islands, the largest of 3",
        "no quality for 1",
    ]);
}

#[test]
fn a_routers_report_loses_links_to_nodes_that_it_does_not_list() {
    let village = import(
        &sample!("village.meshviewer.json").replace(r#""target": "a5""#, r#""target": "gone""#),
    );
    assert_eq!(village.links().len(), 2);
    village.reports(&["Dropped 1 undeclared node, which only links name: gone"]);
}

#[test]
fn settings_choose_links_and_capacity() {
    let links = |settings| import_with(sample!("village.meshviewer.json"), &settings).links();
    assert_eq!(
        links(Settings {
            all_links: true,
            ..Settings::default()
        })
        .len(),
        5
    );
    assert_eq!(
        links(Settings {
            largest_island: true,
            ..Settings::default()
        })
        .len(),
        2
    );
    let settings = Settings {
        min_quality: 0.85,
        capacity: Some("24 Mbit/s".into()),
        ..Settings::default()
    };
    // 24 Mbit/s is two packets of 1,500 bytes in each millisecond.
    assert_eq!(links(settings), ["church - barn 1.7", "a4 - mill 2"]);
    assert_eq!(
        import(&sample!("village.meshviewer.json").replace("wifi", "other"))
            .links()
            .len(),
        4
    );
}

#[test]
fn each_output_of_batadv_vis_joins_a_routers_addresses() {
    let [a, b, b2, c, client] =
        ["00:0a", "00:0b", "01:0b", "00:0c", "cc:01"].map(|end| format!("02:00:00:00:{end}"));
    let lines = format!(
        r#"{{"primary": "{a}"}}
{{"router": "{a}", "neighbor": "{b2}", "label": "1.250"}}
{{"router": "{a}", "gateway": "{client}", "label": "TT"}}
{{"primary": "{b}"}}
{{"secondary": "{b2}", "of": "{b}"}}
{{"router": "{b}", "neighbor": "{c}", "label": "1.000"}}
{{"primary": "{c}"}}"#
    );
    let dot = format!(
        r#"digraph {{ "{a}" -> "{b2}" [label="1.250"] "{a}" -> "{client}" [label="TT"]
subgraph "cluster_{b}" {{ "{b}" "{b2}" [peripheries=2] }} "{b}" -> "{c}" [label="1.000"] }}"#
    );
    for source in [sample!("three.batadv.json"), &lines, &dot] {
        let mesh = import(source);
        assert_eq!(
            mesh.links(),
            [format!("{a} - {b} 80"), format!("{b} - {c} 100")]
        );
        assert!(!mesh.file.contains(":cc:"));
    }
}

#[test]
fn no_owner_or_address_is_copied() {
    for source in [
        sample!("village.meshviewer.json"),
        sample!("roofs.netjson.json"),
    ] {
        assert!(
            !["owner", "2001:db8", "10.9.0.1"]
                .iter()
                .any(|private| import(source).file.contains(private))
        );
    }
}

#[test]
fn node_link_ends_are_ids_of_any_type_or_positions() {
    let lab = import(sample!("lab.nodelink.json"));
    assert_eq!(
        lab.links(),
        ["1 - door 50", "door - 3 100", "3 - ghost 100"]
    );
    assert_eq!(lab.positions(), [[6.25, 50.5]]);
    lab.reports(&["Added 1 undeclared node"]);
    for (source, link) in [
        (
            r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}"#,
            "b - a 100",
        ),
        (
            r#"{"graph": [], "nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}"#,
            "1 - 0 100",
        ),
        (
            r#"{"graph": {}, "nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}"#,
            "0 - 1 100",
        ),
        (
            r#"{"directed": true, "links": [{"source": [0, 0], "target": [0, 1], "weight": 7}]}"#,
            "0,0 > 0,1 100",
        ),
        (
            r#"{"batadv": {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1, "tq": 4}]}}"#,
            "a - b 25",
        ),
    ] {
        assert_eq!(import(source).links(), [link]);
    }
}

#[test]
fn graphml_goes_by_attribute_names_defaults_and_each_edges_direction() {
    let campus = import(sample!("campus.graphml"));
    assert_eq!(campus.links(), ["R&D - Hall 10", "Hall > n2 1"]);
    assert_eq!(campus.positions(), [[174.0, -41.5]]);
    campus.reports(&[
        "capacity: 120 Mbit/s",
        "slot: 1 ms",
        "A slot is taken as 1 ms",
    ]);
    let two_way = import_with(
        sample!("campus.graphml"),
        &Settings {
            two_way: true,
            ..Settings::default()
        },
    );
    assert_eq!(two_way.links()[1], "Hall - n2 1");
}

#[test]
fn olsrd_labels_are_etx_subnets_or_dead() {
    let mesh = import(sample!("olsrd.dot"));
    assert_eq!(
        mesh.links(),
        ["10.1.0.1 - 10.1.0.2 50", "10.1.0.2 - 10.1.0.3 80"]
    );
    mesh.reports(&["1 dead link", "1 subnet", "Dropped 1 node with"]);
}

#[test]
fn the_whole_dot_grammar_is_read() {
    let source = r#"/* x -- y */ STRICT Graph "yard" { rankdir=LR; node [shape=box] // x -- y
# x -- y
  a:p1:n -- "b \"2\"" -- {Ü -1.5} [label=3][color="a]"]
  subgraph s { edge [capacity=7] "c" + "d" -- <e> }
  a -- cd; a [pos="1,2!"] }"#;
    let yard = import(source);
    assert_eq!(
        yard.links(),
        [
            "a - b \"2\" 7",
            "b \"2\" - Ü 7",
            "b \"2\" - -1.5 7",
            "cd - e 7",
            "a - cd 7"
        ]
    );
    assert_eq!(yard.positions(), [[1.0, 2.0]]);
    let directed = import("digraph { a -> b [label=2]; b -> c [dir=both]; c -> d [dir=back] }");
    assert_eq!(directed.links(), ["a > b 100", "b - c 100", "d > c 100"]);
}

#[test]
fn k7_takes_the_mean_of_each_direction_packed_or_not() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(sample!("field.k7").as_bytes()).unwrap();
    let field = import(&unpack(packer.finish().unwrap()).unwrap().content);
    assert_eq!(field.links(), ["0 - 1 75", "1 > 2 20"]);
    field.reports(&["Dropped 1 row without", "1 link for one direction"]);
}

#[test]
fn tsnkit_streams_become_a_flow_for_each_listener() {
    let streams = Some(sample!("line.tsnkit-streams.csv"));
    let line = try_import(
        sample!("line.tsnkit-topology.csv"),
        streams,
        &Settings::default(),
    )
    .unwrap();
    // A packet takes 120 µs at 100 Mbit/s. The stream sends a tenth of a packet in ten such slots.
    assert_eq!(line.links(), ["0 - 1 10", "1 > 2 1"]);
    let flows = line
        .network
        .flows
        .iter()
        .map(|flow| (flow.name.as_str(), flow.rate.clone(), flow.deadline));
    let rate = Rational::ratio(1, 100);
    assert_eq!(
        flows.collect::<Vec<_>>(),
        [
            ("stream-0-to-1", rate.clone(), 10),
            ("stream-0-to-2", rate, 10)
        ]
    );
}

#[test]
fn tables_read_alike_however_they_are_saved() {
    for source in [
        "source,target,quality\na,b,0.5\nb,c,1",
        "Links from the survey, May\n\n;;\nID;Quality;To;From\n1;0,5;b;a\n;;;\n2;1,0;c;b;\n",
        "sep=;\nsrc_node;dst_node;PDR (%)\na;b;50\nb;c;100",
        "# node1\tnode2\tetx\na\tb\t2\n# gone\tb\t1\nb\tc\t1",
        "from   to  quality\n a     b   50%\n b     c   100%",
        "\"Node A\", \"Node B\", tq\n\"a\", \"b\", 127.5\nb, c, 255",
        "near,far,quality\na,b,\"0,5\"\nb,c,n/a",
    ] {
        assert_eq!(
            import(source).links(),
            ["a - b 50", "b - c 100"],
            "{source}"
        );
    }
    for source in [
        "a b\nb c",
        "My mesh survey\na b {'weight': 2}\nb c {}",
        "Title\na;b\nb;c",
        "a|b|wifi\nb|c|wifi",
    ] {
        assert_eq!(
            import(source).links(),
            ["a - b 100", "b - c 100"],
            "{source}"
        );
    }
    assert_eq!(import("node1,node2\nnode3,node4").links().len(), 2);
    assert_eq!(
        import("1.0,2\n2.0,010").links(),
        ["1 - 2 100", "2 - 010 100"]
    );
    let chosen = Settings {
        ends: Some(["3".into(), "2".into()]),
        ..Settings::default()
    };
    assert_eq!(
        import_with("x,b,a\ny,c,b", &chosen).links(),
        ["a - b 100", "b - c 100"]
    );
}

#[test]
fn flows_take_units_from_their_headings_and_nodes_by_name_or_id() {
    let yard = try_import(
        sample!("yard.links.csv"),
        Some(sample!("yard.flows.csv")),
        &Settings::default(),
    )
    .unwrap();
    assert_eq!(
        yard.links(),
        ["gate - mast 2", "mast - café 0.625", "café - quay 1"]
    );
    yard.reports(&[
        "{name: video, from: gate, to: quay, rate: 1.5 Mbit/s, deadline: 40 ms}",
        "{name: alarm, route: [café, mast, gate], rate: 12 kbit/s, deadline: 25 ms}",
    ]);
    let flows = Some("From;To;Rate;Deadline;Owner\na3;church;0,5;10,0;someone");
    let village = try_import(
        sample!("village.meshviewer.json"),
        flows,
        &Settings::default(),
    )
    .unwrap();
    village.reports(&[
        "{name: flow-1, from: barn-a3, to: church, rate: 0.5, deadline: 10}",
        "not read: owner",
    ]);
}

#[test]
fn what_is_doubtful_or_broken_is_refused_at_its_line() {
    for (source, message) in [
        (
            "from,to,capacity\n\na,b,9,5",
            "line 3: this row has more cells than the header",
        ),
        (
            "from,to,capacity\na,b,\"1,500\"",
            "line 2: the `,` in `1,500` could mark decimals or thousands",
        ),
        (
            "from;to;capacity\na;b;1.500",
            "line 2: the `.` in `1.500` could mark",
        ),
        (
            "from,to,capacity\na,b,5 mbps",
            "line 2: capacity `5 mbps` has the ambiguous unit `mbps`",
        ),
        ("from,to,to\na,b,c", "line 1: duplicate column `to`"),
        ("from,to\na,b\nc,\n", "line 3: this row lacks an end"),
        (
            "from,to\na,\"b\nc,d\n",
            "line 2: this quote is never closed",
        ),
        (
            "{\"links\": [\n{\"source\": 1, \"target\": 2, \"target\": 3}]}",
            "line 2: duplicate key `target`",
        ),
        (
            "{\"links\": [\n{\"source\": 1}]}",
            "line 2: this link lacks",
        ),
        ("{\"links\": [", "this is not valid JSON"),
        (
            "graph {\n a -- ;\n}",
            "line 2: this is not valid DOT: a name should come before `;`",
        ),
        (
            "<graphml><graph>\n<node id='a'><data key='x'>&e;</data></node>",
            "line 2: the entity `&e;`",
        ),
        (
            "<graphml><graph><edge source='a' target='b'/>",
            "the file ends inside an element",
        ),
        (
            "These are only some words.",
            "its format is none that ptss knows",
        ),
        ("id,to,quality\n1,b,0.5", "its format is none"),
        ("a,a", "it has no link to keep"),
        (config::EXAMPLE, "it is a network file already"),
    ] {
        assert!(
            refusal(source, None).contains(message),
            "{}",
            refusal(source, None)
        );
    }
    for (row, message) in [
        (
            "f,curch,mill,1,9",
            "line 2: unknown node `curch`: did you mean `church`?",
        ),
        (
            "f,church,mill,1,9",
            "line 2: there is no path from `church` to `mill`",
        ),
        (
            "f,church,a6,1,9",
            "line 2: node `a6` is in the source, but the import drops it",
        ),
        ("f,a1,a2,1,9\nf,a1,a2,1,9", "line 3: duplicate name"),
        (
            "f,a1,a2,1,0.5 ms",
            "line 2: the deadline must come to between 1 and",
        ),
    ] {
        let refusal = refusal(
            sample!("village.meshviewer.json"),
            Some(&format!("name,from,to,rate,deadline\n{row}")),
        );
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn limits_hold_for_every_format() {
    let group = |letter: char| {
        (0..800)
            .map(|index| format!("{letter}{index} "))
            .collect::<String>()
    };
    for (source, message) in [
        (
            format!("graph {{ {{{}}} -- {{{}}} }}", group('a'), group('b')),
            "more than 500000 links",
        ),
        (
            format!("graph {}", "{".repeat(100_000)),
            "more than 32 subgraphs",
        ),
        (
            format!("<graphml>{}", "<a>".repeat(100_000)),
            "more than 32 elements",
        ),
        (
            format!("{{\"links\": {}", "[".repeat(100_000)),
            "not valid JSON",
        ),
        (
            (0..50_001)
                .map(|link| format!("a{link},b{link}\n"))
                .collect(),
            "line 50001: there are more than 100000 nodes",
        ),
    ] {
        assert!(refusal(&source, None).contains(message), "{message}");
    }
}
