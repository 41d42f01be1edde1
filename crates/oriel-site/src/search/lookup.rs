//! From a word of a query to the terms that it may mean.

use std::cmp::Reverse;

use super::index::Index;
use super::typos;
use super::words::{self, Entry};

/// What the words of a query share: bytes of term shards, and word shards beside each one's own.
const ALLOWANCE: usize = 120_000;
const MORE_WORD_SHARDS: usize = 6;
const SHORTEST_STEM: usize = 3;

pub(super) struct Meaning {
    /// The word itself, in any inflection.
    pub(super) exact: Vec<usize>,
    /// Longer words that start with it, or else those that it may be a typo for.
    pub(super) loose: Vec<usize>,
}

impl Meaning {
    /// `among` is the number of words in the query.
    pub(super) fn of(word: &str, among: usize, index: &Index) -> Self {
        let mut exact = terms(index.exactly(word));
        let mut loose = Vec::new();
        if !words::is_signs(word) {
            if exact.is_empty() {
                exact = by_rules(word, index);
            }
            let mut longer =
                Vec::from_iter(index.starting_with(word, 1 + MORE_WORD_SHARDS / among));
            longer.sort_by_key(|it| it.0.chars().count());
            loose = terms(longer);
            if exact.is_empty() && loose.is_empty() {
                loose = corrections(word, index);
            }
        }
        Self::afford(exact, loose, ALLOWANCE / among, index)
    }

    /// Leaves out the loose terms whose shards would pass the allowance. One term always stays.
    fn afford(exact: Vec<usize>, wanted: Vec<usize>, allowance: usize, index: &Index) -> Self {
        let (mut kept, mut shards, mut spent) = (Vec::new(), Vec::new(), 0);
        for &term in exact.iter().chain(&wanted) {
            let shard = index.shard_of(term);
            if !shards.contains(&shard) {
                let size = index.term_shards[shard].size;
                if kept.len() >= exact.len().max(1) && spent + size > allowance {
                    continue;
                }
                shards.push(shard);
                spent += size;
            }
            if !kept.contains(&term) {
                kept.push(term);
            }
        }
        let loose = kept.split_off(exact.len());
        Self { exact, loose }
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = usize> {
        self.exact.iter().chain(&self.loose).copied()
    }
}

fn terms<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Vec<usize> {
    entries.into_iter().map(|entry| entry.1).collect()
}

/// The terms of the longest stem that a rule leads to: `caring` is `care` before it is `car`.
fn by_rules(word: &str, index: &Index) -> Vec<usize> {
    let mut stems = Vec::from_iter(index.rules.iter().filter_map(|rule| rule.apply(word)));
    stems.retain(|stem| stem.chars().count() >= SHORTEST_STEM);
    stems.sort_by_key(|stem| Reverse(stem.chars().count()));
    let mut found = stems.iter().map(|stem| terms(index.exactly(stem)));
    found.find(|terms| !terms.is_empty()).unwrap_or_default()
}

/// The commonest first.
fn corrections(word: &str, index: &Index) -> Vec<usize> {
    let mut found = terms(typos::meant(word, &index.entries));
    found.sort_by_key(|&term| (Reverse(index.terms[term].postings.len()), term));
    found
}
