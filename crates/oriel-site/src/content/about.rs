//! What a site says of itself: from its settings, else its project's, else its front page.

use super::entry::Entry;
use crate::built_in::STYLESHEET;
use crate::data::About;
use crate::generator::Language;
use crate::options::{Options, Setting};
use crate::project::Project;

/// That of each edition, given their front pages, with all but the URLs that depend on other pages.
pub(super) fn describe<'a>(
    project: &Project,
    setting: &Setting<'_>,
    languages: &[Language],
    fronts: impl Iterator<Item = &'a Entry>,
) -> Vec<About> {
    let (settings, unlisted) = (&setting.options.settings, Language::default());
    let mut all: Vec<About> = Vec::new();
    for front in fronts {
        let (own, first) = (languages.get(all.len()).unwrap_or(&unlisted), all.first());
        // The site's settings are in its first language, so another's own go before them.
        let either = |set: &Option<String>, own: &Option<String>| match first {
            None => set.clone().or(own.clone()),
            Some(_) => own.clone().or(set.clone()),
        };
        let title = either(&settings.title, &own.title)
            .or_else(|| project.setting(&["title", "site_name", "book.title", "name"]))
            .or_else(|| title_of(front))
            .or_else(|| first.map(|first| first.title.clone()));
        let description = either(&settings.description, &own.description)
            .or_else(|| project.setting(&DESCRIPTION))
            .or_else(|| front.document.front_matter().text("description"));
        let language = match (first, languages.len()) {
            (None, ..=1) => tag_of([
                settings.language.clone(),
                own.tag.clone(),
                project.setting(&LANGUAGE),
                Some(own.code.clone()),
            ]),
            _ => tag_of([own.tag.clone(), Some(own.code.clone())]),
        };
        let locale = setting.views.locale(&language);
        let is_rtl =
            (own.direction.as_ref()).map_or(locale.is_rtl(), |it| it.eq_ignore_ascii_case("rtl"));
        all.push(About {
            title: title.unwrap_or_else(|| setting.options.folder_title.clone()),
            description,
            language_name: (own.name.clone()).unwrap_or_else(|| locale.name().into_owned()),
            language,
            direction: if is_rtl { "rtl" } else { "ltr" },
            locale,
            url: setting
                .base
                .url(if languages.len() > 1 { &front.key } else { "" }),
            stylesheet_url: setting.base.url(STYLESHEET),
            search_url: String::new(),
            tags_url: None,
            feeds: Vec::new(),
        });
    }
    all
}

const DESCRIPTION: [&str; 4] = [
    "description",
    "site_description",
    "book.description",
    "params.description",
];
const LANGUAGE: [&str; 5] = [
    "default_language",
    "languageCode",
    "lang",
    "book.language",
    "theme.language",
];

fn title_of(front: &Entry) -> Option<String> {
    let says_little = |title: &String| {
        ["home", "index", "introduction", "welcome", "overview"].contains(&&*title.to_lowercase())
    };
    (front.document.front_matter().text("title"))
        .or(front.document.headline().map(str::to_owned))
        .filter(|title| !says_little(title))
}

/// The first that is given and looks like a tag, or else English.
fn tag_of(candidates: impl IntoIterator<Item = Option<String>>) -> String {
    let is_tag = |tag: &String| {
        tag.split('-').all(|part| {
            (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric())
        })
    };
    let mut tags = (candidates.into_iter().flatten()).map(|tag| tag.replace('_', "-"));
    tags.find(is_tag).unwrap_or_else(|| "en".to_owned())
}

pub(super) fn author(project: &Project, options: &Options) -> Option<String> {
    (options.settings.author.clone())
        .or_else(|| {
            project.setting(&[
                "author",
                "author.name",
                "site_author",
                "params.author",
                "params.author.name",
            ])
        })
        .or_else(|| project.config.list("book.authors").into_iter().next())
}
