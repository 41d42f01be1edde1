//! Material's plugin `blog`.

use oriel_markdown::FrontMatter;

use super::{Urls, plugins};
use crate::generator::dates::{Date, Zone};
use crate::generator::settings::{self, text_or};
use crate::generator::{Addresses, File, Page, addresses};
use crate::path;
use crate::project::Project;

pub(super) struct Blog {
    config: FrontMatter,
    folder: String,
    posts: String,
    urls: Urls,
}

impl Blog {
    pub(super) fn all(project: &Project, urls: Urls) -> Vec<Self> {
        let blog = |config: FrontMatter| {
            let folder = |written: &str| path::folder(&path::join("", written).unwrap_or_default());
            let own = text_or(&config, "blog_dir", "blog");
            Self {
                posts: folder(
                    &text_or(&config, "post_dir", "{blog}/posts").replace("{blog}", &own),
                ),
                folder: folder(&own),
                config,
                urls,
            }
        };
        let used = plugins::all(project, "blog").into_iter();
        used.filter(|config| config.flag("enabled") != Some(false))
            .map(blog)
            .collect()
    }

    pub(super) fn has(&self, page: &Page) -> bool {
        page.name.starts_with(&self.posts) && page.name != format!("{}index.md", self.folder)
    }

    pub(super) fn shows_drafts(&self) -> bool {
        plugins::flag(&self.config, "draft") == Some(true)
    }

    /// Whether a post waits for its date.
    pub(super) fn holds_back(&self, post: &Page) -> bool {
        self.config.flag("draft_if_future_date") == Some(true)
            && post.front.flag("draft").is_none()
            && !self.shows_drafts()
    }

    pub(super) fn place_file(&self, file: &mut File) {
        if let Some(rest) = file
            .name
            .strip_prefix(&self.posts)
            .filter(|_| !file.is_markdown())
        {
            file.path = format!("{}{rest}", self.folder);
        }
    }

    pub(super) fn place(&self, post: &mut Page) {
        if let Some(updated) = post.front.get("date.updated").cloned() {
            post.front.values_mut().entry("updated").or_insert(updated);
        }
        let Ok(Some((date, _))) = post.moment(&["date.created", "date"], Zone::UTC) else {
            return;
        };
        post.date = Some(date);
        let most = settings::count(&self.config, "post_url_max_categories").unwrap_or(1);
        let categories = post.front.list("categories").into_iter().take(most);
        let categories: Vec<_> = categories
            .map(|name| self.slug("categories", &name))
            .collect();
        let slug = post
            .front
            .text("slug")
            .unwrap_or_else(|| self.slug("post", &title(post)));
        let wanted = text_or(&self.config, "post_url_format", "{date}/{slug}")
            .replace("{categories}", &categories.join("/"))
            .replace(
                "{date}",
                &format(
                    date,
                    &text_or(&self.config, "post_url_date_format", "yyyy/MM/dd"),
                ),
            )
            .replace("{file}", post.file_name().stem())
            .replace("{slug}", &slug);
        post.move_to(self.key(&wanted), &wanted, "slug");
    }

    pub(super) fn add_listings(
        &self,
        project: &Project,
        root: &str,
        shown: &[Page],
        out: &mut Addresses,
    ) {
        let posts: Vec<_> = shown.iter().filter(|page| self.has(page)).collect();
        self.add_pagers("", &self.folder, posts.len(), out);
        let mut add = |kind: &str, usual: &str, part: &str, terms: addresses::Terms<'_>| {
            let is_on = self.config.flag(kind).unwrap_or(kind != "authors_profiles");
            let pattern = text_or(&self.config, &format!("{kind}_url_format"), usual);
            for (slug, (name, posts)) in terms.into_iter().filter(|_| is_on) {
                if let Some(key) = self.key(&pattern.replace(part, &slug).replace("{name}", &name))
                {
                    out.listing(&key, &name, &posts);
                    self.add_pagers(&format!("{kind}_"), &key, posts.len(), out);
                }
            }
        };
        let period = text_or(&self.config, "archive_url_date_format", "yyyy");
        let periods = |post: &Page| Vec::from_iter(post.date.map(|date| format(date, &period)));
        add(
            "archive",
            "archive/{date}",
            "{date}",
            addresses::terms(&posts, periods, str::to_owned),
        );

        let categories = addresses::terms(
            &posts,
            |post| post.front.list("categories"),
            |name| self.slug("categories", name),
        );
        add("categories", "category/{slug}", "{slug}", categories);

        let file = text_or(&self.config, "authors_file", "{blog}/.authors.yml")
            .replace("{blog}", &format!("./{}", self.folder));
        let known = path::join(root, &file)
            .and_then(|name| project.read(&name).ok())
            .unwrap_or_default();
        let of = |id: &str, key: &str| {
            known
                .get("authors")
                .and_then(|all| all[id][key].as_str())
                .unwrap_or(id)
                .to_owned()
        };
        let mut authors = addresses::terms(
            &posts,
            |post| post.front.list("authors"),
            |id| of(id, "slug"),
        );
        authors
            .values_mut()
            .for_each(|(id, _)| *id = of(id, "name"));
        add("authors_profiles", "author/{slug}", "{slug}", authors);
    }

    fn add_pagers(&self, kind: &str, key: &str, posts: usize, out: &mut Addresses) {
        let size = [kind, ""]
            .iter()
            .find_map(|kind| settings::count(&self.config, &format!("{kind}pagination_per_page")));
        let pattern = text_or(&self.config, "pagination_url_format", "page/{page}");
        let folder = path::folder(key.trim_end_matches(".html"));
        let index = if key == self.folder { "/index" } else { "" };
        for number in 2..=posts.div_ceil(size.unwrap_or(10)) {
            let page = pattern.replace("{page}", &number.to_string());
            out.redirect(
                &self
                    .urls
                    .key(&format!("{folder}{}{index}.md", page.trim_matches('/'))),
                key,
            );
        }
    }

    fn key(&self, inside: &str) -> Option<String> {
        let name = path::file_key(&format!("{}{}.md", self.folder, inside.trim_matches('/')))?;
        Some(self.urls.key(&name))
    }

    /// As `pymdownx.slugs` makes it.
    fn slug(&self, kind: &str, name: &str) -> String {
        let mut pieces = name.split('<');
        let first = pieces.next().unwrap_or("");
        let rest = pieces.map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
        let text = path::normalise(&String::from_iter([first].into_iter().chain(rest)))
            .trim()
            .to_owned();
        let own = self
            .config
            .get(&format!("{kind}_slugify"))
            .filter(|own| own.is_object());
        let text = match own.map_or(Some("lower"), |own| own["kwds"]["case"].as_str()) {
            Some("lower" | "fold") => text.to_lowercase(),
            Some("lower-ascii") => text.to_ascii_lowercase(),
            _ => text,
        };
        text.replace(
            |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-' | ' '),
            "",
        )
        .replace(
            ' ',
            &text_or(&self.config, &format!("{kind}_slugify_separator"), "-"),
        )
    }
}

/// The title as it is written, which only a heading on the first line gives.
fn title(post: &Page) -> String {
    let heading = || {
        let first = post
            .body()
            .lines()
            .map(str::trim)
            .find(|line| !line.is_empty())?;
        Some(
            first
                .strip_prefix("# ")?
                .trim_start_matches(['#', ' '])
                .to_owned(),
        )
    };
    (post.front.text("title").or_else(heading))
        .unwrap_or_else(|| post.file_name().stem().replace(['-', '_'], " "))
}

/// Fills in one of Unicode's date patterns.
fn format(date: Date, pattern: &str) -> String {
    let letters: Vec<char> = pattern.chars().collect();
    let runs = letters.chunk_by(|a, b| a == b).map(|run| {
        let field = match (run[0], run.len()) {
            ('y' | 'Y', 2) => "%y",
            ('y' | 'Y', _) => "%Y",
            ('M', 1) => "%-m",
            ('M', 2) => "%m",
            ('M', 3) => "%b",
            ('M', _) => "%B",
            ('d', 1) => "%-d",
            ('d', _) => "%d",
            ('H', _) => "%H",
            ('m', _) => "%M",
            ('s', _) => "%S",
            _ => return String::from_iter(run),
        };
        date.format(field).to_string()
    });
    runs.collect()
}
