//! One file of messages, and what it defines.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use fluent_bundle::FluentResource;
use fluent_syntax::ast::{Entry, Pattern};
use oriel_view::{Error, ErrorKind, Place, Source};

/// Fluent's parser calls itself for each level.
const DEEPEST: usize = 32;

pub(crate) struct File {
    pub(crate) tag: String,
    source: Source,
    pub(crate) resource: Arc<FluentResource>,
}

/// A message, a term, or an attribute of either.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub(crate) file: &'a File,
    pub(crate) pattern: &'a Pattern<&'a str>,
    name: &'a str,
}

/// By id: `title`, `title.short` or `-brand`.
pub(crate) type Definitions<'a> = BTreeMap<String, Definition<'a>>;

pub(crate) fn definitions<'a>(files: impl IntoIterator<Item = &'a File>) -> Definitions<'a> {
    files.into_iter().flat_map(File::definitions).collect()
}

impl File {
    /// Like [`parse`](Self::parse), for a text that may nest too deeply for that.
    pub(crate) fn read(tag: &str, source: Source) -> Result<(Self, Vec<Error>), Error> {
        if let Some(at) = too_deep(source.text()) {
            let message = format!("braces and brackets nest more than {DEEPEST} deep");
            return Err(Error::new(ErrorKind::Limit, message).at(source.place(at)));
        }
        Ok(Self::parse(tag, source))
    }

    pub(crate) fn parse(tag: &str, source: Source) -> (Self, Vec<Error>) {
        let (resource, mistakes) = FluentResource::try_new(source.text().to_owned())
            .map_or_else(|partial| partial, |whole| (whole, Vec::new()));
        let faults = mistakes.iter().map(|mistake| {
            // The parser may have read on into the next message before it gave up.
            let skipped = mistake.slice.clone().unwrap_or(0..source.text().len());
            let junk = source.text().get(skipped.clone()).unwrap_or_default();
            let at = (mistake.pos.start).min(skipped.start + junk.trim_end().len());
            Error::new(ErrorKind::Syntax, format!("this is not Fluent: {mistake}"))
                .at(source.place(at))
        });
        let faults = faults.collect();
        let (tag, resource) = (tag.to_owned(), Arc::new(resource));
        let file = Self {
            tag,
            source,
            resource,
        };
        (file, faults)
    }

    fn definitions(&self) -> Vec<(String, Definition<'_>)> {
        let mut all = Vec::new();
        for entry in self.resource.entries() {
            let (dash, name, value, attributes) = match entry {
                Entry::Message(it) => ("", it.id.name, it.value.as_ref(), &it.attributes),
                Entry::Term(it) => ("-", it.id.name, Some(&it.value), &it.attributes),
                _ => continue,
            };
            let definition = |name, pattern| Definition {
                file: self,
                pattern,
                name,
            };
            all.extend(value.map(|value| (format!("{dash}{name}"), definition(name, value))));
            all.extend(attributes.iter().map(|attribute| {
                let id = format!("{dash}{name}.{}", attribute.id.name);
                (id, definition(attribute.id.name, &attribute.value))
            }));
        }
        all
    }
}

impl Definition<'_> {
    pub(crate) fn place(&self) -> Place {
        let start = self.file.resource.source().as_ptr().addr();
        self.file.source.place(self.name.as_ptr().addr() - start)
    }
}

/// The fault of each message that a language has twice.
pub(crate) fn repeats(files: &[File]) -> Vec<Error> {
    let mut seen = HashSet::new();
    (files.iter().flat_map(File::definitions))
        .filter(|(id, definition)| !seen.insert((&definition.file.tag, id.clone())))
        .map(|(id, definition)| {
            let message = format!("`{}` has the message `{id}` twice", definition.file.tag);
            Error::new(ErrorKind::Syntax, message).at(definition.place())
        })
        .collect()
}

/// Where the nesting passes the limit, if it does.
fn too_deep(text: &str) -> Option<usize> {
    let (mut open, mut is_quoted, mut previous) = (Vec::new(), false, 0);
    text.bytes().position(|byte| {
        match byte {
            b'\n' => is_quoted = false,
            b'"' if !open.is_empty() && previous != b'\\' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'{' => open.push(byte),
            b'(' if !open.is_empty() => open.push(byte),
            b')' => drop(open.pop_if(|last| *last == b'(')),
            b'}' => while open.pop() == Some(b'(') {},
            _ => {}
        }
        previous = byte;
        open.len() > DEEPEST
    })
}
