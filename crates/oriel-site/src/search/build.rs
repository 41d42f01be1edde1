//! Reads a site's text into an [`Index`].

use std::ops::Range;

use foldhash::HashMap;
use frostem::Algorithm;
use rayon::prelude::*;

use super::MOST_WORDS;
use super::index::Index;
use super::parts::{self, Part};
use super::postings::{Postings, Use};
use super::stems::{self, Lessons};
use super::words::{self, Entry, Signs};
use crate::content::{Content, Edition, Item};

/// The pages that one thread reads at a time, and the batches that are in memory at once.
const BATCH: usize = 128;
const BATCHES: usize = 8;

/// A word as it is written, and the stemmer of its page.
type Spelling<T> = (T, Option<Algorithm>);

struct Batch {
    spellings: Vec<Spelling<String>>,
    /// With the spellings that each uses, by their position.
    parts: Vec<(Part, Vec<(u32, Use)>)>,
}

#[derive(Default)]
struct Builder {
    parts: Vec<Part>,
    by_spelling: HashMap<Spelling<String>, usize>,
    by_stem: HashMap<String, usize>,
    by_word: HashMap<String, Vec<usize>>,
    postings: Vec<Postings>,
    languages: Vec<Algorithm>,
    lessons: Lessons,
}

impl Index {
    pub(super) fn of(content: &Content, edition: &Edition) -> Self {
        let is_own =
            |it: &Item| it.is_searched && content.editions[it.edition].folder == edition.folder;
        let files = (0..content.items.len()).filter(|&item| is_own(&content.items[item]));
        let mut builder = Builder::default();
        for items in Vec::from_iter(files).chunks(BATCH * BATCHES) {
            let batches = (items.par_chunks(BATCH)).map(|items| Batch::read(content, items));
            for batch in batches.collect::<Vec<_>>() {
                builder.add(batch, content);
            }
        }
        builder.finish()
    }
}

/// Counts the spellings of one part after another.
#[derive(Default)]
struct Counter<'a> {
    known: HashMap<Spelling<&'a str>, u32>,
    /// For each spelling, where in `uses` it was last put.
    last_at: Vec<usize>,
    uses: Vec<(u32, Use)>,
}

impl<'a> Counter<'a> {
    fn count(&mut self, text: &'a str, algorithm: Option<Algorithm>, used: Use) {
        words::split(text, Signs::AlsoSingle, |range: Range<usize>| {
            let new = self.known.len() as u32;
            let spelling = *self.known.entry((&text[range], algorithm)).or_insert(new);
            self.last_at.resize(self.known.len(), usize::MAX);
            let at = &mut self.last_at[spelling as usize];
            match self.uses.get_mut(*at).filter(|it| it.0 == spelling) {
                Some((_, so_far)) => *so_far = so_far.and(used),
                None => {
                    *at = self.uses.len();
                    self.uses.push((spelling, used));
                }
            }
        });
    }
}

impl Batch {
    fn read(content: &Content, items: &[usize]) -> Self {
        let texts = Vec::from_iter(items.iter().map(|&item| content.items[item].text()));
        let (mut counter, mut parts) = (Counter::default(), Vec::new());
        for (&item, text) in items.iter().zip(&texts) {
            let page = &content.items[item];
            let algorithm = stems::algorithm(&content.editions[page.edition].about.language);
            counter.count(&page.teaser.title, algorithm, Use::IN_TITLE);
            for range in parts::cut(text, page.headings()) {
                counter.count(&text[range.clone()], algorithm, Use::IN_TEXT);
                for heading in parts::within(page.headings(), &range) {
                    counter.count(heading.text(), algorithm, Use::IN_HEADING);
                }
                parts.push((Part { item, range }, counter.uses.clone()));
                counter.uses.clear();
            }
        }
        let mut spellings = vec![(String::new(), None); counter.known.len()];
        for ((word, algorithm), at) in counter.known {
            spellings[at as usize] = (word.to_owned(), algorithm);
        }
        Self { spellings, parts }
    }
}

impl Builder {
    fn add(&mut self, batch: Batch, content: &Content) {
        let terms = Vec::from_iter(batch.spellings.into_iter().map(|it| self.term_of(it)));
        for (part, uses) in batch.parts {
            let number = self.parts.len();
            for (spelling, used) in uses {
                self.postings[terms[spelling as usize]].add(number, used);
            }
            let title = (part.range.start == 0)
                .then(|| words::of(&content.items[part.item].teaser.title))
                .filter(|words| words.len() <= MOST_WORDS);
            if let Some(title) = title {
                let term = self.term(words::as_title(&title));
                self.postings[term].add(number, Use::IN_TITLE);
            }
            self.parts.push(part);
        }
    }

    fn term_of(&mut self, spelling: Spelling<String>) -> usize {
        if let Some(&term) = self.by_spelling.get(&spelling) {
            return term;
        }
        let algorithm = spelling.1.filter(|_| !words::is_signs(&spelling.0));
        if let Some(new) = algorithm.filter(|it| !self.languages.contains(it)) {
            self.languages.push(new);
            self.lessons.learn_language(new);
        }
        let (word, stem) = (
            words::fold(&spelling.0),
            stems::stem(&spelling.0, algorithm),
        );
        self.lessons.learn(&word, &stem);
        let term = self.term(stem);
        self.by_word.entry(word).or_default().push(term);
        self.by_spelling.insert(spelling, term);
        term
    }

    /// A stem is a word of its own term, so that a rule can lead to it.
    fn term(&mut self, stem: String) -> usize {
        *self.by_stem.entry(stem).or_insert_with_key(|stem| {
            let term = self.postings.len();
            self.postings.push(Postings::default());
            self.by_word.entry(stem.clone()).or_default().push(term);
            term
        })
    }

    /// Puts the terms in the order of their stems, so that a word's completions share a file.
    fn finish(mut self) -> Index {
        let mut stems = Vec::from_iter(self.by_stem);
        stems.sort_unstable();
        let (mut postings, mut moved) = (Vec::new(), vec![0; stems.len()]);
        for (_, term) in stems {
            moved[term] = postings.len();
            postings.push(std::mem::take(&mut self.postings[term]));
        }
        let mut entries = Vec::new();
        for (word, terms) in self.by_word {
            entries.extend(terms.iter().map(|&term| Entry(word.clone(), moved[term])));
        }
        entries.sort_unstable();
        entries.dedup();
        Index::new(self.parts, entries, postings, self.lessons.rules())
    }
}
