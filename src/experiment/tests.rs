use std::ops::Range;

use super::*;
use crate::model::{NodeId, Rational, Topology};
use crate::planner::Control;

#[test]
fn each_shape_is_connected_and_has_its_links() {
    let shapes = [
        (Shape::Line, 5, 4),
        (Shape::Ring, 5, 5),
        (Shape::Ring, 2, 1),
        (Shape::Grid, 16, 24),
        (Shape::Grid, 7, 8),
        (Shape::Tree, 10, 9),
    ];
    for (shape, nodes, pairs) in shapes {
        let network = shape.build(nodes, &Rational::ONE, 0);
        assert_eq!(network.links.len(), 2 * pairs, "{shape:?}");
        assert_connected(shape, nodes);
    }
    assert_connected(Shape::Random, 2);
    assert_connected(Shape::Random, 300);
}

fn assert_connected(shape: Shape, nodes: usize) {
    let topology = Topology::new(&shape.build(nodes, &Rational::ONE, 7));
    let reached = topology.explorer().within(&[NodeId::new(0)], 1000).len();
    assert_eq!(reached, nodes, "{shape:?}");
}

#[test]
fn the_load_is_a_share_of_the_rate_limit() {
    // Each flow ends at the middle of three nodes, which can hear one link at a time: 12 packets a
    // slot among 4 flows.
    let line = Shape::Line.build(3, &12.into(), 0);
    let traffic = Traffic::draw(&line, 4, Pattern::to_best_connected(&line), 1).unwrap();
    let network = traffic.at(&Rational::ratio(1, 2), 9);
    for flow in &network.flows {
        assert_eq!(flow.source.rate, Rational::ratio(3, 2));
        assert_eq!(flow.deadline, 9);
    }
}

fn sweep_a_ring(seeds: Range<u64>) -> Results {
    let sweep = Sweep {
        topology: Shape::Ring.build(6, &10.into(), 0),
        flows: 4,
        pattern: Pattern::Pairs,
        seeds,
        loads: vec![Rational::ratio(1, 2), 2.into()],
        deadlines: vec![1, 40],
        contenders: vec![Contender::Auto, Contender::Ptss],
        measure_at: Some(40),
        effort: 0.01,
    };
    sweep.run(&Control::default()).unwrap()
}

fn through_csv(results: &Results) -> Results {
    let mut csv = Vec::new();
    results.write_csv(&mut csv).unwrap();
    Results::from_csv(&String::from_utf8(csv).unwrap()).unwrap()
}

#[test]
fn the_parts_of_a_sweep_add_up_to_the_whole() {
    let whole = sweep_a_ring(0..5);
    let first = through_csv(&sweep_a_ring(0..2));
    let second = through_csv(&sweep_a_ring(2..5));
    assert_eq!(first.merged(second), whole);

    let half_load = whole
        .get(Contender::Auto, &Rational::ratio(1, 2), 40)
        .unwrap();
    assert_eq!((half_load.planned, half_load.impossible), (5, 0));
    let overload = whole.get(Contender::Auto, &2.into(), 40).unwrap();
    assert_eq!((overload.planned, overload.impossible), (0, 5));

    for figure in [planned_figure(&whole), slices_figure(&whole).unwrap()] {
        let svg = draw_svg(&figure).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let mut elements = document.descendants();
        assert!(elements.any(|element| element.has_tag_name("polyline")));
    }
}
