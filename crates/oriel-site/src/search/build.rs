//! Reads a site's text into an [`Index`].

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

struct Batch {
    /// Its words as they are written.
    spellings: Vec<String>,
    /// With the spellings that each uses, by their position.
    parts: Vec<(Part, Vec<(u32, Use)>)>,
}

#[derive(Default)]
struct Builder {
    algorithm: Option<Algorithm>,
    parts: Vec<Part>,
    /// The number of each spelling, and the term of each number.
    spellings: HashMap<String, usize>,
    terms: Vec<usize>,
    by_stem: HashMap<String, usize>,
    /// In no order, and some twice.
    entries: Vec<Entry>,
    postings: Vec<Postings>,
    lessons: Lessons,
}

impl Index {
    pub(super) fn of(content: &Content, edition: &Edition) -> Self {
        let is_own =
            |it: &Item| it.is_searched && content.editions[it.edition].folder == edition.folder;
        let files = (0..content.items.len()).filter(|&item| is_own(&content.items[item]));
        let mut builder = Builder {
            algorithm: stems::algorithm(&edition.about.language),
            ..Builder::default()
        };
        for items in Vec::from_iter(files).chunks(BATCH * BATCHES) {
            let batches = (items.par_chunks(BATCH)).map(|items| Batch::read(content, items));
            builder.add(batches.collect(), content);
        }
        builder.finish()
    }
}

/// Counts the spellings of one part after another.
#[derive(Default)]
struct Counter<'a> {
    /// Each one's position, and where in `uses` it was last put.
    known: HashMap<&'a str, (u32, u32)>,
    uses: Vec<(u32, Use)>,
}

impl<'a> Counter<'a> {
    fn count(&mut self, text: &'a str, used: Use) {
        words::split(text, Signs::AlsoSingle, |range| {
            let new = (self.known.len() as u32, u32::MAX);
            let (spelling, at) = self.known.entry(&text[range]).or_insert(new);
            match (self.uses.get_mut(*at as usize)).filter(|it| it.0 == *spelling) {
                Some((_, so_far)) => *so_far = so_far.and(used),
                None => {
                    *at = self.uses.len() as u32;
                    self.uses.push((*spelling, used));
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
            counter.count(&page.teaser.title, Use::IN_TITLE);
            for range in parts::cut(text, page.headings()) {
                counter.count(&text[range.clone()], Use::IN_TEXT);
                for heading in parts::within(page.headings(), &range) {
                    counter.count(heading.text(), Use::IN_HEADING);
                }
                parts.push((Part { item, range }, counter.uses.clone()));
                counter.uses.clear();
            }
        }
        let mut spellings = vec![String::new(); counter.known.len()];
        for (word, (at, _)) in counter.known {
            word.clone_into(&mut spellings[at as usize]);
        }
        Self { spellings, parts }
    }
}

impl Builder {
    fn add(&mut self, batches: Vec<Batch>, content: &Content) {
        let mut new = Vec::new();
        let mut numbers = Vec::with_capacity(batches.len());
        for batch in &batches {
            let mut own = Vec::with_capacity(batch.spellings.len());
            for spelling in &batch.spellings {
                own.push(self.spellings.get(spelling).copied().unwrap_or_else(|| {
                    let number = self.spellings.len();
                    self.spellings.insert(spelling.clone(), number);
                    new.push(&**spelling);
                    number
                }));
            }
            numbers.push(own);
        }
        self.give_terms(&new);
        for (batch, numbers) in batches.into_iter().zip(numbers) {
            for (part, uses) in batch.parts {
                for (spelling, used) in uses {
                    let term = self.terms[numbers[spelling as usize]];
                    self.postings[term].add(self.parts.len(), used);
                }
                self.add_part(part, content);
            }
        }
    }

    fn give_terms(&mut self, spellings: &[&str]) {
        let language = self.algorithm;
        let stemmed = |spelling: &&str| {
            let algorithm = language.filter(|_| !words::is_signs(spelling));
            (words::fold(spelling), stems::stem(spelling, algorithm))
        };
        for (word, stem) in spellings.par_iter().map(stemmed).collect::<Vec<_>>() {
            self.lessons.learn(&word, &stem);
            let is_inflected = word != stem;
            let term = self.term(stem);
            self.entries
                .extend(is_inflected.then_some(Entry(word, term)));
            self.terms.push(term);
        }
    }

    fn add_part(&mut self, part: Part, content: &Content) {
        let title = (part.range.start == 0)
            .then(|| words::of(&content.items[part.item].teaser.title))
            .filter(|words| words.len() <= MOST_WORDS);
        if let Some(title) = title {
            let term = self.term(words::as_title(&title));
            self.postings[term].add(self.parts.len(), Use::IN_TITLE);
        }
        self.parts.push(part);
    }

    fn term(&mut self, stem: String) -> usize {
        *self.by_stem.entry(stem).or_insert_with(|| {
            self.postings.push(Postings::default());
            self.postings.len() - 1
        })
    }

    /// Puts the terms in the order of their stems, so that a word's completions share a file.
    fn finish(mut self) -> Index {
        let has_stems = self.spellings.keys().any(|it| !words::is_signs(it));
        if let Some(language) = self.algorithm.filter(|_| has_stems) {
            self.lessons.learn_language(language);
        }
        let mut stems = Vec::from_iter(self.by_stem);
        stems.par_sort_unstable();
        let (mut postings, mut moved) = (Vec::new(), vec![0; stems.len()]);
        let mut entries = self.entries;
        for (stem, term) in stems {
            moved[term] = postings.len();
            postings.push(std::mem::take(&mut self.postings[term]));
            // A stem is a word of its own term, so that a rule can lead to it.
            entries.push(Entry(stem, term));
        }
        entries.iter_mut().for_each(|it| it.1 = moved[it.1]);
        // A merge sort, which makes use of the stems' order.
        entries.par_sort();
        entries.dedup();
        Index::new(self.parts, entries, postings, self.lessons.rules())
    }
}
