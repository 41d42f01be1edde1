//! The Markdown that Hugo reads: Goldmark's, as `markup` sets it up.

use oriel_markdown::pulldown_cmark::Options;
use oriel_markdown::syntax::{Delimiters, Display, Flavour, Ids, Syntax};
use oriel_markdown::{FrontMatter, Markdown};
use serde_json::Value;

use crate::project::Project;

const OPTIONAL: [(&str, Options); 5] = [
    ("definitionList", Options::ENABLE_DEFINITION_LIST),
    ("footnote", Options::ENABLE_FOOTNOTES),
    ("strikethrough", Options::ENABLE_STRIKETHROUGH),
    ("table", Options::ENABLE_TABLES),
    ("taskList", Options::ENABLE_TASKLISTS),
];

const EXTRAS: [(&str, &str, &str); 5] = [
    ("delete", "~~", "del"),
    ("insert", "++", "ins"),
    ("mark", "==", "mark"),
    ("subscript", "~", "sub"),
    ("superscript", "^", "sup"),
];

pub(super) fn markdown(project: &Project, markdown: Markdown) -> Markdown {
    let config = &project.config;
    let flag = |key: &str| config.flag(&format!("markup.goldmark.{key}"));
    // Some extensions are a switch in older versions, and a table in newer ones.
    let has = |name: &str| {
        (flag(&format!("extensions.{name}")))
            .or_else(|| flag(&format!("extensions.{name}.enable")))
            .or_else(|| flag(&format!("extensions.{name}.disable")).map(|off| !off))
    };
    let is_smart = has("typographer").unwrap_or(true);
    markdown.smart_punctuation(is_smart).syntax(|syntax| {
        syntax.flavour = Flavour::Goldmark;
        for (name, option) in OPTIONAL {
            syntax.without.0.set(option, has(name) == Some(false));
        }
        let extras =
            (EXTRAS.into_iter()).filter(|(name, ..)| has(&format!("extras.{name}")) == Some(true));
        syntax.pairs = extras.map(|(_, mark, element)| (mark, element)).collect();
        syntax.no_bare_links = has("linkify") == Some(false);
        syntax.no_html = flag("renderer.unsafe") != Some(true);
        syntax.hard_breaks = flag("renderer.hardWraps") == Some(true);
        syntax.heading_attributes = flag("parser.attribute.title") != Some(false);
        syntax.block_attributes = flag("parser.attribute.block") == Some(true);
        syntax.term_ids = flag("parser.autoDefinitionTermID") == Some(true);
        syntax.ids = ids(config);
        syntax.emoji |= config.flag("enableEmoji") == Some(true);
        syntax.fence_notes = true;
        syntax.line_numbers =
            (config.text("markup.highlight.lineNos")).is_some_and(|it| it != "false");
        match has("passthrough") {
            Some(true) => passthrough(config, syntax),
            _ => syntax.follow_theme_math(config),
        }
    })
}

fn ids(config: &FrontMatter) -> Ids {
    let setting = |key| config.text(&format!("markup.goldmark.parser.{key}"));
    let rule = setting("autoIDType").or_else(|| setting("autoHeadingIDType"));
    match rule.as_deref() {
        Some("github-ascii") => Ids::HugoAscii,
        Some("blackfriday") => Ids::Blackfriday,
        _ => Ids::Hugo,
    }
}

fn passthrough(config: &FrontMatter, syntax: &mut Syntax) {
    for (kind, display) in [("block", Display::Always), ("inline", Display::Never)] {
        let key = format!("markup.goldmark.extensions.passthrough.delimiters.{kind}");
        let pairs = config
            .get(&key)
            .and_then(Value::as_array)
            .into_iter()
            .flatten();
        syntax.math.extend(pairs.filter_map(|pair| {
            Some(Delimiters::new(
                pair[0].as_str()?,
                pair[1].as_str()?,
                display,
            ))
        }));
    }
}
