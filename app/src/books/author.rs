use std::fmt;

use serde::Serialize;

/// Words that belong to the surname after them.
const PARTICLES: [&str; 14] = [
    "da", "de", "del", "della", "den", "der", "di", "du", "la", "le", "ten", "ter", "van", "von",
];
const SUFFIXES: [&str; 4] = ["jr", "sr", "ii", "iii"];

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Author {
    pub(crate) first_name: String,
    pub(crate) last_name: String,
}

impl Author {
    /// The names in a list such as `Ursula K. Le Guin, Homer`.
    pub(crate) fn list(text: &str) -> Vec<Self> {
        let mut names: Vec<Vec<&str>> = Vec::new();
        for name in text.split([',', ';', '\n']) {
            match (
                &name.split_whitespace().collect::<Vec<_>>()[..],
                names.last_mut(),
            ) {
                ([], _) => {}
                (&[word], Some(previous)) if is_among(&SUFFIXES, word) => previous.push(word),
                (words, _) => names.push(words.to_vec()),
            }
        }
        names.iter().map(|words| Self::from_words(words)).collect()
    }

    fn from_words(words: &[&str]) -> Self {
        let mut surname = words
            .iter()
            .rposition(|word| !is_among(&SUFFIXES, word))
            .unwrap_or(0);
        while surname > 1 && is_among(&PARTICLES, words[surname - 1]) {
            surname -= 1;
        }
        Self {
            first_name: words[..surname].join(" "),
            last_name: words[surname..].join(" "),
        }
    }
}

fn is_among(known: &[&str], word: &str) -> bool {
    known
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word.trim_end_matches('.')))
}

impl fmt::Display for Author {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.first_name, self.last_name).trim_start())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn surnames_keep_their_particles_and_suffixes() {
        let authors = Author::list("Ursula K. Le Guin,  Homer;\r\nVan Jacobson, Guy Steele, Jr.,");
        let surnames: Vec<_> = authors.iter().map(|author| &author.last_name).collect();
        assert_eq!(surnames, ["Le Guin", "Homer", "Jacobson", "Steele Jr."]);
        assert_eq!(authors[1].to_string(), "Homer");
    }
}
