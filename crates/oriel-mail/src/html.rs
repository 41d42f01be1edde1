//! What HTML needs before a mail program shows it well.

use std::collections::BTreeSet;

use dom_query::{Document, NodeRef};
use oriel_view::{Error, Result, did_you_mean};
use percent_encoding::percent_decode_str;
use url::Url;

use crate::attachment::File;
use crate::{css, invalid};

const URL_ATTRIBUTES: [&str; 6] = ["href", "src", "background", "poster", "action", "cite"];

/// Rewrites the links of a mail's HTML parts, and notes which files they show.
#[derive(Debug)]
pub(crate) struct Links<'a> {
    pub(crate) base: Url,
    pub(crate) files: &'a [File],
    pub(crate) inline: BTreeSet<usize>,
}

impl Links<'_> {
    /// The document with absolute links and its CSS inlined.
    pub(crate) fn prepare(&mut self, html: &str, charset: &str) -> Result<String> {
        let document = Document::from(html);
        declare(&document, charset);
        if let Some(own) = document.select("base[href]").attr("href")
            && let Ok(own) = self.base.join(&own)
        {
            document.select("base").set_attr("href", own.as_str());
            self.base = own;
        }
        for element in document.select("*").nodes() {
            for attribute in element.attrs() {
                let (name, value) = (&*attribute.name.local, &*attribute.value);
                let value = match name {
                    "style" => self.in_css(value)?,
                    "srcset" => self.in_srcset(value)?,
                    _ if URL_ATTRIBUTES.contains(&name) => self.resolve(value)?,
                    _ => continue,
                };
                element.set_attr(name, &value);
            }
        }
        for style in document.select("style").nodes() {
            style.set_text(self.in_css(&style.text())?);
        }
        css::inline(&document)
    }

    fn resolve(&mut self, link: &str) -> Result<String> {
        let link = link.trim();
        if let Some((scheme, id)) = link.split_once(':')
            && scheme.eq_ignore_ascii_case("cid")
        {
            return self.embed(id);
        }
        let is_relative = Url::parse(link) == Err(url::ParseError::RelativeUrlWithoutBase);
        Ok(match self.base.join(link) {
            Ok(url) if is_relative && !link.is_empty() && !link.starts_with('#') => url.into(),
            _ => link.to_owned(),
        })
    }

    fn embed(&mut self, id: &str) -> Result<String> {
        let decoded = percent_decode_str(id).decode_utf8_lossy();
        let is_meant = |file: &File| file.cid == id || file.cid == decoded;
        let index = self.files.iter().position(is_meant).ok_or_else(|| {
            let hint = did_you_mean(id, self.files.iter().map(|file| &file.cid));
            invalid(format!(
                "the HTML shows `cid:{id}`, but no attachment has that name{hint}"
            ))
        })?;
        self.inline.insert(index);
        Ok(format!("cid:{}", content_id(index, &self.files[index])))
    }

    /// A URL there ends at a space, and may hold commas.
    fn in_srcset(&mut self, mut rest: &str) -> Result<String> {
        let mut candidates = Vec::new();
        loop {
            rest = rest.trim_start_matches(|c: char| c == ',' || c.is_ascii_whitespace());
            let Some(word) = rest.split_ascii_whitespace().next() else {
                return Ok(candidates.join(", "));
            };
            let (link, after) = rest.split_at(word.trim_end_matches(',').len());
            let (size, after) = after.split_at(after.find(',').unwrap_or(after.len()));
            candidates.push(self.resolve(link)? + size.trim_end());
            rest = after;
        }
    }

    fn in_css(&mut self, mut css: &str) -> Result<String> {
        let mut out = String::new();
        while let Some((before, after)) = css.split_once("url(") {
            let after = after.trim_start();
            let quote = after.get(..1).filter(|first| matches!(*first, "\"" | "'"));
            let opening = quote.unwrap_or("");
            let after = &after[opening.len()..];
            let (link, rest) = after.split_at(after.find(quote.unwrap_or(")")).unwrap_or(0));
            out.extend([before, "url(", opening, &self.resolve(link)?]);
            css = rest;
        }
        Ok(out + css)
    }
}

/// The file's own id if a header and a URL can both hold it as it is, else one made up.
pub(crate) fn content_id(index: usize, file: &File) -> String {
    let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b".-_@".contains(&byte);
    match (1..100).contains(&file.cid.len()) && file.cid.bytes().all(is_safe) {
        true => file.cid.clone(),
        false => format!("file+{index}"),
    }
}

/// Some mail programs believe a `<meta>` over the part's header, as does a browser once the part
/// is saved.
fn declare(document: &Document, charset: &str) {
    document
        .select("meta[charset]")
        .set_attr("charset", charset);
    let content = format!("text/html; charset={charset}");
    (document.select("meta[http-equiv=content-type i]")).set_attr("content", &content);
}

/// The plain text for readers who see no HTML, with links as footnotes.
pub(crate) fn to_text(html: &str) -> Result<String> {
    // Mail programs wrap lines to their window, and a wrapped URL or code no longer works.
    const UNWRAPPED: usize = 1 << 24;
    let document = Document::from(html);
    let mut tables = document.select("table").nodes().to_vec();
    tables.retain(holds_data);
    tables.iter().for_each(rows_to_lines);
    let text = html2text::config::plain()
        .raw_mode(true)
        .allow_width_overflow()
        .no_link_wrapping()
        .string_from_read(str::as_bytes(&document.html()), UNWRAPPED)
        .map_err(|cause| Error::other(cause).context("cannot derive the text part"))?;
    let lines: Vec<_> = text.trim_matches('\n').lines().map(str::trim_end).collect();
    Ok(lines.join("\n") + "\n")
}

/// Most tables in mail only lay it out, and their cells are best read one after the other.
fn holds_data(table: &NodeRef<'_>) -> bool {
    const LAYOUT: &str = "[role=presentation i], [role=none i], \
        :has(table, p, div, h1, h2, h3, h4, h5, h6, ul, ol, dl, pre, blockquote, hr, center, section)";
    !table.is(LAYOUT)
}

fn rows_to_lines(table: &NodeRef<'_>) {
    for node in table.descendants() {
        match node.node_name().as_deref() {
            Some("tr") => {
                // A row with nothing to read is a spacer.
                if !node.text().trim().is_empty() {
                    let cells = node.element_children();
                    cells
                        .iter()
                        .skip(1)
                        .for_each(|cell| cell.prepend_html(" | "));
                }
                node.rename("div");
            }
            Some("caption" | "thead" | "tbody" | "tfoot") => node.rename("div"),
            Some("td" | "th") => node.rename("span"),
            Some("br") => node.replace_with_html(" "),
            _ => {}
        }
    }
    table.rename("div");
}
