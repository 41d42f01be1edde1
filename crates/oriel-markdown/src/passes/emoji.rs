//! `:smile:`, and Material's icon codes such as `:material-check:`.

use std::collections::HashMap;
use std::sync::LazyLock;

use pulldown_cmark::Event;

use super::words::{Replacement, replace_in_text};
use crate::Events;
use crate::syntax::{Flavour, Syntax};

const ICON_SETS: [&str; 4] = ["material-", "fontawesome-", "octicons-", "simple-"];

/// We ship no icon set, so the icons that carry a meaning get a character, by a word of their name.
const GLYPHS: [(&str, &str); 24] = [
    ("check", "✓"),
    ("close", "✗"),
    ("x", "✗"),
    ("xmark", "✗"),
    ("cancel", "✗"),
    ("right", "→"),
    ("left", "←"),
    ("up", "↑"),
    ("down", "↓"),
    ("download", "↓"),
    ("plus", "+"),
    ("minus", "−"),
    ("star", "★"),
    ("heart", "♥"),
    ("alert", "⚠"),
    ("warning", "⚠"),
    ("information", "ⓘ"),
    ("info", "ⓘ"),
    ("help", "?"),
    ("question", "?"),
    ("external", "↗"),
    ("cog", "⚙"),
    ("gear", "⚙"),
    ("pencil", "✎"),
];

/// pymdownx knows emoji by Unicode's names as well as by GitHub's codes.
static BY_NAME: LazyLock<HashMap<String, &'static str>> = LazyLock::new(|| {
    let mut names = HashMap::new();
    for emoji in emojis::iter() {
        let name = emoji.name().to_lowercase().replace([' ', '-'], "_");
        names.extend(
            name.strip_suffix("_face")
                .map(|short| (short.into(), emoji.as_str())),
        );
        names.insert(name, emoji.as_str());
    }
    names.insert("slight_smile".into(), "🙂");
    names.insert("slight_frown".into(), "🙁");
    names
});

pub(crate) fn emoji<'a>(events: Events<'a>, syntax: &Syntax) -> Events<'a> {
    replace_in_text(events, |text| {
        let (mut found, mut done) = (Vec::<Replacement>::new(), 0);
        for at in memchr::memchr_iter(b':', text.as_bytes()) {
            if let Some(name) = (at >= done)
                .then(|| name_before(&text[done..=at]))
                .flatten()
                && let Some(event) = look_up(name, syntax)
            {
                done = at + 1;
                found.push((at - name.len() - 1..done, event));
            }
        }
        found
    })
}

/// Takes a code off the end of the last text, and gives it as an element that can have attributes.
pub(super) fn take_last(
    events: &mut Events<'_>,
    syntax: &Syntax,
) -> Option<(Event<'static>, usize)> {
    let (Event::Text(text), offset) = events.last_mut().filter(|_| syntax.emoji)? else {
        return None;
    };
    let name = name_before(text)?;
    let element = match look_up(name, syntax)? {
        Event::Text(emoji) => Event::InlineHtml(format!("<span>{emoji}</span>").into()),
        icon => icon,
    };
    *text = text[..text.len() - name.len() - 2].to_owned().into();
    Some((element, *offset))
}

/// The name in the `:name:` that `text` ends with.
fn name_before(text: &str) -> Option<&str> {
    let inside = text.strip_suffix(':')?;
    let before = inside.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "+-_".contains(c));
    before.ends_with(':').then(|| &inside[before.len()..])
}

fn look_up(name: &str, syntax: &Syntax) -> Option<Event<'static>> {
    if syntax.icons && ICON_SETS.iter().any(|set| name.starts_with(set)) {
        let glyph = |word| GLYPHS.iter().find(|(known, _)| *known == word);
        let glyph = name
            .split('-')
            .find_map(glyph)
            .map_or("", |(_, glyph)| glyph);
        let html = format!("<span class=\"icon icon-{name}\">{glyph}</span>");
        return Some(Event::InlineHtml(html.into()));
    }
    if let Some(emoji) = emojis::get_by_shortcode(name) {
        return Some(Event::Text(emoji.as_str().into()));
    }
    (syntax.flavour == Flavour::Python).then_some(())?;
    let emoji = BY_NAME.get(name).copied().or_else(|| flag(name))?;
    Some(Event::Text(emoji.into()))
}

/// `flag_de`, as the pair of regional indicators.
fn flag(name: &str) -> Option<&'static str> {
    let indicator = |letter: char| char::from_u32(u32::from(letter) - 0x61 + 0x1f1e6);
    let country = name.strip_prefix("flag_")?.chars();
    let letters = country.map(|c| c.is_ascii_lowercase().then(|| indicator(c))?);
    Some(emojis::get(&letters.collect::<Option<String>>()?)?.as_str())
}
