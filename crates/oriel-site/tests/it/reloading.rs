//! A site that is loaded again after an edit.

use std::collections::BTreeMap;
use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use actix_web::test::TestRequest;
use fastrand::Rng;
use oriel_markdown::Markdown;
use oriel_site::Site;
use tempfile::TempDir;

use crate::{Served, build, folder, save, serve};

const NAMES: [&str; 8] = [
    "a.md",
    "b.md",
    "c.md",
    "index.md",
    "part/_index.md",
    "part/d.md",
    "bundle/index.md",
    "_posts/2020-01-02-e.md",
];
const FRONT_MATTER: [&str; 12] = [
    "title: One",
    "title: Two",
    "draft: true",
    "published: false",
    "date: 2021-03-04",
    "date: someday",
    "slug: moved",
    "tags: [x, y]",
    "weight: 2",
    "aliases: [/old/]",
    "cascade: {draft: true}",
    "broken: [",
];
const PARAGRAPHS: [&str; 10] = [
    "# Headline",
    "## Setup",
    "## Usage",
    "Green tea, and a sentence that is long enough to make a page worth keeping in a packed form \
     once it has been said twice or so, with *emphasis* and [a link](https://example.org/away).",
    "Black coffee.",
    "[a](a.md#setup) and [b](/b.md)",
    "[d](part/d.md#usage) and [data](data.csv)",
    "![](photo.png)",
    "```rust\nfn main() {}\n```",
    "<!--more-->",
];

struct Kind {
    /// The folder of its pages.
    root: &'static str,
    /// Its other files, each with the texts that it may have. The first is its config.
    files: &'static [(&'static str, &'static [&'static str])],
    syntax: &'static [&'static str],
}

const SNIPPETS: &[&str] = &["one", "## Setup\ntwo", "[c](c.md)"];

fn live(folder: TempDir, markdown: Markdown) -> Served {
    let site = Site::new(folder.path().to_str().unwrap()).markdown(markdown);
    let app = build(site.into_app(), "development", "https://example.com");
    Served { folder, app }
}

/// All that a visitor or `check` can learn of a site.
fn everything(site: &Served) -> BTreeMap<String, String> {
    let mut urls = site.app.pages().unwrap();
    urls.retain(|url| !url.contains("/oriel-index/") && !url.ends_with(".gz"));
    urls.push("/search/?q=tea".into());
    let answer = |url: String| {
        let reply = site.get(&url);
        let location = reply.headers.get("location");
        (url, format!("{} {location:?} {}", reply.status, reply.body))
    };
    let faults = [site.errors(), site.warnings()].concat().join("\n");
    (urls
        .into_iter()
        .map(answer)
        .chain([("faults".into(), faults)]))
    .collect()
}

impl Kind {
    fn front_matter(random: &mut Rng) -> String {
        let lines = (0..random.usize(..3)).map(|_| random.choice(FRONT_MATTER).unwrap());
        format!("---\n{}\n---\n", Vec::from_iter(lines).join("\n"))
    }

    fn body(&self, random: &mut Rng) -> String {
        let paragraphs = (0..random.usize(..6)).map(|_| match random.bool() {
            true => random.choice(PARAGRAPHS).unwrap(),
            false => random.choice(self.syntax).unwrap(),
        });
        Vec::from_iter(paragraphs).join("\n\n")
    }

    /// Makes one change, and says which.
    fn change(&self, folder: &TempDir, random: &mut Rng) -> String {
        let mut page = || format!("{}{}", self.root, random.choice(NAMES).unwrap());
        let (name, other) = (page(), page());
        let path = |name: &str| folder.path().join(name);
        let text = fs::read_to_string(path(&name)).ok();
        let parts = text.as_ref().and_then(|text| text.split_once("\n---\n"));
        let (file, texts) = random.choice(self.files).unwrap();
        let asset = random.choice(["photo.png", "data.csv"]).unwrap();
        let (name, text) = match (random.u8(..12), parts) {
            (0..4, Some((front, _))) => (name, format!("{front}\n---\n{}", self.body(random))),
            (4 | 5, Some((_, body))) => (name, Self::front_matter(random) + body),
            (6, Some(_)) => {
                fs::create_dir_all(path(&other).parent().unwrap()).unwrap();
                fs::rename(path(&name), path(&other)).unwrap();
                return format!("moving {name} to {other}");
            }
            (7, Some(_)) => {
                let name = random.choice([&name, *file, asset]).unwrap();
                fs::remove_file(path(name)).ok();
                return format!("removing {name}");
            }
            (8..11, _) => (file.to_string(), random.choice(*texts).unwrap().to_string()),
            (11, _) => (format!("{}{asset}", self.root), "bytes".into()),
            _ => (name, Self::front_matter(random) + &self.body(random)),
        };
        save(folder, &name, &text);
        format!("saving {name}:\n{text}")
    }

    fn reloads_as_it_loads(&self, seed: u64) {
        let (random, files) = (&mut Rng::with_seed(seed), folder(&[]));
        for (name, texts) in self.files {
            save(&files, name, texts[0]);
        }
        for name in NAMES {
            let text = format!("---\ntitle: T\n---\n{}", self.body(random));
            save(&files, &format!("{}{name}", self.root), &text);
        }
        let mut site = live(files, Markdown::new());
        for step in 0..40 {
            let change = self.change(&site.folder, random);
            let reloaded = everything(&site);
            let Served { folder, app } = site;
            let fresh = live(folder, Markdown::new());
            let loaded = everything(&fresh);
            for url in loaded.keys().chain(reloaded.keys()) {
                assert_eq!(
                    reloaded.get(url),
                    loaded.get(url),
                    "{url} at step {step}, {change}"
                );
            }
            site = Served { app, ..fresh };
        }
    }
}

#[test]
fn a_plain_folder_reloads_as_it_loads() {
    let kind = Kind {
        root: "",
        files: &[("SUMMARY.md", &["- [A](a.md)", "- [B](b.md)\n- [A](a.md)"])],
        syntax: &["{{< note >}}", "[c](c.md)"],
    };
    kind.reloads_as_it_loads(1);
}

#[test]
fn a_book_reloads_as_it_loads() {
    const SUMMARY: &str = "- [A](a.md)\n- [B](b.md)\n- [I](index.md)\n  - [D](part/d.md)";
    let kind = Kind {
        root: "src/",
        files: &[
            (
                "book.toml",
                &["", "[output.html]\nsmart-punctuation = false"],
            ),
            (
                "src/SUMMARY.md",
                &[SUMMARY, "- [C](c.md)\n- [B](b.md)\n- [A](a.md)"],
            ),
            ("listing.txt", SNIPPETS),
            (".hidden.txt", SNIPPETS),
        ],
        syntax: &[
            "{{#include ../listing.txt}}",
            "{{#include ../.hidden.txt}}",
            "{{#include c.md}}",
            "{{#title Other}}",
            "\"Quoted\"",
        ],
    };
    kind.reloads_as_it_loads(2);
}

#[test]
fn a_mkdocs_project_reloads_as_it_loads() {
    const CONFIG: &str = "site_name: S\nplugins: [meta]\nmarkdown_extensions: [pymdownx.snippets]";
    let kind = Kind {
        root: "docs/",
        files: &[
            (
                "mkdocs.yml",
                &[CONFIG, CONFIG, "site_name: T\nexclude_docs: b.md"],
            ),
            ("snippet.txt", SNIPPETS),
            ("docs/.meta.yml", &["tags: [m]", "description: Shared"]),
        ],
        syntax: &["--8<-- \"snippet.txt\"", "--8<-- \"docs/c.md\""],
    };
    kind.reloads_as_it_loads(3);
}

#[test]
fn a_hugo_project_reloads_as_it_loads() {
    let kind = Kind {
        root: "content/",
        files: &[
            (
                "hugo.toml",
                &["[params]\nx = 1", "uglyURLs = true\n[params]\nx = 2"],
            ),
            (
                "templates/shortcodes/note.html",
                &["<i>{{ page.url }}</i>", "<b>note</b>"],
            ),
        ],
        syntax: &[
            "[b]({{< ref \"b.md\" >}})",
            "{{< param x >}}",
            "{{< note >}}",
        ],
    };
    kind.reloads_as_it_loads(4);
}

#[test]
fn a_jekyll_project_reloads_as_it_loads() {
    let kind = Kind {
        root: "",
        files: &[
            ("_config.yml", &["title: S", "title: T\npermalink: pretty"]),
            ("_includes/note.md", SNIPPETS),
            ("_data/shop.yml", &["name: one", "name: two", "name: ["]),
        ],
        syntax: &[
            "{% include note.md %} {{ site.data.shop.name }} {{ site.title }}",
            "{% for it in site.pages %}{{ it.title }} {{ it.url }} {% endfor %}",
            "{% for it in site.posts %}{{ it.excerpt }}{% endfor %}",
            "{% include_relative c.md %}",
            "[b]({% link b.md %})",
        ],
    };
    kind.reloads_as_it_loads(5);
}

#[test]
fn a_zola_project_reloads_as_it_loads() {
    let kind = Kind {
        root: "content/",
        files: &[
            (
                "zola.toml",
                &["base_url = '/'\ntitle = 'S'", "base_url = '/'\ntitle = 'T'"],
            ),
            (
                "templates/shortcodes/note.html",
                &["{{ config.title }}", "{{ page.title }}"],
            ),
            (
                "templates/shortcodes/data.md",
                &["{{ load_data(path='data.txt') }}"],
            ),
            (
                "templates/shortcodes/b.md",
                &["{% set b = get_page(path='b.md') %}{{ b.title }} {{ b.content | safe }}"],
            ),
            ("data.txt", SNIPPETS),
        ],
        syntax: &["{{ note() }}", "{{ data() }}", "{{ b() }}", "[a](@/a.md)"],
    };
    kind.reloads_as_it_loads(6);
}

#[test]
fn only_the_pages_that_an_edit_touches_are_rendered_again() {
    let renders = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&renders);
    let markdown = Markdown::new().extension(move |events| {
        counter.fetch_add(usize::from(!events.is_empty()), Relaxed);
    });
    let files = folder(&[
        ("mkdocs.yml", "markdown_extensions: [pymdownx.snippets]"),
        ("docs/a.md", "a"),
        ("docs/b.md", "--8<-- \"docs/a.md\""),
        ("docs/c.md", "--8<-- \"note.txt\""),
        ("docs/d.md", "d"),
        ("note.txt", "note"),
    ]);
    let site = live(files, markdown);
    for (name, text, expected) in [
        ("docs/d.md", "d", 4),
        ("docs/d.md", "edited", 1),
        ("docs/a.md", "edited", 2),
        ("docs/a.md", "edited", 1),
        ("note.txt", "edited", 2),
        ("docs/e.md", "new", 3),
    ] {
        save(&site.folder, name, text);
        assert_eq!(site.get("/d/").status, 200);
        assert_eq!(renders.swap(0, Relaxed), expected, "{name}");
    }
}

#[test]
fn an_edit_of_prose_shows_as_after_a_load_and_leaves_the_other_pages_alone() {
    let renders = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&renders);
    let markdown = Markdown::new().extension(move |_| {
        counter.fetch_add(1, Relaxed);
    });
    let post = "---\ndate: 2020-01-02\n---\nFirst.\n\n## Setup\n\nBlack coffee.\n\n[b](b.md) [gone](gone.md)\n";
    let files = folder(&[("posts/a.md", post), ("posts/b.md", "[a](a.md#setup)")]);
    let mut site = live(files, markdown);
    let mut text = post.to_owned();
    everything(&site);
    for (old, new, is_prose) in [
        ("Black coffee", "Green tea", true),
        ("Green tea", "Milk", true),
        ("Milk", "Milk\nand tea", false),
        ("First", "Opening", false),
        ("Setup", "Usage", false),
        ("gone.md", "b.md", false),
        ("and tea", "and\nsugar", true),
        ("2020", "2021", false),
        ("sugar", "{{ sugar }}", false),
    ] {
        text = text.replace(old, new);
        renders.store(0, Relaxed);
        save(&site.folder, "posts/a.md", &text);
        let reloaded = everything(&site);
        // A load would also render the pages that stand for the two folders.
        assert_eq!(renders.load(Relaxed) == 1, is_prose, "{new}");
        let Served { folder, app } = site;
        let fresh = live(folder, Markdown::new());
        assert_eq!(reloaded, everything(&fresh), "{new}");
        site = Served { app, ..fresh };
    }
}

#[test]
fn pages_beyond_those_that_are_kept_answer_alike() {
    let pages = Vec::from_iter((0..2800).map(|n| (format!("{n}.md"), format!("Page {n}"))));
    let site = serve(&Vec::from_iter(
        pages.iter().map(|(name, text)| (&**name, &**text)),
    ));
    for (number, (_, text)) in pages.iter().enumerate() {
        assert!(
            site.get(&format!("/{number}/"))
                .body
                .contains(&format!("<p>{text}</p>"))
        );
    }
    let tag = site.get("/2799/").header("etag").to_owned();
    let again = TestRequest::get()
        .uri("/2799/")
        .insert_header(("if-none-match", tag));
    assert_eq!(site.send(again).status, 304);
}
