//! What a link's measures come to, and what is said of those that are missing or not read.

use crate::formats::import::tests::support::{import, import_with, refusal};
use crate::formats::import::{Settings, read};

#[test]
fn each_measure_of_delivery_gives_the_quality() {
    for (headings, good, bad) in [
        ("loss", "0.2", "0.99"),
        ("packet_loss", "20", "99"),
        ("Loss (%)", "20", "99"),
        ("PER", "20%", "99 %"),
        ("avg_loss_pct", "20", "99"),
        ("PDR %", "80", "1"),
        ("sent,received", "50,40", "100,1"),
        ("tx_count,lost", "50,10", "100,99"),
        ("sent,received", "\"2,000\",1 600", "100,1"),
        ("LQI", "204", "2.55"),
        ("tq", "204", "2.55"),
        ("quality", "56/70", "1/100"),
        ("pdr_ab,pdr_ba", "0.8,1", "1,0.01"),
        // What arrived says more than the signal.
        ("rssi,prr", "-96,0.8", "-40,0.01"),
    ] {
        let table = format!("src,dst,{headings}\na,b,{good}\nb,c,{bad}");
        assert_eq!(import(&table).links(), ["a - b 80", "b - c 1"], "{table}");
    }
    assert_eq!(import("src,dst,loss %\na,b,1").links(), ["a - b 99"]);
    assert_eq!(import("src,dst,loss\na,b,0\nb,c,1").links(), ["a - b 100"]);
}

#[test]
fn a_signal_in_any_form_is_held_to_the_threshold() {
    for (heading, [strong, weak, faint, none]) in [
        ("rssi", ["-50", "-86", "-93", "-120"]),
        ("Signal (dBm)", ["-50 dBm", "−86", "-93dBm", "-inf"]),
        ("mean_rssi_dbm", ["-50", "-86", "-93", "-120"]),
        ("gain", ["-50", "-86", "-93", "-120"]),
        ("path_loss", ["50", "86", "93", "140"]),
        ("Loss (dB)", ["50", "86", "93", "140"]),
        ("pathloss,tx_power", ["70,20", "106,20", "113,20", "140,20"]),
        ("snr", ["30", "9", "2", "-20"]),
        ("signal,noise", ["-50,-99", "-61,-70", "-68,-70", "-90,-70"]),
    ] {
        let table = format!("src,dst,{heading}\na,b,{strong}\nb,c,{weak}\nc,d,{faint}\na,d,{none}");
        let mesh = import(&table);
        assert_eq!(
            mesh.links(),
            ["a - b 100", "b - c 50", "c - d off"],
            "{table}"
        );
        mesh.reports(&["a signal of -90 dBm", "no longer counts for interference"]);
    }
    let settings = Settings {
        min_signal: Some(-70.0),
        ..Settings::default()
    };
    let table = "src,dst,rssi,pdr\na,b,-70,\nb,c,-69,0.9\nc,d,-71,1";
    let strict = import_with(table, &settings);
    assert_eq!(strict.links(), ["a - b 10", "b - c 90", "c - d off"]);
}

#[test]
fn samples_are_averaged_and_only_radios_take_the_best() {
    for (table, link) in [
        ("pdr\na,b,0.9\na,b,0.3\na,b,0", "a - b 40"),
        ("pdr,status\na,b,0.9,up\na,b,0.9,down", "a - b 45"),
        ("pdr\na,b,0.6\na,b,NaN", "a - b 60"),
        ("up\na,b,1\na,b,0\na,b,1\na,b,1", "a - b 75"),
        ("received\na,b,True\na,b,False", "a - b 50"),
        ("rssi\na,b,-60\na,b,-99", "a - b 50"),
        ("capacity\na,b,9\na,b,3\na,b,0", "a - b 4"),
        ("channel,pdr\na,b,11,0.9\na,b,12,0.3", "a - b 60"),
        ("radio,pdr\na,b,x,0.9\na,b,y,0.3\na,b,x,0.7", "a - b 80"),
        ("band,pdr\na,b,2.4,0\na,b,5,0.7", "a - b 70"),
    ] {
        let table = format!("src,dst,{table}");
        assert_eq!(import(&table).links(), [link], "{table}");
    }
    let multigraph = |key: &str| {
        format!(
            r#"{{"multigraph": true, "links": [{{"source": 1, "target": 2, "pdr": 0.9, "{key}": 1}},
                {{"source": 2, "target": 1, "pdr": 0.1, "{key}": 2}}]}}"#
        )
    };
    assert_eq!(import(&multigraph("key")).links(), ["1 - 2 90"]);
    assert_eq!(import(&multigraph("time")).links(), ["1 - 2 50"]);
}

#[test]
fn a_missing_channel_counts_only_where_all_were_tried() {
    let swept = import("src,dst,channel,pdr\na,b,11,1\na,b,12,1\nb,c,11,1");
    assert_eq!(swept.links(), ["a - b 100", "b - c 50"]);
    let assigned = import("src,dst,channel,pdr\na,b,36,1\nb,c,40,1");
    assert_eq!(assigned.links(), ["a - b 100", "b - c 100"]);
}

#[test]
fn an_unmeasured_link_never_outdoes_a_measured_one() {
    for blank in ["", "NaN", "n/a", "inf"] {
        let mesh = import(&format!("src,dst,pdr\na,b,0.3\nb,c,{blank}"));
        assert_eq!(mesh.links(), ["a - b 30", "b - c 30"]);
        mesh.reports(&["no quality for 1 link: each gets 0.3"]);
    }
    assert_eq!(import("src,dst,pdr\na,b,0\nb,c,").links(), ["b - c 50"]);
    for no_signal in ["0", "Infinity"] {
        let mesh = import(&format!("src,dst,rssi\na,b,-40\nb,c,{no_signal}"));
        assert_eq!(mesh.links(), ["a - b 100", "b - c 50"]);
    }
}

#[test]
fn losses_come_off_a_bit_rate_but_not_off_a_capacity() {
    let links = |name: &str| import(&format!("src,dst,{name},loss\na,b,24 Mbit/s,0.25")).links();
    assert_eq!(links("bitrate"), ["a - b 1.5"]);
    assert_eq!(links("capacity"), ["a - b 2"]);
}

#[test]
fn networkx_attributes_are_read() {
    let graph = import(
        "a b {'note': \"it's {a}, 'pdr': 1\", 'pdr': np.float64(0.4), 'via': [1, 2]}\n\
         c d {'pdr': 0.7, 'enabled': True}\n\
         e f {'enabled': False, 'pdr': None}\n",
    );
    assert_eq!(graph.links(), ["a - b 40", "c - d 70", "e - f off"]);
    graph.reports(&["Not read of the links: `note`, `via`."]);
}

#[test]
fn what_is_not_read_is_named_and_its_values_are_not() {
    let table = import("src,dst,Owner,pdr,quality,gain\na,b,Ada,0.5,9,14 dBi");
    table.reports(&["Not read of the links: `Owner`, `quality`, `gain`."]);
    assert!(!table.file.contains("Ada"));
    import("a,b,4\nb,c,5").reports(&["Not read of the links: `column 3`."]);
    let slip = refusal("src,dst,rssi\na,b,-60\nb,c,-7O", None);
    assert!(
        slip.starts_with("line 3: `-7O` is not in decibels"),
        "{slip}"
    );
    let many: String = (0..99).map(|column| format!(",c{column}")).collect();
    import(&format!("src,dst{many}\na,b")).reports(&["`c29`, and more."]);
}

#[test]
fn a_default_capacity_on_most_links_is_the_last_word() {
    let last_note = |table: &str, capacity: Option<&str>| {
        let settings = Settings {
            capacity: capacity.map(String::from),
            ..Settings::default()
        };
        let mut draft = read(table, &settings).unwrap();
        draft
            .add_flows("from,to,rate,deadline\na,b,1,9 ms")
            .unwrap();
        let (_, mut notes) = draft.finish("a test").unwrap();
        notes.pop().unwrap()
    };
    let mostly_bare = "from,to,capacity\na,b,5\nb,c,\nc,d,";
    let warning = last_note(mostly_bare, None);
    assert!(warning.starts_with("Warning: 2 of 3 links got the default capacity"));
    assert!(!last_note(mostly_bare, Some("3")).contains("Warning"));
    assert!(!last_note("from,to,capacity\na,b,5\nb,c,", None).contains("Warning"));
}

#[test]
fn nodes_keep_their_numbers_and_are_one_however_their_accents_are_saved() {
    let mesh = import("from,to\n12,Zo\u{eb}\nZoe\u{308},mill\nMill,4");
    let nodes = &mesh.network.nodes;
    let ids: Vec<_> = nodes.iter().map(|node| node.id).collect();
    assert_eq!(ids, [Some(12), None, None, None, Some(4)]);
    mesh.reports(&["`mill` beside `Mill`"]);
}
