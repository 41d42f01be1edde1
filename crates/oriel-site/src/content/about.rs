//! What a site says of itself: from its settings, else its project's, else its front page.

use super::entry::Entry;
use crate::data::About;
use crate::path::Base;
use crate::project::Project;
use crate::resource::STYLESHEET;
use crate::site::Options;

/// All but the URLs that depend on the site's pages.
pub(super) fn describe(project: &Project, options: &Options, front: &Entry, base: &Base) -> About {
    let (settings, page) = (&options.settings, &front.document);
    let says_little = |title: &String| {
        ["home", "index", "introduction", "welcome", "overview"].contains(&&*title.to_lowercase())
    };
    let of_front = || {
        page.front_matter()
            .text("title")
            .or(page.headline().map(str::to_owned))
            .filter(|title| !says_little(title))
    };
    let is_tag = |tag: &String| {
        tag.split('-').all(|part| {
            (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric())
        })
    };
    let language = (settings.language.clone())
        .or_else(|| {
            project.setting(&[
                "default_language",
                "languageCode",
                "lang",
                "book.language",
                "theme.language",
            ])
        })
        .map(|tag| tag.replace('_', "-"));
    About {
        title: (settings.title.clone())
            .or_else(|| project.setting(&["title", "site_name", "book.title", "name"]))
            .or_else(of_front)
            .unwrap_or_else(|| options.folder_title.clone()),
        description: (settings.description.clone())
            .or_else(|| {
                project.setting(&[
                    "description",
                    "site_description",
                    "book.description",
                    "params.description",
                ])
            })
            .or_else(|| page.front_matter().text("description")),
        language: language.filter(is_tag).unwrap_or_else(|| "en".to_owned()),
        url: base.url(""),
        stylesheet_url: base.url(STYLESHEET),
        search_url: String::new(),
        tags_url: None,
        feeds: Vec::new(),
    }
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
