//! Liquid, as Jekyll runs it.
//!
//! The `liquid` crates parse and run each template. They are stricter than Ruby's Liquid and have no
//! limits, so a template is first [respelt](markup), and they are given Jekyll's variables, its
//! conditions and loops, and its tags.

mod blocks;
mod filters;
mod lexer;
mod markup;
mod pieces;
mod program;
mod run;
mod site;
mod tags;
mod values;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use oriel_view::{Error, Result};

use self::program::Program;
use self::run::Run;
use self::site::Site;
use crate::Report;
use crate::generator::expansion::Job;
use crate::generator::{Expander, Page, Published};

struct Liquid<'a> {
    published: &'a Published<'a>,
    site: OnceLock<(Site, Vec<Error>)>,
    includes: Includes,
}

/// Compiled files, by their stored names.
type Includes = Mutex<HashMap<String, Arc<Program>>>;

pub(super) fn expander<'a>(
    published: &'a Published<'a>,
    _report: &mut Report,
) -> Option<Box<dyn Expander + 'a>> {
    Some(Box::new(Liquid {
        published,
        site: OnceLock::new(),
        includes: Includes::default(),
    }))
}

impl Expander for Liquid<'_> {
    fn expand(&self, job: &Job<'_>) -> Result<()> {
        let (page, body) = (job.page, job.page.body());
        if !(body.contains("{{") || body.contains("{%")) || !is_template(self.published, page) {
            return job.copy(&page.source, job.body());
        }
        let (site, _) = self.site.get_or_init(|| Site::new(self.published));
        let run = Run::new(
            job,
            site,
            &self.includes,
            site.page_named(&page.name),
            false,
        );
        run.set("paginator", site.paginator(page));
        run.page(&page.source, job.body())
    }

    fn divider(&self, page: &Page) -> Option<String> {
        let separator = excerpt_separator(self.published, page.front.values());
        Some(separator.to_owned()).filter(|separator| !separator.trim().is_empty())
    }

    fn faults(&self) -> &[Error] {
        self.site.get().map_or(&[], |(_, faults)| faults)
    }
}

/// Jekyll copies a file without front matter as it is, unless it is a post or a plugin reads it.
fn is_template(site: &Published<'_>, page: &Page) -> bool {
    let is_read = page.front.end() > 0 || page.collection.is_some() || {
        let (project, plugin) = (site.project, "jekyll-optional-front-matter");
        let gems = project.files.source("Gemfile");
        project
            .config
            .list("plugins")
            .iter()
            .any(|name| name == plugin)
            || project.config.get("remote_theme").is_some()
            || gems.is_ok_and(|gems| gems.text().contains("github-pages"))
    };
    is_read && page.front.flag("render_with_liquid") != Some(false)
}

fn excerpt_separator<'a>(
    site: &Published<'a>,
    front: &'a serde_json::Map<String, serde_json::Value>,
) -> &'a str {
    const KEY: &str = "excerpt_separator";
    let given = front.get(KEY).or_else(|| site.project.config.get(KEY));
    given.and_then(|value| value.as_str()).unwrap_or("\n\n")
}
