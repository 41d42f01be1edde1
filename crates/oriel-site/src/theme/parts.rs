//! What the frame holds.

use oriel_html::{Html, html, javascript, template};
use oriel_markdown::Heading;

use super::Phrase;
use crate::data::{About, Date, Listing, Page, Search, Tag};

#[template(set = "oriel-site", path = "oriel/site/page")]
fn page(site: &About, page: &Page) -> impl Html {
    html! {
        article.site-page {
            @if page.date.is_some() || !page.authors.is_empty() {
                p.site-meta {
                    @if let Some(date) = &page.date { (time(date)) }
                    @if !page.authors.is_empty() { span { (page.authors.join(", ")) } }
                    @if let Some(date) = &page.updated { (updated(site, date)) }
                }
            }
            .markdown {
                @if !page.has_headline { h1 { (page.title) } }
                @if let Some(description) = page.description.as_ref().filter(|_| page.content.as_str().is_empty()) {
                    p.site-lead { (description) }
                }
                (page.content)
            }
            @if !page.tags.is_empty() {
                ul.site-tags aria-label=(site.say(Phrase::Tags)) {
                    @for tag in &page.tags { li { a href=(tag.url) rel="tag" { (tag.name) } } }
                }
            }
            @if page.previous.is_some() || page.next.is_some() {
                nav.site-turn aria-label=(site.say(Phrase::Neighbours)) {
                    @if let Some(it) = &page.previous { a href=(it.url) rel="prev" { small { (site.say(Phrase::Previous)) } " " (it.title) } }
                    @if let Some(it) = &page.next { a href=(it.url) rel="next" { small { (site.say(Phrase::Next)) } " " (it.title) } }
                }
            }
        }
        (contents(site, page))
        @if let Some(url) = &page.diagram_script {
            script src=(url) type="module"[url.ends_with(".mjs")] {}
        }
    }
}

/// The page's two highest levels of headings, if they are enough to be worth a list.
fn contents(site: &About, page: &Page) -> impl Html {
    let skipped = page
        .contents
        .first()
        .is_some_and(|first| page.has_headline && first.level() == 1);
    let headings = &page.contents[usize::from(skipped)..];
    let top = headings.iter().map(Heading::level).min().unwrap_or(1);
    let shown: Vec<_> = headings
        .iter()
        .filter(|heading| heading.level() <= top + 1)
        .collect();
    html! {
        @if shown.len() > 1 {
            nav.site-contents aria-label=(site.say(Phrase::Contents)) {
                p { (site.say(Phrase::Contents)) }
                ul {
                    @for heading in &shown {
                        li.site-minor[heading.level() > top] {
                            a href={"#" (crate::path::encode(heading.id()))} { (heading.text()) }
                        }
                    }
                }
            }
        }
    }
}

fn updated(site: &About, date: &Date) -> impl Html {
    let [before, after] = site.say_around(Phrase::Updated);
    html! { span { (before) (time(date)) (after) } }
}

fn time(date: &Date) -> impl Html {
    html! { time datetime=(date.day) { (date.text) } }
}

#[template(set = "oriel-site", path = "oriel/site/listing")]
fn listing(site: &About, listing: &Listing, page: Option<&Page>) -> impl Html {
    let (back, on) = if site.direction == "rtl" {
        ("→ ", " ←")
    } else {
        ("← ", " →")
    };
    html! {
        .site-listing {
            @if page.is_none() { .markdown { h1 { (listing.title) } } }
            ul.site-entries {
                @for entry in &listing.entries {
                    li {
                        @if let Some(date) = &entry.date { (time(date)) }
                        h2 { a href=(entry.url) { (entry.title) } }
                        @if !entry.summary.is_empty() { p { (entry.summary) } }
                    }
                }
            }
            @if listing.pages > 1 {
                nav.site-pager aria-label=(site.say(Phrase::Pages)) {
                    @if let Some(url) = &listing.previous_url { a href=(url) rel="prev" { (back) (site.say(Phrase::Newer)) } }
                    span { (site.say(Phrase::PageOf(listing.page, listing.pages))) }
                    @if let Some(url) = &listing.next_url { a href=(url) rel="next" { (site.say(Phrase::Older)) (on) } }
                }
            }
        }
    }
}

#[template(set = "oriel-site", path = "oriel/site/tags")]
fn tags(title: &str, tags: &[Tag]) -> impl Html {
    html! {
        div {
            .markdown { h1 { (title) } }
            ul.site-tags {
                @for tag in tags { li { a href=(tag.url) { (tag.name) " " small { (tag.count) } } } }
            }
        }
    }
}

#[template(set = "oriel-site", path = "oriel/site/search")]
fn search(site: &About, search: &Search) -> impl Html {
    html! {
        .site-search {
            .markdown { h1 { (site.say(Phrase::Search)) } }
            (search_form(site, &search.query))
            @if search.query.is_empty() {
                p.site-status role="status" data-words=(words_for_script(site)) {}
            } @else {
                p.site-status role="status" { (site.say(Phrase::Matches(search.total))) }
            }
            ol.site-entries {
                @for hit in &search.hits {
                    li {
                        h2 { a href=(hit.url) { (hit.title) @if let Some(section) = &hit.section { " › " (section) } } }
                        p { (hit.snippet) }
                    }
                }
            }
            // An export holds only this form of the page, whatever query the browser then adds.
            @if search.query.is_empty() { (javascript(&search.script_url)) }
        }
    }
}

/// A browser cannot run a message, so it gets that for a count in each plural form of any language.
fn words_for_script(site: &About) -> String {
    const COUNTS: [usize; 12] = [0, 1, 2, 3, 5, 6, 11, 20, 21, 22, 100, 101];
    let words = serde_json::json!({
        "searching": site.say(Phrase::Searching),
        "failed": site.say(Phrase::SearchFailed),
        "matches": COUNTS.map(|count| (count, site.say(Phrase::Matches(count)))),
    });
    words.to_string()
}

#[template(set = "oriel-site", path = "oriel/site/missing")]
fn missing(site: &About) -> impl Html {
    let [before, after] = site.say_around(Phrase::MissingHelp);
    html! {
        div {
            .markdown {
                h1 { (site.say(Phrase::Missing)) }
                p { (before) a href=(site.url) { (site.say(Phrase::FrontPage)) } (after) }
            }
            (search_form(site, ""))
        }
    }
}

fn search_form(site: &About, query: &str) -> impl Html {
    html! {
        form.site-find action=(site.search_url) {
            input type="search" name="q" value=(query) aria-label=(site.say(Phrase::SearchWords));
            button { (site.say(Phrase::SearchButton)) }
        }
    }
}
