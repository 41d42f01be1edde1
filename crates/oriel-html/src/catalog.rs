//! Which function serves a path.

use std::collections::BTreeMap;

use foldhash::HashMap;
use oriel_view::{Error, ErrorKind, Format, Render, Result, did_you_mean};

use crate::support::{DEFAULT_SET, Template};

/// Templates by path. Those under one path are in the order in which they are tried.
type Index = HashMap<String, Vec<&'static Template>>;

#[derive(Default)]
pub(crate) struct Catalog {
    /// Every set in the program, since any may be named for one request.
    sets: HashMap<&'static str, Index>,
    /// What the view searches of its own accord.
    mounted: Index,
}

impl Catalog {
    pub(crate) fn new(sets: &[String], mounts: &BTreeMap<String, String>) -> Result<Self> {
        let mut catalog = Self::default();
        catalog.sets.entry(DEFAULT_SET).or_default();
        let mut templates: Vec<_> = inventory::iter::<Template>().collect();
        templates.sort_by_key(|template| (template.file, template.position));
        for template in templates {
            let set = catalog.sets.entry(template.set()).or_default();
            set.entry(template.path()).or_default().push(template);
        }

        for set in sets {
            catalog.mount("", set)?;
        }
        for (prefix, set) in mounts {
            catalog.mount(prefix, set)?;
        }
        Ok(catalog)
    }

    fn mount(&mut self, prefix: &str, set: &str) -> Result<()> {
        let index = self.sets.get(set).ok_or_else(|| {
            let hint = did_you_mean(set, self.sets.keys());
            let message = format!("no `#[template]` is in the set `{set}`{hint}");
            Error::new(ErrorKind::Config, message)
        })?;
        for (path, templates) in index {
            let path = match prefix.trim_matches('/') {
                "" => path.clone(),
                prefix => format!("{prefix}/{path}"),
            };
            self.mounted.entry(path).or_default().extend(templates);
        }
        Ok(())
    }

    /// The template for a job. A private one is given for a page only if there is no other.
    pub(crate) fn find(&self, job: &Render<'_>) -> Result<Option<&'static Template>> {
        let named = |name: &std::borrow::Cow<'_, str>| self.sets.get(&**name);
        let indexes = (job.roots_before().iter().filter_map(named))
            .chain([&self.mounted])
            .chain(job.roots_after().iter().filter_map(named));

        let mut private = None;
        for rivals in indexes.filter_map(|index| index.get(job.template())) {
            for &template in rivals
                .iter()
                .filter(|template| answers(template, rivals, job))
            {
                if may_serve(template, job) {
                    return fault(template, rivals).map_or(Ok(Some(template)), Err);
                }
                private = Some(template);
            }
        }
        Ok(private)
    }

    /// The view's own templates with their paths, sorted.
    pub(crate) fn templates(&self) -> Vec<(&str, &'static Template)> {
        let mut all: Vec<_> = (self.mounted.iter())
            .flat_map(|(path, rivals)| rivals.iter().map(|template| (path.as_str(), *template)))
            .collect();
        all.sort_by_key(|(path, _)| *path);
        all
    }

    /// What is wrong with the declarations of the view's own templates.
    pub(crate) fn faults(&self) -> impl Iterator<Item = Error> {
        (self.templates().into_iter()).filter_map(|(path, it)| fault(it, &self.mounted[path]))
    }
}

/// Whether the template fits the job's format. HTML can be written as XHTML, and any markup can be
/// a part of any other, unless the set has a template for that very format.
fn answers(template: &Template, rivals: &[&Template], job: &Render<'_>) -> bool {
    let (own, wanted) = (template.format(), job.format());
    let has_better =
        || (rivals.iter()).any(|it| it.set() == template.set() && it.format() == wanted);
    let adapts =
        || own == Format::HTML && wanted == Format::XHTML || job.is_partial() && wanted.is_markup();
    own == wanted || adapts() && !has_better()
}

pub(crate) fn may_serve(template: &Template, job: &Render<'_>) -> bool {
    !template.private || job.is_partial() || job.content().is_some()
}

fn fault(template: &Template, rivals: &[&Template]) -> Option<Error> {
    let format = template.format();
    let is_twin = |other: &&&Template| {
        !std::ptr::eq(**other, template)
            && other.set() == template.set()
            && other.format() == format
    };
    let (kind, message) = if !format.is_markup() {
        (
            ErrorKind::Config,
            format!("a `#[template]` writes HTML or XML, not {format}"),
        )
    } else {
        let (twin, path) = (rivals.iter().find(is_twin)?.place(), template.path());
        let message = format!(
            "the template `{path}` is also defined at {twin}; give one of them another `path` or `set`"
        );
        (ErrorKind::Ambiguous, message)
    };
    Some(Error::new(kind, message).at(template.place()))
}
