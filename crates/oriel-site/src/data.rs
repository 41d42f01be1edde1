//! What the theme's templates find in the stash. All of it serialises, field by field.
//!
//! Every `url` is percent-encoded and starts at the host's root.

use std::sync::Arc;

use chrono::{DateTime, Datelike, FixedOffset};
use oriel_markdown::{FrontMatter, Heading};
use oriel_view::locale::{Style, date};
use oriel_view::{Locale, Markup};
use serde::Serialize;

/// The stash's `site`, on every page: the site in that page's language.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct About {
    /// The site's title.
    pub title: String,
    /// What it is about.
    pub description: Option<String>,
    /// Its language tag.
    pub language: String,
    /// What a switcher calls that language.
    pub language_name: String,
    /// `ltr` or `rtl`.
    pub direction: &'static str,
    #[serde(skip)]
    pub(crate) locale: Locale,
    /// The front page.
    pub url: String,
    /// The search page, which takes `?q=`.
    pub search_url: String,
    /// The list of tags, if any page has one.
    pub tags_url: Option<String>,
    /// The theme's stylesheet.
    pub stylesheet_url: String,
    /// The feeds, Atom first. A site without posts has none.
    pub feeds: Vec<FeedLink>,
}

impl About {
    pub(crate) fn date(&self, time: DateTime<FixedOffset>) -> Date {
        let english = Date::from(time);
        let text = date(time.date_naive()).style(Style::Long).or(english.text);
        Date {
            text: self.locale.text(&text).into_owned(),
            ..english
        }
    }
}

/// An item of the stash's `site_languages`, which is empty on a site in one language.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Language {
    /// Such as `pt-BR`.
    pub tag: String,
    /// What a switcher calls it.
    pub name: String,
    /// `ltr` or `rtl`.
    pub direction: &'static str,
    /// This page in that language, or else that language's front page.
    pub url: String,
    /// If this page is in several languages and that is one, its URL there, with scheme and host.
    pub translation: Option<String>,
    /// Whether it is this page's language.
    pub is_current: bool,
}

/// One of a site's feeds.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct FeedLink {
    /// Such as `Atom`.
    pub name: &'static str,
    /// Such as `application/atom+xml`.
    pub media_type: &'static str,
    /// Where it is.
    pub url: String,
}

/// The stash's `page`: a Markdown file, or a folder that has none.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Page {
    /// Its title.
    pub title: String,
    /// Whether the content has the title as its own `<h1>`.
    pub has_headline: bool,
    /// Where it is.
    pub url: String,
    /// The `description` of its front matter.
    pub description: Option<String>,
    /// When it appeared.
    pub date: Option<Date>,
    /// When it last changed, if its front matter says.
    pub updated: Option<Date>,
    /// Who wrote it.
    pub authors: Vec<String>,
    /// Its tags and categories.
    pub tags: Vec<Tag>,
    /// The rendered Markdown.
    pub content: Markup,
    /// Its headings.
    pub contents: Vec<Heading>,
    /// The URL of Mermaid, if the page has a diagram and the site names the script.
    pub diagram_script: Option<String>,
    /// Its front matter.
    pub front_matter: FrontMatter,
    /// The page before it in the navigation, or the next older post.
    pub previous: Option<Arc<Teaser>>,
    /// The page after it in the navigation, or the next newer post.
    pub next: Option<Arc<Teaser>>,
}

/// A page as other pages show it.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Teaser {
    /// Its title.
    pub title: String,
    /// Where it is.
    pub url: String,
    /// When it appeared.
    pub date: Option<Date>,
    /// Its description, else the start of its first paragraph.
    pub summary: String,
}

/// A date in the time zone that it was written in.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Date {
    /// The instant, which serialises as RFC 3339.
    pub time: DateTime<FixedOffset>,
    /// Such as `2026-03-04`.
    pub day: String,
    /// In the page's language, such as `4 March 2026`.
    pub text: String,
}

impl From<DateTime<FixedOffset>> for Date {
    fn from(time: DateTime<FixedOffset>) -> Self {
        let text = format!("{} {}", time.day(), time.format("%B %Y"));
        Self {
            time,
            day: time.date_naive().to_string(),
            text,
        }
    }
}

/// A tag. The stash's `tags` on the page of tags is a list of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tag {
    /// As it was first spelt.
    pub name: String,
    /// The listing of its pages.
    pub url: String,
    /// How many pages have it.
    pub count: usize,
}

/// The stash's `listing`: one page of the posts or pages of a folder or a tag.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Listing {
    /// The folder's title, or the tag's.
    pub title: String,
    /// Posts, the newest first, or pages in the order of the navigation.
    pub entries: Vec<Arc<Teaser>>,
    /// This page's number, from 1.
    pub page: usize,
    /// How many pages there are.
    pub pages: usize,
    /// The page before.
    pub previous_url: Option<String>,
    /// The page after.
    pub next_url: Option<String>,
}

/// An item of the stash's `navigation`. In a large site only the way to the current page is there.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct MenuItem {
    /// Its label.
    pub title: String,
    /// Where it leads, unless it is only a heading.
    pub url: Option<String>,
    /// Whether it is the page being shown.
    pub is_current: bool,
    /// The items under it.
    pub children: Vec<MenuItem>,
}

/// The stash's `search`.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Search {
    /// What was asked.
    pub query: String,
    /// How many pages match.
    pub total: usize,
    /// The best fifty of them.
    pub hits: Vec<Hit>,
    /// The script that searches in the browser, once the site is exported.
    pub script_url: String,
}

/// A page that matches a search.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Hit {
    /// The page's title.
    pub title: String,
    /// The heading of the section that matches best.
    pub section: Option<String>,
    /// That section's address.
    pub url: String,
    /// The text around the match, with the words in `<mark>`.
    pub snippet: Markup,
}
