//! A network as a tidy file, and names as YAML.

use std::collections::BTreeMap;

use crate::model::text::printable;
use crate::model::{
    Flow, FrameLimit, Interference, Link, LinkId, Network, NodeId, Rational, Units,
};

/// Words that some YAML reader takes for a truth value or for nothing.
const KEYWORDS: [&str; 7] = ["true", "false", "yes", "no", "on", "off", "null"];
/// YAML allows 1,024 characters in a key that has no `?` before it.
const LONGEST_PLAIN_KEY: usize = 1000;

/// A name as a one-line YAML scalar that is safe inside brackets and braces, and is text to any
/// YAML reader.
pub fn scalar(text: &str) -> String {
    let is_bare = text.starts_with(char::is_alphabetic)
        && !text.ends_with(' ')
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "-_./ ".contains(c))
        && !KEYWORDS
            .iter()
            .any(|keyword| text.eq_ignore_ascii_case(keyword));
    if is_bare {
        return text.to_owned();
    }
    // serde_yaml has no switch for the style, but only double quotes can hold a NUL, and they take
    // one line.
    let quoted = serde_yaml::to_string(&format!("{text}\0")).unwrap_or_default();
    format!(
        "{}\"",
        quoted.trim_end().strip_suffix("\\0\"").unwrap_or("\"")
    )
}

/// A file that loads back to `network`, under a heading of `comments`, one a line.
pub fn write(network: &Network, comments: &[String]) -> String {
    let names = network
        .nodes
        .iter()
        .map(|node| scalar(&node.name))
        .collect();
    let mut file = Writer {
        network,
        names,
        text: String::new(),
    };
    for comment in comments {
        file.line(
            format!(
                "# {}",
                printable(comment).replace(['\u{feff}', '\u{fffe}', '\u{ffff}'], "")
            )
            .trim_end(),
        );
    }
    let capacity = commonest_capacity(network);
    file.settings(capacity);
    file.nodes();
    file.links(capacity);
    file.flows();
    file.schedule();
    file.text
}

struct Writer<'a> {
    network: &'a Network,
    /// Each node's name as a scalar.
    names: Vec<String>,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += line.as_ref();
        self.text.push('\n');
    }

    fn settings(&mut self, capacity: Option<&Rational>) {
        let Network {
            name,
            interference,
            frame,
            channels,
            whole_packets,
            units,
            ..
        } = self.network;
        let interference = match *interference {
            Interference::NONE => "none".into(),
            Interference::PRIMARY => "primary".into(),
            Interference::Hops(reach) => reach.to_string(),
            Interference::Total => "total".into(),
        };
        let size = |bits: &Rational| match bits / Rational::from(8) {
            bytes if bytes.is_integer() => format!("{bytes} B"),
            _ => format!("{} bit", bits.literal()),
        };
        let settings = [
            ("name", name.as_deref().map(scalar)),
            ("interference", Some(interference)),
            ("slot", units.slot.as_ref().map(time)),
            ("packet", units.packet.as_ref().map(size)),
            ("capacity", capacity.map(|capacity| rate(capacity, units))),
            ("whole_packets", whole_packets.then(|| "true".into())),
            ("channels", channels.map(|channels| channels.to_string())),
            match frame {
                FrameLimit::Any => ("frame", None),
                FrameLimit::AtMost(slots) => ("max_frame", Some(slots.to_string())),
                FrameLimit::Exactly(slots) => ("frame", Some(slots.to_string())),
            },
        ];
        for (key, value) in settings {
            value
                .into_iter()
                .for_each(|value| self.line(format!("{key}: {value}")));
        }
    }

    /// Left out where the links declare the same nodes in the same order.
    fn nodes(&mut self) {
        let Network { nodes, links, .. } = self.network;
        let declare =
            |known: usize, end: NodeId| (end.index() <= known).then(|| known.max(end.index() + 1));
        let declared = links.iter().flat_map(Link::ends).try_fold(0, declare);
        if declared == Some(nodes.len()) && nodes.iter().all(|node| node.position.is_none()) {
            return;
        }
        self.line("\nnodes:");
        for (index, node) in nodes.iter().enumerate() {
            let name = &self.names[index];
            let key = if name.len() > LONGEST_PLAIN_KEY {
                format!("? {name}\n  ")
            } else {
                name.clone()
            };
            let place = node
                .position
                .map(|at| format!("x: {}, y: {}", coordinate(at.x), coordinate(at.y)));
            self.line(format!("  {key}: {{{}}}", place.unwrap_or_default()));
        }
    }

    fn links(&mut self, usual_capacity: Option<&Rational>) {
        self.line(if self.network.links.is_empty() {
            "\nlinks: []"
        } else {
            "\nlinks:"
        });
        let mut links = self.network.links.iter().peekable();
        while let Some(link) = links.next() {
            let is_two_way = links.next_if(|&next| {
                *next
                    == Link {
                        from: link.to,
                        to: link.from,
                        ..link.clone()
                    }
            });
            let mut details = String::new();
            if Some(&link.capacity) != usual_capacity {
                details += &format!(", capacity: {}", rate(&link.capacity, &self.network.units));
            }
            details += if is_two_way.is_some() {
                ""
            } else {
                ", directed: true"
            };
            details += if link.enabled { "" } else { ", enabled: false" };
            let [from, to] = link.ends().map(|end| &self.names[end]);
            self.line(match details.as_str() {
                "" => format!("  - [{from}, {to}]"),
                _ => format!("  - {{from: {from}, to: {to}{details}}}"),
            });
        }
    }

    fn flows(&mut self) {
        let Network {
            flows,
            disabled_flows,
            ..
        } = self.network;
        if !flows.is_empty() || !disabled_flows.is_empty() {
            self.line("\nflows:");
        }
        flows.iter().for_each(|flow| self.line(self.flow(flow)));
        disabled_flows
            .iter()
            .for_each(|name| self.line(format!("  - {{name: {}, enabled: false}}", scalar(name))));
    }

    fn flow(&self, flow: &Flow) -> String {
        let units = &self.network.units;
        let stops: Vec<&str> = self
            .network
            .route_nodes(&flow.route)
            .map(|node| self.names[node].as_str())
            .collect();
        let way = match stops[..] {
            [from, .., to] if !flow.route_is_given => format!("from: {from}, to: {to}"),
            _ => format!("route: [{}]", stops.join(", ")),
        };
        let deadline = units
            .slot
            .as_ref()
            .map(|slot| time(&(slot * Rational::from(flow.deadline))));
        let deadline = deadline.unwrap_or_else(|| flow.deadline.to_string());
        let mut entry = format!(
            "name: {}, {way}, rate: {}, deadline: {deadline}",
            scalar(&flow.name),
            rate(&flow.rate, units)
        );
        if flow.priority != 0 {
            entry += &format!(", priority: {}", flow.priority);
        }
        if let Some(slices) = &flow.slices {
            entry += &format!(
                ", slices: [{}]",
                slices
                    .iter()
                    .map(Rational::literal)
                    .collect::<Vec<_>>()
                    .join(", ")
            );
        }
        format!("  - {{{entry}}}")
    }

    fn schedule(&mut self) {
        let Some(schedule) = &self.network.schedule else {
            return;
        };
        self.line("\nschedule:");
        for slot in schedule.slots() {
            let links: Vec<String> = slot
                .iter()
                .map(|&link| scheduled_link(self.network, link))
                .collect();
            self.line(format!("  - [{}]", links.join(", ")));
        }
    }
}

/// A link in a slot of `schedule`: `a -> b`, or `[a, b]` where a name needs quotes.
pub fn scheduled_link(network: &Network, link: LinkId) -> String {
    let names = network.end_names(link);
    let scalars = names.map(scalar);
    if scalars == names {
        names.join(" -> ")
    } else {
        format!("[{}]", scalars.join(", "))
    }
}

fn commonest_capacity(network: &Network) -> Option<&Rational> {
    let mut counts = BTreeMap::new();
    network
        .links
        .iter()
        .for_each(|link| *counts.entry(&link.capacity).or_insert(0usize) += 1);
    counts
        .into_iter()
        .max_by_key(|&(_, count)| count)
        .map(|(capacity, _)| capacity)
}

/// In real units where the file has them and the figure is an exact decimal, and otherwise in
/// packets a slot.
fn rate(packets: &Rational, units: &Units) -> String {
    let per_second = units.slot.as_ref().map(|slot| packets / slot);
    let bits = per_second
        .as_ref()
        .zip(units.packet.as_ref())
        .map(|(packets, size)| packets * size);
    let scales = [
        (1_000_000_000, "Gbit/s"),
        (1_000_000, "Mbit/s"),
        (1_000, "kbit/s"),
        (1, "bit/s"),
    ];
    let real = [
        bits.map(|bits| scaled(&bits, scales)),
        per_second.map(|rate| scaled(&rate, [(1, "packets/s")])),
    ];
    let is_decimal = |text: &String| {
        text.split(' ')
            .next()
            .is_some_and(|number| !number.contains('/'))
    };
    real.into_iter()
        .flatten()
        .find(is_decimal)
        .unwrap_or_else(|| packets.literal())
}

fn time(seconds: &Rational) -> String {
    let nanoseconds = seconds * Rational::from(1_000_000_000);
    scaled(
        &nanoseconds,
        [
            (1_000_000_000, "s"),
            (1_000_000, "ms"),
            (1_000, "us"),
            (1, "ns"),
        ],
    )
}

/// In the first of the units that the value reaches, or else in the last.
fn scaled<const N: usize>(value: &Rational, units: [(u32, &str); N]) -> String {
    let (size, unit) = units
        .into_iter()
        .find(|&(size, _)| *value >= size.into())
        .unwrap_or(units[N - 1]);
    format!("{} {unit}", (value / Rational::from(size)).literal())
}

fn coordinate(value: f64) -> String {
    if value == 0.0 || (1e-9..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{EXAMPLE, load};
    use crate::model::{Position, testing};

    const AWKWARD: [&str; 24] = [
        "no",
        "010",
        "1e3",
        "~",
        "a, b",
        "a: b",
        "[x]",
        "{x}",
        "a #b",
        " a",
        "a ",
        "a\nb",
        "a\tb",
        "\"",
        "'",
        "\\0",
        "*a",
        "a -> b",
        "<<",
        "=",
        "東\u{85}",
        "\u{feff}",
        "02:00:00:00:00:01",
        "\u{1b}[2J",
    ];

    #[test]
    fn only_names_that_need_quotes_get_them() {
        assert_eq!(
            ["mast-1", "Café 2", "no", "7", "a\nb"].map(scalar),
            ["mast-1", "Café 2", "\"no\"", "\"7\"", "\"a\\nb\""]
        );
        for name in AWKWARD {
            let read: serde_yaml::Value =
                serde_yaml::from_str(&format!("[{}]", scalar(name))).unwrap();
            assert_eq!(read[0].as_str(), Some(name));
        }
    }

    #[test]
    fn a_file_with_units_keeps_them() {
        let network = load(EXAMPLE, "example").unwrap();
        let text = write(&network, &["one\ntwo".into()]);
        assert!(
            text.starts_with("# one\\ntwo\n") && text.contains("\ncapacity: 120 Mbit/s\n"),
            "{text}"
        );
        assert!(
            text.contains("from: gate, to: office, rate: 8 Mbit/s, deadline: 100 ms"),
            "{text}"
        );
        assert_eq!(load(&text, "written").unwrap(), network);
    }

    #[test]
    fn any_network_loads_back_the_same() {
        for seed in 0..300 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let mut network = testing::random_network(rng);
            let mut names: Vec<String> = AWKWARD.map(String::from).into();
            names.extend(["long ".repeat(300), "plain".into(), "two words".into()]);
            rng.shuffle(&mut names);
            for (node, name) in network.nodes.iter_mut().zip(&names) {
                node.name.clone_from(name);
                node.position = rng.bool().then(|| Position {
                    x: rng.f64() * 1e20,
                    y: -rng.f64(),
                });
            }
            network
                .flows
                .iter_mut()
                .zip(names)
                .for_each(|(flow, name)| flow.name = name);
            network.flows[0].slices =
                Some(vec![Rational::ratio(7, 3); network.flows[0].route.len()]);
            network.disabled_flows.push("off".into());
            network.units.slot = rng.bool().then(|| Rational::ratio(1, rng.u32(1..5000)));
            network.units.packet = rng.bool().then(|| rng.u32(1..2000).into());
            network.schedule = Some(testing::random_schedule(&network, rng));
            let text = write(&network, &[]);
            assert_eq!(
                load(&text, "written").unwrap_or_else(|error| panic!("{error}")),
                network,
                "{text}"
            );
        }
    }
}
