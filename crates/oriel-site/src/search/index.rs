//! The site's words, and where each stands.
//!
//! It is divided into the shards that an export writes as files. The server needs none of them, but
//! stops at the same ones as a browser does, and so finds the same pages.

use std::ops::Range;
use std::sync::OnceLock;

use super::parts::Part;
use super::postings::Postings;
use super::stems::Rule;
use super::typos;
use super::words::Entry;

/// The bytes after which a shard is full.
const WORD_SHARD: usize = 4000;
const TERM_SHARD: usize = 8000;

pub(crate) struct Index {
    pub(super) parts: Vec<Part>,
    /// Sorted. Words that differ only in their accents may have several terms.
    pub(super) entries: Vec<Entry>,
    pub(super) terms: Vec<Term>,
    pub(super) rules: Vec<Rule>,
    pub(super) word_shards: Vec<WordShard>,
    pub(super) term_shards: Vec<TermShard>,
    /// Entries, in the buckets where a typo for them is looked up.
    pub(super) typos: Vec<Vec<usize>>,
    pub(super) version: OnceLock<String>,
}

/// The words that have one stem.
pub(super) struct Term {
    pub(super) entries: Vec<usize>,
    pub(super) postings: Postings,
}

pub(super) struct WordShard {
    /// Sorts after the shard before, and not after this one's first word.
    pub(super) from: String,
    pub(super) entries: Range<usize>,
}

pub(super) struct TermShard {
    pub(super) terms: Range<usize>,
    /// Roughly, in bytes.
    pub(super) size: usize,
}

impl Index {
    pub(super) fn new(
        parts: Vec<Part>,
        entries: Vec<Entry>,
        postings: Vec<Postings>,
        rules: Vec<Rule>,
    ) -> Self {
        let term = |postings| Term {
            entries: Vec::new(),
            postings,
        };
        let mut terms = Vec::from_iter(postings.into_iter().map(term));
        for (at, Entry(_, term)) in entries.iter().enumerate() {
            terms[*term].entries.push(at);
        }
        Self {
            word_shards: word_shards(&entries),
            term_shards: term_shards(&terms, &entries),
            typos: typos::buckets(&entries),
            version: OnceLock::new(),
            parts,
            entries,
            terms,
            rules,
        }
    }

    /// The entries of a word.
    pub(super) fn exactly<'a>(&'a self, word: &'a str) -> impl Iterator<Item = &'a Entry> {
        self.starting_with(word, 1)
            .take_while(move |it| it.0 == word)
    }

    /// The entries that start with a word, as far as so many shards hold them.
    pub(super) fn starting_with<'a>(
        &'a self,
        word: &'a str,
        shards: usize,
    ) -> impl Iterator<Item = &'a Entry> {
        let after = (self.word_shards).partition_point(|shard| *shard.from <= *word);
        let read = &self.word_shards[..self.word_shards.len().min(after + shards - 1)];
        let entries = &self.entries[..read.last().map_or(0, |shard| shard.entries.end)];
        let from_word = &entries[entries.partition_point(|it| *it.0 < *word)..];
        from_word
            .iter()
            .take_while(move |it| it.0.starts_with(word))
    }

    pub(super) fn shard_of(&self, term: usize) -> usize {
        (self.term_shards).partition_point(|shard| shard.terms.end <= term)
    }

    pub(super) fn words_of(&self, term: usize) -> impl Iterator<Item = &str> {
        (self.terms[term].entries.iter()).map(|&at| &*self.entries[at].0)
    }
}

fn word_shards(entries: &[Entry]) -> Vec<WordShard> {
    let mut shards = vec![WordShard {
        from: String::new(),
        entries: 0..0,
    }];
    let (mut size, mut before) = (0, "");
    for (at, Entry(word, _)) in entries.iter().enumerate() {
        if size >= WORD_SHARD && word != before {
            let mut starts = word.char_indices().map(|(end, _)| &word[..end]);
            let from = starts.find(|start| *start > before).unwrap_or(word);
            shards.push(WordShard {
                from: from.to_owned(),
                entries: at..at,
            });
            size = 0;
        }
        (size, before) = (size + word.len() + 11, word);
        if let Some(last) = shards.last_mut() {
            last.entries.end = at + 1;
        }
    }
    shards
}

/// A common word has a shard to itself.
fn term_shards(terms: &[Term], entries: &[Entry]) -> Vec<TermShard> {
    let mut shards: Vec<TermShard> = Vec::new();
    for (at, term) in terms.iter().enumerate() {
        let words: usize = term.entries.iter().map(|&it| entries[it].0.len() + 3).sum();
        let size = term.postings.bytes().len() + words + 7;
        match shards.last_mut() {
            Some(last) if last.size + size <= TERM_SHARD => {
                (last.terms.end, last.size) = (at + 1, last.size + size);
            }
            _ => shards.push(TermShard {
                terms: at..at + 1,
                size,
            }),
        }
    }
    shards
}
