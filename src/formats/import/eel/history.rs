//! The path loss of one direction over time, as a few samples that each stand for an equal time.
//!
//! Events come at uneven times, and a long scenario has more of them than there may be links.

/// With no path loss, EMANE delivers nothing.
pub const UNSET: f32 = f32::INFINITY;
/// A part that starts within this share of a change starts with it.
const ROUNDING: f64 = 1e-6;

/// Each time in seconds at which the loss changes, and the new loss in dB.
#[derive(Default)]
pub struct History(Vec<(f32, f32)>);

impl History {
    /// Times must not go back.
    pub fn set(&mut self, time: f32, loss: f32) {
        if self.0.last().is_none_or(|&(_, last)| last != loss) {
            self.0.push((time, loss));
        }
    }

    /// At most so many `parts`, for the time from `start` to `end`. Each is the worst of its part.
    pub fn samples(self, [start, end]: [f64; 2], parts: usize) -> Vec<f32> {
        let mut spans = Vec::new();
        let mut until = end;
        for &(time, loss) in self.0.iter().rev() {
            spans.push((loss, until - f64::from(time)));
            until = f64::from(time);
        }
        spans.push((UNSET, until - start));
        spans.sort_by(|one, other| other.0.total_cmp(&one.0));

        let mut samples = Vec::new();
        let mut elapsed = 0.0;
        for (loss, length) in spans {
            elapsed += length / (end - start);
            let parts_begun = ((elapsed - ROUNDING) * parts as f64).ceil() as usize;
            samples.resize(parts_begun.clamp(samples.len(), parts), loss);
        }
        fewest_alike(samples)
    }
}

/// The shortest list with the same shares of each value. Equal values stand together.
fn fewest_alike(samples: Vec<f32>) -> Vec<f32> {
    for run in (2..=samples.len()).rev() {
        let is_even = |part: &[f32]| part.len() == run && part[0] == part[run - 1];
        if samples.chunks(run).all(is_even) {
            return samples.into_iter().step_by(run).collect();
        }
    }
    samples
}
