//! The message files, as they were read at one time.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use fluent_bundle::FluentResource;
use fluent_syntax::ast::{Entry, Pattern};
use foldhash::HashMap;
use oriel_view::locale::tag;
use oriel_view::{Error, ErrorKind, Files, Place, Source};

use crate::built_in;
use crate::messages::Messages;

/// Bounds the memory that an application spends if it names languages after what users send.
pub(crate) const MOST_KEPT: usize = 256;
/// Fluent's parser calls itself for each level.
const DEEPEST: usize = 32;

static BUILT_IN: LazyLock<Vec<File>> = LazyLock::new(|| {
    let parse = |(tag, text): &(&str, &str)| {
        let (file, faults) = File::parse(tag, Source::new(format!("oriel-i18n/{tag}"), text));
        debug_assert!(faults.is_empty(), "{faults:?}");
        file
    };
    built_in::FILES.iter().map(parse).collect()
});

pub(crate) struct Catalog {
    pub(crate) default: String,
    /// The application's.
    pub(crate) files: Vec<File>,
    /// What could not be read. The rest of a file still counts.
    pub(crate) faults: Vec<Error>,
    messages: Mutex<HashMap<String, Arc<Messages>>>,
}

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

impl Catalog {
    pub(crate) fn load(root: &Files, default: String) -> Self {
        let mut catalog = Self {
            default,
            files: Vec::new(),
            faults: Vec::new(),
            messages: Mutex::default(),
        };
        let names = root.list().unwrap_or_else(|fault| {
            catalog.faults.push(fault);
            Vec::new()
        });
        for name in names {
            if let Some((stem, extension)) = name.rsplit_once('.')
                && extension.eq_ignore_ascii_case("ftl")
                && let Err(fault) = catalog.add(root, &name, stem)
            {
                catalog.faults.push(fault);
            }
        }
        catalog.faults.extend(repeats(&catalog.files));
        catalog
    }

    fn add(&mut self, root: &Files, name: &str, stem: &str) -> Result<(), Error> {
        let language = stem.split('/').next().unwrap_or(stem);
        let tag = tag::canonical(language).ok_or_else(|| {
            let message = format!(
                "`{language}` is not a language: name the file as in `es.ftl` or `pt-BR/shop.ftl`"
            );
            Error::new(ErrorKind::Config, message).at(Place::new(root.display(name)))
        })?;
        let source = root.source(name)?;
        if let Some(at) = too_deep(source.text()) {
            let message = format!("braces and brackets nest more than {DEEPEST} deep");
            return Err(Error::new(ErrorKind::Limit, message).at(source.place(at)));
        }
        let (file, faults) = File::parse(&tag, source);
        self.files.push(file);
        self.faults.extend(faults);
        Ok(())
    }

    /// The language of each of the application's files.
    pub(crate) fn tags(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| &*file.tag)
    }

    /// The files that speak a language, of which a later one wins: for `pt-BR`, Oriel's `pt` and
    /// the application's, then both for `pt-BR`.
    pub(crate) fn layers(&self, tag: &str) -> Vec<&File> {
        let lineage: Vec<_> = tag::lineage(tag).collect();
        let all = || BUILT_IN.iter().chain(&self.files);
        (lineage.iter().rev())
            .flat_map(|tag| all().filter(move |file| file.tag == *tag))
            .collect()
    }

    pub(crate) fn messages(&self, tag: &str) -> Arc<Messages> {
        let kept = || self.messages.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = kept().get(tag) {
            return Arc::clone(known);
        }
        let messages = Arc::new(Messages::new(self, tag));
        let mut kept = kept();
        if kept.len() < MOST_KEPT {
            kept.insert(tag.to_owned(), Arc::clone(&messages));
        }
        messages
    }
}

/// Oriel's own messages in one language.
pub(crate) fn built_in(tag: &str) -> Definitions<'static> {
    definitions(built_in_files(tag))
}

pub(crate) fn built_in_files(tag: &str) -> Vec<&'static File> {
    BUILT_IN.iter().filter(|file| file.tag == tag).collect()
}

pub(crate) fn definitions<'a>(files: impl IntoIterator<Item = &'a File>) -> Definitions<'a> {
    files.into_iter().flat_map(File::definitions).collect()
}

impl File {
    fn parse(tag: &str, source: Source) -> (Self, Vec<Error>) {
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

fn repeats(files: &[File]) -> Vec<Error> {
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
