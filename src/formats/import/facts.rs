//! What the attributes of a node or link mean, under the names that they have in any format.
//!
//! Only what is named here is ever copied, so owners, contacts and clients cannot reach the network
//! file.

mod keys;
mod node;
mod numbers;
mod states;
mod unread;

use std::rc::Rc;

pub use self::keys::LinkKey;
pub use self::node::{NodeFacts, Role};
use self::numbers::{
    decibels, is_infinite, is_zero, negative_decibels, number, percent, share, unless_zero,
};
pub use self::states::State;
use self::states::{States, Switch};
pub use self::unread::Unread;
use super::measures::Amount;
use super::words::{is_blank, is_false, is_one_of, is_true, tag, without_zero_fraction};
use crate::formats::error::Result;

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

/// In the order in which they are worth planning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Medium {
    /// Or not stated.
    #[default]
    Radio,
    Cable,
    Tunnel,
}

/// The measures that few sources have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    Tq(usize),
    /// On the source's own scale.
    Loss,
    /// From 0 to 1.
    LostShare,
    Sent,
    Received,
    Lost,
    Lqi,
    ReverseSignal,
    Noise,
    TransmitPower,
    Snr,
}

#[derive(Clone, Debug, Default)]
pub struct LinkFacts {
    /// Higher is better, on the source's own scale. One for each direction that is reported.
    pub shares: [Option<f32>; 2],
    /// Sends for each packet that arrives. Lower is better.
    pub etx: Option<f32>,
    /// As received, in dBm.
    pub signal: Option<f32>,
    /// From sender to receiver, in dB. A path loss is a negative gain.
    pub gain: Option<f32>,
    pub figures: Vec<(Figure, f32)>,
    pub capacity: Option<Rc<Amount>>,
    pub reverse_capacity: Option<Rc<Amount>>,
    /// The capacity is the radio's bit rate, of which lost packets take their share.
    pub is_bit_rate: bool,
    pub medium: Medium,
    /// What it says of its second end. A router may also announce its own address as a subnet or
    /// client.
    pub leads_to: Role,
    pub states: States,
    /// It was measured, and carries nothing.
    pub is_dead: bool,
    /// It is planned or switched off.
    pub is_off: bool,
    /// One end hears the other, but is not heard by it.
    pub is_heard_one_way: bool,
    /// The same for all records of one radio.
    pub radio: u64,
    /// The same for all records of one channel.
    pub channel: Option<u64>,
    /// It says when it was measured, and so is one of several samples.
    pub has_time: bool,
    /// The attributes that have no meaning here.
    pub unread: Unread,
    /// It has a cost or weight, which says nothing of its capacity.
    pub has_cost: bool,
    /// It has a speed whose unit is missing or unclear.
    pub has_unclear_speed: bool,
}

impl LinkFacts {
    pub fn reported_shares(&self) -> impl Iterator<Item = f32> {
        self.shares.into_iter().flatten()
    }

    pub fn figure(&self, wanted: Figure) -> Option<f32> {
        let (_, value) = self.figures.iter().find(|(figure, _)| *figure == wanted)?;
        Some(*value)
    }

    pub fn take_figure(&mut self, wanted: Figure) -> Option<f32> {
        let value = self.figure(wanted);
        self.figures.retain(|(figure, _)| *figure != wanted);
        value
    }

    fn set(&mut self, figure: Figure, value: f32) {
        self.take_figure(figure);
        self.figures.push((figure, value));
    }

    /// What the source says of the link in words, whatever it measured.
    pub fn state(&self) -> State {
        let stated = self.states.overall();
        if self.is_off || stated == State::Off {
            State::Off
        } else if self.is_dead {
            State::Dead
        } else if self.is_heard_one_way {
            stated.min(State::HeardOneWay)
        } else {
            stated
        }
    }

    /// Takes an attribute if its name has a meaning here, and else remembers the name. It replaces
    /// an earlier one of that meaning, such as a default.
    pub fn learn_named(&mut self, name: &str, value: &str) -> Result<()> {
        self.learn_once(name, LinkKey::of_attribute(name), value, &mut Vec::new())
    }

    /// Like [`Self::learn_named`], but a measure that is among those `taken` already stays unread.
    pub fn learn_once(
        &mut self,
        name: &str,
        key: Option<LinkKey>,
        value: &str,
        taken: &mut Vec<LinkKey>,
    ) -> Result<()> {
        let Some(key) = key.filter(|key| !taken.contains(key)) else {
            self.not_read(name);
            return Ok(());
        };
        match self.learn(&key, value) {
            Ok(()) if key.is_measure() && !is_blank(value.trim()) => taken.push(key),
            Ok(()) => {}
            Err(_) if key.is_ambiguous() => self.not_read(name),
            Err(error) => return Err(error),
        }
        Ok(())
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
            LinkKey::Signal | LinkKey::Gain if value.parse() == Ok(f32::INFINITY) => {}
            // These are at their worst when they are infinite.
            LinkKey::Etx => self.learn_etx(value)?,
            LinkKey::Cost => self.learn_cost(value),
            LinkKey::Signal => self.signal = unless_zero(negative_decibels(value)?),
            LinkKey::Gain => self.gain = Some(negative_decibels(value)?),
            LinkKey::PathLoss => self.gain = Some(-decibels(value)?.abs()),
            LinkKey::Snr if value.starts_with('-') => self.set(Figure::Snr, decibels(value)?),
            LinkKey::Radio => self.radio = tag(&(self.radio, value)),
            LinkKey::Channel => self.channel = Some(tag(&without_zero_fraction(value))),
            // No link is infinitely good, so that is a measure that was not taken.
            _ if is_infinite(value) => {}
            LinkKey::Share(direction) => self.shares[*direction] = Some(share(value)?),
            LinkKey::Percent(direction) => {
                self.shares[*direction] = Some(percent(value, "a quality")?);
            }
            LinkKey::Tq(direction) => self.set(Figure::Tq(*direction), share(value)?),
            LinkKey::Loss if !value.ends_with('%') => {
                self.take_figure(Figure::LostShare);
                self.set(Figure::Loss, number(value, "a loss")?);
            }
            LinkKey::Loss | LinkKey::LossPercent => {
                self.take_figure(Figure::Loss);
                self.set(Figure::LostShare, percent(value, "a loss")?);
            }
            LinkKey::Sent => self.set(Figure::Sent, number(value, "a count")?),
            LinkKey::Received => self.learn_received(value)?,
            LinkKey::Lost => self.set(Figure::Lost, number(value, "a count")?),
            LinkKey::Lqi => self.set(Figure::Lqi, number(value, "an LQI")?),
            LinkKey::ReverseSignal => self.set(Figure::ReverseSignal, negative_decibels(value)?),
            LinkKey::Noise => self.set(Figure::Noise, negative_decibels(value)?),
            LinkKey::TransmitPower => self.set(Figure::TransmitPower, decibels(value)?),
            LinkKey::Snr => self.set(Figure::Snr, decibels(value)?),
            LinkKey::CostText => self.learn_cost_text(value),
            LinkKey::Capacity(unit) => self.learn_capacity(value, unit)?,
            LinkKey::Speed(unit) | LinkKey::BitRate(unit) => {
                if let Some(speed) = self.speed("speed", value, unit) {
                    self.capacity = Some(speed);
                    self.is_bit_rate = matches!(key, LinkKey::BitRate(_));
                }
            }
            LinkKey::ReverseSpeed(unit) => {
                self.reverse_capacity = self.speed("reverse speed", value, unit);
            }
            LinkKey::Medium => self.learn_type(value),
            LinkKey::IsTunnel if is_true(value) => self.medium = Medium::Tunnel,
            LinkKey::IsTunnel => {}
            LinkKey::Status => self.states.learn(Switch::STATUS, value),
            LinkKey::Switch(switch) => self.states.learn(*switch, value),
            LinkKey::Time => self.has_time = true,
        }
        Ok(())
    }

    fn learn_etx(&mut self, value: &str) -> Result<()> {
        self.etx = if is_one_of(value, &["infinite"]) {
            Some(f32::INFINITY)
        } else {
            unless_zero(number(value, "an ETX")?)
        };
        Ok(())
    }

    fn learn_cost(&mut self, value: &str) {
        let is_dead = is_one_of(value, &["inf", "infinite", "infinity"]);
        self.states.set_dead("cost", is_dead);
        self.has_cost |= !is_dead;
    }

    fn learn_cost_text(&mut self, value: &str) {
        match Amount::rate(value, "", "speed") {
            Ok(speed) if speed.has_unit() => self.capacity = Some(Rc::new(speed)),
            _ => self.learn_known_state("cost_text", value),
        }
    }

    /// A count, or in a row for each packet, whether that one arrived.
    fn learn_received(&mut self, value: &str) -> Result<()> {
        let is_word = value.starts_with(char::is_alphabetic);
        if is_word && (is_true(value) || is_false(value)) {
            self.set(Figure::Sent, 1.0);
            self.set(Figure::Received, f32::from(is_true(value)));
        } else {
            self.set(Figure::Received, number(value, "a count")?);
        }
        Ok(())
    }

    fn learn_capacity(&mut self, value: &str, unit: &str) -> Result<()> {
        let is_dead = is_zero(value);
        self.states.set_dead("capacity", is_dead);
        if !is_dead {
            self.capacity = Some(Rc::new(Amount::rate(value, unit, "capacity")?));
            self.is_bit_rate = false;
        }
        Ok(())
    }

    fn speed(&mut self, attribute: &'static str, value: &str, unit: &str) -> Option<Rc<Amount>> {
        let is_dead = is_zero(value) || is_one_of(value, &["infinite"]);
        self.states.set_dead(attribute, is_dead);
        match Amount::rate(value, unit, "speed") {
            Ok(speed) if speed.has_unit() => Some(Rc::new(speed)),
            _ => {
                self.has_unclear_speed |= !is_dead;
                None
            }
        }
    }

    fn learn_type(&mut self, value: &str) {
        self.learn_known_state("type", value);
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

    /// For an attribute that is only now and then a state, as in `type: planned`.
    fn learn_known_state(&mut self, attribute: &'static str, value: &str) {
        let state = State::of_word(value);
        let is_state = state != State::Unknown && !is_false(value);
        self.states
            .set(attribute, if is_state { state } else { State::Working });
    }
}
