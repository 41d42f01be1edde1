//! Includes, shortcodes and template languages.

mod hugo;
mod jekyll;
mod mdbook;
mod mkdocs;
mod templates;
mod zola;

use oriel_markdown::Markdown;

use crate::{Served, serve_with};

/// A site whose limits are quickly reached.
fn serve_small(files: &[(&str, &str)]) -> Served {
    serve_with(files, |site| {
        site.markdown(Markdown::new().max_bytes(20_000))
    })
}

impl Served {
    /// The texts of the elements in a page's own content.
    fn shows(&self, url: &str, selector: &str) -> Vec<String> {
        self.page(url).texts(&format!(".markdown {selector}"))
    }

    /// Where a page's own links lead.
    fn leads_to(&self, url: &str) -> Vec<String> {
        self.page(url).links(".markdown p a")
    }

    /// The file and line of each error.
    fn error_lines(&self) -> Vec<String> {
        let line = |error: &String| Vec::from_iter(error.splitn(3, ':').take(2)).join(":");
        self.errors().iter().map(line).collect()
    }
}
