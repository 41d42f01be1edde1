//! The pages' files, each read once for as long as it stays the same.

use std::time::SystemTime;

use foldhash::HashMap;
use oriel_markdown::FrontMatter;
use oriel_view::{Files, Result, Source, Stamp};
use rayon::prelude::*;

use crate::generator::File;
use crate::options::Options;

/// By stored name. A file that cannot be read is tried again at each load.
#[derive(Default)]
pub(super) struct Readings(HashMap<String, Reading>);

#[derive(Clone)]
struct Reading {
    source: Source,
    front: FrontMatter,
    /// None if the file was too young for its stamp to be trusted.
    stamp: Option<Stamp>,
}

impl Readings {
    /// What `make` makes of each file's text and front matter. Other files are forgotten.
    pub(super) fn read<T: Send>(
        &mut self,
        files: &Files,
        wanted: &[File],
        options: &Options,
        make: impl Fn(&File, Source, FrontMatter) -> T + Sync,
    ) -> Vec<Result<T>> {
        let started = SystemTime::now();
        let read = |file: &File| {
            let stamp = files.surveyed_stamp(&file.stored);
            let known = self.0.get(&file.stored);
            if let Some(known) = known.filter(|it| it.stamp.is_some() && it.stamp == stamp) {
                return Ok((make(file, known.source.clone(), known.front.clone()), None));
            }
            let source = source_of(files, &file.stored, options)?;
            let stamp = stamp.filter(|stamp| stamp.is_settled_at(started));
            let (source, front) = match known.filter(|it| it.source == source) {
                Some(same) => (same.source.clone(), same.front.clone()),
                None => (source.clone(), front_matter_of(&source, options)?),
            };
            let made = make(file, source.clone(), front.clone());
            Ok((
                made,
                Some(Reading {
                    source,
                    front,
                    stamp,
                }),
            ))
        };
        let results: Vec<Result<_>> = wanted.par_iter().map(read).collect();

        let keep = |(file, result): (&File, Result<(T, Option<Reading>)>)| {
            let (made, new) = result.inspect_err(|_| drop(self.0.remove(&file.stored)))?;
            self.0.extend(new.map(|new| (file.stored.clone(), new)));
            Ok(made)
        };
        let made = Vec::from_iter(wanted.iter().zip(results).map(keep));
        if self.0.len() > made.iter().flatten().count() {
            let names = foldhash::HashSet::from_iter(wanted.iter().map(|file| &file.stored));
            self.0.retain(|stored, _| names.contains(stored));
        }
        made
    }
}

fn source_of(files: &Files, stored: &str, options: &Options) -> Result<Source> {
    #[cfg(feature = "pod")]
    if crate::pod::is_pod(stored) {
        return crate::pod::read(files, stored, &options.settings);
    }
    options.markdown.read(files, stored)
}

fn front_matter_of(source: &Source, options: &Options) -> Result<FrontMatter> {
    #[cfg(feature = "pod")]
    if crate::pod::is_pod(source.path()) {
        return crate::pod::front_matter(source, &options.settings);
    }
    options.markdown.front_matter(source)
}
