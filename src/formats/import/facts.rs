//! What the attributes of a node or link mean, under the names that they have in any format.
//!
//! Only what is named here is ever copied, so owners, contacts and clients cannot reach the network
//! file.

mod unread;

use std::rc::Rc;

pub use self::unread::Unread;
use super::heading::Heading;
use super::measures::Amount;
use super::words::{is_blank, is_one_of, is_true};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::Position;

/// A longer label is a description, not a name.
const LONGEST_LABEL: usize = 80;
/// Anything larger is no place on a map.
const LARGEST_COORDINATE: f64 = 1e15;

/// The types of a link that is not radio.
const TUNNEL_TYPES: &[&str] = &[
    "vpn",
    "tunnel",
    "fastd",
    "l2tp",
    "gre",
    "wireguard",
    "openvpn",
    "vxlan",
];
const CABLE_TYPES: &[&str] = &[
    "other", "cable", "wired", "wire", "ethernet", "eth", "fiber", "fibre", "copper",
];
/// The states of a link that carries nothing.
const DEAD_STATES: &[&str] = &[
    "down", "dead", "offline", "inactive", "disabled", "infinite", "false", "no",
];
/// The types of a node that is a range of addresses behind a router.
const SUBNET_TYPES: &[&str] = &["lan", "attached", "subnet", "hna"];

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
    /// As received, in dBm.
    pub signal: Option<f32>,
    /// From sender to receiver, in dB. A path loss is a negative gain.
    pub gain: Option<f32>,
    /// Signal over noise, in dB.
    pub snr: Option<f32>,
    /// The link quality indicator of IEEE 802.15.4, from 0 to 255.
    pub lqi: Option<f32>,
    /// A share of the packets, or a percentage.
    pub loss: Option<f32>,
    /// It was measured, and carries nothing.
    pub is_dead: bool,
    /// It is planned or switched off.
    pub is_off: bool,
    /// One end hears the other, but is not heard by it.
    pub is_heard_one_way: bool,
    /// The attributes that have no meaning here.
    pub unread: Unread,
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
    Loss,
    Lqi,
    Signal,
    Gain,
    PathLoss,
    Snr,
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
        // Most names are one plain word, which needs no taking apart.
        if name.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return Self::with_unit(name, String::new());
        }
        let heading = Heading::parse(name);
        Self::with_unit(&heading.name, heading.unit)
    }

    /// From the two parts of a heading.
    pub fn with_unit(name: &str, unit: String) -> Option<Self> {
        let key = match name {
            "quality" | "link_quality" | "pdr" | "prr" | "lq" | "delivery_ratio" => Self::Share(0),
            "nlq" => Self::Share(1),
            "tq" | "source_tq" => Self::Tq(0),
            "target_tq" => Self::Tq(1),
            "etx" => Self::Etx,
            "loss" => Self::Loss,
            "lqi" => Self::Lqi,
            "rssi" | "signal" => Self::Signal,
            "gain" => Self::Gain,
            "path_loss" | "pathloss" => Self::PathLoss,
            "snr" => Self::Snr,
            "cost" | "weight" | "metric" => Self::Cost,
            "capacity" => Self::Capacity(unit),
            "linkspeedraw" => Self::Speed("bit/s".into()),
            "bandwidth" | "bw" | "bitrate" | "bit_rate" | "datarate" | "data_rate" | "speed"
            | "link_speed" | "rate" | "throughput" => Self::Speed(unit),
            "type" | "link_type" | "medium" => Self::Medium,
            "vpn" => Self::IsTunnel,
            "status" | "state" | "cost_text" | "enabled" | "active" => Self::Status,
            _ => return None,
        };
        Some(key)
    }
}

impl LinkFacts {
    pub fn reported_shares(&self) -> impl Iterator<Item = f32> {
        self.shares.into_iter().flatten()
    }

    /// Takes an attribute, if its name has a meaning here.
    pub fn learn_named(&mut self, name: &str, value: &str) -> Result<()> {
        match LinkKey::named(name) {
            Some(key) => self.learn(&key, value),
            None => {
                self.not_read(name);
                Ok(())
            }
        }
    }

    pub fn not_read(&mut self, name: &str) {
        self.unread.add(name);
    }

    pub fn learn(&mut self, key: &LinkKey, value: &str) -> Result<()> {
        let value = value.trim();
        if is_blank(value) {
            return Ok(());
        }
        match key {
            LinkKey::Share(direction) => self.shares[*direction] = Some(share(value)?),
            LinkKey::Tq(direction) => self.shares[*direction] = unless_zero(share(value)?),
            LinkKey::Etx => self.learn_etx(value)?,
            LinkKey::Loss => self.loss = Some(share(value)?),
            LinkKey::Lqi => self.lqi = Some(number(value, "an LQI")?),
            LinkKey::Signal => self.signal = value.parse().ok(),
            LinkKey::Gain => self.gain = value.parse().ok(),
            LinkKey::PathLoss => self.gain = value.parse().ok().map(|loss: f32| -loss),
            LinkKey::Snr => self.snr = value.parse().ok(),
            LinkKey::Cost => self.learn_cost(value),
            LinkKey::Capacity(unit) => self.learn_capacity(value, unit)?,
            LinkKey::Speed(unit) => self.learn_speed(value, unit),
            LinkKey::Medium => self.learn_type(value),
            LinkKey::IsTunnel => {
                if is_true(value) {
                    self.medium = Medium::Tunnel;
                }
            }
            LinkKey::Status => self.is_dead |= is_one_of(value, DEAD_STATES),
        }
        Ok(())
    }

    fn learn_etx(&mut self, value: &str) -> Result<()> {
        if is_one_of(value, &["infinite"]) {
            self.is_dead = true;
        } else {
            self.etx = unless_zero(number(value, "an ETX")?);
        }
        Ok(())
    }

    fn learn_cost(&mut self, value: &str) {
        if is_one_of(value, &["inf", "infinite", "infinity"]) {
            self.is_dead = true;
        } else {
            self.has_cost = true;
        }
    }

    fn learn_capacity(&mut self, value: &str, unit: &str) -> Result<()> {
        if value.parse::<f64>() == Ok(0.0) {
            self.is_dead = true;
        } else {
            self.capacity = Some(Rc::new(Amount::rate(value, unit, "capacity")?));
        }
        Ok(())
    }

    fn learn_speed(&mut self, value: &str, unit: &str) {
        match Amount::rate(value, unit, "speed") {
            Ok(speed) if speed.has_unit() => self.capacity = Some(Rc::new(speed)),
            _ => self.has_unclear_speed = true,
        }
    }

    fn learn_type(&mut self, value: &str) {
        if is_one_of(value, &["client"]) {
            self.leads_to = Role::Client;
        } else if is_one_of(value, TUNNEL_TYPES) {
            self.medium = Medium::Tunnel;
        } else if is_one_of(value, CABLE_TYPES) {
            self.medium = Medium::Cable;
        } else {
            self.medium = Medium::Radio;
        }
    }
}

/// A number, or a percentage.
fn share(value: &str) -> Result<f32> {
    match value.strip_suffix('%') {
        Some(percent) => Ok(number(percent.trim(), "a quality")? / 100.0),
        None => number(value, "a quality"),
    }
}

/// One that is not negative. `what` names it in the error.
fn number(value: &str, what: &str) -> Result<f32> {
    match value.parse::<f32>() {
        Ok(number) if number >= 0.0 => Ok(number),
        _ => Err(ReadError::new(format!(
            "`{}` is not {what}: write a number such as 0.9 or 1",
            shortened(value)
        ))),
    }
}

/// For measurements where 0 stands for one that was not taken.
fn unless_zero(measured: f32) -> Option<f32> {
    if measured > 0.0 { Some(measured) } else { None }
}

#[derive(Clone, Debug, Default)]
pub struct NodeFacts {
    pub label: Option<String>,
    pub role: Role,
    pub is_offline: bool,
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub longitude: Option<f64>,
    pub latitude: Option<f64>,
}

impl NodeFacts {
    /// Takes an attribute, if its name has a meaning here.
    pub fn learn(&mut self, name: &str, value: &str) {
        let value = value.trim();
        match name.to_ascii_lowercase().as_str() {
            "label" | "name" | "hostname" if self.label.is_none() && is_name(value) => {
                self.label = Some(value.into());
            }
            "x" => self.x = coordinate(value),
            "y" => self.y = coordinate(value),
            "pos" => self.learn_position(value),
            "longitude" | "lon" | "lng" | "long" => self.longitude = coordinate(value),
            "latitude" | "lat" => self.latitude = coordinate(value),
            "type" if is_one_of(value, SUBNET_TYPES) => self.role = Role::Subnet,
            "client" if is_true(value) => self.role = Role::Client,
            "is_online" | "online" => self.is_offline = is_one_of(value, &["false"]),
            _ => {}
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

/// A label with an `@` may be someone's address. Others are markup, or Python's missing value.
fn is_name(label: &str) -> bool {
    (1..=LONGEST_LABEL).contains(&label.len())
        && label.contains(char::is_alphanumeric)
        && !label.contains(|c: char| c.is_control() || "@\\<|".contains(c))
        && label != "None"
}
