//! Finding a key in a map as the loader would: in any letter case, and through merges.

use super::value::Value;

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

/// Whether the nearest map that writes either key, among this one and its merges, writes only
/// `key`.
pub fn overrides(map: &Value, key: &str, other: &str) -> bool {
    match nearest_with(map, [key, other]) {
        Some(nearest) => own(nearest, other).is_none(),
        None => false,
    }
}

fn nearest_with<'v, 't>(map: &'v Value<'t>, keys: [&str; 2]) -> Option<&'v Value<'t>> {
    if keys.iter().any(|key| own(map, key).is_some()) {
        return Some(map);
    }
    let [_, bases] = own(map, "<<")?;
    let mut bases = bases.one_or_many().iter();
    bases.find_map(|base| nearest_with(base, keys))
}
