//! Small additions to files that the user owns. Each does nothing if it has been made before.

pub(super) const APP: &str = "app!";

pub(super) fn has(code: &str, text: &str) -> bool {
    blanked(code).contains(text)
}

/// Declares a module after the others, or else before the first item.
pub(super) fn module(code: &mut String, keyword: &str, name: &str) {
    let (mut end, mut after_last, mut first_item) = (0, None, None);
    let mut has_attribute = false;
    for line in code.split_inclusive('\n') {
        let declared = (line.trim_end().strip_suffix(';'))
            .and_then(|line| line.split_once("mod "))
            .filter(|(before, _)| before.is_empty() || before.starts_with("pub"));
        match declared {
            Some((_, known)) if known == name => return,
            Some(_) if !has_attribute => after_last = Some(end + line.len()),
            _ => {}
        }
        if !(line.trim().is_empty() || line.starts_with("//!") || line.starts_with("#![")) {
            first_item.get_or_insert(end);
        }
        has_attribute = line.starts_with("#[");
        end += line.len();
    }
    let declaration = format!("{keyword} {name};\n");
    match (after_last, first_item) {
        (Some(at), _) => code.insert_str(at, &declaration),
        (None, Some(at)) => code.insert_str(at, &(declaration + "\n")),
        (None, None) => code.push_str(&declaration),
    }
}

/// Adds `call` to the end of the chain of methods that begins with `start`.
pub(super) fn call_on(code: &mut String, start: &str, call: &str) {
    let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ',', "");
    let plain = blanked(code);
    let Some(from) = plain.find(start) else {
        return;
    };
    let (mut end, mut depth) = (from, 0);
    for (at, byte) in plain.bytes().enumerate().skip(from) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' | b';' | b',' if depth == 0 => break,
            b')' | b']' | b'}' => {
                depth -= 1;
                end = at + 1;
            }
            _ => {}
        }
    }
    if !bare(code).contains(&bare(call)) {
        code.insert_str(end, call);
    }
}

/// Adds a line to `[dependencies]`, in order.
pub(super) fn dependency(manifest: &mut String, new: &str) {
    let (mut end, mut place, mut is_inside) = (0, None, false);
    for line in manifest.split_inclusive('\n') {
        end += line.len();
        if line.starts_with('[') {
            is_inside = line.starts_with("[dependencies]");
        }
        let is_whole = line.trim_end().ends_with(['}', '"']) && !line.starts_with([' ', '#']);
        if is_inside && line.ends_with('\n') && (place.is_none() || is_whole && line < new) {
            place = Some(end);
        }
    }
    match place {
        Some(at) => manifest.insert_str(at, new),
        None => manifest.extend(["\n[dependencies]\n", new]),
    }
}

/// Adds a feature to the dependency on `oriel`, however that is written.
pub(super) fn feature(manifest: &mut String, name: &str) -> Option<()> {
    use toml_edit::{Array, DocumentMut, InlineTable, value};

    let mut document: DocumentMut = manifest.parse().ok()?;
    let oriel = document.get_mut("dependencies")?.get_mut("oriel")?;
    if let Some(version) = oriel.as_str() {
        *oriel = value(InlineTable::from_iter([("version", version)]));
    }
    let features = oriel.as_table_like_mut()?.entry("features");
    let features = features.or_insert(value(Array::new())).as_array_mut()?;
    if features.iter().all(|known| known.as_str() != Some(name)) {
        features.push(name);
        oriel
            .as_inline_table_mut()
            .into_iter()
            .for_each(InlineTable::fmt);
        *manifest = document.to_string();
    }
    Some(())
}

/// Adds a link to a layout's navigation, if it is still shaped as `oriel new` wrote it.
pub(super) fn link(layout: &mut String, action: &str, label: &str) {
    let link = format!("<a href=\"{{{{ url(action='{action}') }}}}\">{label}</a>");
    navigate(layout, action, &link);
    if !layout.contains(action)
        && let Some(nav) = layout.find(" nav {\n")
        && let Some(length) = layout[nav..].find("\n                    }")
    {
        let link = format!("\n{:24}a href=(url(\"{action}\")) {{ \"{label}\" }}", "");
        layout.insert_str(nav + length, &link);
    }
}

/// Adds markup to the end of a Tera layout's navigation, unless the layout has this action.
pub(super) fn navigate(layout: &mut String, action: &str, markup: &str) {
    if let Some(at) = layout
        .find("\n    </nav>")
        .filter(|_| !layout.contains(action))
    {
        layout.insert_str(at, &format!("\n      {markup}"));
    }
}

/// The code with spaces in place of its comments and of what is inside its literals.
fn blanked(code: &str) -> String {
    let mut plain = String::with_capacity(code.len());
    while let Some(first) = code[plain.len()..].chars().next() {
        let rest = &code[plain.len()..];
        let through = |from: usize, end: &str| {
            (rest[from..].find(end)).map_or(rest.len(), |at| from + at + end.len())
        };
        let skipped = match rest.as_bytes() {
            [b'/', b'/', ..] => through(2, "\n"),
            [b'/', b'*', ..] => through(2, "*/"),
            [b'r', b'#', b'"', ..] => through(3, "\"#"),
            [b'\'', _, b'\'', ..] => 3,
            [b'"', inside @ ..] => {
                let mut is_escaped = false;
                let end = inside.iter().position(|&byte| {
                    let ends = byte == b'"' && !is_escaped;
                    is_escaped = byte == b'\\' && !is_escaped;
                    ends
                });
                end.map_or(rest.len(), |at| at + 2)
            }
            _ => 0,
        };
        match skipped {
            0 => plain.push(first),
            length => plain.push_str(&" ".repeat(length)),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_joins_the_chain_once_whatever_comments_and_strings_hold() {
        let before = "// app!() é\nlet a = oriel::app![\"x\"].set(\"a)\\\"\", ')') // :)\n.b(c(1))";
        let mut code = format!("{before};\nother();");
        for _ in 0..2 {
            call_on(&mut code, APP, ".new(1)");
        }
        assert_eq!(code, format!("{before}.new(1);\nother();"));
    }

    #[test]
    fn a_module_is_declared_once_and_never_under_anothers_attribute() {
        let mut code = "//! Doc.\n\n#[cfg(test)]\nmod tests;\n".to_owned();
        for name in ["books", "cars", "books"] {
            module(&mut code, "mod", name);
        }
        let expected = "//! Doc.\n\nmod books;\nmod cars;\n\n#[cfg(test)]\nmod tests;\n";
        assert_eq!(code, expected);
    }
}
