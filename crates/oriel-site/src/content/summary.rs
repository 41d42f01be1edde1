//! Navigation that the author has written out: a `SUMMARY.md`, or a list in the config.

use oriel_markdown::pulldown_cmark::{Event, Parser, Tag, TagEnd};
use oriel_view::{Place, Source};
use serde_json::Value;

use crate::Report;
use crate::generator::{File, Generator, Inventory};
use crate::options::Options;
use crate::project::Project;

pub(super) struct Written {
    pub(super) lines: Vec<Line>,
    /// Whether it was written for the first language, and is used for another.
    pub(super) is_borrowed: bool,
}

impl Written {
    /// That for the language whose front page has `root` as its `home`.
    pub(super) fn read(
        root: &str,
        generator: &dyn Generator,
        project: &Project,
        inventory: &Inventory,
        options: &Options,
        report: &mut Report,
    ) -> Option<Self> {
        let is_own = |file: &&File| crate::path::parent(&file.path) == root;
        let own = inventory.other_summaries.iter().find(is_own);
        let (mut lines, is_borrowed) = (Vec::new(), own.is_none() && !root.is_empty());
        if let Some(file) = own.or(inventory.summary.as_ref()) {
            let source = (options.markdown.read(&project.files, &file.stored))
                .map_err(|error| report.errors.extend((!is_borrowed).then_some(error)));
            lines = from_markdown(&source.ok()?);
        } else {
            let place = Place::new(&project.config_file);
            from_nav(generator.navigation(project)?, 0, &place, &mut lines);
        }
        (!lines.is_empty()).then_some(Self { lines, is_borrowed })
    }
}

/// One line of a table of contents.
pub(super) struct Line {
    pub(super) depth: usize,
    pub(super) title: String,
    /// As written, and empty for a heading.
    pub(super) target: String,
    pub(super) place: Place,
}

fn from_markdown(source: &Source) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let (mut lists, mut in_part) = (0usize, false);
    let mut open: Option<Line> = None;
    for (event, range) in Parser::new(source.text()).into_offset_iter() {
        let line = |depth| Line {
            depth,
            title: String::new(),
            target: String::new(),
            place: source.place(range.start),
        };
        let depth = lists.saturating_sub(1) + usize::from(in_part && lists > 0);
        let ends_line = match event {
            Event::Start(Tag::List(_)) => {
                lists += 1;
                true
            }
            Event::End(TagEnd::List(_)) => {
                lists -= 1;
                true
            }
            // The heading that opens the file names the file, not a part.
            Event::Start(Tag::Heading { .. })
                if !source.text()[..range.start].trim().is_empty() =>
            {
                (open, in_part) = (Some(line(0)), true);
                false
            }
            Event::Start(Tag::Item) => {
                open = Some(line(depth));
                false
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                open = Some(Line {
                    target: dest_url.into_string(),
                    ..line(depth)
                });
                false
            }
            Event::Text(text) | Event::Code(text) => {
                open.iter_mut().for_each(|line| line.title.push_str(&text));
                false
            }
            Event::Rule => {
                in_part = false;
                true
            }
            other => matches!(
                other,
                Event::End(TagEnd::Link | TagEnd::Item | TagEnd::Heading(_))
            ),
        };
        if ends_line {
            lines.extend(open.take().filter(|line| !line.title.is_empty()));
        }
    }
    lines
}

fn from_nav(nav: &Value, depth: usize, place: &Place, lines: &mut Vec<Line>) {
    let line = |title: &str, target: &str| Line {
        depth,
        title: title.to_owned(),
        target: target.to_owned(),
        place: place.clone(),
    };
    match nav {
        Value::String(target) => lines.push(line("", target)),
        Value::Array(items) => items
            .iter()
            .for_each(|item| from_nav(item, depth, place, lines)),
        Value::Object(titled) => {
            for (title, below) in titled {
                lines.push(line(title, below.as_str().unwrap_or("")));
                if !below.is_string() {
                    from_nav(below, depth + 1, place, lines);
                }
            }
        }
        _ => {}
    }
}
