use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use oriel_view::{
    Catalogs, Error, ErrorKind, Files, Format, Markup, Output, Render, Result, Setup, View, Views,
    did_you_mean,
};
use serde::{Deserialize, Serialize};

use crate::{Document, Pod};

/// The view for POD, as HTML.
///
/// The template `about` is the file `about.pod`, or else the POD in `about.pm`, in the first root
/// that has either. Its layout gets `title`, `description` and `contents`.
///
/// ```
/// use oriel_pod::PodView;
/// use oriel_view::{Home, Stash, Steering, Views};
///
/// let home = Home::default().embedding(&[("templates/about.pod", b"=pod\n\nB<Good> books")]);
/// let views = Views::builder().home(home).view("pod", PodView::new()).build()?;
/// let html = views.render("about", &Stash::new(), &Steering::new())?.into_string()?;
/// assert_eq!(html, "<p><b>Good</b> books</p>\n");
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct PodView {
    roots: Vec<String>,
    pod: Pod,
    shelves: Catalogs<Shelf>,
}

/// The rendered files, by template name and by file name.
type Shelf = BTreeMap<String, Arc<Result<Document>>>;

/// The view's config section. Flattening [`Pod`] into it would let unknown keys pass.
#[derive(Deserialize, Serialize)]
struct Settings {
    roots: Vec<String>,
    link_base: String,
    man_url: String,
    contents: bool,
    strip_indent: bool,
    top_level: u8,
    max_bytes: usize,
    max_depth: usize,
}

impl PodView {
    /// A view of the folder `templates`.
    pub fn new() -> Self {
        Self {
            roots: vec!["templates".to_owned()],
            pod: Pod::new(),
            shelves: Catalogs::new("POD"),
        }
    }

    /// Sets the folders to look in, in order.
    pub fn roots(mut self, roots: impl IntoIterator<Item: Into<String>>) -> Self {
        self.roots = roots.into_iter().map(Into::into).collect();
        self
    }

    /// Sets how POD is rendered.
    pub fn pod(self, pod: Pod) -> Self {
        Self { pod, ..self }
    }

    fn configure(&mut self, setup: &Setup<'_>) -> Result<()> {
        let pod = &mut self.pod;
        let mut settings = Settings {
            roots: self.roots.clone(),
            link_base: pod.link_base.clone(),
            man_url: pod.man_url.clone(),
            contents: pod.contents,
            strip_indent: pod.strip_indent,
            top_level: pod.top_level,
            max_bytes: pod.max_bytes,
            max_depth: pod.max_depth,
        };
        setup.configure(&mut settings)?;
        Settings {
            roots: self.roots,
            link_base: pod.link_base,
            man_url: pod.man_url,
            contents: pod.contents,
            strip_indent: pod.strip_indent,
            top_level: pod.top_level,
            max_bytes: pod.max_bytes,
            max_depth: pod.max_depth,
        } = settings;
        Ok(())
    }
}

impl Default for PodView {
    fn default() -> Self {
        Self::new()
    }
}

impl View for PodView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let shelf = self.shelves.get(job)?;
        let Some(page) = shelf.get(job.template()) else {
            let (name, roots) = (job.template(), self.roots.join("`, `"));
            let hint = did_you_mean(name, self.templates());
            let message = format!("there is no POD for `{name}` in `{roots}`{hint}");
            return Err(Error::new(ErrorKind::NotFound, message));
        };
        let page = (**page).as_ref().map_err(Error::clone)?;
        out.text().push_str(page.html().as_str());
        out.set_format(Format::HTML);
        if !job.is_partial() {
            inform_layout(page, out);
        }
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        let has = |shelf: Arc<Shelf>| shelf.contains_key(job.template());
        job.format() == Format::HTML && self.shelves.to_search(job).is_some_and(has)
    }

    fn templates(&self) -> Vec<String> {
        let shelf = self.shelves.own().unwrap_or_default();
        let names = BTreeSet::from_iter(files(&shelf).map(|(name, _)| name));
        names.into_iter().map(str::to_owned).collect()
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        self.configure(setup)?;
        let pod = self.pod.clone();
        let load = move |roots: &[Files]| read(roots, &pod);
        let first_fault = |shelf: &Shelf| files(shelf).find_map(|it| it.1.as_ref().err().cloned());
        self.shelves.load(setup, &self.roots, load, first_fault)
    }

    fn refresh(&self) {
        self.shelves.refresh();
    }

    fn check(&self, _views: &Views) -> Vec<Error> {
        let faults = |(_, page): (_, &Result<Document>)| match page {
            Ok(page) => [page.warnings(), page.broken_links()].concat(),
            Err(error) => vec![error.clone()],
        };
        match self.shelves.own() {
            Ok(shelf) => files(&shelf).flat_map(faults).collect(),
            Err(error) => vec![error],
        }
    }
}

/// Each file, with the name of its template.
fn files(shelf: &Shelf) -> impl Iterator<Item = (&str, &Result<Document>)> {
    (shelf.iter()).filter_map(|(name, page)| Some((Pod::stem(name)?, &**page)))
}

fn inform_layout(page: &Document, out: &mut Output) {
    out.exports().set("contents", page.headings().to_vec());
    if let Some(description) = page.description() {
        out.exports().set("description", description.to_owned());
    }
    if let Some(title) = page.title() {
        out.add_to_slot("title", Markup::text(title).as_str());
        out.exports().set("title", title.to_owned());
    }
}

fn read(roots: &[Files], pod: &Pod) -> Result<Shelf> {
    let mut shelf = Shelf::new();
    for root in roots {
        let mut names = root.list()?;
        names.sort_by_key(|name| is_module(name));
        for name in names {
            let Some(template) = Pod::stem(&name).map(str::to_owned) else {
                continue;
            };
            let source = pod.read(root, &name);
            if is_module(&name) && source.as_ref().is_ok_and(|source| !Pod::is_in(source)) {
                continue;
            }
            let page = Arc::new(source.and_then(|source| pod.render(&source)));
            shelf.entry(template).or_insert_with(|| Arc::clone(&page));
            shelf.entry(name).or_insert(page);
        }
    }
    Ok(shelf)
}

fn is_module(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".pm")
}
