//! Network addresses, which routing daemons use as the ids of nodes.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

/// The length of `02:00:00:00:00:01`.
const HARDWARE_ADDRESS_BYTES: usize = 17;

/// An IP or hardware address.
pub fn is_address(id: &str) -> bool {
    id.parse::<IpAddr>().is_ok() || is_hardware_address(id)
}

fn is_hardware_address(id: &str) -> bool {
    let is_hex_byte = |part: &str| u8::from_str_radix(part, 16).is_ok();
    id.len() == HARDWARE_ADDRESS_BYTES && id.split(':').all(is_hex_byte)
}

/// Whether an id is, or ends in, a range of addresses such as `10.1.0.0/16`. `10.1.0.7/16` is one
/// router's address.
pub fn is_subnet(id: &str) -> bool {
    let Some((front, prefix)) = id.rsplit_once('/') else {
        return false;
    };
    let Some(prefix_bits) = prefix_length(prefix) else {
        return false;
    };
    let last_word = front.rsplit(['_', ' ']).next().unwrap_or_default();
    let (address, all_bits) = match last_word.parse() {
        Ok(IpAddr::V4(address)) => (u128::from(address.to_bits()), Ipv4Addr::BITS),
        Ok(IpAddr::V6(address)) => (address.to_bits(), Ipv6Addr::BITS),
        Err(_) => return false,
    };
    // A range leaves bits for its hosts, and they are all 0.
    prefix_bits < all_bits && address.trailing_zeros() >= all_bits - prefix_bits
}

/// From `16`, or from the mask `255.255.0.0`.
fn prefix_length(prefix: &str) -> Option<u32> {
    match prefix.parse::<Ipv4Addr>() {
        Ok(mask) => Some(mask.to_bits().count_ones()),
        Err(_) => prefix.parse().ok(),
    }
}
