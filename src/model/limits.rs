//! The limits on input, all well above real use.

/// Bytes of one input, also after unpacking or alias expansion.
pub const INPUT_BYTES: usize = 64 << 20;
pub const NODES: usize = 100_000;
pub const FLOWS: usize = 100_000;
/// Entries of `links`.
pub const LINKS: usize = 500_000;
/// Lists and maps inside one another.
pub const NESTING: usize = 32;
/// Digits of a number in a network file.
pub const DIGITS: usize = 40;
/// Size of a number's decimal exponent.
pub const EXPONENT: u32 = 40;
/// Slots in a frame.
pub const FRAME: usize = 65_535;
/// Slots in a deadline.
pub const DEADLINE: u64 = 1_000_000_000_000;
