//! The ids of headings and items. For ASCII they are Perl's, so that links to and from other
//! people's pages find their sections.

use std::collections::HashMap;

/// The ids that a page has, each with the number that its next twin is to try.
#[derive(Default)]
pub(crate) struct Ids(HashMap<String, usize>);

impl Ids {
    /// An id for this text that the page does not have yet.
    pub(crate) fn claim(&mut self, text: &str) -> String {
        let wanted = of(text);
        let mut id = wanted.clone();
        while self.has(&id) {
            let number = self.0.entry(wanted.clone()).or_insert(1);
            id = format!("{wanted}{number}");
            *number += 1;
        }
        self.0.insert(id.clone(), 1);
        id
    }

    pub(crate) fn has(&self, id: &str) -> bool {
        self.0.contains_key(id)
    }
}

/// The id of the first heading or item that has this text.
pub(crate) fn of(text: &str) -> String {
    let text = text.replace(['<', '>', '&', '"', '\''], "");
    let (mut id, rest) = match text.find(char::is_alphabetic) {
        Some(first) => (String::new(), &text[first..]),
        None => ("pod".to_owned(), text.trim()),
    };
    let mut is_parted = false;
    for c in rest.chars() {
        let is_kept = c.is_alphanumeric() || "-_:.".contains(c);
        if is_kept {
            id.extend(is_parted.then_some('-'));
            id.push(c);
        }
        is_parted = !is_kept;
    }
    id.truncate(id.trim_end_matches(['-', ':', '.']).len());
    id
}
