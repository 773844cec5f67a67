//! The library as a program uses it. This also runs without the feature `cli`.
#![allow(clippy::unwrap_used)]

use ptss::{
    BreachKind, ErrorKind, ExportFormat, FlowBuilder, ImportFormat, ImportOptions, Interference,
    LinkBuilder, Method, Network, NetworkBuilder, NodeBuilder, Number, Offset, Options, Outcome,
    ProofKind, ReasonKind, Relief, Routing, Service, ShortfallKind, Verdict,
};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn quick() -> Options {
    Options::default().first(true).effort(0.1)
}

/// a - b - c, with no flows.
fn line() -> NetworkBuilder {
    Network::builder()
        .capacity(10)
        .link(LinkBuilder::new("a", "b"))
        .link(LinkBuilder::new("b", "c"))
}

fn video(rate: u64, deadline: u64) -> FlowBuilder {
    FlowBuilder::new("video")
        .ends("a", "c")
        .rate(rate)
        .deadline(deadline)
}

/// The kinds of the reasons, which must agree with the words and the JSON.
fn kinds(outcome: &Outcome) -> Vec<ReasonKind> {
    let details = outcome.reason_details();
    let messages: Vec<&str> = details.iter().map(|reason| reason.message()).collect();
    assert_eq!(messages, outcome.reasons());
    let json: serde_json::Value = serde_json::from_str(&outcome.to_json()).unwrap();
    for (index, reason) in details.iter().enumerate() {
        assert_eq!(json["reasons"][index]["kind"], reason.kind().name());
    }
    details.iter().map(|reason| reason.kind()).collect()
}

#[test]
fn what_is_built_reads_back_also_from_its_yaml() {
    let alarm = FlowBuilder::new("alarm")
        .route(["c", "b"])
        .rate(0.1)
        .deadline(7);
    let built = Network::builder()
        .name("Yard")
        .interference(Interference::Hops(2))
        .slot("2 ms")
        .packet("1500 B")
        .capacity(1)
        .capacity("54 Mbit/s")
        .max_frame(64)
        .channels(3)
        .whole_packets(true)
        .node(NodeBuilder::new("b").position(-1.5, 2.0))
        .link(LinkBuilder::new("a", "b").directed(true))
        .link(LinkBuilder::new("b", "c").capacity(number("40/3")))
        .link(LinkBuilder::new("a", "c").directed(true).enabled(false))
        .flow(video(1, 1).rate("2 Mbit/s").deadline("41 ms"))
        .flow(alarm.priority(-2).slices([4]))
        .flow(FlowBuilder::new("off").enabled(false))
        .build()
        .unwrap();

    for network in [built.to_yaml().parse().unwrap(), built] {
        assert_eq!(network.name(), Some("Yard"));
        assert_eq!(network.interference(), Interference::Hops(2));
        assert_eq!(network.frame_lengths(), 1..=64);
        assert_eq!(network.channels(), Some(3));
        assert!(network.whole_packets());
        assert_eq!(network.slot_seconds(), Some(number("1/500")));
        assert_eq!(network.packet_bits(), Some(Number::from(12_000)));
        assert_eq!(network.nodes()[0].position(), Some([-1.5, 2.0]));

        let links = network.links();
        let ends: Vec<_> = links.iter().map(|link| link.ends()).collect();
        assert_eq!(ends, [["a", "b"], ["b", "c"], ["c", "b"], ["a", "c"]]);
        // 54 Mbit/s for 2 ms is 108,000 bits, in packets of 12,000.
        assert_eq!(links[0].capacity(), Number::from(9));
        assert_eq!(links[2].capacity(), number("40/3"));
        assert!(links[0].is_enabled() && !links[3].is_enabled());

        let [video, alarm] = &network.flows()[..] else {
            panic!("two flows are enabled");
        };
        assert_eq!(video.route(), ["a", "b", "c"]);
        assert_eq!((video.rate(), video.deadline()), (number("1/3"), 20));
        assert!(alarm.route_is_given() && !video.route_is_given());
        assert_eq!((alarm.rate(), alarm.priority()), (number("1/10"), -2));
        assert_eq!(alarm.slices(), Some(vec![Number::from(4)]));
        assert!(network.flow("off").is_none());
    }
}

#[test]
fn periods_and_bursts_read_back() {
    let scan = FlowBuilder::new("scan").ends("a", "c").deadline(30);
    let built = line()
        .slot("2 ms")
        .packet("100 B")
        .flow(scan.period("5 ms").packets("300 B").burst(2))
        .flow(video(1, 30).burst("50 B"))
        .build()
        .unwrap();
    for network in [built.to_yaml().parse().unwrap(), built] {
        let scan = network.flow("scan").unwrap();
        assert_eq!(scan.period(), Some(number("5/2")));
        assert_eq!(scan.packets(), Some(number("3")));
        assert_eq!((scan.rate(), scan.burst()), (number("6/5"), number("2")));
        let video = network.flow("video").unwrap();
        assert_eq!((video.period(), video.packets()), (None, None));
        assert_eq!(video.burst(), number("1/2"));
    }
    assert!(line().flow(video(1, 30).period(4)).build().is_err());
}

#[test]
fn a_plan_has_buffers_and_a_fluids_delay_as_packets() {
    let network: Network = "
packet: 100 B
capacity: 10
links: [[a, b], [b, c]]
flows:
  - {name: scan, from: a, to: c, period: 10, packets: 3, deadline: 9, slices: [1, 3]}
  - {name: level, from: a, to: c, rate: 1/20, deadline: 9, slices: 1/5}
schedule: [[a -> b], [b -> c]]"
        .parse()
        .unwrap();
    let outcome = network.check().unwrap();
    let [scan, level] = &outcome.plan().unwrap().flows()[..] else {
        panic!("there are two flows");
    };
    // A batch comes in slot 1, leaves `a` in slots 2, 4 and 6, and is delivered in slot 7.
    assert_eq!((scan.worst_delay, scan.packet_delay), (7, None));
    assert_eq!(scan.buffers, [number("3"), number("1")]);
    assert!(!scan.worst_delay_is_bound && !scan.buffers_are_bounds);
    // A whole packet leaves in fifths, the last in slot 10.
    assert_eq!((level.worst_delay, level.packet_delay), (3, Some(11)));
    assert!(!level.packet_delay_is_bound);
}

#[test]
fn names_stay_text() {
    let long = "n".repeat(2000);
    let names = [
        "010",
        "1e3",
        "no",
        "null",
        "<<",
        "a -> b",
        "x: [1], #",
        "\"'*&",
        "é",
        &long,
    ];
    for name in names {
        let network = Network::builder()
            .capacity(1)
            .node(NodeBuilder::new(name))
            .link(LinkBuilder::new(name, "gw"))
            .flow(FlowBuilder::new(name).ends(name, "gw").rate(1).deadline(1))
            .schedule_slot([[name, "gw"]])
            .build()
            .unwrap();
        assert_eq!(network.nodes()[0].name(), name);
        assert_eq!(network.flow(name).unwrap().route(), [name, "gw"]);
        assert_eq!(network.check().unwrap().verdict(), Verdict::Guaranteed);
    }
}

#[test]
fn the_builder_refuses_what_a_file_may_not_hold() {
    let faulty = [
        (line().flow(video(0, 5)), "rate"),
        (line().flow(video(1, 5).rate(f64::NAN)), "rate"),
        (line().flow(video(1, 5).rate("1, priority: 3")), "rate"),
        (line().flow(video(1, 5).deadline("40 ms")), "slot"),
        (line().flow(video(1, 5).ends("a", "nowhere")), "nowhere"),
        (line().flow(video(1, 5)).flow(video(1, 5)), "video"),
        (line().link(LinkBuilder::new("b", "a")), "from: b"),
        (line().frame(0), "frame"),
    ];
    for (builder, named) in faulty {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(named), "{error}");
    }
    assert!("1/0".parse::<Number>().is_err());
}

#[test]
fn a_proof_names_its_node_and_each_way_out_holds() {
    // b is busy for 3/10 of the slots twice over, and for 5/10 once.
    let backup = FlowBuilder::new("backup")
        .ends("c", "b")
        .rate(5)
        .deadline(50);
    let network = line()
        .flow(video(3, 50).priority(1))
        .flow(backup)
        .build()
        .unwrap();
    let outcome = network.plan(&quick());
    assert_eq!(
        kinds(&outcome)[0],
        ReasonKind::Proof(ProofKind::NodeOverloaded)
    );
    let proof = &outcome.reason_details()[0];
    assert_eq!(proof.nodes(), ["b"]);
    assert!(proof.assumptions().unwrap().fixed_routes);
    assert!(network.export_program().is_err());

    let ways = outcome.way_out_details();
    assert_eq!(ways.len(), 3);
    for (way, words) in ways.iter().zip(outcome.ways_out()) {
        assert_eq!(way.message(), words);
        match way.relief() {
            Relief::ScaleRates { scale, .. } => {
                assert!(*scale <= number("10/11"));
                let rate = way.network().flows()[0].rate();
                assert!((rate.to_f64() - 3.0 * scale.to_f64()).abs() < 1e-9);
            }
            Relief::LowerRates { rates, .. } => {
                let lowered = way.network().flow("backup").unwrap().rate();
                // The video takes 60% of the slots of `b`.
                assert!(lowered <= number("4"));
                assert_eq!(rates, &[("backup".to_owned(), lowered)]);
            }
            Relief::DropFlows { flows, .. } => {
                assert_eq!(flows, &["backup"]);
                assert!(way.network().flow("backup").is_none());
            }
            other => panic!("{other:?} does not lower the load"),
        }
        let again = way.network().plan(&quick().start_from(way.plan()));
        assert_eq!(again.plan().unwrap().schedule(), way.plan().schedule());
    }
}

#[test]
fn a_way_out_raises_a_deadline() {
    let outcome = line().flow(video(1, 1)).build().unwrap().plan(&quick());
    let ways = outcome.way_out_details();
    let is_raise = |way: &&ptss::WayOut| matches!(way.relief(), Relief::RaiseDeadlines { .. });
    let way = ways.iter().find(is_raise).unwrap();
    // The two links take turns, so a packet waits one slot and then crosses both.
    assert_eq!(way.network().flows()[0].deadline(), 3);
    if let Relief::RaiseDeadlines { deadlines, .. } = way.relief() {
        assert_eq!(deadlines, &[("video".to_owned(), 3)]);
    }
}

#[test]
fn breaches_and_shortfalls_are_not_proofs() {
    let clash = line()
        .flow(video(1, 9))
        .schedule_slot([["a", "b"], ["b", "c"]]);
    let outcome = clash.schedule_slot([]).build().unwrap().check().unwrap();
    assert_eq!(
        kinds(&outcome),
        [ReasonKind::Breach(BreachKind::Interference)]
    );
    let breach = &outcome.reason_details()[0];
    assert_eq!(breach.links(), [["a", "b"], ["b", "c"]]);
    assert_eq!(breach.assumptions(), None);

    // a -> b needs 7/10 of the slots, and round-robin gives it half.
    let heavy = FlowBuilder::new("heavy")
        .ends("a", "b")
        .rate(6)
        .deadline(50);
    let network = line().flow(video(1, 50)).flow(heavy).build().unwrap();
    let outcome = network.plan(&quick().method(Method::RoundRobin));
    assert_eq!(
        kinds(&outcome)[0],
        ReasonKind::Shortfall(ShortfallKind::CycleFails)
    );
}

#[test]
fn headroom_brackets_the_true_scales() {
    // Taking turns carries a rate of 5 within 3 slots, and nothing does better in either.
    let network = line().flow(video(1, 6)).build().unwrap();
    let of_video = network.flow_headroom("video", &quick()).unwrap();
    for room in [network.headroom(&quick()), of_video] {
        assert!(room.rates().found().unwrap() > Number::from(4));
        assert!(room.rates().found().unwrap() <= Number::from(5));
        assert!(room.rates().limit().unwrap() >= Number::from(5));
        assert!(room.deadlines().found().unwrap() < Number::from(1));
        assert_eq!(room.deadlines().limit(), Some(number("1/2")));
        assert!(!room.was_cut_short());
    }
    assert!(network.flow_headroom("audio", &quick()).is_none());
}

#[test]
fn an_import_is_planned_and_exported() {
    let flows = "name,from,to,rate (Mbit/s),deadline (ms)\nvideo,gate,quay,1.5,40\n";
    let options = ImportOptions::default().slot("2 ms").flow_table(flows);
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/imports/yard.links.csv");
    let import = Network::import(path, &options).unwrap();
    assert!(import.notes()[0].contains("a CSV edge list"));
    let video = import.network().flow("video").unwrap();
    assert_eq!(video.route(), ["gate", "mast", "café", "quay"]);
    assert_eq!((video.rate(), video.deadline()), (number("1/4"), 20));

    let plan = import.network().plan(&quick()).plan().unwrap();
    let table = plan.export(ExportFormat::Csv).unwrap();
    assert_eq!(table.files()[0].name(), "schedule.csv");
    assert!(table.files()[0].text().contains("café"));
    assert!(table.notes()[0].contains("channel"));

    let yaml = plan.export(ExportFormat::Yaml).unwrap();
    let filled: Network = yaml.files()[0].text().parse().unwrap();
    assert_eq!(
        filled.check().unwrap().plan().unwrap().flows(),
        plan.flows()
    );
}

#[test]
fn a_program_needs_no_plan() {
    let network = line().max_frame(4).flow(video(1, 6)).build().unwrap();
    let program = network.export_program().unwrap();
    assert!(program.files()[0].text().contains("Minimize"));
}

#[test]
fn an_import_checks_its_options() {
    let source = "graph { a -- b }";
    let options = ImportOptions::default;
    let import = Network::import_bytes(source, &options().capacity(7)).unwrap();
    assert_eq!(import.network().links()[0].capacity(), Number::from(7));
    let faulty = [
        options().min_quality(f64::NAN),
        options().slot("2 kg"),
        options().packet(0),
        options().format(ImportFormat::Netjson),
    ];
    for options in faulty {
        assert!(Network::import_bytes(source, &options).is_err());
    }
}

#[test]
fn cells_are_built_read_and_checked() {
    let trips = [vec![vec![8, 9, 11], vec![12]]];
    let level = FlowBuilder::new("level")
        .ends("mote", "gw")
        .period(10)
        .deadline(5);
    let network = Network::builder()
        .service(Service::Cells)
        .routing(Routing::Planned)
        .frame(10)
        .reserved_slots([5, 0])
        .reliability(0.9)
        .max_tries(3)
        .node(NodeBuilder::new("mote").id(7))
        .link(LinkBuilder::new("mote", "relay").pdr(0.8))
        .link(LinkBuilder::new("relay", "gw"))
        .flow(level.reliability("99%").offset("auto").trips(&trips))
        .build()
        .unwrap();
    assert_eq!(
        (network.service(), network.routing()),
        (Service::Cells, Routing::Planned)
    );
    assert_eq!(network.reserved_slots(), [0, 5]);
    assert_eq!(network.reliability(), Some(number("0.9")));
    assert_eq!(network.max_tries(), Some(3));
    assert_eq!(network.nodes()[0].id(), Some(7));
    assert_eq!(network.links()[0].pdr(), number("4/5"));
    let flow = network.flow("level").unwrap();
    assert_eq!(flow.reliability(), Some(number("0.99")));
    assert_eq!(
        (flow.offset(), flow.trips()),
        (Offset::Auto, Some(&trips[..]))
    );

    let outcome = network.check().unwrap();
    let planned = &outcome.plan().unwrap().flows()[0];
    assert_eq!(planned.trips, trips);
    assert_eq!(planned.tries, [3, 1]);
    assert_eq!((planned.offset, planned.worst_delay), (Some(8), 5));
    // All three tries fail for one packet in 125.
    assert_eq!(planned.reliability, Some(number("124/125")));

    assert_eq!(line().build().unwrap().reliability(), None);
}

#[test]
fn planned_routes_are_a_way_out_and_show_in_the_plan_its_bounds_and_its_changes() {
    let text = "capacity: 100
links: [{from: a, to: z, capacity: 10}, [a, m], [m, z]]
flows: [{name: video, from: a, to: z, rate: 30, deadline: 20}]";
    let network: Network = text.parse().unwrap();
    let way = &network.plan(&Options::default()).way_out_details()[0];
    assert_eq!(way.relief(), &Relief::PlanRoutes);
    assert_eq!(way.plan().flows_off_shortest(), ["video"]);
    assert_eq!(way.network().bounds().flows()[0].route, ["a", "m", "z"]);

    let other_relay = text.replace("[a, m], [m, z]", "[a, n], [n, z]");
    let moved: Network = format!("routing: planned\n{other_relay}").parse().unwrap();
    let outcome = moved.plan(&Options::default().start_from(way.plan()));
    assert_eq!(outcome.changes().unwrap().routes, 1);
}

#[test]
fn an_error_has_a_kind_and_a_position() {
    let about = |error: ptss::Error| {
        let position = error.position().map(|at| (at.line, at.column));
        (error.kind(), position)
    };
    let text = "links: [[a, b]]\ncapacity: many\n";
    let error = text.parse::<Network>().unwrap_err();
    assert_eq!(
        about(error),
        (ErrorKind::InvalidNetwork, Some((2, Some(11))))
    );
    let error = line().flow(video(0, 10)).build().unwrap_err();
    assert_eq!(about(error), (ErrorKind::InvalidNetwork, None));
    let error = Network::load("no such file").unwrap_err();
    assert_eq!(about(error), (ErrorKind::Unreadable, None));

    let network = line().flow(video(1, 10)).build().unwrap();
    let error = network
        .check_saved("{\"schedule\":\n\n[[[\"a\"]]]}")
        .unwrap_err();
    assert_eq!(about(error), (ErrorKind::InvalidPlan, Some((3, None))));
    let error = network.failure("z").unwrap_err();
    assert_eq!(about(error), (ErrorKind::InvalidArgument, None));
    let plan = network.plan(&quick()).plan().unwrap();
    let error = plan.export(ExportFormat::TschSim).unwrap_err();
    assert_eq!(about(error), (ErrorKind::Unsupported, None));
    let options = ImportOptions::default().format(ImportFormat::Dot);
    let error = Network::import_bytes("graph {\na -- ;\n}", &options).unwrap_err();
    assert_eq!(about(error), (ErrorKind::InvalidImport, Some((2, None))));
}
