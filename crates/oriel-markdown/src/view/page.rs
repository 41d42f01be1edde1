//! One rendered file of the view.

use std::sync::OnceLock;

use oriel_view::{
    Error, ErrorKind, Files, Format, Markup, Output, Render, Result, Source, Stash, Steering, Urls,
    Views, escape,
};
use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, Tag};
use url::Url;

use super::placeholders::Placeholders;
use super::shortcodes::{Shortcodes, without_stand_ins};
use super::stray;
use crate::shortcodes::Missing;
use crate::{Document, Events, FileName, Markdown, Reference};

pub(super) struct Page {
    markdown: Markdown,
    /// With a token in the place of each placeholder.
    source: Source,
    document: Document,
    placeholders: Option<Placeholders>,
    /// Why it is unfit for a mail.
    stray: Option<Error>,
    shortcodes: Option<Shortcodes>,
    layout: Layout,
    exports: Stash,
    plain: OnceLock<Result<String>>,
}

/// What is filled in for each request.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fills {
    pub(super) placeholders: bool,
    pub(super) shortcodes: bool,
}

enum Layout {
    Unsaid,
    None,
    Named(String),
}

impl Page {
    pub(super) fn new(mut source: Source, markdown: &Markdown, fills: Fills) -> Result<Self> {
        let front_matter = markdown.front_matter(&source)?;
        let start = front_matter.end();
        let (mut found, mut shortcodes, mut stray) = (None, None, None);
        if fills.placeholders {
            stray = match fills.shortcodes {
                true => stray::first(&Shortcodes::extract(&source, start)?.0, start),
                false => stray::first(&source, start),
            };
            (source, found) = Placeholders::extract(&source, start);
        }
        if fills.shortcodes {
            (source, shortcodes) = Shortcodes::extract(&source, start)?;
        }
        let document = markdown.render_with(&source, front_matter)?;
        if let Some(found) = &mut found {
            found.locate(document.html().as_str())?;
        }

        let front_matter = document.front_matter();
        let layout = match (front_matter.text("layout"), front_matter.flag("layout")) {
            (None, _) | (_, Some(true)) => Layout::Unsaid,
            (Some(name), None) if name != "none" => Layout::Named(name),
            _ => Layout::None,
        };
        let mut exports = Stash::new();
        exports.set("front_matter", front_matter.clone());
        exports.set("contents", document.headings().to_vec());
        if let Some(date) = document.date() {
            exports.set("date", date);
        }
        if let Some(description) = front_matter.text("description") {
            exports.set("description", description);
        }
        Ok(Self {
            markdown: markdown.clone(),
            source,
            document,
            placeholders: found,
            stray,
            shortcodes,
            layout,
            exports,
            plain: OnceLock::new(),
        })
    }

    pub(super) fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        if let Some(stray) = self.stray.as_ref().filter(|_| job.steering().is_mail()) {
            return Err(stray.clone());
        }
        let (stash, is_plain) = (job.stash(), job.format() == Format::TEXT);
        let html = self.document.html().as_str();
        let start = out.text().len();
        match (&self.placeholders, is_plain) {
            (None, false) => out.text().push_str(html),
            (Some(placeholders), false) => placeholders.fill_html(html, stash, out.text())?,
            (None, true) => {
                let kept = self.plain.get_or_init(|| self.render_plain(job));
                out.text().push_str(kept.as_ref().map_err(Error::clone)?);
            }
            (Some(_), true) => out.text().push_str(&self.render_plain(job)?),
        }
        if let Some(shortcodes) = &self.shortcodes {
            let written = out.text().split_off(start);
            match is_plain {
                true => out.text().push_str(&without_stand_ins(&written)),
                false => shortcodes.fill(&written, self.placeholders.as_ref(), job, out.text())?,
            }
        }
        if !is_plain {
            out.set_format(Format::HTML);
        }
        match job.is_partial() {
            true => Ok(()),
            false => self.inform_layout(job, out),
        }
    }

    fn render_plain(&self, job: &Render<'_>) -> Result<String> {
        let start = self.document.front_matter().end();
        self.markdown.render_plain(&self.source, start, |events| {
            if let Some(placeholders) = &self.placeholders {
                placeholders.fill_events(events, job.stash())?;
            }
            spell_out_links(events, job.urls());
            Ok(())
        })
    }

    fn inform_layout(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let stash = job.stash();
        out.exports().merge(&self.exports);
        let mut title = self.document.title().to_owned();
        if self.placeholders.is_some() || self.shortcodes.is_some() {
            let fill = |text: &str| {
                let text = without_stand_ins(text).trim().to_owned();
                match &self.placeholders {
                    Some(placeholders) => placeholders.fill_text(&text, stash),
                    None => Ok(text),
                }
            };
            title = fill(&title)?;
            let mut contents = self.document.headings().to_vec();
            for heading in &mut contents {
                let (id, text) = (heading.id().to_owned(), fill(heading.text())?);
                *heading = crate::Heading::new(heading.level(), id, text, heading.offset());
            }
            out.exports().set("contents", contents);
        }
        // The action knows a better title than the file's name.
        if self.document.is_titled() || !stash.contains("title") {
            match out.format().is_markup() {
                true => out.add_to_slot("title", Markup::text(&title).as_str()),
                false => out.add_to_slot("title", &title),
            }
            out.exports().set("title", title);
        }
        match &self.layout {
            Layout::Unsaid => {}
            Layout::None => out.set_no_layout(),
            // A layout that is written only in HTML must not fail the text part of a mail.
            Layout::Named(name) if job.format() == Format::TEXT && !has_plain(name, job) => {}
            Layout::Named(name) => out.set_layout(name.clone()),
        }
        Ok(())
    }

    pub(super) fn check(
        &self,
        template: &str,
        root: &Files,
        views: &Views,
        missing: &mut Missing,
    ) -> Vec<Error> {
        if let Some(shortcodes) = &self.shortcodes {
            shortcodes.count_missing(views, missing);
        }
        let mut faults = self.document.warnings().to_vec();
        if let Layout::Named(name) = &self.layout
            && let Err(error) = views.require(name, template, &Steering::new())
        {
            faults.push(error.at(self.document.place_of("layout")));
        }
        let links = self.document.references().iter();
        faults.extend(links.filter_map(|link| self.check_link(link, template, root)));
        faults
    }

    /// Only anchors and links to other Markdown files can be judged without the routes.
    fn check_link(&self, link: &Reference, template: &str, root: &Files) -> Option<Error> {
        let url = percent_decode_str(link.url()).decode_utf8_lossy();
        if self
            .placeholders
            .as_ref()
            .is_some_and(|found| found.are_in(&url))
        {
            return None;
        }
        let (path, id) = url.split_once('#').unwrap_or((&url, ""));
        let message = if path.is_empty() {
            let is_there =
                ["", "top"].contains(&id) || self.document.ids().iter().any(|known| known == id);
            (!is_there).then(|| format!("this page has no anchor `#{id}`"))?
        } else {
            FileName::new(path).filter(|_| !path.contains(':') && !path.starts_with('/'))?;
            let is_there = root.info(&beside(template, path)).is_some();
            (!is_there).then(|| format!("the link `{url}` leads to no file"))?
        };
        Some(Error::new(ErrorKind::NotFound, message).at(link.place()))
    }
}

fn has_plain(layout: &str, job: &Render<'_>) -> bool {
    let mut steering = job.steering().inherited();
    job.views()
        .require(layout, job.template(), steering.format(Format::TEXT))
        .is_ok()
}

/// The path from the root of what is `relative` to `file`.
fn beside(file: &str, relative: &str) -> String {
    let mut path: Vec<&str> = file.split('/').collect();
    path.pop();
    for segment in relative.split('/') {
        match segment {
            "." | "" => {}
            ".." => drop(path.pop()),
            _ => path.push(segment),
        }
    }
    path.join("/")
}

/// Plain text is read away from the site, where a link needs its host.
pub(super) fn spell_out_links(events: &mut Events<'_>, urls: &Urls) {
    for (event, _) in events {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event {
            let link = escape::safe_url(dest_url);
            *dest_url = absolute(link, urls)
                .unwrap_or_else(|| link.to_owned())
                .into();
        }
    }
}

/// A relative link, resolved as in the HTML part of a mail.
fn absolute(link: &str, urls: &Urls) -> Option<String> {
    let is_relative = Url::parse(link) == Err(url::ParseError::RelativeUrlWithoutBase);
    if !is_relative || link.is_empty() || link.starts_with('#') {
        return None;
    }
    let base = Url::parse(&format!("{}/", urls.base())).ok()?;
    base.join(link).ok().map(String::from)
}
