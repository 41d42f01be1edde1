//! From `<style>` to `style` attributes, without the loss of a rule that may yet apply.

use css_inline::CSSInliner;
use dom_query::Document;
use oriel_view::{Error, ErrorKind, Result};

/// A rule that matches nothing here stays in its `<style>`: it may match under the pointer, or once
/// a mail program has added elements and attributes of its own.
pub(crate) fn inline(document: &Document) -> Result<String> {
    let styles = document.select("style");
    if !styles.exists() {
        return Ok(document.html().into());
    }
    for style in styles.nodes() {
        let media = style.attr("media").unwrap_or_default().to_ascii_lowercase();
        if !media
            .split(',')
            .any(|query| matches!(query.trim(), "" | "all" | "screen"))
        {
            style.set_attr("data-css-inline", "ignore");
        }
    }
    // With variables or nesting, a rule that stays may lean on one that is inlined.
    let css = styles.text().to_ascii_lowercase();
    let is_entangled = css.contains("var(") || css.contains('&');
    let inliner = CSSInliner::options()
        .load_remote_stylesheets(false)
        .keep_link_tags(true)
        .keep_at_rules(true)
        .keep_style_tags(is_entangled || styles.is("[data-css-inline]"))
        .remove_inlined_selectors(!is_entangled)
        .resolve_css_variables(true)
        .build();
    (inliner.inline(&document.html()))
        .map_err(|cause| Error::new(ErrorKind::Syntax, cause).context("cannot inline the CSS"))
}
