//! The pages of one list of roots.

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use oriel_view::locale::tag;
use oriel_view::{
    Error, ErrorKind, Files, Format, Output, Place, Render, Result, Stash, Steering, Views,
    did_you_mean,
};

use crate::Fill;
use crate::page::Page;

/// How a template is filled, and where the application said so.
#[derive(Debug)]
pub(crate) struct Code {
    pub(crate) fill: Fill<Stash>,
    pub(crate) place: Place,
}

/// A page, or every reason why there is none.
type Loaded = Result<Page, Vec<Error>>;

pub(crate) struct Catalog {
    /// How the names of pages end, with the dot.
    suffix: String,
    pages: BTreeMap<String, Loaded>,
    /// Other HTML files. They belong to other views, so one is read only if this view is told to
    /// render it by its exact name.
    others: HashMap<String, (Files, OnceLock<Loaded>)>,
}

impl Catalog {
    pub(crate) fn load(
        roots: &[Files],
        suffix: &str,
        code: &BTreeMap<String, Code>,
    ) -> Result<Self> {
        let automatic = Fill::new().automatic();
        let (mut pages, mut others) = (BTreeMap::new(), HashMap::new());
        for root in roots {
            for file in root.list()? {
                if let Some(name) = without_suffix(&file, suffix) {
                    let own = code.get(name).or_else(|| code.get(without_language(name)?));
                    let fill = own.map_or(&automatic, |code| &code.fill);
                    (pages.entry(name.to_owned())).or_insert_with(|| Page::load(root, &file, fill));
                } else if [".html", ".htm"]
                    .iter()
                    .any(|end| without_suffix(&file, end).is_some())
                {
                    (others.entry(file)).or_insert_with(|| (root.clone(), OnceLock::new()));
                }
            }
        }

        let orphans = code.iter().filter(|(name, _)| !pages.contains_key(*name));
        let orphans: Vec<_> = (orphans.map(|(name, code)| {
            let fault = no_file(name, suffix, pages.keys()).at(code.place.clone());
            (name.clone(), Err(vec![fault]))
        }))
        .collect();
        pages.extend(orphans);
        Ok(Self {
            suffix: suffix.to_owned(),
            pages,
            others,
        })
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.pages.keys().cloned().collect()
    }

    pub(crate) fn faults(&self) -> impl Iterator<Item = &Error> {
        (self.pages.values().filter_map(|page| page.as_ref().err())).flatten()
    }

    pub(crate) fn missing_layouts(&self, views: &Views) -> impl Iterator<Item = Error> {
        self.pages.iter().filter_map(|(name, page)| {
            let (layout, place) = page.as_ref().ok()?.layout()?;
            let error = views.require(layout, name, &Steering::new()).err()?;
            Some(error.at(place.clone()))
        })
    }

    pub(crate) fn missing_messages(&self, views: &Views) -> impl Iterator<Item = Error> {
        (self.pages.values().flatten()).flat_map(|page| page.missing_messages(views))
    }

    pub(crate) fn has(&self, job: &Render<'_>) -> bool {
        job.format() == Format::HTML && self.find(job.template()).is_some()
    }

    fn find(&self, name: &str) -> Option<&Loaded> {
        self.pages
            .get(without_suffix(name, &self.suffix).unwrap_or(name))
    }

    pub(crate) fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let name = job.template();
        let other = || {
            let (root, page) = self.others.get(name)?;
            Some(page.get_or_init(|| Page::load(root, name, &Fill::new().automatic())))
        };
        match self.find(name).or_else(other) {
            Some(Ok(page)) => page.render(job, out),
            Some(Err(faults)) => Err(faults[0].clone()),
            None => Err(no_file(name, &self.suffix, self.pages.keys())),
        }
    }
}

/// `about` of `about.es`, whose code fills both.
fn without_language(name: &str) -> Option<&str> {
    let (stem, end) = name.rsplit_once('.')?;
    tag::canonical(end).map(|_| stem)
}

/// The suffix may be in any letter case.
fn without_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

fn no_file<'a>(name: &str, suffix: &str, known: impl Iterator<Item = &'a String>) -> Error {
    let hint = did_you_mean(name, known);
    let message = format!("the template `{name}` has no file `{name}{suffix}`{hint}");
    Error::new(ErrorKind::NotFound, message)
}
