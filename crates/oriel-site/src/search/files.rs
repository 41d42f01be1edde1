//! The index as the files that `theme/search/` reads.

use std::hash::{DefaultHasher, Hash, Hasher};

use oriel_view::{Error, Format, Output, Result};
use serde::Serialize;
use serde_json::json;

use super::index::Index;
use super::parts::{self, Excerpt};
use super::words::Entry;
use crate::content::{Content, Edition};

const FOLDER: &str = "oriel-index/";

/// A file's kind, and its number among those.
#[derive(Clone, Copy)]
pub(crate) struct IndexFile(Kind, usize);

#[derive(Clone, Copy)]
enum Kind {
    /// Which of the others holds what.
    Contents,
    Words,
    /// A line of JSON with each term's words and the length of its postings, then those.
    Terms,
    Typos,
    Part,
}

impl IndexFile {
    /// Those of every edition, each with its key.
    pub(crate) fn all(content: &Content) -> impl Iterator<Item = (String, Self)> {
        content.editions.iter().flat_map(|edition| {
            let counts = counts(edition.index(content)).into_iter();
            let files = counts.flat_map(|(kind, count)| (0..count).map(move |at| Self(kind, at)));
            files.map(|file| (format!("{}{}", edition.folder, file.name()), file))
        })
    }

    pub(crate) fn at(key: &str, content: &Content, edition: &Edition) -> Option<Self> {
        let name = key.strip_prefix(&edition.folder)?;
        let digits = (name.strip_prefix(FOLDER)?).trim_matches(|c: char| !c.is_ascii_digit());
        let number = digits.parse().unwrap_or(0);
        let file = |(kind, count)| (number < count).then_some(Self(kind, number));
        (counts(edition.index(content)).into_iter().filter_map(file))
            .find(|file| file.name() == name)
    }

    /// From its edition's folder.
    fn name(self) -> String {
        match self {
            Self(Kind::Contents, _) => format!("{FOLDER}contents.json"),
            Self(Kind::Words, number) => format!("{FOLDER}words/{number}.json"),
            Self(Kind::Terms, number) => format!("{FOLDER}terms/{number}.bin"),
            Self(Kind::Typos, number) => format!("{FOLDER}typos/{number}.json"),
            Self(Kind::Part, number) => format!("{FOLDER}parts/{number}.json"),
        }
    }

    pub(crate) fn render(self, content: &Content, edition: &Edition) -> Result<Output> {
        let mut output = Output::new(match self.0 {
            Kind::Terms => Format::new("bin", "application/octet-stream"),
            _ => Format::JSON,
        });
        output.set_bytes(self.bytes(content, edition.index(content))?);
        Ok(output)
    }

    fn bytes(self, content: &Content, index: &Index) -> Result<Vec<u8>> {
        let Self(kind, number) = self;
        match kind {
            Kind::Contents => to_json(&json!({
                "version": index.version.get_or_init(|| version(index)),
                "words": Vec::from_iter(index.word_shards.iter().map(|it| &it.from)),
                "terms": Vec::from_iter(index.term_shards.iter().map(|it| [it.terms.len(), it.size])),
                "buckets": index.typos.len(),
                "rules": index.rules,
                "parts": index.parts.len(),
                "openings": openings(index),
            })),
            Kind::Words => to_json(&index.entries[index.word_shards[number].entries.clone()]),
            Kind::Terms => {
                let terms = index.term_shards[number].terms.clone();
                let postings = |term: usize| index.terms[term].postings.bytes();
                let head = |term| (Vec::from_iter(index.words_of(term)), postings(term).len());
                let mut bytes = to_json(&Vec::from_iter(terms.clone().map(head)))?;
                bytes.push(b'\n');
                bytes.extend(terms.flat_map(postings));
                Ok(bytes)
            }
            Kind::Typos => to_json(&Vec::from_iter(index.typos[number].iter().map(|&at| {
                let Entry(word, term) = &index.entries[at];
                (word, term, index.terms[*term].postings.len())
            }))),
            Kind::Part => {
                let part = &index.parts[number];
                let item = &content.items[part.item];
                to_json(&Excerpt::new(item, &item.text(), &part.range))
            }
        }
    }
}

fn counts(index: &Index) -> [(Kind, usize); 5] {
    [
        (Kind::Contents, 1),
        (Kind::Words, index.word_shards.len()),
        (Kind::Terms, index.term_shards.len()),
        (Kind::Typos, index.typos.len()),
        (Kind::Part, index.parts.len()),
    ]
}

/// Goes in the other files' URLs, so that a cache cannot mix two exports.
fn version(index: &Index) -> String {
    let mut hasher = DefaultHasher::new();
    (index.entries.iter()).for_each(|it| (&it.0, it.1).hash(&mut hasher));
    (index.terms.iter()).for_each(|it| it.postings.bytes().hash(&mut hasher));
    (index.parts.iter()).for_each(|it| it.range.hash(&mut hasher));
    format!("{:x}", hasher.finish())
}

/// A bit for each part, set if it opens a page: in hexadecimal digits, the lowest bit first.
fn openings(index: &Index) -> String {
    let digit = |parts: &[parts::Part]| {
        let bits = (parts.iter()).rfold(0, |bits, it| bits << 1 | u32::from(it.range.start == 0));
        char::from_digit(bits, 16)
    };
    index.parts.chunks(4).filter_map(digit).collect()
}

/// Every page's text in one document, for other programs to index.
pub(crate) fn all_text(content: &Content) -> Result<String> {
    #[derive(Serialize)]
    struct Page<'a> {
        title: &'a str,
        url: &'a str,
        /// Id, heading and text.
        sections: Vec<(&'a str, &'a str, &'a str)>,
    }
    let mut json = vec![b'['];
    for (number, item) in content.items.iter().filter(|it| it.is_searched).enumerate() {
        let text = item.text();
        let sections = parts::sections(item, &(0..text.len())).map(|(heading, range)| {
            let (id, heading) = heading.map_or(("", ""), |it| (it.id(), it.text()));
            (id, heading, &text[range])
        });
        let page = Page {
            title: &item.teaser.title,
            url: &item.teaser.url,
            sections: sections.collect(),
        };
        json.extend((number > 0).then_some(b','));
        serde_json::to_writer(&mut json, &page).map_err(Error::other)?;
    }
    json.push(b']');
    String::from_utf8(json).map_err(Error::other)
}

fn to_json(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>> {
    serde_json::to_vec(value).map_err(Error::other)
}
