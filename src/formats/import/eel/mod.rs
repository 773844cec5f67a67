//! EMANE's Emulation Event Log: `TIME nem:ID pathloss nem:ID,DB[,DB BACK] ...`, and locations.

mod history;

use std::collections::BTreeMap;

use self::history::{History, UNSET};
use super::facts::LinkFacts;
use super::survey::{Survey, Way};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

const LINES_LOOKED_AT: usize = 20;
/// A link that changes is sampled in this many parts of the scenario, which has many divisors.
const PARTS: usize = 120;

pub fn is_log(text: &str) -> bool {
    lines(text).take(LINES_LOOKED_AT).any(|line| {
        let mut words = line.split_whitespace();
        words.next().is_some_and(|time| time.parse::<f64>().is_ok())
            && words.next().is_some_and(|word| word.starts_with("nem:"))
            && words
                .next()
                .is_some_and(|event| event.starts_with(char::is_alphabetic) && !event.contains(':'))
    })
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let mut scenario = Scenario {
        survey,
        directions: BTreeMap::new(),
        times: Vec::new(),
    };
    for line in lines(text) {
        let read = scenario.read_line(line);
        read.map_err(|error| error.at_part(text, line))?;
    }
    scenario.finish()
}

/// Without their comments.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(|line| line.split('#').next().unwrap_or_default().trim())
        .filter(|line| !line.is_empty())
}

struct Scenario<'s> {
    survey: &'s mut Survey,
    /// By the sites of sender and receiver.
    directions: BTreeMap<[usize; 2], History>,
    /// Of the events with path losses.
    times: Vec<f32>,
}

impl Scenario<'_> {
    fn read_line(&mut self, line: &str) -> Result<()> {
        let mut words = line.split_whitespace();
        let (Some(time), Some(module), Some(event)) = (words.next(), words.next(), words.next())
        else {
            return Err(ReadError::new("this line lacks a time, a NEM or an event"));
        };
        match event {
            "pathloss" if module.starts_with("nem:") => {
                let time = self.time(time)?;
                let sender = self.site(module)?;
                for entry in words {
                    self.read_path_loss(time, sender, entry)?;
                }
            }
            "location" if module.starts_with("nem:") && words.next() == Some("gps") => {
                let site = self.site(module)?;
                let facts = &mut self.survey.sites[site].facts;
                if facts.latitude.is_none() {
                    let degrees = words.next().unwrap_or_default().split(',');
                    for (name, value) in ["latitude", "longitude"].into_iter().zip(degrees) {
                        facts.learn(name, value);
                    }
                }
            }
            _ => self.survey.not_read(event),
        }
        Ok(())
    }

    /// `-Inf` is before the start.
    fn time(&mut self, written: &str) -> Result<f32> {
        let time = match written.parse::<f32>() {
            Ok(time) if time <= 0.0 => 0.0,
            Ok(time) if time.is_finite() => time,
            _ => return Err(is_not(written, "a time in seconds")),
        };
        if let Some(&last) = self.times.last()
            && time < last
        {
            return Err(ReadError::new(
                "this event is earlier than the one before it: sort the lines by time",
            ));
        }
        if self.times.last() != Some(&time) {
            self.times.push(time);
        }
        Ok(time)
    }

    fn site(&mut self, module: &str) -> Result<usize> {
        match module.strip_prefix("nem:").map(str::parse::<u16>) {
            Some(Ok(id)) => self.survey.site(&id.to_string()),
            _ => Err(is_not(module, "a NEM such as `nem:1`")),
        }
    }

    /// As in EMANE, one figure holds both ways, and replaces what an earlier line said of either.
    fn read_path_loss(&mut self, time: f32, sender: usize, entry: &str) -> Result<()> {
        let parts: Vec<&str> = entry.splitn(3, ',').collect();
        let (module, losses) = match parts[..] {
            [module, both] => (module, [both, both]),
            [module, forward, reverse] => (module, [forward, reverse]),
            _ => return Err(is_not(entry, "a path loss such as `nem:2,90`")),
        };
        let receiver = self.site(module)?;
        for (ends, loss) in [[sender, receiver], [receiver, sender]].iter().zip(losses) {
            let loss = match loss.parse::<f32>() {
                Ok(loss) if loss >= f32::MIN => loss,
                _ => return Err(is_not(loss, "a path loss in dB")),
            };
            self.directions.entry(*ends).or_default().set(time, loss);
        }
        if self.directions.len() > limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        let (Some(&first), Some(&last)) = (self.times.first(), self.times.last()) else {
            return Err(ReadError::new(
                "it is an EEL file of EMANE, but has no `pathloss` event, and places alone do not \
                 say who hears whom",
            ));
        };
        let [first, last] = [first, last].map(f64::from);
        let mut end = last + last.max(1.0);
        if self.times.len() > 1 {
            // The log does not say when the scenario ends, so the last state lasts a mean step.
            end = last + (last - first) / (self.times.len() - 1) as f64;
            self.survey.note(&format!(
                "Path losses are set at {} times. Each counts for as long as it holds, and a \
                 link is dead before its first.",
                self.times.len()
            ));
        }
        let parts = PARTS.min(limits::LINKS / self.directions.len().max(1));
        for (ends, history) in self.directions {
            for loss in history.samples([first, end], parts) {
                let facts = LinkFacts {
                    gain: (loss != UNSET).then_some(-loss),
                    is_dead: loss == UNSET,
                    ..LinkFacts::default()
                };
                self.survey.join(ends, Way::One, facts)?;
            }
        }
        Ok(())
    }
}

fn is_not(written: &str, what: &str) -> ReadError {
    ReadError::new(format!("`{}` is not {what}", shortened(written)))
}
