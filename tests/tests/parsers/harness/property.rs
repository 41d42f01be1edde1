//! Tries a property, and shrinks each input for which it fails.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::time::Instant;

use fastrand::Rng;

use super::trial::{Failure, Trials};
use super::{Dice, seed, tell, time};

/// How many shorter inputs are tried for one failure.
const MOST_SHRINKS: usize = 500;

/// Has `check` judge at least `cases` inputs from `make`, and says how many it has judged.
pub(crate) fn holds<T: Debug>(
    cases: usize,
    make: impl Fn(&mut Dice) -> T,
    check: impl Fn(&T),
) -> usize {
    let (seed, time, trials) = (seed(), time(), Trials::new());
    let judge = |mut dice: Dice| {
        let input = make(&mut dice);
        let shown = format!("{input:?}");
        let failure = trials.run(&shown, || check(&input)).err()?;
        let rolls = dice.into_rolls();
        Some(Found {
            rolls,
            shown,
            failure,
        })
    };

    tell(&format!("seed {seed},"));
    let (mut seeds, start) = (Rng::with_seed(seed), Instant::now());
    let (mut tried, mut reports) = (0, BTreeMap::new());
    while (tried < cases && reports.is_empty()) || start.elapsed() < time {
        tried += 1;
        if let Some(found) = judge(Dice::new(seeds.u64(..))) {
            let report = reports.entry(found.failure.location.clone());
            report.or_insert_with(|| found.shrunk(judge).report(seed, tried));
        }
    }
    tell(&format!("{tried} cases:"));
    assert!(
        reports.is_empty(),
        "{}",
        String::from_iter(reports.into_values())
    );
    tried
}

struct Found {
    rolls: Vec<u64>,
    shown: String,
    failure: Failure,
}

impl Found {
    /// Leaves out ever shorter runs of rolls, for as long as it fails in the same place.
    fn shrunk(mut self, judge: impl Fn(Dice) -> Option<Self>) -> Self {
        let (mut run, mut at, mut has_shrunk) = (self.rolls.len().div_ceil(2), 0, false);
        for _ in 0..MOST_SHRINKS {
            if at >= self.rolls.len() {
                if run <= 1 && !has_shrunk {
                    break;
                }
                run = if run > 4 {
                    run.div_ceil(2)
                } else {
                    run.max(2) - 1
                };
                (at, has_shrunk) = (0, false);
            }
            let mut rolls = self.rolls.clone();
            rolls.drain(at..self.rolls.len().min(at + run));
            match judge(Dice::replaying(rolls)).filter(|other| other.improves_on(&self)) {
                Some(shorter) => (self, has_shrunk) = (shorter, true),
                None => at += run.max(1),
            }
        }
        self
    }

    fn improves_on(&self, other: &Self) -> bool {
        self.failure.location == other.failure.location && self.shown.len() < other.shown.len()
    }

    fn report(&self, seed: u64, case: usize) -> String {
        let (input, Failure { location, message }) = (&self.shown, &self.failure);
        format!("\nseed {seed}, case {case}, shrunk to {input}\nfails at {location}: {message}\n")
    }
}

#[test]
#[should_panic(expected = "shrunk to \"<>\"")]
fn a_failing_input_is_shown_at_its_shortest() {
    let make = |dice: &mut Dice| String::from_iter(dice.list(9, |it| it.pick(&['a', '<', '>'])));
    holds(100, make, |text| assert!(!text.contains("<>")));
}
