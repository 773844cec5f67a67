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
        assert_eq!(
            shape.build(nodes, &Rational::ONE, 0).links.len(),
            2 * pairs,
            "{shape:?}"
        );
    }
    for (shape, nodes) in shapes
        .map(|(shape, nodes, _)| (shape, nodes))
        .into_iter()
        .chain([(Shape::Random, 2), (Shape::Random, 300)])
    {
        let topology = Topology::new(&shape.build(nodes, &Rational::ONE, 7));
        assert_eq!(
            topology.explorer().within(&[NodeId::new(0)], 1000).len(),
            nodes,
            "{shape:?}"
        );
    }
}

#[test]
fn the_load_is_a_share_of_the_rate_limit() {
    // Each flow ends at the middle of three nodes, which can hear one link at a time: 12 packets a
    // slot among 4 flows.
    let line = Shape::Line.build(3, &12.into(), 0);
    let network = Traffic::draw(&line, 4, Pattern::to_best_connected(&line), 1)
        .unwrap()
        .at(&Rational::ratio(1, 2), 9);
    assert!(
        network
            .flows
            .iter()
            .all(|flow| flow.rate == Rational::ratio(3, 2) && flow.deadline == 9)
    );
}

#[test]
fn the_parts_of_a_sweep_add_up_to_the_whole() {
    let sweep = |seeds| Sweep {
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
    let through_csv = |seeds| {
        let mut csv = Vec::new();
        sweep(seeds)
            .run(&Control::default())
            .unwrap()
            .write_csv(&mut csv)
            .unwrap();
        Results::from_csv(&String::from_utf8(csv).unwrap()).unwrap()
    };
    let whole = sweep(0..5).run(&Control::default()).unwrap();
    assert_eq!(through_csv(0..2).merged(through_csv(2..5)), whole);

    let counts = |load: Rational, deadline| {
        whole
            .get(Contender::Auto, &load, deadline)
            .map(|tally| (tally.planned, tally.impossible))
    };
    assert_eq!(
        [counts(Rational::ratio(1, 2), 40), counts(2.into(), 40)],
        [Some((5, 0)), Some((0, 5))]
    );
    for figure in [planned_figure(&whole), slices_figure(&whole).unwrap()] {
        let svg = draw_svg(&figure).unwrap();
        assert!(
            roxmltree::Document::parse(&svg)
                .unwrap()
                .descendants()
                .any(|node| node.has_tag_name("polyline"))
        );
    }
}
