//! THIS FILE IS NEVER EDITED. It is a program written against release 0.2.0, and uses every type,
//! method, field, variant and trait that its library added to that of 0.1.0. If it stops compiling
//! or passing, a user's program has too: mend the library.
//!
//! Its figures follow from the model, so a better planner leaves them as they are.
#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

use ptss::{
    Assumptions, Bounds, BreachKind, Changes, Error, Export, ExportFile, ExportFormat, Failure,
    Failures, Flow, FlowBounds, FlowBuilder, FlowPlan, FlowSimulation, Goal, Headroom, Impact,
    Import, ImportFormat, ImportOptions, Interference, Link, LinkBuilder, Method, Network,
    NetworkBuilder, Node, NodeBuilder, Number, Offset, Options, Outage, Outcome, Plan, ProofKind,
    Quantity, Queueing, Reach, Reason, ReasonKind, Relief, Routing, Service, ShortfallKind,
    Simulation, SimulationOptions, Verdict, WayOut,
};

// The compiler is what checks these: each builds only while the type has the traits or the
// variants, or the method has the signature. Generic methods are called in the tests below.
fn is_plain_value<T>()
where
    T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
{
}
fn is_comparable<T: PartialEq + Eq>() {}
fn is_copy<T: Copy>() {}
fn has_default<T: Default>() {}
fn is_flag_value<T: clap::ValueEnum>() {}
fn is_shown_and_hashed<T: Display + Hash>() {}
fn parses<T: FromStr<Err = &'static str>>() {}
fn is_quantity<T: Into<Quantity>>() {}

const _: &[fn()] = &[
    is_plain_value::<Assumptions>,
    is_plain_value::<BreachKind>,
    is_plain_value::<Changes>,
    is_plain_value::<Export>,
    is_plain_value::<ExportFile>,
    is_plain_value::<ExportFormat>,
    is_plain_value::<Failure>,
    is_plain_value::<Failures>,
    is_plain_value::<Flow<'static>>,
    is_plain_value::<FlowBuilder>,
    is_plain_value::<FlowSimulation>,
    is_plain_value::<Headroom>,
    is_plain_value::<Impact<'static>>,
    is_plain_value::<Import>,
    is_plain_value::<ImportFormat>,
    is_plain_value::<ImportOptions>,
    is_plain_value::<Interference>,
    is_plain_value::<Link<'static>>,
    is_plain_value::<LinkBuilder>,
    is_plain_value::<NetworkBuilder>,
    is_plain_value::<Node<'static>>,
    is_plain_value::<NodeBuilder>,
    is_plain_value::<Offset>,
    is_plain_value::<Outage>,
    is_plain_value::<ProofKind>,
    is_plain_value::<Quantity>,
    is_plain_value::<Queueing>,
    is_plain_value::<Reach>,
    is_plain_value::<Reason>,
    is_plain_value::<ReasonKind>,
    is_plain_value::<Relief>,
    is_plain_value::<Routing>,
    is_plain_value::<Service>,
    is_plain_value::<ShortfallKind>,
    is_plain_value::<Simulation>,
    is_plain_value::<SimulationOptions>,
    is_plain_value::<WayOut>,
    is_comparable::<Assumptions>,
    is_comparable::<BreachKind>,
    is_comparable::<Changes>,
    is_comparable::<ExportFormat>,
    is_comparable::<ImportFormat>,
    is_comparable::<Interference>,
    is_comparable::<Offset>,
    is_comparable::<ProofKind>,
    is_comparable::<Queueing>,
    is_comparable::<ReasonKind>,
    is_comparable::<Routing>,
    is_comparable::<Service>,
    is_comparable::<ShortfallKind>,
    is_comparable::<Failure>,
    is_comparable::<FlowSimulation>,
    is_comparable::<Relief>,
    is_copy::<Assumptions>,
    is_copy::<BreachKind>,
    is_copy::<Changes>,
    is_copy::<ExportFormat>,
    is_copy::<ImportFormat>,
    is_copy::<Interference>,
    is_copy::<Offset>,
    is_copy::<ProofKind>,
    is_copy::<Queueing>,
    is_copy::<ReasonKind>,
    is_copy::<Routing>,
    is_copy::<Service>,
    is_copy::<ShortfallKind>,
    is_copy::<Impact<'static>>,
    has_default::<ImportOptions>,
    has_default::<Interference>,
    has_default::<NetworkBuilder>,
    has_default::<Offset>,
    has_default::<Queueing>,
    has_default::<Routing>,
    has_default::<Service>,
    has_default::<SimulationOptions>,
    is_flag_value::<ExportFormat>,
    is_flag_value::<ImportFormat>,
    is_flag_value::<Queueing>,
    is_flag_value::<Service>,
    is_shown_and_hashed::<Failure>,
    parses::<Routing>,
    parses::<Service>,
    is_quantity::<i32>,
    is_quantity::<i64>,
    is_quantity::<u32>,
    is_quantity::<u64>,
    is_quantity::<usize>,
    is_quantity::<f64>,
    is_quantity::<&'static str>,
    is_quantity::<String>,
    is_quantity::<Number>,
    is_quantity::<&'static Number>,
];

const _: &[ExportFormat] = &[
    ExportFormat::Csv,
    ExportFormat::Emane,
    ExportFormat::Dot,
    ExportFormat::Svg,
    ExportFormat::Yaml,
    ExportFormat::Lp,
    ExportFormat::TschSim,
    ExportFormat::Contiki,
];
const _: &[ImportFormat] = &[
    ImportFormat::Netjson,
    ImportFormat::Meshviewer,
    ImportFormat::Batadv,
    ImportFormat::NodeLink,
    ImportFormat::Graphml,
    ImportFormat::Dot,
    ImportFormat::Csv,
    ImportFormat::K7,
    ImportFormat::Tsnkit,
    ImportFormat::Matrix,
    ImportFormat::Tossim,
    ImportFormat::Eel,
    ImportFormat::Cooja,
    ImportFormat::Olsr,
    ImportFormat::Gml,
];

const _: &[Interference] = &[
    Interference::None,
    Interference::Primary,
    Interference::Hops(2),
    Interference::Total,
];
const _: &[Offset] = &[Offset::AnyMoment, Offset::Auto, Offset::At(1)];
const _: &[Queueing] = &[Queueing::Sliced, Queueing::Shared];
const _: &[Goal] = &[Goal::Airtime];

const _: fn(ExportFormat) -> bool = ExportFormat::is_folder;
const _: fn(Routing) -> &'static str = Routing::name;
const _: fn(Service) -> &'static str = Service::name;
const _: fn(&Bounds) -> bool = Bounds::apply;
const _: fn(&Bounds) -> Option<Number> = Bounds::rate_scale_limit;
const _: fn(&Bounds) -> Option<Number> = Bounds::rate_scale_reached;
const _: fn(&Bounds) -> Vec<FlowBounds> = Bounds::flows;
const _: fn(&Bounds) -> String = Bounds::to_json;
const _: fn(&Bounds, &str) -> Option<String> = Bounds::flow_to_json;
const _: fn() -> NetworkBuilder = Network::builder;
const _: fn(NetworkBuilder, Service) -> NetworkBuilder = NetworkBuilder::service;
const _: fn(NetworkBuilder, Routing) -> NetworkBuilder = NetworkBuilder::routing;
const _: fn(NetworkBuilder, u32) -> NetworkBuilder = NetworkBuilder::max_tries;
const _: fn(NetworkBuilder, Interference) -> NetworkBuilder = NetworkBuilder::interference;
const _: fn(NetworkBuilder, usize) -> NetworkBuilder = NetworkBuilder::max_frame;
const _: fn(NetworkBuilder, usize) -> NetworkBuilder = NetworkBuilder::frame;
const _: fn(NetworkBuilder, usize) -> NetworkBuilder = NetworkBuilder::channels;
const _: fn(NetworkBuilder, bool) -> NetworkBuilder = NetworkBuilder::whole_packets;
const _: fn(NetworkBuilder, NodeBuilder) -> NetworkBuilder = NetworkBuilder::node;
const _: fn(NetworkBuilder, LinkBuilder) -> NetworkBuilder = NetworkBuilder::link;
const _: fn(NetworkBuilder, FlowBuilder) -> NetworkBuilder = NetworkBuilder::flow;
const _: fn(&NetworkBuilder) -> Result<Network, Error> = NetworkBuilder::build;
const _: fn(NodeBuilder, u32) -> NodeBuilder = NodeBuilder::id;
const _: fn(NodeBuilder, f64, f64) -> NodeBuilder = NodeBuilder::position;
const _: fn(LinkBuilder, bool) -> LinkBuilder = LinkBuilder::wired;
const _: fn(LinkBuilder, bool) -> LinkBuilder = LinkBuilder::directed;
const _: fn(LinkBuilder, bool) -> LinkBuilder = LinkBuilder::enabled;
const _: fn(FlowBuilder, i64) -> FlowBuilder = FlowBuilder::priority;
const _: fn(FlowBuilder, &[Vec<Vec<u64>>]) -> FlowBuilder = FlowBuilder::trips;
const _: fn(FlowBuilder, bool) -> FlowBuilder = FlowBuilder::enabled;
const _: fn(&Export) -> &[ExportFile] = Export::files;
const _: fn(&Export) -> &[String] = Export::notes;
const _: fn(&ExportFile) -> &str = ExportFile::name;
const _: fn(&ExportFile) -> &str = ExportFile::text;
const _: fn(&Plan, ExportFormat) -> Result<Export, Error> = Plan::export;
const _: fn(&Network) -> Result<Export, Error> = Network::export_program;
const _: fn(&Network, &str) -> Result<Failure, Error> = Network::failure;
const _: fn(&Network, &[Failure]) -> Result<Outage, Error> = Network::outage;
const _: fn(&Network, &Options) -> Failures = Network::failures;
const _: fn(&Outage) -> &[String] = Outage::cut_off;
const _: fn(&Outage) -> &[String] = Outage::rerouted;
const _: fn(&Outage) -> Network = Outage::rest;
const _: fn(&Outage, &Options) -> Outcome = Outage::plan;
const _: fn(&Outage, &Options) -> Outcome = Outage::standby;
const _: fn(&Failures) -> Outcome = Failures::intact;
const _: fn(&Failures) -> Vec<Impact<'_>> = Failures::impacts;
const _: fn(&Failures) -> bool = Failures::was_cut_short;
const _: fn(&Failures) -> String = Failures::to_json;
const _: fn(&'static Impact<'static>) -> &'static Failure = Impact::failure;
const _: fn(&'static Impact<'static>) -> Option<&'static [String]> = Impact::cut_off;
const _: fn(&'static Impact<'static>) -> Option<Verdict> = Impact::verdict;
const _: fn(&'static Impact<'static>) -> &'static [String] = Impact::rerouted;
const _: fn(&'static Impact<'static>) -> Option<&'static [String]> = Impact::dropped;
const _: fn(&'static Impact<'static>) -> Option<usize> = Impact::slots_changed;
const _: fn(&Headroom) -> Reach = Headroom::rates;
const _: fn(&Headroom) -> Reach = Headroom::deadlines;
const _: fn(&Headroom) -> Option<Number> = Headroom::highest_reliability;
const _: fn(&Headroom) -> Option<Number> = Headroom::reliability_limit;
const _: fn(&Headroom) -> bool = Headroom::was_cut_short;
const _: fn(&Reach) -> Option<Number> = Reach::found;
const _: fn(&Reach) -> Option<Number> = Reach::limit;
const _: fn(ImportOptions, ImportFormat) -> ImportOptions = ImportOptions::format;
const _: fn(ImportOptions, Service) -> ImportOptions = ImportOptions::service;
const _: fn(ImportOptions, f64) -> ImportOptions = ImportOptions::min_quality;
const _: fn(ImportOptions, f64) -> ImportOptions = ImportOptions::min_signal;
const _: fn(ImportOptions, bool) -> ImportOptions = ImportOptions::all_links;
const _: fn(ImportOptions, bool) -> ImportOptions = ImportOptions::two_way;
const _: fn(ImportOptions, bool) -> ImportOptions = ImportOptions::largest_island;
const _: fn(&Import) -> &Network = Import::network;
const _: fn(&Import) -> &[String] = Import::notes;
const _: fn(&Network) -> Option<&str> = Network::name;
const _: fn(&Network) -> Service = Network::service;
const _: fn(&Network) -> Routing = Network::routing;
const _: fn(&Network) -> Option<Number> = Network::reliability;
const _: fn(&Network) -> Option<u32> = Network::max_tries;
const _: fn(&Network) -> &[usize] = Network::reserved_slots;
const _: fn(&Network) -> Interference = Network::interference;
const _: fn(&Network) -> RangeInclusive<usize> = Network::frame_lengths;
const _: fn(&Network) -> Option<usize> = Network::channels;
const _: fn(&Network) -> bool = Network::whole_packets;
const _: fn(&Network) -> Option<Number> = Network::slot_seconds;
const _: fn(&Network) -> Option<Number> = Network::guard_seconds;
const _: fn(&Network) -> Option<Number> = Network::packet_bits;
const _: fn(&Network) -> Vec<Node<'_>> = Network::nodes;
const _: fn(&Network) -> Vec<Link<'_>> = Network::links;
const _: fn(&Network) -> Vec<Flow<'_>> = Network::flows;
const _: for<'a> fn(&'a Network, &str) -> Option<Flow<'a>> = Network::flow;
const _: fn(&Network) -> String = Network::to_yaml;
const _: fn(&Number) -> f64 = Number::to_f64;
const _: fn(Options, Method) -> Options = Options::method;
const _: fn(Options, Goal) -> Options = Options::goal;
const _: fn(Options, bool) -> Options = Options::fill;
const _: fn(Options, bool) -> Options = Options::first;
const _: fn(Options, &Plan) -> Options = Options::start_from;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, f64) -> Options = Options::effort;
const _: fn(Options, Duration) -> Options = Options::time_limit;
const _: fn(&Outcome) -> Verdict = Outcome::verdict;
const _: fn(&Outcome) -> Option<Plan> = Outcome::plan;
const _: fn(&Outcome) -> Option<Changes> = Outcome::changes;
const _: fn(&Outcome) -> Vec<&str> = Outcome::reasons;
const _: fn(&Outcome) -> Vec<Reason> = Outcome::reason_details;
const _: fn(&Outcome) -> Vec<String> = Outcome::ways_out;
const _: fn(&Outcome) -> Vec<WayOut> = Outcome::way_out_details;
const _: fn(&Outcome) -> bool = Outcome::was_cut_short;
const _: fn(&Outcome) -> String = Outcome::to_json;
const _: fn(&'static Node<'static>) -> &'static str = Node::name;
const _: fn(&'static Node<'static>) -> Option<u32> = Node::id;
const _: fn(&'static Node<'static>) -> Option<[f64; 2]> = Node::position;
const _: fn(&'static Link<'static>) -> [&'static str; 2] = Link::ends;
const _: fn(&'static Link<'static>) -> Number = Link::capacity;
const _: fn(&'static Link<'static>) -> Number = Link::pdr;
const _: fn(&'static Link<'static>) -> bool = Link::is_wired;
const _: fn(&'static Link<'static>) -> bool = Link::is_enabled;
const _: fn(&'static Flow<'static>) -> &'static str = Flow::name;
const _: fn(&'static Flow<'static>) -> &[&'static str] = Flow::route;
const _: fn(&'static Flow<'static>) -> bool = Flow::route_is_given;
const _: fn(&'static Flow<'static>) -> Number = Flow::rate;
const _: fn(&'static Flow<'static>) -> Option<Number> = Flow::period;
const _: fn(&'static Flow<'static>) -> Option<Number> = Flow::packets;
const _: fn(&'static Flow<'static>) -> Number = Flow::burst;
const _: fn(&'static Flow<'static>) -> u64 = Flow::deadline;
const _: fn(&'static Flow<'static>) -> i64 = Flow::priority;
const _: fn(&'static Flow<'static>) -> Option<Number> = Flow::reliability;
const _: fn(&'static Flow<'static>) -> Offset = Flow::offset;
const _: fn(&'static Flow<'static>) -> Option<&'static [Vec<Vec<u64>>]> = Flow::trips;
const _: fn(&'static Flow<'static>) -> Option<Vec<Number>> = Flow::slices;
const _: fn(&Plan) -> Vec<Vec<[&str; 2]>> = Plan::schedule;
const _: fn(&Plan) -> &[Vec<u32>] = Plan::channels;
const _: fn(&Plan) -> Vec<Vec<Option<u32>>> = Plan::radio_channels;
const _: fn(&Plan) -> Vec<FlowPlan> = Plan::flows;
const _: fn(&Plan) -> Vec<&str> = Plan::flows_off_shortest;
const _: fn(&Plan) -> Number = Plan::total_slice_width;
const _: fn(&Plan) -> Bounds = Plan::bounds;
const _: fn(&Network, &Options) -> Outcome = Network::plan;
const _: fn(&Network) -> Option<Outcome> = Network::check;
const _: fn(&Network, &str) -> Result<Outcome, Error> = Network::check_saved;
const _: fn(&Network) -> Bounds = Network::bounds;
const _: fn(&Network, &Options) -> Headroom = Network::headroom;
const _: fn(&Network, &str, &Options) -> Option<Headroom> = Network::flow_headroom;
const _: fn(ReasonKind) -> &'static str = ReasonKind::name;
const _: fn(&Reason) -> ReasonKind = Reason::kind;
const _: fn(&Reason) -> Option<Assumptions> = Reason::assumptions;
const _: fn(&Reason) -> &str = Reason::message;
const _: fn(&Reason) -> &[String] = Reason::nodes;
const _: fn(&Reason) -> &[[String; 2]] = Reason::links;
const _: fn(&Reason) -> &[String] = Reason::flows;
const _: fn(SimulationOptions, Queueing) -> SimulationOptions = SimulationOptions::queues;
const _: fn(SimulationOptions, u64) -> SimulationOptions = SimulationOptions::seed;
const _: fn(SimulationOptions, u64) -> SimulationOptions = SimulationOptions::slots;
const _: fn(SimulationOptions, Duration) -> SimulationOptions = SimulationOptions::time_limit;
const _: fn(&Plan, &SimulationOptions) -> Result<Simulation, Error> = Plan::simulate;
const _: fn(&Simulation) -> Vec<FlowSimulation> = Simulation::flows;
const _: fn(&Simulation) -> Vec<String> = Simulation::notes;
const _: fn(&Simulation) -> bool = Simulation::was_cut_short;
const _: fn(&Simulation) -> String = Simulation::to_json;
const _: fn(&WayOut) -> &Relief = WayOut::relief;
const _: fn(&WayOut) -> &str = WayOut::message;
const _: fn(&WayOut) -> &Network = WayOut::network;
const _: fn(&WayOut) -> &Plan = WayOut::plan;

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn quick() -> Options {
    Options::default().first(true).effort(0.1)
}

/// One link of 10 packets a slot, with a flow of this rate.
fn one_link(rate: u64) -> NetworkBuilder {
    let flow = FlowBuilder::new("f").ends("a", "b").rate(rate).deadline(1);
    Network::builder()
        .capacity(10)
        .link(LinkBuilder::new("a", "b"))
        .flow(flow)
}

#[test]
fn the_kinds_of_reason_keep_their_names() {
    for (kind, name) in [
        (ProofKind::DeadlineTooShort, "deadline-too-short"),
        (ProofKind::BurstTooLarge, "burst-too-large"),
        (ProofKind::LinkOverloaded, "link-overloaded"),
        (ProofKind::NodeOverloaded, "node-overloaded"),
        (ProofKind::CliqueOverloaded, "clique-overloaded"),
        (ProofKind::OddSetOverloaded, "odd-set-overloaded"),
        (ProofKind::ChannelsOverloaded, "channels-overloaded"),
        (ProofKind::CutOverloaded, "cut-overloaded"),
        (ProofKind::TooLossy, "too-lossy"),
        (ProofKind::FrameTooShort, "frame-too-short"),
        (ProofKind::NoOrder, "no-order"),
        (ProofKind::CutOff, "cut-off"),
    ] {
        assert_eq!([kind.name(), ReasonKind::Proof(kind).name()], [name; 2]);
    }
    for (kind, name) in [
        (ShortfallKind::CutShort, "cut-short"),
        (ShortfallKind::Budget, "budget"),
        (ShortfallKind::PtssPeriods, "ptss-periods"),
        (ShortfallKind::PtssMatchings, "ptss-matchings"),
        (ShortfallKind::PtssStepDown, "ptss-step-down"),
        (ShortfallKind::PtssFrame, "ptss-frame"),
        (ShortfallKind::CycleFails, "cycle-fails"),
        (ShortfallKind::RoundRobinFrame, "round-robin-frame"),
        (ShortfallKind::ExactNone, "exact-none"),
        (ShortfallKind::ExactUnfinished, "exact-unfinished"),
        (ShortfallKind::ExactTooLarge, "exact-too-large"),
        (ShortfallKind::OnlyForSlices, "only-for-slices"),
        (ShortfallKind::NoTrip, "no-trip"),
        (ShortfallKind::NoFrame, "no-frame"),
        (ShortfallKind::NoRoutes, "no-routes"),
    ] {
        assert_eq!([kind.name(), ReasonKind::Shortfall(kind).name()], [name; 2]);
    }
    for (kind, name) in [
        (BreachKind::Frame, "frame"),
        (BreachKind::MissingLink, "missing-link"),
        (BreachKind::MissingFlow, "missing-flow"),
        (BreachKind::Interference, "interference"),
        (BreachKind::Channels, "channels"),
        (BreachKind::Capacity, "capacity"),
        (BreachKind::WholePackets, "whole-packets"),
        (BreachKind::MissingSlices, "missing-slices"),
        (BreachKind::SlicesNotExact, "slices-not-exact"),
        (BreachKind::ReservedSlot, "reserved-slot"),
        (BreachKind::Trips, "trips"),
        (BreachKind::Tries, "tries"),
        (BreachKind::PacketsMeet, "packets-meet"),
        (BreachKind::StrayCells, "stray-cells"),
        (BreachKind::Unreliable, "unreliable"),
        (BreachKind::Unstable, "unstable"),
        (BreachKind::Late, "late"),
    ] {
        assert_eq!([kind.name(), ReasonKind::Breach(kind).name()], [name; 2]);
    }
}

#[test]
fn a_network_of_slices_is_built_and_checked() {
    let video = FlowBuilder::new("video")
        .route(["a", "b"])
        .period("4 ms")
        .packets(2)
        .burst(1);
    let network = Network::builder()
        .name("yard")
        .slot("1 ms")
        .guard("0.25 ms")
        .packet("100 B")
        .node(NodeBuilder::new("a").id(7).position(1.0, 2.0))
        .link(LinkBuilder::new("a", "b").capacity(5))
        .flow(video.deadline(6).slices([1]))
        .schedule_slot([["a", "b"]])
        .schedule_slot([])
        .build()
        .unwrap();
    assert_eq!(network.name(), Some("yard"));
    assert_eq!(network.nodes()[0].position(), Some([1.0, 2.0]));
    let plan = network.check().unwrap().plan().unwrap();
    let flow: &FlowPlan = &plan.flows()[0];
    // Three packets that come in slot 1 leave in slots 2, 4 and 6.
    assert_eq!((flow.worst_delay, flow.worst_delay_is_bound), (6, false));
    assert_eq!(
        (&flow.buffers[..], flow.buffers_are_bounds),
        (&[number("3")][..], false)
    );
    assert_eq!(
        (flow.packet_delay, flow.packet_delay_is_bound),
        (None, false)
    );
    let bounds: &FlowBounds = &plan.bounds().flows()[0];
    assert_eq!(bounds.route, ["a", "b"]);
}

#[test]
fn a_network_of_cells_is_built_checked_and_simulated() {
    let level = FlowBuilder::new("level")
        .ends("a", "b")
        .period(10)
        .deadline(3)
        .offset(1);
    let network = Network::builder()
        .service(Service::Cells)
        .reliability(0.5)
        .reserved_slots([0])
        .frame(10)
        .link(LinkBuilder::new("a", "b").pdr("1/2"))
        .flow(level.reliability(0.75).trips(&[vec![vec![2, 3]]]))
        .build()
        .unwrap();
    let plan = network.check().unwrap().plan().unwrap();
    let flow: &FlowPlan = &plan.flows()[0];
    assert_eq!(flow.trips, [[[2, 3]]]);
    assert_eq!((&flow.tries[..], flow.offset), (&[2_u32][..], Some(1_u64)));
    assert_eq!(flow.reliability, Some(number("3/4")));

    let simulation = plan
        .simulate(&SimulationOptions::default().slots(1000))
        .unwrap();
    let run: &FlowSimulation = &simulation.flows()[0];
    assert_eq!(
        (run.name.as_str(), run.slots, run.sent),
        ("level", 1000_u64, 100_u64)
    );
    assert_eq!(
        (run.arrived + run.lost, run.on_time),
        (100_u64, run.arrived)
    );
    assert_eq!(
        (&run.reliability, &run.greatest_queue),
        (&flow.reliability, &number("1"))
    );
    assert_eq!(
        [run.greatest_delay, run.p99_delay, run.guaranteed_delay],
        [Some(3_u64); 3]
    );
    assert!(run.median_delay >= Some(2_u64));
    let [(2_u64, at_first_try), (3, _)] = run.delays[..] else {
        panic!("{run:?}");
    };
    assert_eq!(run.tries, [200 - at_first_try]);
}

#[test]
fn a_proof_has_its_assumptions_and_its_ways_out() {
    let outcome = one_link(20).build().unwrap().plan(&quick());
    let reason = &outcome.reason_details()[0];
    assert_eq!(reason.kind(), ReasonKind::Proof(ProofKind::LinkOverloaded));
    let assumptions = reason.assumptions().unwrap();
    assert_eq!(
        (assumptions.fixed_routes, assumptions.service),
        (true, Service::Slices)
    );

    let ways = outcome.way_out_details();
    assert!(!ways.is_empty());
    for way in ways {
        match way.relief() {
            Relief::ScaleRates { scale, .. } => assert!(*scale <= number("1/2")),
            Relief::LowerRates { rates, .. } => assert!(rates[0] <= ("f".to_owned(), number("10"))),
            Relief::DropFlows { flows, .. } => assert_eq!(flows, &["f"]),
            Relief::RaiseDeadlines { deadlines, .. } => panic!("{}", deadlines[0].1),
            Relief::LengthenPeriods {
                periods, deadlines, ..
            } => panic!("{}", periods[0].1 + deadlines[0].1),
            Relief::LowerReliability {
                flows, reliability, ..
            } => panic!("{} {reliability}", flows[0]),
            Relief::UseCells | Relief::PlanRoutes => panic!("one link carries no more for that"),
            _ => {}
        }
    }
}

#[test]
fn a_replan_counts_its_changes_and_a_failure_its_flows() {
    let network = one_link(5).frame(1).build().unwrap();
    let plan = network.plan(&quick()).plan().unwrap();
    let changes = network.plan(&quick().start_from(&plan)).changes().unwrap();
    let counts = [
        changes.slots,
        changes.added,
        changes.removed,
        changes.routes,
    ];
    assert_eq!((counts, changes.previous_frame), ([0_usize; 4], 1_usize));

    let ends = || ["a", "b"].map(String::from);
    for failure in [
        Failure::Node("b".into()),
        Failure::Link(ends()),
        Failure::Direction(ends()),
    ] {
        assert_eq!(network.failure(&failure.to_string()).unwrap(), failure);
        assert_eq!(network.outage(&[failure]).unwrap().cut_off(), ["f"]);
    }
}

#[test]
fn a_table_is_imported() {
    let options = ImportOptions::default()
        .format(ImportFormat::Csv)
        .ends("tx", "rx")
        .capacity(10)
        .slot("2 ms")
        .packet("100 B")
        .flow_table("name,from,to,rate,deadline\nf,a,c,1,20\n");
    let links = "tx,rx\na,b\nb,c\n";
    let import = Network::import_bytes(links, &options).unwrap();
    assert_eq!(import.network().flow("f").unwrap().route(), ["a", "b", "c"]);
    assert_eq!(import.network().slot_seconds(), Some(number("1/500")));
    assert!(Network::import("no such file", &options).is_err());
}
