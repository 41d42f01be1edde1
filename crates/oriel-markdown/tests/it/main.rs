//! The renderer and the view, through their public API.

mod classic;
mod dialects;
mod files;
mod highlight;
mod placeholders;
mod shortcodes;
mod syntax;
mod templates;
mod untrusted;
mod view;

use oriel_markdown::{Document, Markdown, MarkdownView};
use oriel_view::{Format, Home, Result, Source, Stash, Steering, Urls, Views, ViewsBuilder};
use tempfile::TempDir;

fn document(text: &str) -> Document {
    Markdown::new()
        .render(&Source::new("page.md", text))
        .unwrap()
}

fn html(text: &str) -> String {
    document(text).html().to_string()
}

fn home(files: &[(&str, &str)]) -> TempDir {
    let home = TempDir::new().unwrap();
    for (name, text) in files {
        let path = home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    home
}

fn views(home: &TempDir, view: MarkdownView) -> ViewsBuilder {
    let urls = Urls::new("https://shop.example").unwrap();
    Views::builder()
        .home(Home::new(home.path()))
        .urls(urls)
        .view("markdown", view)
}

fn render(views: &Views, template: &str, format: Format, stash: &Stash) -> Result<String> {
    views
        .render(template, stash, Steering::new().format(format))?
        .into_string()
}
