//! The layout for HTML that brings none.

use oriel_view::{Output, Render, escape};

/// Its template name. An application overrides it by having the same template.
pub(crate) const NAME: &str = "oriel/mail";

pub(crate) fn render(job: &Render<'_>, content: &str, out: &mut Output) {
    let out = out.text();
    let start = content.trim_start().get(..5);
    if start.is_some_and(|start| start.eq_ignore_ascii_case("<html")) {
        return out.push_str(content);
    }
    out.push_str("<!DOCTYPE html>\n<html");
    let locale = job.locale();
    if !job.views().locales().is_empty() {
        out.extend([" lang=\"", locale.tag(), "\" dir=\"", locale.dir(), "\""]);
    }
    out.push_str(
        ">\n<head>\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
    );
    escape::html(job.stash().get_str("subject").unwrap_or(""), out);
    out.extend([
        "</title>\n<style>\n",
        include_str!("layout.css"),
        // Mail programs drop the attributes of `<html>`.
        if locale.is_rtl() {
            ".oriel-content { direction: rtl; text-align: right; }\n"
        } else {
            ""
        },
        "</style>\n</head>\n<body>\n",
    ]);
    // Outlook centres and pads only tables.
    out.push_str(
        "<table class=\"oriel-page\" role=\"presentation\" width=\"100%\"><tr><td align=\"center\">\n\
         <table class=\"oriel-sheet\" role=\"presentation\" width=\"600\"><tr><td class=\"oriel-content\">\n",
    );
    out.extend([
        content,
        "\n</td></tr></table>\n</td></tr></table>\n</body>\n</html>\n",
    ]);
}
