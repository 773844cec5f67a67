//! What a node's attributes mean, and the marks that show which tool drew it.

use super::attributes::lists_style;
use crate::formats::import::facts::Role;
use crate::formats::import::survey::Site;
use crate::formats::import::words::is_one_of;

const EUI_64_BYTES: usize = 8;

#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// It is a Zigbee device, by its address or by Zigbee2MQTT's label.
    pub is_zigbee: bool,
    /// Zigbee2MQTT draws end devices so.
    pub is_dashed: bool,
    /// batman-adv's tools draw some of a router's addresses so.
    pub has_two_outlines: bool,
}

impl Marks {
    pub fn of(id: &str) -> Self {
        Self {
            is_zigbee: is_eui_64(id),
            ..Self::default()
        }
    }

    /// Takes an attribute of the site, in place of any earlier one of that name.
    pub fn learn(&mut self, site: &mut Site, name: &str, value: &str) {
        match name.to_ascii_lowercase().as_str() {
            "label" => return self.learn_label(site, value),
            "style" => self.is_dashed = lists_style(value, &["dashed"]),
            "peripheries" => self.has_two_outlines = value == "2",
            "type" => site.facts.role = Role::Router,
            _ => {}
        }
        site.facts.learn(name, value);
    }

    fn learn_label(&mut self, site: &mut Site, label: &str) {
        let name = if let Some(name) = device_name(&site.id, label) {
            self.is_zigbee = true;
            name
        } else if site.id.parse::<u64>().is_ok() {
            label
        } else {
            // An id is a name already, unless it is a mere number.
            return;
        };
        site.facts.label = None;
        site.facts.learn("label", name);
    }
}

/// From Zigbee2MQTT's record, such as `{lamp|0x0a (0x3f01)|model}`, which repeats the node's id.
fn device_name<'l>(id: &str, label: &'l str) -> Option<&'l str> {
    let record = label.strip_prefix('{')?.strip_suffix('}')?;
    let is_id = |field: &str| is_one_of(field.split(' ').next().unwrap_or_default(), &[id]);
    if !id.starts_with("0x") || !record.split('|').any(is_id) {
        return None;
    }
    record.split('|').next()
}

/// Eight bytes, after `0x` as in Zigbee2MQTT or between colons as in ZHA.
fn is_eui_64(id: &str) -> bool {
    let is_hex = |digits: &str, bytes: usize| {
        digits.len() == 2 * bytes && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    };
    match id.strip_prefix("0x") {
        Some(digits) => is_hex(digits, EUI_64_BYTES),
        None => id.split(':').count() == EUI_64_BYTES && id.split(':').all(|byte| is_hex(byte, 1)),
    }
}
