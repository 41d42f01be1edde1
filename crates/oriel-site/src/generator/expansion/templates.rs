//! The templates of shortcodes: the project's own files, else the application's.

use std::sync::OnceLock;

use oriel_dom::DomView;
use oriel_markdown::MarkdownView;
use oriel_markdown::shortcodes::{Call, Rendered};
use oriel_tera::TeraView;
use oriel_view::{Error, Result, Stash, Steering, Views};

use super::{Job, Published};

/// Where the templates are, in a project or in an application.
pub(crate) const FOLDER: &str = "templates/shortcodes";

pub(super) struct Templates<'a> {
    application: &'a Views,
    own: OnceLock<Result<Views>>,
}

impl<'a> Templates<'a> {
    pub(super) fn new(application: &'a Views) -> Self {
        let own = OnceLock::new();
        Self { application, own }
    }

    /// The views that have a shortcode's template, and its name there.
    fn find(&self, name: &str, site: &Published<'_>) -> Result<Option<(&Views, String)>> {
        let has = |views: &Views, template: &str| views.find(template, &Steering::new());
        if !site.project.under(&format!("{FOLDER}/{name}.")).is_empty() {
            let own = self.own.get_or_init(|| self.load(site));
            let own = own.as_ref().map_err(Error::clone)?;
            if has(own, name)?.is_some() {
                return Ok(Some((own, name.to_owned())));
            }
        }
        let template = format!("shortcodes/{name}");
        Ok(has(self.application, &template)?.map(|_| (self.application, template)))
    }

    fn load(&self, site: &Published<'_>) -> Result<Views> {
        let folder = site.options.settings.folder.trim_end_matches('/');
        let roots = || [format!("{folder}/{FOLDER}")];
        Views::builder()
            .home(site.options.home.clone())
            .urls(self.application.urls().clone())
            // A broken template then fails only the calls to it.
            .development(true)
            .view("tera", TeraView::new().roots(roots()))
            .view("markdown", MarkdownView::new().roots(roots()))
            .view("dom", DomView::new().roots(roots()))
            .build()
    }
}

impl Job<'_> {
    /// What the template for a call writes, if there is one.
    pub(crate) fn by_template(&self, call: &Call, body: Option<&str>) -> Result<Option<Rendered>> {
        let Some((views, template)) = self.site.templates.find(&call.name, self.site)? else {
            return Ok(None);
        };
        self.charge(body.map_or(0, str::len))?;
        let mut page = self.page.front.values().clone();
        page.insert("url".into(), self.site.base.url(&self.page.key).into());
        let mut stash = Stash::new();
        stash.set("page", page).set("nth", self.nth(&call.name));
        call.fill(&mut stash, body);
        let html = views.render(&template, &stash, Steering::new().fragment())?;
        Ok(Some(Rendered::of(&html.into_string()?)))
    }

    /// Counts a use of a shortcode in this page, from 1.
    pub(crate) fn nth(&self, name: &str) -> usize {
        let mut uses = self.uses.borrow_mut();
        let count = uses.entry(name.to_owned()).or_default();
        *count += 1;
        *count
    }
}
