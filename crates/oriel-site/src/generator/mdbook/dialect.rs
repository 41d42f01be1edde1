//! The Markdown that mdBook reads.

use oriel_markdown::Markdown;
use oriel_markdown::pulldown_cmark::Options;
use oriel_markdown::syntax::{Delimiters, Ids};
use serde_json::Value;

use crate::project::Project;

pub(super) fn markdown(project: &Project, markdown: Markdown) -> Markdown {
    let config = &project.config;
    let flag = |key: &str| config.flag(&format!("output.html.{key}"));
    let is_smart = flag("smart-punctuation").or_else(|| flag("curly-quotes"));
    (markdown.smart_punctuation(is_smart != Some(false))).syntax(|syntax| {
        let without = &mut syntax.without.0;
        without.set(
            Options::ENABLE_DEFINITION_LIST,
            flag("definition-lists") == Some(false),
        );
        without.set(Options::ENABLE_GFM, flag("admonitions") == Some(false));
        syntax.no_bare_links = true;
        syntax.heading_attributes = true;
        (syntax.ids, syntax.term_ids) = (Ids::MdBook, true);

        syntax.fence_notes = true;
        syntax.hidden_lines = vec![("rust".into(), "#".into())];
        let prefixes = config
            .get("output.html.code.hidelines")
            .and_then(Value::as_object);
        let prefixes = prefixes.into_iter().flatten();
        syntax
            .hidden_lines
            .extend(prefixes.filter_map(|(language, prefix)| {
                Some((language.clone(), prefix.as_str()?.to_owned()))
            }));

        if config.get("preprocessor.katex").is_some() {
            syntax.math.extend(Delimiters::dollars());
        }
        if flag("mathjax-support") == Some(true) {
            syntax.math.extend(Delimiters::escaped());
        }
    })
}
