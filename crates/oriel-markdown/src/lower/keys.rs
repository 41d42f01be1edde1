//! pymdownx's `++ctrl+alt+del++`.

use oriel_view::escape;

use crate::name::capitalise;

/// The names whose label is not the name itself.
const LABELS: [(&str, &str); 34] = [
    ("control", "Ctrl"),
    ("command", "Cmd"),
    ("delete", "Del"),
    ("escape", "Esc"),
    ("insert", "Ins"),
    ("opt", "Option"),
    ("windows", "Win"),
    ("spc", "Space"),
    ("arrow-up", "Up"),
    ("arrow-down", "Down"),
    ("arrow-left", "Left"),
    ("arrow-right", "Right"),
    ("pg-up", "Page Up"),
    ("pg-dn", "Page Down"),
    ("backslash", "\\"),
    ("bar", "|"),
    ("pipe", "|"),
    ("brace-left", "{"),
    ("brace-right", "}"),
    ("bracket-left", "["),
    ("bracket-right", "]"),
    ("colon", ":"),
    ("comma", ","),
    ("equal", "="),
    ("exclam", "!"),
    ("grave", "`"),
    ("minus", "-"),
    ("period", "."),
    ("plus", "+"),
    ("question", "?"),
    ("semicolon", ";"),
    ("slash", "/"),
    ("tilde", "~"),
    ("underscore", "_"),
];

/// The HTML of the keys that `text` starts with, and their length.
pub(super) fn read(text: &str) -> Option<(String, usize)> {
    const LONGEST: usize = 200;
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let (mut rest, mut html) = (text.strip_prefix("++")?, "<span class=\"keys\">".to_owned());
    loop {
        let (label, after) = key(rest)?;
        html.push_str("<kbd>");
        escape::html(&label, &mut html);
        html.push_str("</kbd>");
        if let Some(after) = after.strip_prefix("++") {
            return Some((html + "</span>", text.len() - after.len()));
        }
        rest = after.strip_prefix('+')?;
        html.push('+');
    }
}

fn key(text: &str) -> Option<(String, &str)> {
    if let Some(quote) = text.chars().next().filter(|c| matches!(c, '"' | '\'')) {
        let (label, rest) = text[1..].split_once(quote)?;
        return (!label.contains(['\n', '\0'])).then(|| (label.to_owned(), rest));
    }
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
    let name = text[..text.len() - rest.len()].to_ascii_lowercase();
    let label = match LABELS.iter().find(|(known, _)| *known == name) {
        Some((_, label)) => (*label).to_owned(),
        None => (name.split('-').map(capitalise).collect::<Vec<_>>()).join(" "),
    };
    (!name.is_empty()).then_some((label, rest))
}
