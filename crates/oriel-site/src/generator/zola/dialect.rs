//! The Markdown that Zola reads.

use oriel_markdown::Markdown;
use oriel_markdown::pulldown_cmark::Options;
use oriel_markdown::syntax::Ids;

use crate::project::Project;

pub(super) fn markdown(project: &Project, mut markdown: Markdown) -> Markdown {
    let config = &project.config;
    let has = |key: &str| config.flag(&format!("markdown.{key}")) == Some(true);
    if has("smart_punctuation") {
        markdown = markdown.smart_punctuation(true);
    }
    markdown.syntax(|syntax| {
        (syntax.without.0).set(Options::ENABLE_DEFINITION_LIST, !has("definition_list"));
        syntax.no_bare_links = true;
        syntax.heading_attributes = true;
        syntax.fence_notes = true;
        syntax.emoji |= has("render_emoji");
        syntax.ids = match config.text("slugify.anchors").as_deref() {
            Some("safe" | "off") => Ids::ZolaVerbatim,
            _ => Ids::Zola,
        };
        syntax.follow_theme_math(config);
    })
}
