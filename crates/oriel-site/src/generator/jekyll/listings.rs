//! The URLs of the plugins for feeds, numbered pages and archives.

use oriel_markdown::FrontMatter;
use oriel_view::Format;
use serde_json::Value;

use super::permalink::{self, date_part, fill, slugify};
use super::reader::Reader;
use super::{POSTS, is_post, words};
use crate::generator::settings::{self, text_or};
use crate::generator::{Addresses, File, Page, addresses};
use crate::path;
use crate::project::Project;

pub(super) fn add(project: &Project, reader: &Reader, shown: &[Page], out: &mut Addresses) {
    let config = &project.config;
    let home = |host: String| {
        format!(
            "{}/{}",
            host.trim_end_matches('/'),
            text_or(config, "baseurl", "").trim_matches('/')
        )
    };
    out.published_at(config.text("url").map(home));
    let posts: Vec<_> = shown.iter().filter(|page| is_post(page)).collect();
    add_own_feeds(project, reader, &posts, out);
    out.feed_limit = settings::count(config, "feed.posts_limit").or(Some(10));
    add_feeds(config, shown, out);
    let robots = format!("{}robots.txt", reader.root);
    if has_plugin(config, "jekyll-sitemap")
        || project.has(&robots) && reader.kind("robots.txt").is_some()
    {
        out.robots(project, &robots);
    }
    add_archives(config, &posts, out);

    let mut add_pagers = |pattern: &str, size: usize| {
        let folder = path::parent(
            pattern
                .split(":num")
                .next()
                .unwrap_or("")
                .trim_start_matches('/'),
        );
        let folder = folder.strip_suffix("page/").unwrap_or(folder);
        let has_page = shown.iter().any(|page| page.key == folder);
        for number in 2..=posts.len().div_ceil(size) {
            let key = path::page_key(&pattern.replace(":num", &number.to_string()));
            out.redirect(&key.unwrap_or_default(), if has_page { folder } else { "" });
        }
    };
    if let Some(size) = settings::count(config, "paginate") {
        add_pagers(&text_or(config, "paginate_path", "/page:num"), size);
    }
    for page in shown.iter().filter(|page| {
        page.collection.is_none() && page.front.flag("pagination.enabled") == Some(true)
    }) {
        let tables = [&page.front, config];
        let size = tables
            .iter()
            .find_map(|table| settings::count(table, "pagination.per_page"));
        let pattern = tables
            .iter()
            .find_map(|table| table.text("pagination.permalink"));
        add_pagers(
            &format!(
                "{}{}",
                page.key,
                pattern
                    .as_deref()
                    .unwrap_or("page:num")
                    .trim_start_matches('/')
            ),
            size.unwrap_or(10),
        );
    }
}

fn has_plugin(config: &FrontMatter, wanted: &str) -> bool {
    ["plugins", "gems"]
        .iter()
        .any(|key| config.list(key).iter().any(|name| name == wanted))
}

/// What Liquid calls `post.id`, without its first slash.
fn id(post: &Page) -> String {
    format!("{}{}", path::parent(&post.key), permalink::slug(post))
}

fn tags(post: &Page) -> Vec<String> {
    [post.front.list("tag"), words(&post.front, "tags")].concat()
}

/// Those of `jekyll-feed`, which themes bring without the config naming it.
fn add_feeds(config: &FrontMatter, shown: &[Page], out: &mut Addresses) {
    let is_named = has_plugin(config, "jekyll-feed");
    let mut add = |path: &str, subject: Option<&str>, pages: &[&Page]| {
        if is_named || !pages.is_empty() {
            out.feed_with(path, Format::ATOM, subject, pages, |home, post| {
                addresses::url(home, &id(post))
            });
        }
    };
    let mut collections = match config.get("feed.collections") {
        Some(Value::Array(_)) => config
            .list("feed.collections")
            .into_iter()
            .map(|label| (label, FrontMatter::default()))
            .collect(),
        tables => settings::named_tables(tables),
    };
    collections.push((POSTS.to_owned(), settings::table(config.get("feed"))));
    for (label, table) in &collections {
        let pages: Vec<_> = shown
            .iter()
            .filter(|page| page.collection.as_ref() == Some(label))
            .collect();
        let (prefix, subject) = match &**label {
            POSTS => ("feed".to_owned(), None),
            label => (format!("feed/{label}"), Some(label)),
        };
        add(
            &text_or(table, "path", &format!("{prefix}.xml")),
            subject,
            &pages,
        );
        let categories =
            addresses::terms(&pages, |page| page.front.list("categories"), str::to_owned);
        for name in table.list("categories") {
            add(
                &format!("{prefix}/{name}.xml"),
                Some(&name),
                categories.get(&name).map_or(&[], |(_, pages)| pages),
            );
        }
        if label == POSTS && table.get("tags").is_some() && table.flag("tags") != Some(false) {
            let (only, except) = (table.list("tags.only"), table.list("tags.except"));
            for (name, (_, pages)) in addresses::terms(&pages, tags, str::to_owned) {
                if (only.is_empty() || only.contains(&name)) && !except.contains(&name) {
                    add(
                        &format!("{}{name}.xml", text_or(table, "tags.path", "feed/by_tag/")),
                        Some(&name),
                        &pages,
                    );
                }
            }
        }
    }
}

/// The feeds that the project has templates for. What stands in the element of an entry's id shows
/// how it is made.
fn add_own_feeds(project: &Project, reader: &Reader, posts: &[&Page], out: &mut Addresses) {
    let may_be_feed = |file: &File| {
        matches!(&*path::extension(&file.name), "xml" | "atom" | "rss")
            && reader.kind(&file.name).is_some()
    };
    for file in File::under(project, &reader.root).filter(may_be_feed) {
        let Ok(source) = project.files.source(&file.stored) else {
            continue;
        };
        let front = oriel_markdown::Markdown::new()
            .front_matter(&source)
            .unwrap_or_default();
        let text = source.text();
        let (format, opening) = match (text.contains("<rss"), text.contains("<feed")) {
            _ if front.end() == 0 || front.flag("published") == Some(false) => continue,
            (true, _) => (
                Format::RSS,
                if text.contains("<guid") {
                    "<guid"
                } else {
                    "<link>"
                },
            ),
            (_, true) => (Format::ATOM, "<id"),
            _ => continue,
        };
        let element = text
            .rfind(opening)
            .and_then(|at| text[at..].split_once('>')?.1.split('<').next());
        let element = element.unwrap_or("").trim();
        let written = element
            .split('{')
            .next()
            .filter(|start| start.contains(':'))
            .map(str::to_owned);
        let has_base = element.contains("baseurl") || element.contains("_url");
        let host = written.or_else(|| project.config.text("url").filter(|_| !has_base));
        out.feed_with(
            &text_or(&front, "permalink", &file.name),
            format,
            None,
            posts,
            |home, post| {
                let key = if element.contains(".id") {
                    id(post)
                } else {
                    post.key.clone()
                };
                addresses::url(host.as_deref().unwrap_or(home), &key)
            },
        );
    }
}

/// Those of `jekyll-archives`.
fn add_archives(config: &FrontMatter, posts: &[&Page], out: &mut Addresses) {
    let table = settings::table(config.get("jekyll-archives"));
    let enabled = table.list("enabled");
    for (kind, plural, usual) in [
        ("year", "year", "/:year/"),
        ("month", "month", "/:year/:month/"),
        ("day", "day", "/:year/:month/:day/"),
        ("tag", "tags", "/tag/:name/"),
        ("category", "categories", "/category/:name/"),
    ] {
        if !enabled
            .iter()
            .any(|name| ["all", "true", plural].contains(&&**name))
        {
            continue;
        }
        let names = |post: &Page| match kind {
            "tag" => tags(post),
            "category" => post.front.list("categories"),
            _ => vec![fill(usual.trim_matches('/'), |part| {
                date_part(post.date, part)
            })],
        };
        let pattern = text_or(&table, &format!("permalinks.{kind}"), usual);
        for (slug, (name, posts)) in addresses::terms(posts, names, slugify) {
            let url = fill(&pattern, |part| match part {
                "name" => Some(slug.clone()),
                "type" => Some(kind.to_owned()),
                _ => date_part(posts[0].date, part),
            });
            out.listing(&path::page_key(&url).unwrap_or_default(), &name, &posts);
        }
    }
}
