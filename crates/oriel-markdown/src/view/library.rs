//! The Markdown files in a view's roots.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use oriel_view::{Error, Files, Home, Render, Result, Roots, Source, Views};

use super::page::{Fills, Page};
use crate::Markdown;
use crate::shortcodes::Missing;

/// Files by template name and by file name.
type Shelf = HashMap<String, Arc<File>>;

#[derive(Debug)]
pub(super) struct Library(Roots<Shelf>);

/// A file that has been read, and is rendered when it is first needed.
pub(super) struct File {
    template: String,
    source: Result<Source>,
    /// Where it lies, for checking its links.
    root: Files,
    markdown: Markdown,
    fills: Fills,
    page: OnceLock<Result<Page>>,
}

impl File {
    pub(super) fn page(&self) -> Result<&Page> {
        let render = || Page::new(self.source.clone()?, &self.markdown, self.fills);
        self.page.get_or_init(render).as_ref().map_err(Error::clone)
    }
}

impl Library {
    pub(super) fn new(
        home: &Home,
        roots: &[String],
        extensions: &[String],
        markdown: &Markdown,
        fills: Fills,
    ) -> Self {
        let (extensions, markdown) = (extensions.to_vec(), markdown.clone());
        Self(Roots::new(home, roots, move |roots| {
            read(roots, &extensions, &markdown, fills)
        }))
    }

    pub(super) fn find(&self, job: &Render<'_>) -> Result<Option<Arc<File>>> {
        Ok(self.0.get(job)?.get(job.template()).cloned())
    }

    pub(super) fn refresh(&self) {
        self.0.refresh();
    }

    pub(super) fn names(&self) -> Vec<String> {
        let files = self.files().unwrap_or_default();
        let names: BTreeSet<_> = files.iter().map(|file| file.template.clone()).collect();
        names.into_iter().collect()
    }

    pub(super) fn render_all(&self) -> Result<()> {
        self.files()?
            .iter()
            .try_for_each(|file| file.page().map(drop))
    }

    pub(super) fn check(&self, views: &Views) -> Vec<Error> {
        let mut missing = Missing::default();
        let faults = |file: &Arc<File>| match file.page() {
            Ok(page) => page.check(&file.template, &file.root, views, &mut missing),
            Err(error) => vec![error],
        };
        let mut faults = self.files().map_or_else(
            |error| vec![error],
            |files| files.iter().flat_map(faults).collect(),
        );
        faults.extend(missing.faults("templates/shortcodes"));
        faults
    }

    /// Each file once, in the order of their names.
    fn files(&self) -> Result<Vec<Arc<File>>> {
        let shelf = self.0.own()?;
        let mut files: Vec<_> = shelf
            .iter()
            .filter(|(name, file)| **name != file.template)
            .collect();
        files.sort_by_key(|(name, _)| *name);
        Ok(files
            .into_iter()
            .map(|(_, file)| Arc::clone(file))
            .collect())
    }
}

fn read(
    roots: &[Files],
    extensions: &[String],
    markdown: &Markdown,
    fills: Fills,
) -> Result<Shelf> {
    let is_ours = |end: &str| {
        (extensions.iter()).any(|it| it.trim_start_matches('.').eq_ignore_ascii_case(end))
    };
    let mut shelf = Shelf::new();
    for root in roots {
        for name in root.list()? {
            let Some((template, _)) = name.rsplit_once('.').filter(|(_, end)| is_ours(end)) else {
                continue;
            };
            let file = Arc::new(File {
                template: template.to_owned(),
                source: markdown.read(root, &name),
                root: root.clone(),
                markdown: markdown.clone(),
                fills,
                page: OnceLock::new(),
            });
            shelf
                .entry(template.to_owned())
                .or_insert_with(|| Arc::clone(&file));
            shelf.entry(name).or_insert(file);
        }
    }
    Ok(shelf)
}
