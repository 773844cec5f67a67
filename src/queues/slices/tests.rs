//! Periods and bursts, held to plain replays of the contract's model.

use fastrand::Rng;

use super::bursts::MOST_STEPS;
use super::*;
use crate::model::testing::{Played, play, random_source};
use crate::model::{Rational, Source};

struct Case {
    slots: Vec<Vec<u32>>,
    frame: usize,
    source: Source,
    widths: Vec<Rational>,
}

impl Case {
    /// A third of the slices only just keep up, so that some queues never empty.
    fn random(rng: &mut Rng) -> Self {
        let frame = rng.usize(1..7);
        let source = random_source(rng);
        let mut case = Self {
            slots: Vec::new(),
            frame,
            source,
            widths: Vec::new(),
        };
        for _ in 0..rng.usize(1..4) {
            let mut slots: Vec<u32> = (0..frame as u32).collect();
            rng.shuffle(&mut slots);
            slots.truncate(rng.usize(1..=frame));
            slots.sort_unstable();
            let narrowest = &case.source.rate * Rational::ratio(frame, slots.len());
            let extra = if rng.u8(..3) == 0 { 0 } else { rng.u32(1..12) };
            case.widths.push(narrowest * Rational::ratio(4 + extra, 4));
            case.slots.push(slots);
        }
        case
    }

    fn tandem(&self) -> Tandem<'_> {
        let slots = self.slots.iter().map(Vec::as_slice).collect();
        Tandem {
            most_steps: super::bursts::MOST_STEPS,
            slots,
            frame: self.frame,
            source: &self.source,
            widths: &self.widths,
        }
    }

    /// The greediest source from slot `start` on, for so many slots.
    fn greediest(&self, start: usize, slots: u64) -> Played {
        let mut arrivals = vec![Rational::ZERO; start];
        arrivals.extend(
            (0..slots).map(|slot| self.source.most_in(slot + 1) - self.source.most_in(slot)),
        );
        play(&self.slots, self.frame, &self.widths, &arrivals)
    }
}

#[test]
fn the_greediest_source_reaches_the_worst_delay_and_the_greatest_queues() {
    for seed in 0..150 {
        let case = Case::random(&mut Rng::with_seed(seed));
        let mut worst = 0;
        let mut queues = vec![Rational::ZERO; case.widths.len()];
        for start in 0..case.frame {
            let played = case.greediest(start, 250);
            worst = worst.max(played.worst_delay);
            for (greatest, seen) in queues.iter_mut().zip(played.greatest_queues) {
                *greatest = seen.max(greatest.clone());
            }
        }
        let tandem = case.tandem();
        let delay = tandem.worst_delay().unwrap();
        assert_eq!((delay.slots, delay.is_exact), (worst, true), "seed {seed}");
        assert!(
            tandem.meets(worst) && !tandem.meets(worst - 1),
            "seed {seed}"
        );
        assert_eq!(
            tandem.buffers(MOST_STEPS),
            Some(Buffers {
                by_hop: queues.clone(),
                is_exact: true
            }),
            "seed {seed}"
        );
        let bounds = tandem.buffers(0).unwrap().by_hop;
        assert!(
            bounds
                .iter()
                .zip(&queues)
                .all(|(bound, queue)| bound >= queue),
            "seed {seed}"
        );

        let journey = tandem.worst_journey().unwrap();
        assert_eq!(
            journey.stages.iter().map(|stage| stage.slots).sum::<u64>(),
            worst,
            "seed {seed}"
        );
        if !case.source.is_fluid() {
            let until_arrival = journey.arrival - journey.start + 1;
            assert_eq!(
                case.greediest(journey.start as usize, until_arrival)
                    .worst_delay,
                worst,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn no_source_that_keeps_to_its_limits_does_worse() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(rng);
        let limits: Vec<Rational> = (1..=50).map(|slots| case.source.most_in(slots)).collect();
        let mut arrivals: Vec<Rational> = Vec::new();
        while arrivals.len() < limits.len() {
            // The most that every window ending in this slot still allows.
            let mut allowed = limits[0].clone();
            let mut earlier = Rational::ZERO;
            for (arrived, limit) in arrivals.iter().rev().zip(&limits[1..]) {
                earlier += arrived;
                allowed = allowed.min(limit - &earlier);
            }
            arrivals.push(allowed * Rational::ratio([0, 0, 1, 2, 2][rng.usize(..5)], 2));
        }
        let played = play(&case.slots, case.frame, &case.widths, &arrivals);
        assert!(
            played.worst_delay <= case.tandem().worst_delay().unwrap().slots,
            "seed {seed}"
        );
        let buffers = case.tandem().buffers(MOST_STEPS).unwrap().by_hop;
        assert!(
            played
                .greatest_queues
                .iter()
                .zip(&buffers)
                .all(|(seen, most)| seen <= most),
            "seed {seed}"
        );
    }
}

#[test]
fn a_late_flows_constraint_is_broken_and_holds_for_widths_that_serve() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut case = Case::random(rng);
        let narrow = case.widths.clone();
        for width in &mut case.widths {
            *width = &*width * Rational::ratio(rng.u32(2..8), 2);
        }
        let deadline = case.tandem().worst_delay().unwrap().slots;
        let tandem = Tandem {
            most_steps: super::bursts::MOST_STEPS,
            widths: &narrow,
            ..case.tandem()
        };
        let Ok(Punctuality::Late { counts, amount }) = tandem.punctuality(deadline) else {
            assert!(tandem.meets(deadline), "seed {seed}");
            continue;
        };
        let paid = |widths: &[Rational]| -> Rational {
            widths
                .iter()
                .zip(&counts)
                .map(|(width, &count)| width * Rational::from(count))
                .sum()
        };
        assert!(
            paid(&narrow) < amount && amount <= paid(&case.widths),
            "seed {seed}"
        );
    }
}

#[test]
fn a_huge_burst_costs_no_replay() {
    // One packet leaves every other slot, and the first may just have missed its own.
    let source = Source::fluid(Rational::ratio(1, 4)).with_burst(1_000_000_000_000_u64.into());
    let case = Case {
        slots: vec![vec![0]],
        frame: 2,
        source,
        widths: vec![Rational::ONE],
    };
    let delay = case.tandem().worst_delay().unwrap();
    assert_eq!((delay.slots, delay.is_exact), (2_000_000_000_002, true));
}

#[test]
fn past_the_limit_the_delay_is_a_safe_bound() {
    // Both hops send a packet in every slot, so a batch of 5,000 takes 5,001 slots.
    let every_slot: Vec<u32> = (0..5000).collect();
    let mut case = Case {
        slots: vec![every_slot.clone(), every_slot],
        frame: 5000,
        source: Source::periodic(&Rational::ratio(100_001, 2), 5000.into()),
        widths: vec![Rational::ONE; 2],
    };
    case.slots[0].pop();
    let delay = case.tandem().worst_delay().unwrap();
    // Without one activation of the first hop it is 5,003 at worst: the batch meets the gap twice.
    assert!(
        !delay.is_exact && (5003..5010).contains(&delay.slots),
        "{delay:?}"
    );
}
