//! The Markdown that Jekyll reads: kramdown's, unless `markdown` names a CommonMark parser.

use oriel_markdown::pulldown_cmark::Options;
use oriel_markdown::syntax::{Delimiters, Display, Flavour, Ids, Syntax};
use oriel_markdown::{FrontMatter, Markdown};

use crate::project::Project;

pub(super) fn markdown(project: &Project, markdown: Markdown) -> Markdown {
    let config = &project.config;
    let plugins = [config.list("plugins"), config.list("gems")].concat();
    let markdown = markdown.syntax(|syntax| {
        syntax.emoji |= plugins.iter().any(|plugin| plugin == "jemoji");
        syntax.fence_notes = true;
        // Just the Docs' setting, a path from the site's root.
        let script = config.text("mermaid.path");
        syntax.diagram_script = script.map(|path| path.trim_start_matches('/').to_owned());
        syntax.follow_theme_math(config);
    });
    let parser = config.text("markdown").unwrap_or_default().to_lowercase();
    if parser.starts_with("commonmark") || parser == "gfm" {
        let is_smart = config.list("commonmark.options").contains(&"SMART".into());
        return markdown.smart_punctuation(is_smart);
    }
    (markdown.smart_punctuation(true)).syntax(|syntax| kramdown(config, syntax))
}

fn kramdown(config: &FrontMatter, syntax: &mut Syntax) {
    let setting = |key: &str| config.text(&format!("kramdown.{key}"));
    let has = |key: &str| config.flag(&format!("kramdown.{key}")) == Some(true);
    syntax.flavour = Flavour::Kramdown;
    // The parser would strike out `~this~` too.
    syntax.without.0 = Options::ENABLE_STRIKETHROUGH;
    match setting("input") {
        Some(input) if !input.eq_ignore_ascii_case("gfm") => {
            (syntax.ids, syntax.tight_headings) = (Ids::Kramdown, true);
        }
        _ => syntax.pairs.push(("~~", "del")),
    }
    syntax.pairs.push(("**", "strong"));
    syntax.id_prefix = setting("auto_id_prefix").unwrap_or_default();
    syntax.no_bare_links = true;
    syntax.hard_breaks = has("hard_wrap");
    syntax.heading_attributes = true;
    syntax.block_attributes = true;
    syntax.span_attributes = true;
    syntax.abbreviations = true;
    syntax.markdown_in_html = true;
    syntax.markdown_in_all_html = has("parse_block_html");
    syntax.line_numbers = has("syntax_highlighter_opts.block.line_numbers");

    // `2..3`, `2,3` or a list.
    let levels = config.list("kramdown.toc_levels").concat();
    let levels = levels
        .bytes()
        .filter(u8::is_ascii_digit)
        .map(|digit| digit - b'0');
    syntax.contents_levels =
        (levels.clone().min().zip(levels.max())).map(|(top, bottom)| top..=bottom);

    if config
        .get("kramdown.math_engine")
        .is_none_or(|engine| !engine.is_null())
    {
        syntax
            .math
            .insert(0, Delimiters::new("$$", "$$", Display::Alone));
    }
}
