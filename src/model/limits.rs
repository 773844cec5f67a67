//! The limits on input, all well above real use.

/// Bytes of one input, also after unpacking or alias expansion.
pub const INPUT_BYTES: usize = 64 << 20;
pub const NODES: usize = 100_000;
pub const FLOWS: usize = 100_000;
/// Entries of `links`.
pub const LINKS: usize = 500_000;
/// Hops of all routes together.
pub const HOPS: usize = 2_000_000;
/// Keys, values, lists and maps of a network file, also after alias expansion.
pub const VALUES: usize = 5_000_000;
/// Bytes of a node's id in an imported file.
pub const ID_BYTES: usize = 1_000;
/// Bytes of one value of a network file, or of a row of a table.
pub const TEXT_BYTES: usize = 1 << 18;
pub const PRIORITIES: std::ops::RangeInclusive<i64> = -1_000_000..=1_000_000;
/// Lists and maps inside one another.
pub const NESTING: usize = 32;
/// Digits of a number in a network file.
pub const DIGITS: usize = 40;
/// Size of a number's decimal exponent.
pub const EXPONENT: u32 = 40;
/// Slots in a frame.
pub const FRAME: usize = 65_535;
/// Tries of one hop.
pub const TRIES: u32 = 64;
/// Slots in a deadline.
pub const DEADLINE: u64 = 1_000_000_000_000;
