//! Sources that are doubtful, broken or too large.

use super::support::{refusal, sample};
use crate::config;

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
        let refusal = refusal(source, None);
        assert!(refusal.contains(message), "{refusal}");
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
        ("#REF!,a1,a2,1,9", "line 2: this row starts with `#REF!`"),
        ("f,a1,a2,1,9\nf,a1,a2,1,9", "line 3: duplicate name"),
        (
            "f,a1,a2,1,0.5 ms",
            "line 2: the deadline must come to between 1 and",
        ),
    ] {
        let flows = format!("name,from,to,rate,deadline\n{row}");
        let refusal = refusal(sample!("village.meshviewer.json"), Some(&flows));
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn limits_hold_for_every_format() {
    let left: String = (0..800).map(|index| format!("a{index} ")).collect();
    let right = left.replace('a', "b");
    for (source, message) in [
        (
            format!("graph {{ {{{left}}} -- {{{right}}} }}"),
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
                .map(|link| format!("hub,a{link}\nhub,b{link}\n"))
                .collect(),
            "line 100000: there are more than 100000 nodes",
        ),
    ] {
        assert!(refusal(&source, None).contains(message), "{message}");
    }
}

#[test]
fn a_route_over_a_link_that_does_not_work_is_refused_at_its_line() {
    let links = "from,to,status\na,b,planned\na,c,up\nc,b,up";
    let why = refusal(links, Some("route,rate,deadline\na > b,1,9"));
    assert!(why.contains("line 2: there is no usable link from `a` to `b`"));
}

#[test]
fn json_below_a_comment_is_not_taken_for_a_table() {
    for comment in ["# made today", "// made today"] {
        let json = r#"{"links": [{"source": "a", "target": "b"}]}"#;
        let why = refusal(&format!("{comment}\n{json}"), None);
        assert!(why.contains("JSON has no comments"), "{why}");
    }
}
