//! The text of networks and topologies that more than one section makes up.

/// `count` pieces of text in a row, each made from its index.
pub fn joined(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// A line with one flow `f` from end to end, which has these slices.
pub fn line_with_slices(widths: &[u32], rate: &str) -> String {
    let hops = widths.len();
    let links: Vec<[usize; 2]> = (0..hops).map(|hop| [hop, hop + 1]).collect();
    let flow =
        format!("{{name: f, from: 0, to: {hops}, rate: {rate}, deadline: 99, slices: {widths:?}}}");
    format!("{{capacity: 100, links: {links:?}, flows: [{flow}]}}")
}

/// The links of a ring, in which each node reaches each of the next `reach`.
pub fn ring(nodes: usize, reach: usize) -> Vec<[usize; 2]> {
    let mut links = Vec::new();
    for from in 0..nodes {
        for step in 1..=reach {
            links.push([from, (from + step) % nodes]);
        }
    }
    links
}

/// A ring with four links onward from each node, in each format that `import` reads at length.
/// The number in each name is padded to `digits`.
pub fn topologies(nodes: usize, digits: usize) -> [(&'static str, String); 4] {
    let mut csv = String::new();
    let mut json = String::new();
    let mut graphml = String::new();
    let mut dot = String::new();
    for ends in ring(nodes, 4) {
        let [from, to] = ends.map(|node| format!("n{node:0digits$}"));
        csv += &format!("{from},{to}\n");
        json += &format!("{{\"source\":\"{from}\",\"target\":\"{to}\",\"tq\":0.9}},\n");
        graphml += &format!("<edge source='{from}' target='{to}'/>\n");
        dot += &format!("{from} -- {to}\n");
    }
    let json = json.trim_end_matches([',', '\n']);
    [
        ("CSV", csv),
        ("JSON", format!("{{\"links\":[{json}]}}")),
        (
            "GraphML",
            format!("<graphml><graph>{graphml}</graph></graphml>"),
        ),
        ("DOT", format!("graph {{{dot}}}")),
    ]
}
