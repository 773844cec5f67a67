//! The names that the attributes of a link have, in any format.

use super::states::Switch;
use crate::formats::import::heading::Heading;

/// Words before or after a name that leave its meaning as it is.
const PLAIN_WORDS: &[&str] = &[
    "link", "mean", "avg", "average", "median", "measured", "value", "num", "n", "total", "fwd",
    "forward", "ab", "source", "src", "local", "out",
];
/// Those that make it the measure of the other direction.
const REVERSE_WORDS: &[&str] = &[
    "rev", "reverse", "back", "backward", "bwd", "ba", "target", "dst", "remote", "neighbor", "in",
];

/// An attribute of a link that has a meaning here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkKey {
    /// A delivery ratio or the like, of one of the two directions.
    Share(usize),
    /// The same, where the name says that it is in percent.
    Percent(usize),
    /// The same, but 0 on one side means that it is not reported.
    Tq(usize),
    Etx,
    /// A share of the packets, or a percentage.
    Loss,
    LossPercent,
    Sent,
    Received,
    Lost,
    /// The link quality indicator of IEEE 802.15.4.
    Lqi,
    Signal,
    ReverseSignal,
    Noise,
    Gain,
    PathLoss,
    TransmitPower,
    Snr,
    Cost,
    /// NetJSON's words for a cost. olsrd2 writes a bit rate there.
    CostText,
    /// With the unit that its name gives, if any.
    Capacity(String),
    /// A capacity for which a bare number means nothing.
    Speed(String),
    /// The same, but of the radio, before any packet is lost.
    BitRate(String),
    ReverseSpeed(String),
    Medium,
    IsTunnel,
    Status,
    Switch(Switch),
    /// What tells parallel radios apart.
    Radio,
    Channel,
    Time,
}

impl LinkKey {
    /// The key of a cell that can only be a heading. `down`, `radio` or `rx` may as well be a value
    /// or a node, and `{'pdr':` is part of a row.
    pub fn named(cell: &str) -> Option<Self> {
        if cell.contains(['{', '}', '\'']) {
            return None;
        }
        match Self::of_attribute(cell)? {
            Self::Switch(switch) if !switch.is_only_a_name() => None,
            Self::Radio | Self::Channel | Self::Time | Self::Sent | Self::Received => None,
            key => Some(key),
        }
    }

    pub fn of_attribute(name: &str) -> Option<Self> {
        // Most names are one plain word, which needs no taking apart.
        if name.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return Self::of_word(name, "");
        }
        let heading = Heading::parse(name);
        Self::with_unit(&heading.name, heading.unit)
    }

    /// From the two parts of a heading.
    pub fn with_unit(name: &str, mut unit: String) -> Option<Self> {
        if let Some(key) = Self::of_word(&name.replace('_', ""), &unit) {
            return Some(key);
        }
        let mut is_reverse = false;
        let mut core = String::new();
        for word in name.split('_') {
            match word {
                "pct" | "percent" | "percentage" => unit = "%".into(),
                "db" | "dbm" => unit = word.into(),
                _ if REVERSE_WORDS.contains(&word) => is_reverse = true,
                _ if PLAIN_WORDS.contains(&word) => {}
                _ => core += word,
            }
        }
        match Self::of_word(&core, &unit) {
            // The type of an end is not the link's.
            Some(Self::Medium) => None,
            Some(key) if is_reverse => key.reversed(),
            None if core.is_empty() && unit == "dbm" => Some(Self::Signal),
            key => key,
        }
    }

    /// `word` is in lower case, with nothing between its parts.
    fn of_word(word: &str, unit: &str) -> Option<Self> {
        let is_percent = ["%", "percent", "pct"].contains(&unit);
        let share = if is_percent {
            Self::Percent
        } else {
            Self::Share
        };
        let key = match word.strip_prefix("link").unwrap_or(word) {
            "quality"
            | "pdr"
            | "prr"
            | "psr"
            | "lq"
            | "delivery"
            | "deliveryratio"
            | "deliveryrate"
            | "packetdeliveryratio"
            | "packetreceptionratio"
            | "packetreceptionrate"
            | "successrate"
            | "successratio"
            | "reliability" => share(0),
            "nlq" | "neighborlinkquality" => share(1),
            "tq" if is_percent => share(0),
            "tq" | "sourcetq" => Self::Tq(0),
            "targettq" => Self::Tq(1),
            "etx" => Self::Etx,
            "loss" if unit.eq_ignore_ascii_case("db") => Self::PathLoss,
            "loss" | "lossrate" | "lossratio" | "packetloss" | "pktloss" | "packetlossrate"
            | "packetlossratio" | "plr" | "per" | "packeterrorrate" | "errorrate" | "droprate" => {
                if is_percent {
                    Self::LossPercent
                } else {
                    Self::Loss
                }
            }
            "lost" if is_percent => Self::LossPercent,
            "sent" | "tx" | "txcount" | "transmitted" | "packetssent" | "sentpackets"
            | "pktssent" | "txpackets" | "packetstx" | "attempts" => Self::Sent,
            "received" | "rx" | "rxcount" | "recv" | "rcvd" | "delivered" | "acked"
            | "packetsreceived" | "receivedpackets" | "pktsreceived" | "rxpackets"
            | "packetsrx" => Self::Received,
            "lost" | "packetslost" | "lostpackets" => Self::Lost,
            "lqi" => Self::Lqi,
            "signal" if is_percent => share(0),
            "rssi" | "rss" | "rsl" | "signal" | "signalstrength" | "signallevel" | "dbm"
            | "rxpower" | "rxsignal" | "meanrssi" | "avgrssi" | "rssidbm" => Self::Signal,
            "noise" | "noisefloor" => Self::Noise,
            "gain" | "pathgain" | "channelgain" => Self::Gain,
            "pathloss" | "attenuation" => Self::PathLoss,
            "txpower" | "transmitpower" => Self::TransmitPower,
            "snr" | "sinr" => Self::Snr,
            "cost" | "weight" | "metric" => Self::Cost,
            "costtext" => Self::CostText,
            "capacity" => Self::Capacity(unit.into()),
            "speedraw" => Self::Speed("bit/s".into()),
            "bandwidth" | "bw" | "speed" | "rate" | "throughput" => Self::Speed(unit.into()),
            "bitrate" | "datarate" | "phyrate" | "txrate" | "txbitrate" => {
                Self::BitRate(unit.into())
            }
            "intext" => Self::ReverseSpeed(unit.into()),
            "type" | "medium" => Self::Medium,
            "vpn" => Self::IsTunnel,
            "status" => Self::Status,
            "radio" | "radioid" | "interface" | "iface" | "ifname" | "band" | "phy" => Self::Radio,
            "channel" | "chan" | "ch" | "frequency" | "freq" => Self::Channel,
            "time" | "timestamp" | "datetime" | "date" => Self::Time,
            other => Self::Switch(Switch::named(other)?),
        };
        Some(key)
    }

    fn reversed(self) -> Option<Self> {
        match self {
            Self::Share(_) => Some(Self::Share(1)),
            Self::Percent(_) => Some(Self::Percent(1)),
            Self::Tq(_) => Some(Self::Tq(1)),
            Self::Signal => Some(Self::ReverseSignal),
            Self::Speed(unit) | Self::BitRate(unit) => Some(Self::ReverseSpeed(unit)),
            Self::Radio | Self::Cost => Some(self),
            _ => None,
        }
    }

    /// A link can have only one value for it.
    pub fn is_measure(&self) -> bool {
        !matches!(
            self,
            Self::Cost
                | Self::CostText
                | Self::Capacity(_)
                | Self::Speed(_)
                | Self::Medium
                | Self::IsTunnel
                | Self::Status
                | Self::Switch(_)
                | Self::Radio
                | Self::Time
        )
    }

    /// Its name also has other meanings, as `gain` has for an antenna. So a value that does not fit
    /// is left unread, and is no error.
    pub fn is_ambiguous(&self) -> bool {
        !matches!(
            self,
            Self::Share(_) | Self::Percent(_) | Self::Tq(_) | Self::Etx | Self::Capacity(_)
        )
    }
}
