//! From a mail's templates and files to the tree of its parts.

use std::collections::{BTreeSet, HashSet};

use oriel_view::{ErrorKind, Format, Locale, Render, Result, Stash, Steering};
use url::Url;

use crate::attachment::File;
use crate::html::{self, Links};
use crate::mime::{ContentType, Entity};
use crate::settings::Settings;
use crate::shape::Shape;
use crate::{Email, Part, TransferEncoding, charset, invalid, layout};

const BOTH: &[Format] = &[Format::HTML, Format::TEXT];

/// Renders the parts of one mail.
#[derive(Debug)]
pub(crate) struct Renderer<'a> {
    job: &'a Render<'a>,
    settings: &'a Settings,
    email: &'a Email,
    locale: Locale,
    stash: Stash,
}

/// A part that is rendered but not yet encoded.
#[derive(Debug)]
struct Text {
    body: String,
    content_type: ContentType,
    charset: Option<String>,
    encoding: Option<TransferEncoding>,
}

impl<'a> Renderer<'a> {
    pub(crate) fn new(
        job: &'a Render<'a>,
        settings: &'a Settings,
        email: &'a Email,
        locale: Locale,
    ) -> Self {
        let mut stash = Stash::new();
        stash.set("subject", email.subject_in(&locale));
        stash.merge(job.stash()).merge(&email.values);
        Self {
            job,
            settings,
            email,
            locale,
            stash,
        }
    }

    /// `mixed(alternative(text, related(html, images)), attachments)`, less any level of one part.
    pub(crate) fn body(&self, files: &[File], base: &Url) -> Result<Entity> {
        let mut links = Links {
            base: base.clone(),
            files,
            inline: BTreeSet::new(),
        };
        let shape = Shape::of(self.email)?;
        let mut texts = self.texts(shape)?;
        for text in texts.iter_mut().filter(|text| text.is("text/html")) {
            let charset = charset::name(text.charset(&self.settings.charset));
            links.base = base.clone();
            text.body = links.prepare(&text.body, charset)?;
        }
        if shape != Shape::Mixed {
            arrange_as_alternatives(&mut texts)?;
        }

        let (mut alternatives, mut mixed, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for text in &texts {
            let mut entity = text.encode(&self.settings.charset)?;
            if text.is("text/html") {
                let inline = links.inline.iter().map(|&index| {
                    Entity::file(&files[index], Some(&html::content_id(index, &files[index])))
                });
                let related = [entity].into_iter().chain(inline).collect();
                entity = Entity::multipart("related; type=\"text/html\"", related);
            }
            // A second part of one type is more content, which no reader should hide.
            let is_new = text.content_type.is_text() && seen.insert(text.content_type.essence());
            match is_new && shape != Shape::Mixed {
                true => alternatives.push(entity),
                false => mixed.push(entity),
            }
        }
        if !alternatives.is_empty() {
            mixed.insert(0, Entity::multipart("alternative", alternatives));
        }
        let attached = (0..files.len()).filter(|index| !links.inline.contains(index));
        mixed.extend(attached.map(|index| Entity::file(&files[index], None)));
        Ok(Entity::multipart("mixed", mixed))
    }

    fn texts(&self, shape: Shape<'_>) -> Result<Vec<Text>> {
        let given = match shape {
            Shape::Single(content_type) => Some(content_type),
            Shape::Alternatives | Shape::Mixed => None,
        };
        let mut texts = Vec::new();
        if let Some(text) = &self.email.text {
            // Beside a template, it is the version for readers without HTML.
            let given = given.filter(|_| self.email.template.is_none());
            texts.push(self.part(&Part::body(text), given)?);
        }
        for part in &self.email.parts {
            texts.push(self.part(part, given)?);
        }
        let template = match (&self.email.template, self.job.template()) {
            (Some(name), _) => self.settings.prefixed(name),
            (None, _) if !texts.is_empty() => return Ok(texts),
            (None, "") => {
                return Err(invalid(
                    "it has no body: give it a `template`, `text` or `parts`",
                ));
            }
            (None, page) => page.to_owned(),
        };
        if given.is_some() {
            texts.push(self.part(&Part::template(format!("/{template}")), given)?);
            return Ok(texts);
        }
        let (name, formats) = without_extension(&template);
        // Chosen for all formats at once, so that no part is left in another language.
        let in_format = |&format| {
            self.job
                .views()
                .find_version(name, &self.steering(format, None))
        };
        let version = formats.iter().filter_map(in_format).max_by_key(String::len);
        let name = version.as_deref().unwrap_or(name);
        for format in self.existing(name, formats, None)? {
            let text = self.render(name, format, None)?;
            if !texts
                .iter()
                .any(|given| given.is(text.content_type.essence()))
            {
                texts.push(text);
            }
        }
        Ok(texts)
    }

    fn part(&self, part: &Part, default_type: Option<&str>) -> Result<Text> {
        let content_type = part.content_type.as_deref().or(default_type);
        let content_type = content_type.map(ContentType::parse).transpose()?;
        let text = match (&part.template, &part.body) {
            (None, Some(body)) => Text::plain(body.clone()),
            (Some(template), None) => {
                let (template, view) = (self.settings.prefixed(template), part.view.as_ref());
                let (name, formats) = without_extension(&template);
                let format = match &content_type {
                    Some(given) if given.essence().contains("html") => Format::HTML,
                    Some(_) => Format::TEXT,
                    None => self.existing(name, formats, view)?[0],
                };
                self.render(name, format, view)?
            }
            _ => {
                return Err(invalid(
                    "a part needs a `template` or a `body`, and not both",
                ));
            }
        };
        Ok(Text {
            body: text.body,
            content_type: content_type.unwrap_or(text.content_type),
            charset: part.charset.clone(),
            encoding: part.encoding,
        })
    }

    /// Those of `formats` that the template has: at least one.
    fn existing(
        &self,
        name: &str,
        formats: &[Format],
        view: Option<&String>,
    ) -> Result<Vec<Format>> {
        let mut found = Vec::new();
        for &format in formats {
            let view = self.view_for(name, format, view)?;
            let finder = self.job.views().find(name, &self.steering(format, view))?;
            found.extend(finder.map(|_| format));
        }
        if found.is_empty() {
            // A named view may render without listing templates; otherwise this fails with a hint.
            self.render(name, formats[0], view)
                .map_err(|error| match error.kind() {
                    ErrorKind::NotFound if formats == BOTH => {
                        error.context(format_args!("there is no `{name}.html`, `.txt` or `.md`"))
                    }
                    _ => error,
                })?;
            found.push(formats[0]);
        }
        Ok(found)
    }

    fn render(&self, name: &str, format: Format, view: Option<&String>) -> Result<Text> {
        let own_layout = match &self.settings.layout {
            Some(layout) => self
                .job
                .views()
                .find(layout, &self.steering(format, None))?
                .map(|_| layout),
            None => None,
        };
        let mut steering = self.steering(format, self.view_for(name, format, view)?);
        match (own_layout.cloned(), format == Format::HTML) {
            (Some(layout), true) => steering.default_layout(layout),
            (None, true) => steering.default_layout(layout::NAME),
            (Some(layout), false) => steering.layout(layout),
            (None, false) => &mut steering,
        };
        let output = self.job.render(name, &self.stash, &steering)?;
        let content_type = match output.format() == Format::HTML {
            true => ContentType::HTML,
            false => ContentType::TEXT,
        };
        Ok(Text {
            content_type,
            ..Text::plain(output.into_string()?)
        })
    }

    /// The part's own view, else the default one if it has the template.
    fn view_for<'v>(
        &'v self,
        name: &str,
        format: Format,
        own: Option<&'v String>,
    ) -> Result<Option<&'v String>> {
        let default = self.settings.default_view.as_ref();
        if own.is_some() || default.is_none() {
            return Ok(own);
        }
        let finder = self
            .job
            .views()
            .find(name, &self.steering(format, default))?;
        Ok(finder.and(default))
    }

    fn steering(&self, format: Format, view: Option<&String>) -> Steering {
        let mut steering = self.job.steering().inherited();
        steering.format(format).mail().locale(self.locale.clone());
        for root in &self.email.roots {
            steering.prepend_root(root.clone());
        }
        if let Some(view) = view {
            steering.view(view.clone());
        }
        steering
    }
}

impl Text {
    fn plain(body: String) -> Self {
        Self {
            body,
            content_type: ContentType::TEXT,
            charset: None,
            encoding: None,
        }
    }

    fn is(&self, media_type: &str) -> bool {
        self.content_type.essence() == media_type
    }

    fn charset<'a>(&'a self, default: &'a str) -> &'a str {
        let own = self.charset.as_deref().or(self.content_type.charset());
        own.unwrap_or(default)
    }

    fn encode(&self, default_charset: &str) -> Result<Entity> {
        Entity::text(
            &self.body,
            &self.content_type,
            self.charset(default_charset),
            self.encoding,
        )
    }
}

fn arrange_as_alternatives(texts: &mut Vec<Text>) -> Result<()> {
    if !texts.iter().any(|text| text.is("text/plain"))
        && let Some(html) = texts.iter().find(|text| text.is("text/html"))
    {
        texts.push(Text::plain(html::to_text(&html.body)?));
    }
    // A reader shows the last alternative that it understands.
    texts.sort_by_key(|text| match text.content_type.essence() {
        "text/plain" => 0,
        "text/html" => 2,
        "text/calendar" => 3,
        _ => 1,
    });
    Ok(())
}

/// A template's name, and the formats that an extension on it leaves open.
fn without_extension(template: &str) -> (&str, &'static [Format]) {
    match template.rsplit_once('.') {
        Some((name, "html")) => (name.trim_end_matches(".dom"), &[Format::HTML]),
        Some((name, "txt")) => (name, &[Format::TEXT]),
        Some((name, "md")) => (name, BOTH),
        _ => (template, BOTH),
    }
}
