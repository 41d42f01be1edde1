//! What each generator hides, and the URLs that it gives the rest.

mod hugo;
mod jekyll;
mod mdbook;
mod mkdocs;
mod zola;

/// A page with this front matter in YAML.
fn page(front: &str) -> String {
    format!("---\n{front}\n---\n")
}

/// The same, with a text that must not get out.
fn secret(front: &str) -> String {
    page(front) + "secret"
}
