//! GFM's bare links: `www.example.com`, `https://example.com` and `name@example.com`.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use crate::tags::{self, Token};
use crate::{Events, shortcodes};

pub(crate) fn autolink(events: Events<'_>, spare_shortcodes: bool) -> Events<'_> {
    let mut out = Events::with_capacity(events.len());
    // How many open elements there are in which a link makes no sense.
    let (mut barred, mut barred_by_html) = (0usize, false);
    for (event, offset) in events {
        match &event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)) => barred += 1,
            Event::End(TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock) => {
                barred = barred.saturating_sub(1);
            }
            Event::End(TagEnd::Paragraph | TagEnd::Item) => barred_by_html = false,
            Event::InlineHtml(html) => match tags::scan(html).next() {
                Some(Token::Open(tag)) if tag.is("a") || tag.is("code") => barred_by_html = true,
                Some(Token::Close("a" | "A" | "code" | "CODE")) => barred_by_html = false,
                _ => {}
            },
            Event::Text(text)
                if barred == 0
                    && !barred_by_html
                    && split(text, offset, spare_shortcodes, &mut out) =>
            {
                continue;
            }
            _ => {}
        }
        out.push((event, offset));
    }
    out
}

/// Adds `text` to `out` as links and the text between them, if it has any link.
fn split(text: &str, offset: usize, spare_shortcodes: bool, out: &mut Events<'_>) -> bool {
    let piece = |range: Range<usize>| {
        (
            Event::Text(text[range.clone()].to_owned().into()),
            offset + range.start,
        )
    };
    let spared = match spare_shortcodes {
        true => shortcodes::spans(text, |_| false),
        false => Vec::new(),
    };
    let mut done = 0;
    for at in memchr::memchr3_iter(b'.', b':', b'@', text.as_bytes()) {
        let Some((range, scheme)) = at
            .checked_sub(done)
            .filter(|_| !shortcodes::covers(&spared, at))
            .and_then(|at| link_around(&text[done..], at))
        else {
            continue;
        };
        let range = done + range.start..done + range.end;
        let link = Tag::Link {
            link_type: LinkType::Autolink,
            dest_url: format!("{scheme}{}", &text[range.clone()]).into(),
            title: "".into(),
            id: "".into(),
        };
        out.push(piece(done..range.start));
        out.push((Event::Start(link), offset + range.start));
        done = range.end;
        out.push(piece(range));
        out.push((Event::End(TagEnd::Link), offset + done));
    }
    if done > 0 {
        out.push(piece(done..text.len()));
    }
    done > 0
}

/// The link that the `.`, `:` or `@` at `at` belongs to, and the scheme that it lacks.
fn link_around(text: &str, at: usize) -> Option<(Range<usize>, &'static str)> {
    let (before, after) = (&text[..at], &text[at + 1..]);
    match text.as_bytes()[at] {
        b'.' => {
            let lead = before.strip_suffix("www")?;
            let may_start = lead
                .chars()
                .next_back()
                .is_none_or(|c| c.is_whitespace() || "*_~(".contains(c));
            let end = may_start.then(|| url_end(text, lead.len()))??;
            (end > at + 1).then_some((lead.len()..end, "http://"))
        }
        b':' if after.starts_with("//") => {
            let start = before
                .trim_end_matches(|c: char| c.is_ascii_alphabetic())
                .len();
            let is_known = ["http", "https", "ftp"]
                .iter()
                .any(|s| s.eq_ignore_ascii_case(&before[start..]));
            Some((
                start..is_known.then(|| url_end(text, at + "://".len()))??,
                "",
            ))
        }
        b'@' => {
            let start = before
                .trim_end_matches(|c: char| c.is_ascii_alphanumeric() || ".-_+".contains(c))
                .len();
            let rest =
                after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || ".-_".contains(c));
            let domain = after[..after.len() - rest.len()].trim_end_matches('.');
            // `tool@1.2` is a version, and `/name@host` part of a path.
            let is_address = start < at
                && !before[..start].ends_with(['/', '@'])
                && domain.contains('.')
                && domain.ends_with(|c: char| c.is_ascii_alphabetic());
            is_address.then_some((start..at + 1 + domain.len(), "mailto:"))
        }
        _ => None,
    }
}

/// Where the URL ends whose host starts at `host`.
fn url_end(text: &str, host: usize) -> Option<usize> {
    const LONGEST_DOMAIN: usize = 253;
    let rest = &text[host..];
    let in_domain = |c: &char| c.is_alphanumeric() || matches!(c, '.' | '-' | '_');
    let domain_len = rest
        .chars()
        .take(LONGEST_DOMAIN)
        .take_while(in_domain)
        .map(char::len_utf8)
        .sum();
    let mut last_labels = rest[..domain_len]
        .trim_end_matches(['.', '_'])
        .rsplit('.')
        .take(2);
    if !rest.starts_with(char::is_alphanumeric) || last_labels.any(|label| label.contains('_')) {
        return None;
    }

    let stops = |c: char| c.is_whitespace() || "<，。、）」".contains(c);
    let mut url = rest.split(stops).next()?;
    let mut unopened = url
        .matches(')')
        .count()
        .saturating_sub(url.matches('(').count());
    loop {
        url = url.trim_end_matches(['?', '!', '.', ',', ':', '*', '_', '~', '\'', '"', '’', '”']);
        if let Some(shorter) = url.strip_suffix(')').filter(|_| unopened > 0) {
            (url, unopened) = (shorter, unopened - 1);
        } else if let Some(shorter) = url.strip_suffix(';') {
            let before_name = shorter.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
            url = before_name.strip_suffix('&').unwrap_or(shorter);
        } else {
            return Some(host + url.len());
        }
    }
}
