//! The Markdown that MkDocs reads: Python-Markdown's, with the project's `markdown_extensions`.

use std::collections::HashMap;

use oriel_markdown::pulldown_cmark::Options;
use oriel_markdown::syntax::{Delimiters, Flavour, Ids, Syntax};
use oriel_markdown::{FrontMatter, Markdown};
use serde_json::Value;

use super::plugins;
use crate::diagrams;
use crate::project::Project;

/// What `extra` and `pymdownx.extra` stand for, of what is ever off.
const EXTRA: [&str; 4] = ["abbr", "attr_list", "def_list", "md_in_html"];

/// An extension, its option, the mark, and the element that a pair of them makes.
const PAIRS: [(&str, &str, &str, &str); 5] = [
    ("pymdownx.caret", "insert", "^^", "ins"),
    ("pymdownx.caret", "superscript", "^", "sup"),
    ("pymdownx.mark", "mark", "==", "mark"),
    ("pymdownx.tilde", "delete", "~~", "del"),
    ("pymdownx.tilde", "subscript", "~", "sub"),
];

/// The names that each of `pymdownx.blocks` reads after `///`.
const BLOCKS: [(&str, &str); 6] = [
    (
        "admonition",
        "admonition note attention caution danger error tip hint warning important",
    ),
    ("caption", "caption figure-caption table-caption"),
    ("definition", "define"),
    ("details", "details"),
    ("html", "html"),
    ("tab", "tab"),
];

pub(super) fn markdown(project: &Project, mut markdown: Markdown) -> Markdown {
    let extensions = Extensions::of(&project.config);
    if extensions.has("smarty") {
        markdown = markdown.smart_punctuation(true);
    }
    markdown.syntax(|syntax| {
        syntax.flavour = Flavour::Python;
        blocks(&extensions, syntax);
        spans(&extensions, syntax);
        contents(&extensions, syntax);
        math(&extensions, syntax);
        syntax.cross_references = (["mkdocstrings", "autorefs"].iter())
            .any(|name| !plugins::all(project, name).is_empty());
        syntax.diagram_script = mermaid(&project.config);
    })
}

fn blocks(extensions: &Extensions<'_>, syntax: &mut Syntax) {
    syntax.tight_headings = !extensions.has("pymdownx.saneheaders");
    syntax.tabs = extensions.has("pymdownx.tabbed");
    syntax.markdown_in_html = extensions.has("md_in_html");
    syntax.fence_notes = true;
    syntax.line_numbers = (["pymdownx.highlight", "codehilite"].iter())
        .any(|name| extensions.option(name, "linenums") == true);
    for (kind, names) in BLOCKS {
        let extension = format!("pymdownx.blocks.{kind}");
        let own = extensions.option(&extension, "types").as_array();
        let own = own
            .into_iter()
            .flatten()
            .filter_map(|it| it.as_str().or(it["name"].as_str()));
        if extensions.has(&extension) {
            (syntax.named_blocks).extend(names.split(' ').chain(own).map(str::to_owned));
        }
    }
}

fn spans(extensions: &Extensions<'_>, syntax: &mut Syntax) {
    let has = |name| extensions.has(name);
    syntax.without.0 = Options::ENABLE_STRIKETHROUGH;
    syntax.no_bare_links = !has("pymdownx.magiclink");
    syntax.hard_breaks = has("nl2br");
    syntax.heading_attributes = has("attr_list");
    syntax.block_attributes = has("attr_list");
    syntax.span_attributes = has("attr_list");
    syntax.abbreviations = has("abbr");
    syntax.keys = has("pymdownx.keys");
    syntax.inline_highlight = has("pymdownx.inlinehilite");
    syntax.emoji |= has("pymdownx.emoji");
    syntax.icons = has("pymdownx.emoji");
    let pairs = (PAIRS.into_iter())
        .filter(|(name, option, ..)| has(name) && extensions.option(name, option) != false);
    syntax.pairs = pairs.map(|(.., mark, element)| (mark, element)).collect();
    syntax.pairs.push(("**", "strong"));
}

fn contents(extensions: &Extensions<'_>, syntax: &mut Syntax) {
    let option = |key| extensions.option("toc", key);
    let marker = option("marker").as_str().unwrap_or("[TOC]");
    syntax.contents_marker = Some(marker.to_owned());
    // `3`, or `2-4`.
    let depth = option("toc_depth").to_string();
    let levels: Vec<_> = depth.bytes().filter(u8::is_ascii_digit).collect();
    syntax.contents_levels = match levels[..] {
        [bottom] => Some(1..=bottom - b'0'),
        [top, bottom] => Some(top - b'0'..=bottom - b'0'),
        _ => None,
    };

    let separator = option("separator").as_str().unwrap_or("-").to_owned();
    let slugify = extensions.0.get("toc").and_then(|toc| toc.get("slugify"));
    syntax.ids = match slugify {
        // A call of pymdownx's function, with its arguments.
        Some(Value::Object(call)) => {
            let case = call
                .get("kwds")
                .and_then(|arguments| arguments["case"].as_str());
            let lower = case.is_some_and(|case| case != "none");
            Ids::Pymdownx { separator, lower }
        }
        // A function is only ever named here to keep letters outside ASCII.
        named => Ids::Python {
            separator,
            unicode: named.is_some(),
        },
    };
}

fn math(extensions: &Extensions<'_>, syntax: &mut Syntax) {
    if extensions.has("pymdownx.arithmatex") || extensions.has("mdx_math") {
        syntax.math.extend(Delimiters::dollars());
        syntax.math.extend(Delimiters::brackets());
        syntax.math_environments = true;
    }
}

fn mermaid(config: &FrontMatter) -> Option<String> {
    let scripts = config.get("extra_javascript")?.as_array()?.iter();
    let mut urls = scripts.filter_map(|script| script.as_str().or(script["path"].as_str()));
    urls.find(|url| diagrams::is_script(url)).map(str::to_owned)
}

/// The extensions that are on, each with its options.
struct Extensions<'a>(HashMap<&'a str, &'a Value>);

impl<'a> Extensions<'a> {
    /// They are a list of names and of tables with one key, or else one table.
    fn of(config: &'a FrontMatter) -> Self {
        let listed = match config.get("markdown_extensions") {
            Some(Value::Array(items)) => items.iter().collect(),
            table => Vec::from_iter(table),
        };
        let mut all = HashMap::new();
        for item in listed {
            let tables = item.as_object().into_iter().flatten();
            let named = tables.map(|(name, options)| (name.as_str(), options));
            for (name, options) in named.chain(item.as_str().map(|name| (name, &Value::Null))) {
                all.insert(name.trim_start_matches("markdown.extensions."), options);
            }
        }
        Self(all)
    }

    fn has(&self, name: &str) -> bool {
        let has_extra = || {
            ["extra", "pymdownx.extra"]
                .iter()
                .any(|it| self.0.contains_key(it))
        };
        self.0.contains_key(name) || (EXTRA.contains(&name) && has_extra())
    }

    fn option(&self, name: &str, key: &str) -> &'a Value {
        self.0
            .get(name)
            .map_or(&Value::Null, |options| &options[key])
    }
}
