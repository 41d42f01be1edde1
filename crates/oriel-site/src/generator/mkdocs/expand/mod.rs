//! What MkDocs' plugins and extensions put into a page, where the project has them.

mod includes;
mod macros;
mod markers;
mod snippets;

use oriel_markdown::shortcodes::Arguments;
use oriel_view::{Result, Source};
use serde_json::Value;

use self::macros::Macros;
use self::snippets::Snippets;
use super::plugins;
use crate::Report;
use crate::generator::expansion::Job;
use crate::generator::{Expander, Page, Published};
use crate::project::Project;

/// One reading of the page's text, which writes the text for the next.
trait Stage: Sync {
    fn expand(&self, job: &Job<'_>, text: &Source) -> Result<()>;
}

struct Stages {
    stages: Vec<Box<dyn Stage>>,
    divider: String,
}

pub(super) fn expander<'a>(
    site: &'a Published<'a>,
    report: &mut Report,
) -> Option<Box<dyn Expander + 'a>> {
    fn boxed(stage: impl Stage + 'static) -> Box<dyn Stage> {
        Box::new(stage)
    }
    let project = site.project;
    let stages = [
        includes::ByTag::of(project).map(boxed),
        Macros::of(project).map(boxed),
        includes::ByBraces::of(project).map(boxed),
        Snippets::of(project, report).map(boxed),
        markers::Markers::of(project).map(boxed),
    ];
    let blogs = plugins::all(project, "blog");
    let divider = (blogs.iter()).find_map(|blog| blog.text("post_excerpt_separator"));
    Some(Box::new(Stages {
        stages: stages.into_iter().flatten().collect(),
        divider: divider.unwrap_or_else(|| "<!-- more -->".to_owned()),
    }))
}

impl Expander for Stages {
    fn expand(&self, job: &Job<'_>) -> Result<()> {
        job.copy(&job.page.source, job.body())?;
        for stage in &self.stages {
            let text = job.out().take_source(job.body().start);
            stage.expand(job, &text)?;
        }
        Ok(())
    }

    fn divider(&self, _page: &Page) -> Option<String> {
        Some(self.divider.clone())
    }
}

/// The settings of a plugin, if the project has it.
fn plugin(project: &Project, name: &str) -> Option<Value> {
    Some(plugins::all(project, name).first()?.values().clone().into())
}

/// The settings of a Markdown extension, if the project has it.
fn extension<'a>(project: &'a Project, name: &str) -> Option<&'a Value> {
    let settings = |entry: &'a Value| (entry.get(name)).or((entry == name).then_some(&Value::Null));
    match project.config.get("markdown_extensions")? {
        Value::Array(entries) => entries.iter().find_map(settings),
        table => settings(table),
    }
}

/// The texts of a setting that is one or a list.
fn texts(setting: &Value) -> Vec<&str> {
    let items = setting
        .as_array()
        .map_or(std::slice::from_ref(setting), Vec::as_slice);
    items.iter().filter_map(Value::as_str).collect()
}

/// Arguments in Python's spelling, such as `'a', b="it's"`.
fn arguments(text: &str) -> Arguments {
    let (mut respelt, mut quote, mut chars) = (String::new(), None, text.chars().peekable());
    while let Some(c) = chars.next() {
        let escaped = chars.next_if(|next| c == '\\' && matches!(next, '"' | '\''));
        match (quote, escaped.unwrap_or(c)) {
            (None, '"' | '\'') => {
                quote = Some(c);
                respelt.push('"');
            }
            (Some(open), _) if c == open => {
                quote = None;
                respelt.push('"');
            }
            (Some(_), '"') => respelt.push_str("\\\""),
            (None, ',') => respelt.push(' '),
            (_, meant) => respelt.push(meant),
        }
    }
    Arguments::of(&respelt)
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
