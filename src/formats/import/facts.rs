//! What the attributes of a node or link mean, under the names that they have in any format.
//!
//! Only what is named here is ever copied, so owners, contacts and clients cannot reach the network
//! file.

use std::net::IpAddr;
use std::rc::Rc;

use super::measures::{self, Amount};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::Position;

/// A longer label is a description, not a name.
const LONGEST_LABEL: usize = 80;

/// In the order in which they are worth planning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Medium {
    /// Or not stated.
    #[default]
    Radio,
    Cable,
    Tunnel,
}

/// What is at a link's end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Router,
    Subnet,
    Client,
}

#[derive(Clone, Debug, Default)]
pub struct LinkFacts {
    /// Higher is better, on the source's own scale. One for each direction that is reported.
    pub shares: [Option<f32>; 2],
    /// Sends for each packet that arrives. Lower is better.
    pub etx: Option<f32>,
    pub capacity: Option<Rc<Amount>>,
    pub medium: Medium,
    /// What it says of its second end. A router may also announce its own address as a subnet or
    /// client.
    pub leads_to: Role,
    pub is_dead: bool,
    /// It has a cost or weight, which says nothing of its capacity.
    pub has_cost: bool,
    /// It has a speed whose unit is missing or unclear.
    pub has_unclear_speed: bool,
}

/// An attribute of a link that has a meaning here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkKey {
    /// A delivery ratio or the like, of one of the two directions.
    Share(usize),
    /// The same, but 0 means that it is not reported.
    Tq(usize),
    Etx,
    Cost,
    /// With the unit that its name gives, if any.
    Capacity(String),
    /// A capacity for which a bare number means nothing.
    Speed(String),
    Medium,
    IsTunnel,
    Status,
}

impl LinkKey {
    pub fn named(name: &str) -> Option<Self> {
        if name.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return Self::with_unit(name, String::new());
        }
        let (name, unit) = measures::heading(name);
        Self::with_unit(&name, unit)
    }

    /// From the two parts of a heading.
    pub fn with_unit(name: &str, unit: String) -> Option<Self> {
        Some(match name {
            "quality" | "link_quality" | "pdr" | "prr" | "lq" | "delivery_ratio" => Self::Share(0),
            "nlq" => Self::Share(1),
            "tq" | "source_tq" => Self::Tq(0),
            "target_tq" => Self::Tq(1),
            "etx" => Self::Etx,
            "cost" | "weight" | "metric" => Self::Cost,
            "capacity" => Self::Capacity(unit),
            "linkspeedraw" => Self::Speed("bit/s".into()),
            "bandwidth" | "bw" | "bitrate" | "bit_rate" | "datarate" | "data_rate" | "speed"
            | "link_speed" | "rate" | "throughput" => Self::Speed(unit),
            "type" | "link_type" | "medium" => Self::Medium,
            "vpn" => Self::IsTunnel,
            "status" | "state" | "cost_text" | "enabled" | "active" => Self::Status,
            _ => return None,
        })
    }
}

impl LinkFacts {
    pub fn learn_named(&mut self, name: &str, value: &str) -> Result<()> {
        LinkKey::named(name).map_or(Ok(()), |key| self.learn(&key, value))
    }

    pub fn learn(&mut self, key: &LinkKey, value: &str) -> Result<()> {
        let value = value.trim();
        if measures::is_blank(value) {
            return Ok(());
        }
        match key {
            LinkKey::Share(direction) => self.shares[*direction] = Some(share(value)?),
            LinkKey::Tq(direction) => {
                self.shares[*direction] = Some(share(value)?).filter(|&share| share > 0.0)
            }
            LinkKey::Etx if is_one_of(value, &["infinite"]) => self.is_dead = true,
            LinkKey::Etx => self.etx = Some(number(value, "an ETX")?).filter(|&etx| etx > 0.0),
            LinkKey::Cost if is_one_of(value, &["inf", "infinite", "infinity"]) => {
                self.is_dead = true
            }
            LinkKey::Cost => self.has_cost = true,
            LinkKey::Capacity(_) if value.parse() == Ok(0.0) => self.is_dead = true,
            LinkKey::Capacity(unit) => {
                self.capacity = Some(Amount::rate(value, unit, "capacity")?.into())
            }
            LinkKey::Speed(unit) => match Amount::rate(value, unit, "speed") {
                Ok(speed) if speed.has_unit() => self.capacity = Some(speed.into()),
                _ => self.has_unclear_speed = true,
            },
            LinkKey::Medium if is_one_of(value, &["client"]) => self.leads_to = Role::Client,
            LinkKey::Medium => self.medium = medium(value),
            LinkKey::IsTunnel if is_true(value) => self.medium = Medium::Tunnel,
            LinkKey::IsTunnel => {}
            LinkKey::Status => {
                self.is_dead |= is_one_of(
                    value,
                    &[
                        "down", "dead", "offline", "inactive", "disabled", "infinite", "false",
                        "no",
                    ],
                );
            }
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default)]
pub struct NodeFacts {
    pub label: Option<String>,
    pub role: Role,
    pub is_offline: bool,
    pub plane: [Option<f64>; 2],
    /// Longitude and latitude.
    pub globe: [Option<f64>; 2],
}

impl NodeFacts {
    pub fn learn(&mut self, name: &str, value: &str) {
        let value = value.trim();
        let coordinate = |text: &str| {
            text.trim()
                .parse()
                .ok()
                .filter(|number: &f64| number.abs() < 1e15)
        };
        match name.to_ascii_lowercase().as_str() {
            "label" | "name" | "hostname" if self.label.is_none() && is_name(value) => {
                self.label = Some(value.into())
            }
            "x" => self.plane[0] = coordinate(value),
            "y" => self.plane[1] = coordinate(value),
            "pos" => {
                let mut parts = value.trim_matches(['[', ']', '(', ')', '!']).split(',');
                self.plane = [(); 2].map(|()| parts.next().and_then(coordinate));
            }
            "longitude" | "lon" | "lng" | "long" => self.globe[0] = coordinate(value),
            "latitude" | "lat" => self.globe[1] = coordinate(value),
            "type" if is_one_of(value, &["lan", "attached", "subnet", "hna"]) => {
                self.role = Role::Subnet
            }
            "client" if is_true(value) => self.role = Role::Client,
            "is_online" | "online" => self.is_offline = is_one_of(value, &["false"]),
            _ => {}
        }
    }

    /// Longitude and latitude, unless both are 0, which stands for unknown.
    pub fn on_globe(&self) -> Option<Position> {
        Some(Position {
            x: self.globe[0]?,
            y: self.globe[1]?,
        })
        .filter(|at| (at.x, at.y) != (0.0, 0.0))
    }

    pub fn on_plane(&self) -> Option<Position> {
        Some(Position {
            x: self.plane[0]?,
            y: self.plane[1]?,
        })
    }
}

/// Whether an id is, or ends in, a range of addresses such as `10.1.0.0/16`. `10.1.0.7/16` is one
/// router's address.
pub fn is_subnet(id: &str) -> bool {
    let Some((front, length)) = id.rsplit_once('/') else {
        return false;
    };
    let (address, width) = match front.rsplit(['_', ' ']).next().map(str::parse) {
        Some(Ok(IpAddr::V4(address))) => (u128::from(address.to_bits()), 32),
        Some(Ok(IpAddr::V6(address))) => (address.to_bits(), 128),
        _ => return false,
    };
    let mask = length
        .parse::<std::net::Ipv4Addr>()
        .map(|mask| mask.to_bits().count_ones());
    mask.or(length.parse())
        .is_ok_and(|length| length < width && address.trailing_zeros() >= width - length)
}

/// A label with an `@` may be someone's address.
fn is_name(label: &str) -> bool {
    (1..=LONGEST_LABEL).contains(&label.len())
        && label.contains(char::is_alphanumeric)
        && !label.contains(|c: char| c.is_control() || "@\\<|".contains(c))
        && label != "None"
}

fn medium(kind: &str) -> Medium {
    if is_one_of(
        kind,
        &[
            "vpn",
            "tunnel",
            "fastd",
            "l2tp",
            "gre",
            "wireguard",
            "openvpn",
            "vxlan",
        ],
    ) {
        Medium::Tunnel
    } else if is_one_of(
        kind,
        &[
            "other", "cable", "wired", "wire", "ethernet", "eth", "fiber", "fibre", "copper",
        ],
    ) {
        Medium::Cable
    } else {
        Medium::Radio
    }
}

fn share(value: &str) -> Result<f32> {
    match value.strip_suffix('%') {
        Some(percent) => Ok(number(percent.trim(), "a quality")? / 100.0),
        None => number(value, "a quality"),
    }
}

fn number(value: &str, what: &str) -> Result<f32> {
    let number = value.parse().ok().filter(|&number: &f32| number >= 0.0);
    number.ok_or_else(|| {
        ReadError::new(format!(
            "`{}` is not {what}: write a number such as 0.9 or 1",
            shortened(value)
        ))
    })
}

pub fn is_true(value: &str) -> bool {
    is_one_of(value, &["true", "yes", "1"])
}

pub fn is_one_of(value: &str, words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word))
}
