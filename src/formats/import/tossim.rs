//! TOSSIM's tables: `gain FROM TO DB` and `noise NODE FLOOR DEVIATION`, or the three numbers of a
//! gain alone, as its tutorial has them.

use super::facts::{LinkFacts, LinkKey};
use super::survey::{Survey, Way};
use crate::formats::error::{ReadError, Result};

const LINES_LOOKED_AT: usize = 100;
/// No radio link loses less than this many dB, while a weight may well be -1.
const HIGHEST_BARE_GAIN: f32 = -10.0;

enum Line<'a> {
    Gain { ends: [&'a str; 2], gain: &'a str },
    Noise,
}

pub fn is_table(text: &str) -> bool {
    let mut lowest = 0.0_f32;
    for line in lines(text).take(LINES_LOOKED_AT) {
        let is_bare = line.starts_with(|c: char| c.is_ascii_digit());
        match parse(line) {
            Some(Line::Gain { gain, .. }) if is_bare => match gain.parse() {
                Ok(gain) if gain <= 0.0 => lowest = lowest.min(gain),
                _ => return false,
            },
            Some(_) => return true,
            None => return false,
        }
    }
    lowest <= HIGHEST_BARE_GAIN
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    for line in lines(text) {
        read_line(line, survey).map_err(|error| error.at_part(text, line))?;
    }
    Ok(())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    let trimmed = text.lines().map(str::trim);
    trimmed.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn parse(line: &str) -> Option<Line<'_>> {
    let is_id = |word: &str| word.parse::<u32>().is_ok();
    let words: Vec<&str> = line.split_whitespace().take(5).collect();
    match words[..] {
        ["noise", node, _, _] if is_id(node) => Some(Line::Noise),
        ["gain", from, to, gain] | [from, to, gain] if is_id(from) && is_id(to) => {
            let ends = [from, to];
            let is_number = gain.parse::<f32>().is_ok_and(f32::is_finite);
            is_number.then_some(Line::Gain { ends, gain })
        }
        _ => None,
    }
}

fn read_line(line: &str, survey: &mut Survey) -> Result<()> {
    match parse(line) {
        Some(Line::Gain { ends, gain }) => {
            let mut facts = LinkFacts::default();
            facts.learn(&LinkKey::Gain, gain)?;
            survey.link(ends, Way::One, facts)
        }
        Some(Line::Noise) => {
            survey.note("The `noise` lines are not read: keep --min-signal well above the noise.");
            Ok(())
        }
        None => Err(ReadError::new(
            "this is neither `gain FROM TO DB` nor `noise NODE FLOOR DEVIATION`",
        )),
    }
}
