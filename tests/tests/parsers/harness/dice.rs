//! Random choices that can be made again, with some left out.

use std::vec;

use fastrand::Rng;

/// What an input is made from. Fewer rolls make a shorter input, and a roll of 0 the simplest part.
pub(crate) struct Dice {
    source: Source,
    rolls: Vec<u64>,
}

enum Source {
    Fresh(Rng),
    /// Zeros follow the last.
    Recorded(vec::IntoIter<u64>),
}

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        let (source, rolls) = (Source::Fresh(Rng::with_seed(seed)), Vec::new());
        Self { source, rolls }
    }

    pub(super) fn replaying(rolls: Vec<u64>) -> Self {
        let (source, rolls) = (Source::Recorded(rolls.into_iter()), Vec::new());
        Self { source, rolls }
    }

    pub(super) fn into_rolls(self) -> Vec<u64> {
        self.rolls
    }

    pub(crate) fn roll(&mut self) -> u64 {
        let roll = match &mut self.source {
            Source::Fresh(rng) => rng.u64(..),
            Source::Recorded(rolls) => rolls.next().unwrap_or(0),
        };
        self.rolls.push(roll);
        roll
    }

    pub(crate) fn below(&mut self, limit: usize) -> usize {
        (self.roll() % limit as u64) as usize
    }

    pub(crate) fn flip(&mut self) -> bool {
        self.below(2) == 1
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// About `usual` items on average. Each takes one roll, so that it can be left out by itself.
    pub(super) fn seeds(&mut self, usual: u64) -> Vec<u64> {
        let rolls = std::iter::repeat_with(|| self.roll());
        rolls.take_while(|roll| roll % (usual + 1) != 0).collect()
    }

    /// About `usual` items on average.
    pub(crate) fn list<T>(&mut self, usual: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        std::iter::from_fn(|| (self.below(usual + 1) != 0).then(|| make(self))).collect()
    }
}
