//! Attribute lists, such as `{: #id .class key="value" }`.

use oriel_view::escape;

use crate::syntax::Flavour;

/// The most bytes in a list. It bounds the search for one's end, and what a named one can add.
const LONGEST: usize = 2048;

/// Names with their values. A bare word has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes(Vec<(String, Option<String>)>);

impl Attributes {
    /// The list that `text` starts with, and its length.
    pub(crate) fn read(text: &str, flavour: Flavour) -> Option<(Self, usize)> {
        let text = &text[..text.floor_char_boundary(LONGEST)];
        let inside = text.strip_prefix('{')?;
        let mut words = Words(match (inside.strip_prefix(':'), flavour) {
            (Some(rest), _) if rest.starts_with([':', '/']) => return None,
            (Some(rest), _) => rest,
            (None, Flavour::Kramdown) => return None,
            (None, _) => inside,
        });
        let mut list = Self::default();
        for (name, value) in words.by_ref() {
            match value {
                None if name.starts_with(['.', '#']) => list.add_selectors(name, flavour),
                // kramdown passes over what it cannot read.
                _ if !is_name(name) && flavour == Flavour::Kramdown => {}
                _ if !is_name(name) => return None,
                None if flavour == Flavour::Goldmark => return None,
                _ if flavour == Flavour::Goldmark && name.starts_with("on") => {}
                _ => list.set(name, value),
            }
        }
        let rest = words.0.strip_prefix('}')?;
        let len = text.len() - rest.len();
        (!list.is_empty() || flavour == Flavour::Kramdown).then_some((list, len))
    }

    /// The list that is all of `text`.
    pub(crate) fn whole(text: &str, flavour: Flavour) -> Option<Self> {
        let (list, len) = Self::read(text, flavour)?;
        text[len..].trim().is_empty().then_some(list)
    }

    fn add_selectors(&mut self, mut word: &str, flavour: Flavour) {
        while !word.is_empty() {
            // Only kramdown reads `.a.b#c` as three.
            let next = word[1..].find(['.', '#']);
            let next = next.filter(|_| flavour == Flavour::Kramdown);
            let (selector, rest) = word.split_at(next.map_or(word.len(), |at| at + 1));
            let name = if word.starts_with('.') { "class" } else { "id" };
            if selector.len() > 1 {
                self.set(name, Some(&selector[1..]));
            }
            word = rest;
        }
    }

    /// A class is added to the others. Any other value replaces the one before it.
    pub(crate) fn set(&mut self, name: &str, value: Option<&str>) {
        let size = |(name, value): &(String, Option<String>)| {
            name.len() + value.as_ref().map_or(0, String::len)
        };
        if self.0.iter().map(size).sum::<usize>() > LONGEST {
            return;
        }
        match (self.0.iter_mut().find(|(known, _)| known == name), value) {
            (Some((_, Some(classes))), Some(class)) if name == "class" => {
                classes.extend([" ", class]);
            }
            (Some((_, old)), _) => *old = value.map(str::to_owned),
            (None, _) => self.0.push((name.to_owned(), value.map(str::to_owned))),
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        other.iter().for_each(|(name, value)| self.set(name, value));
    }

    pub(crate) fn take(&mut self, name: &str) -> Option<String> {
        let at = self.0.iter().position(|(known, _)| known == name)?;
        self.0.remove(at).1
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        (self.0.iter()).map(|(name, value)| (name.as_str(), value.as_deref()))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// As they stand in a tag, each after a space.
    pub(crate) fn to_html(&self) -> String {
        let mut html = String::new();
        for (name, value) in self.iter().filter(|(name, _)| is_name(name)) {
            html.extend([" ", name, "=\""]);
            escape::html(value.unwrap_or(""), &mut html);
            html.push('"');
        }
        html
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && (word.chars()).all(|c| c.is_ascii_alphanumeric() || "-_:.".contains(c))
}

/// Reads `word`, `key=value`, `key="a value"` and `key=[a, list]`, up to a brace or a line's end.
/// It holds what is still unread.
pub(crate) struct Words<'a>(pub(crate) &'a str);

impl<'a> Iterator for Words<'a> {
    type Item = (&'a str, Option<&'a str>);

    fn next(&mut self) -> Option<Self::Item> {
        const GAPS: [char; 3] = [' ', '\t', ','];
        let ends = |c: char| GAPS.contains(&c) || matches!(c, '{' | '}' | '\n' | '\0');
        let text = self.0.trim_start_matches(GAPS);
        self.0 = text;
        let (name, rest) = text.split_at(text.find(|c| ends(c) || c == '=').unwrap_or(text.len()));
        if name.is_empty() {
            return None;
        }
        let Some(rest) = rest.trim_start_matches(' ').strip_prefix('=') else {
            self.0 = rest;
            return Some((name, None));
        };
        let rest = rest.trim_start_matches(' ');
        let closer = match rest.chars().next() {
            Some('[') => ']',
            Some(quote @ ('"' | '\'')) => quote,
            _ => {
                let (value, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                self.0 = rest;
                return Some((name, Some(value)));
            }
        };
        let (value, rest) = rest[1..].split_at(rest[1..].find([closer, '\n', '\0'])?);
        self.0 = rest.strip_prefix(closer)?;
        Some((name, Some(value)))
    }
}
