//! What flows bring, in words.

use crate::model::{Network, Rational, Source, Units};

/// Said of the paper's results, where some flow is no fluid.
pub const ABOUT_A_FLUID: &str =
    "about a fluid of each flow's mean rate, without its periods and bursts";

/// Every flow is as the paper has it.
pub fn is_all_fluid(network: &Network) -> bool {
    network.flows.iter().all(|flow| flow.source.is_fluid())
}

/// Of a table's column for [`in_words`] or [`in_short`].
pub fn heading(network: &Network) -> &'static str {
    if is_all_fluid(network) {
        "rate"
    } else {
        "traffic"
    }
}

/// `2 Mbit/s`, `2 Mbit/s, burst 3` or `2 packets every 100 ms`.
pub fn in_words(units: &Units, source: &Source) -> String {
    let mut words = match source.batch.as_ref().zip(source.period()) {
        Some((batch, period)) => {
            let period = match units.time_of(&period) {
                Some(time) => time,
                None => amount(&period, "slot"),
            };
            format!("{} every {period}", amount(batch, "packet"))
        }
        None => units.show_rate(&source.rate),
    };
    if source.burst.is_positive() {
        words += &format!(", burst {}", source.burst.rounded());
    }
    words
}

/// For a narrow table: `2 Mbit/s`, `2 Mbit/s +3` or `2 per 100 ms`.
pub fn in_short(units: &Units, source: &Source) -> String {
    let mut words = match source.batch.as_ref().zip(source.period()) {
        Some((batch, period)) => {
            let period = units.time_of(&period).unwrap_or_else(|| period.rounded());
            format!("{} per {period}", batch.rounded())
        }
        None => units.show_rate(&source.rate),
    };
    if source.burst.is_positive() {
        words += &format!(" +{}", source.burst.rounded());
    }
    words
}

/// `1 slot`, `2.5 slots`.
pub fn amount(number: &Rational, noun: &str) -> String {
    let ending = if *number == Rational::ONE { "" } else { "s" };
    format!("{} {noun}{ending}", number.rounded())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_source_reads_in_the_units_of_its_file() {
        let bare = Units::default();
        let real = Units {
            slot: Some(Rational::ratio(1, 500)),
            packet: Some(8000.into()),
        };
        let bucket = Source::fluid(Rational::ratio(1, 2)).with_burst(3.into());
        let batches = Source::periodic(&Rational::ratio(5, 2), 2.into());

        assert_eq!(in_words(&bare, &bucket), "0.5, burst 3");
        assert_eq!(in_words(&real, &bucket), "2 Mbit/s, burst 3");
        assert_eq!(in_short(&real, &bucket), "2 Mbit/s +3");
        assert_eq!(in_words(&bare, &batches), "2 packets every 2.5 slots");
        assert_eq!(in_words(&real, &batches), "2 packets every 5 ms");
        assert_eq!(in_short(&bare, &batches), "2 per 2.5");
    }
}
