//! Finds front matter, and tells a damaged one from a rule that opens a page.

use oriel_view::{Error, ErrorKind, Result, Source};

use super::formats::{json, toml, yaml};
use super::{FrontMatter, spelling};

/// The keys with which a page is kept from being published.
const HIDING: [&str; 10] = [
    "_build",
    "build",
    "cascade",
    "draft",
    "expirydate",
    "headless",
    "publishdate",
    "published",
    "pubdate",
    "render",
];

pub(crate) fn read(file: &Source) -> Result<FrontMatter> {
    let text = file.text();
    let blank = &text[..text.len() - text.trim_start().len()];
    let opening = blank.rfind('\n').map_or(0, |at| at + 1);
    let mut lines = text[opening..].split_inclusive('\n');
    let first = lines.next().unwrap_or("");
    let (fence, start) = (first.trim_end(), opening + first.len());
    let bad = |message: &str| Error::new(ErrorKind::Syntax, message).at(file.place(opening));
    if opens_with_json_key(&text[opening..]) {
        return json(file, opening).map_err(|error| error.context("bad front matter"));
    }
    if fence != "---" && fence != "+++" {
        return match is_like_fence(fence) && hides(lines) {
            true => Err(bad(
                "bad front matter: its first line has to be `---` or `+++`, with nothing else on it",
            )),
            false => Ok(FrontMatter::default()),
        };
    }

    // `---` is also a rule, so only what has keys must be front matter.
    let is_meant = || {
        hides(text[start..].lines())
            || match fence {
                "+++" => text[start..].contains('='),
                _ => opens_with_key(&text[start..]),
            }
    };
    let mut stop = start;
    let closing = lines.find(|line| {
        let closes = line.trim_end() == fence || (fence == "---" && line.trim_end() == "...");
        stop += if closes { 0 } else { line.len() };
        closes
    });
    let inside = &text[start..stop];
    let values = match closing {
        Some(_) if fence == "+++" => toml(file, start, inside),
        Some(_) => yaml(file, start, inside).and_then(|values| {
            let message = "each line has to be a key, a colon, a plain space and a value";
            values.ok_or_else(|| Error::new(ErrorKind::Syntax, message).at(file.place(start)))
        }),
        None => Err(bad(&format!(
            "it is never closed: add a line `{fence}` after it"
        ))),
    };
    match values {
        Ok(values) => {
            let mut front_matter = FrontMatter {
                spelt: match fence {
                    "+++" => spelling::in_toml(inside, &values),
                    _ => spelling::in_yaml(inside, &values),
                },
                end: stop + closing.map_or(0, str::len),
                values: values.into(),
            };
            keep_spelling(&mut front_matter, file);
            match swallowed_key(&front_matter, inside) {
                Some(at) => {
                    let message = "bad front matter: this is not read as a key: put a plain space after its colon, and none before it";
                    Err(Error::new(ErrorKind::Syntax, message).at(file.place(start + at)))
                }
                None => Ok(front_matter),
            }
        }
        Err(error) if is_meant() => Err(error.context("bad front matter")),
        Err(_) => Ok(FrontMatter::default()),
    }
}

/// Such as `--`, ` ---`, `---yaml`, or the dash that an editor has made of three hyphens.
fn is_like_fence(line: &str) -> bool {
    let line = line
        .trim()
        .trim_end_matches(|c: char| c.is_ascii_lowercase())
        .trim_end();
    line.len() > 1 && line.chars().all(|c| matches!(c, '-' | '+' | '–' | '—'))
}

/// Whether a line before the next fence sets a key that hides a page.
fn hides<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut block = lines.take_while(|line| !is_like_fence(line) && !line.starts_with(['`', '~']));
    block.any(|line| hiding_key(line).is_some())
}

/// The key of a line such as `draft: true`, however it is spaced. A sentence has more words.
fn hiding_key(line: &str) -> Option<&'static str> {
    let (key, value) = line.split_once([':', '=', '：'])?;
    let key = key.trim().trim_matches(['"', '\'']);
    let value = value.split('#').next().unwrap_or("").trim();
    let is_setting =
        !value.contains(' ') || value.starts_with(|c: char| c.is_ascii_digit() || c == '{');
    HIDING
        .into_iter()
        .find(|known| is_setting && known.eq_ignore_ascii_case(key))
}

/// The offset of a line such as `draft:true` that YAML has made a part of something else.
fn swallowed_key(front_matter: &FrontMatter, inside: &str) -> Option<usize> {
    let (mut end, mut is_in_text) = (0, false);
    inside.split_inclusive('\n').find_map(|line| {
        end += line.len();
        let is_indented = line.starts_with([' ', '\t', '\n']);
        if !is_indented {
            is_in_text = line
                .trim_end()
                .trim_end_matches(['-', '+'])
                .ends_with(['|', '>', ':']);
        }
        let (_, value) = line.split_once(':').filter(|_| !is_in_text)?;
        let key = hiding_key(line).filter(|_| !value.starts_with([' ', '\n']))?;
        front_matter.get(key).is_none().then(|| end - line.len())
    })
}

fn opens_with_key(text: &str) -> bool {
    let first = text.lines().find(|line| !line.starts_with('#'));
    first
        .and_then(|line| line.split_once(':'))
        .is_some_and(|(key, value)| {
            key.chars()
                .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
                && (value.is_empty() || value.starts_with(char::is_whitespace))
        })
}

fn opens_with_json_key(text: &str) -> bool {
    let after_key = || {
        let inside = text.strip_prefix('{')?.trim_start();
        Some(inside.strip_prefix('"')?.split_once('"')?.1)
    };
    after_key().is_some_and(|rest| rest.trim_start().starts_with(':'))
}

/// Release 1.10 is not release 1.1.
fn keep_spelling(front_matter: &mut FrontMatter, file: &Source) {
    for key in ["title", "slug"] {
        let line = front_matter.line_of(key, file);
        let word = line.and_then(|(_, written)| written.split_whitespace().next());
        // The number may also stand on the next line, or after an anchor.
        let is_number =
            |word: &&str| word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
        if let Some(word) = word.filter(is_number)
            && let Some(value) = front_matter.values_mut().get_mut(key)
            && value.is_number()
        {
            *value = word.into();
        }
    }
}
