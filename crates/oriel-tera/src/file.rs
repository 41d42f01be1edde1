//! The template files in a view's roots, and what each says about the others.

use std::collections::{BTreeMap, BTreeSet};

use oriel_view::{Error, ErrorKind, Files, Format, Place, Result, Source};

use crate::syntax::{self, Kind, Piece};

/// The files of all roots, by the names that Tera knows them by.
pub(crate) struct Library {
    pub(crate) files: BTreeMap<String, File>,
    /// What names start with in each root but the first.
    pub(crate) prefixes: Vec<String>,
}

pub(crate) struct File {
    /// The path below its root.
    pub(crate) name: String,
    /// How much of the name is left without an ending that only says "Tera", if it has one.
    unmarked: Option<usize>,
    /// The position of its root among the others.
    pub(crate) rank: usize,
    pub(crate) source: Source,
    pub(crate) outline: Outline,
    /// Why it cannot be rendered. The cause may lie in a file that it needs.
    pub(crate) fault: Option<Error>,
}

#[derive(Default)]
pub(crate) struct Outline {
    /// The targets of `extends` and `include`, with their offsets.
    pub(crate) needs: Vec<(String, usize)>,
    /// The components defined, with their offsets.
    pub(crate) components: Vec<(String, usize)>,
    /// Every word that could be a variable, with the offset of its first use.
    pub(crate) variables: BTreeMap<String, usize>,
    /// The arguments that components take from their surroundings, as `@name`.
    pub(crate) implicits: BTreeSet<String>,
}

pub(crate) fn read_all(roots: &[Files], skip: &[String], marks: &[String]) -> Result<Library> {
    let mut library = Library {
        files: BTreeMap::new(),
        prefixes: Vec::new(),
    };
    for (rank, root) in roots.iter().enumerate() {
        let prefix = match root.display("") {
            _ if rank == 0 => String::new(),
            label if label.is_empty() => "./".to_owned(),
            label => label,
        };
        for name in root.list()? {
            let lower = name.to_lowercase();
            if skip.iter().any(|end| lower.ends_with(&end.to_lowercase())) {
                continue;
            }
            let unmarked = without_mark(&name, marks);
            let source = match root.read(&name) {
                Ok(bytes) if is_binary(split(&name, unmarked).1, &bytes) => continue,
                read => read.and_then(|bytes| Source::transcode(root.display(&name), &bytes)),
            };
            let fault = source.as_ref().err().cloned();
            let source = source.unwrap_or_else(|_| Source::new(root.display(&name), ""));
            let pieces = syntax::pieces(source.text());
            let (outline, fault) = (
                Outline::of(&pieces),
                fault.or_else(|| too_many_branches(&pieces, &source)),
            );
            (library.files.entry(format!("{prefix}{name}"))).or_insert(File {
                outline,
                name,
                unmarked,
                rank,
                source,
                fault,
            });
        }
        if rank > 0 {
            library.prefixes.push(prefix);
        }
    }
    Ok(library)
}

/// Tera's parser goes a level deeper for each `elif`, and has no limit of its own on that.
fn too_many_branches(pieces: &[Piece<'_>], source: &Source) -> Option<Error> {
    const MOST: usize = 1000;
    let (mut depth, mut outer) = (0, Vec::new());
    let mut keywords = pieces.iter().filter_map(|piece| match piece {
        Piece::Tag(tokens) => tokens.first(),
        Piece::Text(_) | Piece::Output(_) => None,
    });
    let excess = keywords.find(|keyword| {
        match keyword.text {
            "if" => outer.push(depth),
            "elif" => depth += 1,
            "endif" => depth = outer.pop().unwrap_or(0),
            _ => {}
        }
        depth > MOST
    })?;
    let message = format!("this `if` has more than {MOST} `elif`s: look the value up in a map");
    Some(Error::new(ErrorKind::Limit, message).at(source.place(excess.offset)))
}

/// A file named like a template is never binary: if it is damaged, its author must hear of it.
fn is_binary(extension: Option<&str>, bytes: &[u8]) -> bool {
    let is_template = extension.is_none_or(|extension| Format::named(extension).is_some());
    let is_utf16 = matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let has_controls = || bytes.iter().take(1024).any(|byte| *byte < b'\t');
    !is_template && !is_utf16 && has_controls()
}

fn without_mark(name: &str, marks: &[String]) -> Option<usize> {
    let (rest, end) = split_extension(name)?;
    let is_mark = |mark: &String| mark.trim_start_matches('.').eq_ignore_ascii_case(end);
    marks.iter().any(is_mark).then_some(rest.len())
}

fn split(name: &str, unmarked: Option<usize>) -> (&str, Option<&str>) {
    let name = &name[..unmarked.unwrap_or(name.len())];
    match split_extension(name) {
        Some((stem, extension)) => (stem, Some(extension)),
        None => (name, unmarked.is_none().then_some("")),
    }
}

fn split_extension(name: &str) -> Option<(&str, &str)> {
    name.rsplit_once('.').filter(|(_, end)| !end.contains('/'))
}

impl File {
    /// The template's name and its format's extension. A bare `.tera` file has none, and serves all.
    pub(crate) fn split_name(&self) -> (&str, Option<&str>) {
        split(&self.name, self.unmarked)
    }
}

impl Library {
    /// The file that `extends` or `include` means by `name`, and Tera's name for it.
    pub(crate) fn resolve(&self, name: &str) -> Option<(&String, &File)> {
        let prefixed = |prefix| self.files.get_key_value(&format!("{prefix}{name}"));
        (self.files.get_key_value(name)).or_else(|| self.prefixes.iter().find_map(prefixed))
    }

    /// The file `key` and all that it extends and includes, in tiers by their distance from it.
    pub(crate) fn tiers(&self, key: &str) -> Vec<Vec<&File>> {
        let mut seen = BTreeSet::new();
        let mut tiers = Vec::new();
        let mut names = vec![key];
        loop {
            let tier: Vec<&File> = (names.iter().filter_map(|name| self.resolve(name)))
                .filter_map(|(key, file)| seen.insert(key).then_some(file))
                .collect();
            if tier.is_empty() {
                return tiers;
            }
            let needs = tier.iter().flat_map(|file| &file.outline.needs);
            names = needs.map(|(name, _)| name.as_str()).collect();
            tiers.push(tier);
        }
    }

    /// A byte offset in the file that Tera calls `key`.
    pub(crate) fn place(&self, key: &str, offset: usize) -> Place {
        (self.files.get(key)).map_or_else(|| Place::new(key), |file| file.source.place(offset))
    }
}

impl Outline {
    fn of(pieces: &[Piece<'_>]) -> Self {
        let mut outline = Self::default();
        for piece in pieces {
            let (Piece::Output(tokens) | Piece::Tag(tokens)) = piece else {
                continue;
            };
            if let (Piece::Tag(_), [keyword, target, rest @ ..]) = (piece, &tokens[..]) {
                if keyword.is("extends") || keyword.is("include") {
                    outline.needs.push((target.text.to_owned(), target.offset));
                } else if keyword.is("component") {
                    let rest = rest.iter().take_while(|token| !token.is("("));
                    let name = std::iter::once(target).chain(rest).map(|token| token.text);
                    outline.components.push((name.collect(), target.offset));
                }
            }
            for (at, token) in tokens.iter().enumerate() {
                let before = &tokens[..at];
                let is_field = matches!(before, [.., a, b] if b.is(".") && !a.is("."));
                if token.kind != Kind::Word || is_field {
                    continue;
                }
                if before.last().is_some_and(|mark| mark.is("@")) {
                    outline.implicits.insert(token.text.to_owned());
                }
                (outline.variables.entry(token.text.to_owned())).or_insert(token.offset);
            }
        }
        outline
    }
}
