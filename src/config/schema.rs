//! The JSON Schema of the network file, for completion in editors.

pub const SCHEMA: &str = include_str!("../../assets/network.schema.json");

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use serde_json::Value;

    use super::SCHEMA;
    use crate::config::load::{FLOW_KEYS, KEYS, LINK_KEYS, NODE_KEYS, load};

    fn is_valid(text: &str) -> bool {
        let schema = serde_json::from_str(SCHEMA).unwrap();
        let mut file: serde_yaml::Value = serde_yaml::from_str(text).unwrap();
        file.apply_merge().unwrap();
        fits(&serde_json::to_value(file).unwrap(), &schema, &schema)
    }

    fn fits(value: &Value, schema: &Value, root: &Value) -> bool {
        let Some(rules) = schema.as_object() else {
            return *schema != false;
        };
        rules
            .keys()
            .all(|keyword| keeps_rule(value, keyword, schema, root))
    }

    /// Knows the keywords that give a file its shape. CI also runs a full validator.
    fn keeps_rule(value: &Value, keyword: &str, schema: &Value, root: &Value) -> bool {
        let rule = &schema[keyword];
        let mut parts = match rule {
            Value::Array(parts) => parts.iter(),
            single => std::slice::from_ref(single).iter(),
        };
        match (keyword, value) {
            ("$ref", _) => {
                let pointer = rule.as_str().unwrap().trim_start_matches('#');
                fits(value, root.pointer(pointer).unwrap(), root)
            }
            ("anyOf", _) => parts.any(|option| fits(value, option, root)),
            ("enum" | "const", _) => parts.any(|allowed| allowed == value),
            ("type", _) => parts.any(|kind| has_type(value, kind.as_str().unwrap())),
            ("required", Value::Object(map)) => {
                parts.all(|key| map.contains_key(key.as_str().unwrap()))
            }
            ("properties" | "additionalProperties", Value::Object(map)) => map
                .iter()
                .all(|(key, member)| member_fits(key, member, schema, root)),
            ("items", Value::Array(items)) => items.iter().all(|item| fits(item, rule, root)),
            ("exclusiveMinimum", Value::Number(number)) => number.as_f64() > rule.as_f64(),
            ("maximum", Value::Number(number)) => number.as_f64() <= rule.as_f64(),
            _ => true,
        }
    }

    fn member_fits(key: &str, member: &Value, schema: &Value, root: &Value) -> bool {
        match schema["properties"].get(key) {
            Some(known) => fits(member, known, root),
            None => key.starts_with("x-") || fits(member, &schema["additionalProperties"], root),
        }
    }

    fn has_type(value: &Value, kind: &str) -> bool {
        match value {
            Value::Null => kind == "null",
            Value::Bool(_) => kind == "boolean",
            Value::Number(number) => kind == "number" || kind == "integer" && number.is_i64(),
            Value::String(_) => kind == "string",
            Value::Array(_) => kind == "array",
            Value::Object(_) => kind == "object",
        }
    }

    #[test]
    fn it_describes_exactly_the_loaders_keys() {
        let schema: Value = serde_json::from_str(SCHEMA).unwrap();
        let maps = [
            ("", KEYS),
            ("/$defs/node", NODE_KEYS),
            ("/$defs/link", LINK_KEYS),
            ("/$defs/flow", FLOW_KEYS),
        ];
        for (place, keys) in maps {
            let properties = schema.pointer(place).unwrap()["properties"]
                .as_object()
                .unwrap();
            let described: BTreeSet<&str> = properties.keys().map(String::as_str).collect();
            assert_eq!(described, keys.iter().copied().collect());
            assert!(
                properties
                    .values()
                    .all(|property| property["description"].is_string()),
                "{place}"
            );
        }
    }

    #[test]
    fn it_accepts_every_example() {
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/configs")).unwrap() {
            let path = entry.unwrap().path();
            assert!(
                is_valid(&std::fs::read_to_string(&path).unwrap()),
                "{}",
                path.display()
            );
        }
    }

    #[test]
    fn it_agrees_with_the_loader_on_small_files() {
        for (rest, loads) in [
            ("nodes: [a, c]\ninterference: 2\nx-note: hello", true),
            (
                "nodes: {a: , b: {x: 1, y: -2}}\nschedule: [[a -> b], [], [[b, a]]]",
                true,
            ),
            (
                "flows: [{name: 7, route: [a, b], rate: 1/4, deadline: 9, slices: [2]}, {name: g, \
                 enabled: false}]",
                true,
            ),
            ("flows: [{name: f, from: a, to: b, rate: 1}]", false),
            (
                "flows: [{name: f, from: a, to: b, rate: 0, deadline: 9}]",
                false,
            ),
            (
                "flows: [{name: f, route: [a, b], period: 5/2, packets: 2, burst: 0, deadline: 9}]",
                true,
            ),
            (
                "flows: [{name: f, from: a, to: b, rate: 1, burst: -1, deadline: 9}]",
                false,
            ),
            (
                "flows: [{name: f, from: a, to: b, packets: 1, deadline: 9}]",
                false,
            ),
            (
                "service: cells\nframe: 4\nreliability: 99%\nreserved_slots: [0]\nflows: [{name: \
                 f, route: [a, b], period: 4, deadline: 9, offset: auto, trips: [[[1, 2]]]}]",
                true,
            ),
            ("service: cells\nreliability: 99.9", false),
            ("service: cells\nmax_tries: 65", false),
            ("service: tsch", false),
            ("nodes: {a: {id: 1.5}}", false),
            ("interference: some", false),
            ("max_frame: 65536", false),
            ("schedule: [[1, 2]]", false),
            ("flow: []", false),
        ] {
            let text = format!("capacity: 1\nlinks: [[a, b]]\n{rest}");
            assert_eq!(is_valid(&text), loads, "{rest}");
            assert_eq!(load(&text, "").is_ok(), loads, "{rest}");
        }
    }
}
