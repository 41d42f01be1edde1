//! A page's language, by its file's name (`tea.ar.md`) or its top folder (`ar/tea.md`).

use crate::generator::File;
use crate::path;

/// Moves a file to its language's part of the site. `codes` has the first language first.
pub(super) fn place(file: &mut File, is_page: bool, codes: &[String]) {
    let [first, _, ..] = codes else {
        return;
    };
    let known = |written: &str| {
        let written = written.replace('_', "-");
        (codes.iter()).find(|code| code.replace('_', "-").eq_ignore_ascii_case(&written))
    };
    let of_folder = file.path.split_once('/').and_then(|(top, _)| known(top));
    if let Some(code) = of_folder {
        file.path.drain(..path::folder(code).len());
    }
    let named = is_page.then(|| file.take_language(|it| known(it).is_some()));
    let code = (named.flatten().and_then(|it| known(&it)).or(of_folder)).unwrap_or(first);
    if code != first {
        file.path.insert_str(0, &path::folder(code));
    }
    file.language = Some(code.clone());
}
