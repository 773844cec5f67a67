//! What the attributes of a node mean.

use super::states::{State, States, Switch};
use crate::formats::import::words::{composed, is_blank, is_one_of, is_true};
use crate::model::Position;

/// A longer label is a description, not a name.
const LONGEST_LABEL: usize = 80;
/// Anything larger is no place on a map.
const LARGEST_COORDINATE: f64 = 1e15;
/// The types of a node that is a range of addresses behind a router.
const SUBNET_TYPES: &[&str] = &["lan", "attached", "subnet", "hna"];

/// What is at a link's end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Router,
    Subnet,
    Client,
}

#[derive(Clone, Debug, Default)]
pub struct NodeFacts {
    pub label: Option<String>,
    pub role: Role,
    pub states: States,
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub longitude: Option<f64>,
    pub latitude: Option<f64>,
}

impl NodeFacts {
    /// Takes an attribute, if its name has a meaning here.
    pub fn learn(&mut self, name: &str, value: &str) {
        let value = value.trim();
        if is_blank(value) && !is_one_of(name, &["label", "name", "hostname"]) {
            return;
        }
        let name = name.to_ascii_lowercase().replace(['_', '-', ' '], "");
        match name.as_str() {
            "label" | "name" | "hostname" if self.label.is_none() && is_name(value) => {
                self.label = Some(composed(value).into_owned());
            }
            "x" => self.x = coordinate(value),
            "y" => self.y = coordinate(value),
            "pos" => self.learn_position(value),
            "longitude" | "lon" | "lng" | "long" => self.longitude = coordinate(value),
            "latitude" | "lat" => self.latitude = coordinate(value),
            "type" if is_one_of(value, SUBNET_TYPES) => self.role = Role::Subnet,
            "client" if is_true(value) => self.role = Role::Client,
            // This may also be the state that the node stands in, such as Ohio.
            "state" if State::of_word(value) == State::Unknown => {}
            other => {
                if let Some(switch) = Switch::named(other) {
                    self.states.learn(switch, value);
                }
            }
        }
    }

    /// From `[1, 2]`, `(1, 2)` or Graphviz's `1,2!`.
    fn learn_position(&mut self, value: &str) {
        let mut parts = value.trim_matches(['[', ']', '(', ')', '!']).split(',');
        self.x = parts.next().and_then(coordinate);
        self.y = parts.next().and_then(coordinate);
    }

    /// Longitude and latitude, unless both are 0, which stands for unknown.
    pub fn on_globe(&self) -> Option<Position> {
        let x = self.longitude?;
        let y = self.latitude?;
        if x == 0.0 && y == 0.0 {
            return None;
        }
        Some(Position { x, y })
    }

    pub fn on_plane(&self) -> Option<Position> {
        Some(Position {
            x: self.x?,
            y: self.y?,
        })
    }
}

fn coordinate(text: &str) -> Option<f64> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.abs() < LARGEST_COORDINATE => Some(number),
        _ => None,
    }
}

/// A label with an `@` may be someone's address. Others are markup, or Python's missing values.
fn is_name(label: &str) -> bool {
    (1..=LONGEST_LABEL).contains(&label.len())
        && label.contains(char::is_alphanumeric)
        && !label.contains(|c: char| c.is_control() || "@\\<|".contains(c))
        && !["None", "NaN"].contains(&label)
}
