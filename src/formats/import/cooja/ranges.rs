//! The radio media that go by distance, with the formulas and defaults of Cooja's source, for
//! motes that send at full power.

use std::collections::HashMap;

use super::file::Simulation;
use crate::formats::error::{ReadError, Result};

/// Further from the origin than this many ranges, a float cannot tell neighbouring cubes apart.
const MOST_RANGES: f64 = 1e15;
/// What LogisticLoss takes for the distance between motes in one place.
const LEAST_DISTANCE: f64 = 0.01;
/// The noise is averaged in steps of a quarter of its deviation, out to five deviations.
const NOISE_STEP: f64 = 0.25;
const NOISE_STEPS: i32 = 20;

pub struct Medium {
    pub range: f64,
    pub interference_range: f64,
    /// The share of packets that leave their sender.
    sent: f64,
    reception: Reception,
}

enum Reception {
    /// Falls with the square of the distance, to this at the range.
    Falling(f64),
    Constant(f64),
    Logistic {
        /// How far the signal at the range is above that at which half arrives, in dB.
        margin: f64,
        exponent: f64,
        /// The standard deviation of the noise, in dB.
        noise: f64,
    },
}

impl Medium {
    pub fn unit_disk(simulation: &Simulation, has_constant_loss: bool) -> Result<Self> {
        let received = simulation.parameter("success_ratio_rx", 1.0)?;
        let received = received.clamp(0.0, 1.0);
        let in_old_files = simulation.parameter("success_ratio", 1.0)?;
        Ok(Self {
            range: simulation.parameter("transmitting_range", 50.0)?,
            interference_range: simulation.parameter("interference_range", 100.0)?,
            sent: simulation.parameter("success_ratio_tx", in_old_files)?,
            reception: if has_constant_loss {
                Reception::Constant(received)
            } else {
                Reception::Falling(received)
            },
        })
    }

    /// A path loss that drifts is taken at its highest.
    pub fn logistic(simulation: &Simulation) -> Result<Self> {
        let range = simulation.parameter("transmitting_range", 20.0)?;
        let mut margin = simulation.parameter("rx_sensitivity", -100.0)?
            - simulation.parameter("rssi_inflection_point", -92.0)?;
        if simulation.is_on("enable_time_variation") {
            margin -= simulation.parameter("time_variation_max_pl_db", 10.0)?;
        }
        Ok(Self {
            range,
            interference_range: range,
            sent: simulation.parameter("success_ratio_tx", 1.0)?,
            reception: Reception::Logistic {
                margin,
                exponent: simulation.parameter("path_loss_exponent", 3.0)?,
                noise: simulation.parameter("awgn_sigma", 3.0)?,
            },
        })
    }

    /// Hands over each two places that are in range, by index, with the share that arrives.
    ///
    /// Only places in neighbouring cubes as wide as the range are compared. A good part of those in
    /// one cube are in range of each other, so the work grows with the links.
    pub fn each_link(
        &self,
        places: &[[f64; 3]],
        mut take: impl FnMut([usize; 2], f64) -> Result<()>,
    ) -> Result<()> {
        let mut cubes: HashMap<[i64; 3], Vec<usize>> = HashMap::new();
        for (index, place) in places.iter().enumerate() {
            if place.iter().any(|at| at.abs() >= MOST_RANGES * self.range) {
                return Err(ReadError::new("its transmitting range is too short"));
            }
            let [x, y, z] = place.map(|at| (at / self.range).floor() as i64);
            let mut near = Vec::new();
            for step in 0..27 {
                let cube = [x + step % 3 - 1, y + step / 3 % 3 - 1, z + step / 9 - 1];
                for &other in cubes.get(&cube).into_iter().flatten() {
                    let distance = distance(place, &places[other]);
                    // Cooja looks only at motes that are strictly within one of the two ranges.
                    let is_seen = distance < self.range.max(self.interference_range);
                    if is_seen && distance <= self.range {
                        near.push((other, distance));
                    }
                }
            }
            near.sort_by_key(|&(other, _)| other);
            for (other, distance) in near {
                let share = self.sent.clamp(0.0, 1.0) * self.received(distance);
                take([other, index], share)?;
            }
            cubes.entry([x, y, z]).or_default().push(index);
        }
        Ok(())
    }

    fn received(&self, distance: f64) -> f64 {
        match self.reception {
            Reception::Falling(at_range) => {
                let part = distance / self.range;
                1.0 - part * part * (1.0 - at_range)
            }
            Reception::Constant(share) => share,
            Reception::Logistic {
                margin,
                exponent,
                noise,
            } => {
                let distance = if distance > 0.0 {
                    distance
                } else {
                    LEAST_DISTANCE
                };
                let gain = -10.0 * exponent * libm::log10(distance / self.range);
                mean_logistic(margin + gain, noise)
            }
        }
    }
}

fn distance(one: &[f64; 3], other: &[f64; 3]) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|axis| one[axis] - other[axis]);
    libm::hypot(libm::hypot(x, y), z)
}

/// The mean of the logistic function around `margin`, under Gaussian noise.
fn mean_logistic(margin: f64, noise: f64) -> f64 {
    let mut sum = 0.0;
    let mut weights = 0.0;
    for step in -NOISE_STEPS..=NOISE_STEPS {
        let deviations = f64::from(step) * NOISE_STEP;
        let weight = libm::exp(-deviations * deviations / 2.0);
        sum += weight / (1.0 + libm::exp(-margin - deviations * noise));
        weights += weight;
    }
    sum / weights
}
