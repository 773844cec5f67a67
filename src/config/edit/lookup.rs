//! Finding a key in a map as the loader would: in any letter case, and through merges.

use crate::config::yaml::Value;

/// The key and value as the map itself writes them.
pub fn own<'v, 't>(map: &'v Value<'t>, key: &str) -> Option<&'v [Value<'t>; 2]> {
    let is_key = |name: &str| name.eq_ignore_ascii_case(key);
    let entries = map.entries()?;
    entries
        .iter()
        .find(|[name, _]| name.text().is_some_and(is_key))
}

/// The value that the map's `<<` merges give the key.
pub fn merged<'v, 't>(map: &'v Value<'t>, key: &str) -> Option<&'v Value<'t>> {
    let [_, bases] = own(map, "<<")?;
    bases.one_or_many().iter().find_map(|base| field(base, key))
}

/// The value that the loader sees.
pub fn field<'v, 't>(map: &'v Value<'t>, key: &str) -> Option<&'v Value<'t>> {
    match own(map, key) {
        Some([_, value]) => Some(value),
        None => merged(map, key),
    }
}
