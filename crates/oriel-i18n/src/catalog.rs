//! The message files, as they were read at one time.

use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use oriel_view::locale::tag;
use oriel_view::{Error, ErrorKind, Files, Place};

use crate::built_in;
use crate::file::{File, repeats};
use crate::messages::Messages;

/// Bounds the memory that an application spends if it names languages after what users send.
pub(crate) const MOST_KEPT: usize = 256;

pub(crate) struct Catalog {
    pub(crate) default: String,
    /// The application's.
    pub(crate) files: Vec<File>,
    /// What could not be read. The rest of a file still counts.
    pub(crate) faults: Vec<Error>,
    messages: Mutex<HashMap<String, Arc<Messages>>>,
}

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
        let (file, faults) = File::read(&tag, root.source(name)?)?;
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
        let all = || built_in::PARSED.iter().chain(&self.files);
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
