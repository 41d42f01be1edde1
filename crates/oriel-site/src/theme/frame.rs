//! What goes around every page.

use oriel_html::{
    Doctype, Html, Writer, content, fill_slot, html, slot, stylesheet, template, wrap_in,
};
use oriel_view::{Render, Result, partial};

use super::{PARTS, Phrase};
use crate::data::{About, Language, MenuItem};

/// The document, for a site that is in no application's layout.
#[template(set = "oriel-site", path = "oriel/site/layout")]
fn layout(site: &About, title: &str, description: Option<&str>) -> impl Html {
    html! {
        (Doctype::Html5)
        html.site-document lang=(site.language) dir=(site.direction) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) @if title != site.title { " · " (site.title) } }
                @if let Some(description) = description { meta name="description" content=(description); }
                (slot("head"))
            }
            body { main { (content()) } }
        }
    }
}

#[template(set = "oriel-site", path = "oriel/site/frame")]
fn frame(job: &Render<'_>, site: &About, title: &str, site_languages: &[Language]) -> impl Html {
    let has = |part: &&str| job.stash().contains(part);
    let (needs_layout, parts): (_, Vec<_>) =
        (!job.is_fragment(), PARTS.into_iter().filter(has).collect());
    html! {
        @if needs_layout { (wrap_in("oriel/site/layout")) }
        @fill_slot("title") { (title) }
        @fill_slot("head") {
            (stylesheet(&site.stylesheet_url))
            @for feed in &site.feeds {
                link rel="alternate" type=(feed.media_type) href=(feed.url) title={(site.title) " (" (feed.name) ")"};
            }
            (alternates(site_languages))
        }
        .site lang=(site.language) dir=(site.direction) {
            .site-columns {
                a.site-skip href="#site-content" { (site.say(Phrase::Skip)) }
                (partial("oriel/site/navigation"))
                .site-content #site-content {
                    @for part in &parts { (partial(format!("oriel/site/{part}"))) }
                    @if parts.is_empty() { (partial("oriel/site/missing")) }
                }
            }
        }
    }
}

/// A reader of none of the languages is sent to the first.
fn alternates(languages: &[Language]) -> impl Html {
    html! {
        @for language in languages {
            @if let Some(url) = &language.translation { link rel="alternate" hreflang=(language.tag) href=(url); }
        }
        @if let Some(url) = languages.first().and_then(|first| first.translation.as_ref()) {
            link rel="alternate" hreflang="x-default" href=(url);
        }
    }
}

#[template(set = "oriel-site", path = "oriel/site/languages")]
fn switcher(site: &About, site_languages: &[Language]) -> impl Html {
    html! {
        nav.site-languages aria-label=(site.say(Phrase::Languages)) {
            @for it in site_languages {
                a href=(it.url) hreflang=(it.tag) lang=(it.tag) dir=(it.direction) aria-current="true"[it.is_current] { (it.name) }
            }
        }
    }
}

#[template(set = "oriel-site", path = "oriel/site/navigation")]
fn navigation(site: &About, navigation: &[MenuItem], site_languages: &[Language]) -> impl Html {
    html! {
        .site-side {
            a.site-title href=(site.url) { (site.title) }
            // The panel is its sibling, so that a wide screen can show it without a script.
            details.site-toggle { summary { (site.say(Phrase::Menu)) } }
            .site-panel {
                @if !site_languages.is_empty() { (partial("oriel/site/languages")) }
                form.site-find role="search" action=(site.search_url) {
                    input type="search" name="q" placeholder=(site.say(Phrase::Search)) aria-label=(site.say(Phrase::SearchIn(&site.title)));
                }
                @if !navigation.is_empty() { nav.site-menu aria-label=(site.title) { (Menu(navigation)) } }
                @if site.tags_url.is_some() || !site.feeds.is_empty() {
                    ul.site-extras {
                        @if let Some(url) = &site.tags_url { li { a href=(url) { (site.say(Phrase::Tags)) } } }
                        @if let Some(feed) = site.feeds.first() { li { a href=(feed.url) { (site.say(Phrase::Feed)) } } }
                    }
                }
            }
        }
    }
}

/// A type of its own, since a function that returns `impl Html` cannot call itself.
struct Menu<'a>(&'a [MenuItem]);

impl Html for Menu<'_> {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        let list = html! {
            ul {
                @for item in self.0 {
                    li {
                        @match &item.url {
                            Some(url) => { a href=(url) aria-current="page"[item.is_current] { (item.title) } }
                            None => { span { (item.title) } }
                        }
                        @if !item.children.is_empty() { (Menu(&item.children)) }
                    }
                }
            }
        };
        list.write_html(out)
    }
}

/// What an export leaves at an alias, where there is no server to redirect.
#[template(set = "oriel-site", path = "oriel/site/redirect")]
fn redirect(site: &About, url: &str) -> impl Html {
    let [before, after] = site.say_around(Phrase::MovedHelp);
    html! {
        (Doctype::Html5)
        html lang=(site.language) dir=(site.direction) {
            head {
                meta charset="utf-8";
                title { (site.say(Phrase::Moved)) }
                link rel="canonical" href=(url);
                // A refresh alone would lose the fragment.
                script {
                    "const to = new URL(document.querySelector('link').href);"
                    "to.hash ||= location.hash; to.search ||= location.search; location.replace(to)"
                }
                meta http-equiv="refresh" content={"0; url=" (url)};
            }
            body { p { (before) a href=(url) { (site.say(Phrase::MovedLink)) } (after) } }
        }
    }
}
