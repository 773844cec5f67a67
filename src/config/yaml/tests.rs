use super::{dry_run, parse};
use crate::model::limits;

/// The line, counted from 1, and the message.
fn refusal(text: &str) -> Option<(usize, String)> {
    let error = parse(text).err()?;
    Some((error.span.start.line + 1, error.message))
}

#[test]
fn each_style_of_list_is_counted_exactly() {
    let styles = [
        ("flows:\n", "  - {name: 'it''s [', route: [a, b]} # ]\n", ""),
        (
            "name: Bob's [yard\nFlows:\n",
            "- name: a\n  route:\n  - a\n  - b\n",
            "",
        ),
        (
            "---\nflows: [\n",
            " {name: \"\\\"]\", route: [a, b]},\n",
            " ]",
        ),
        (
            r#"{"links":[["a","b"]],"flows":["#,
            r#"{"name":"a","route":["a","b"]},"#,
            "]}",
        ),
        ("x-flow: &same {name: a}\nflows:\n", "  - *same\n", ""),
    ];
    for (start, entry, end) in styles {
        let with_flows = |count| [start, &entry.repeat(count), end].concat();
        assert_eq!(refusal(&with_flows(limits::FLOWS)), None, "{entry}");
        let (_, message) = refusal(&with_flows(limits::FLOWS + 1)).unwrap();
        assert_eq!(message, "`flows` has more than 100000 entries");
    }
}

#[test]
fn nodes_count_once_wherever_they_are_named() {
    let too_many = Some((100_002, "there are more than 100000 nodes".into()));

    let mut star = "nodes: {hub: {x: 1, y: 2}}\nlinks:\n".to_owned();
    for leaf in 1..limits::NODES {
        star += &format!("  - {{from: \"hub\", to: n{leaf}, capacity: {leaf}}}\n");
    }
    assert_eq!(refusal(&star), None);
    star += "  - [hub, one-more]\n";
    assert_eq!(refusal(&star), too_many);

    let mut listed = "nodes:\n".to_owned();
    for node in 0..=limits::NODES {
        listed += &format!("  n{node}: {{x: 1, y: 2}}\n");
    }
    assert_eq!(refusal(&listed), too_many);
}

#[test]
fn comments_and_blocks_of_text_hold_no_entries() {
    let notes = "  - x-note: |\n      - [a, b\n".repeat(60_000);
    assert_eq!(refusal(&format!("flows:\n{notes}")), None);
    let entries = "  - a\n".repeat(100_001);
    assert!(refusal(&format!("name: |\n  [\nflows:\n{entries}")).is_some());
    let comments = "# - a\n".repeat(200_000);
    assert_eq!(refusal(&format!("flows:\n{comments}")), None);
}

#[test]
fn one_value_has_a_longest_length() {
    let longest = format!("name: {}", "a".repeat(limits::TEXT_BYTES));
    assert_eq!(refusal(&longest), None);
    let too_long = Some((1, "this value is over 256 kB".into()));
    assert_eq!(refusal(&(longest + "a")), too_long);
}

#[test]
fn a_dry_run_streams_json_but_holds_only_so_much_of_one_entry() {
    let links = r#"["a", "b"], "#.repeat(100);
    for preamble in ["", "\n  ", "# a note\n---\n"] {
        let json = format!("{preamble}{{\"links\": [\n{links}\n]\n}}\n");
        assert_eq!(dry_run::check(&json, 50), Ok(()), "{preamble}");
    }
    let error = dry_run::check(&format!("schedule:\n- [{links}]"), 50).unwrap_err();
    assert!(error.message.contains("more than 50 punctuation marks"));
}

#[test]
fn a_dry_run_points_at_the_same_place_as_a_parse() {
    let deep = "[".repeat(40) + &"]".repeat(40);
    for text in [
        "# a note\n{a: b, c: @}".to_owned(),
        "{a: b,\n c: @}".to_owned(),
        format!("{{a: {deep}}}"),
    ] {
        let error = dry_run::check(&text, limits::VALUES).unwrap_err();
        assert_eq!(error, parse(&text).unwrap_err());
    }
}
