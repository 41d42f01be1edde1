//! A renderer with every syntax turned on. The parent module names the crate as `markdown`.

use super::markdown::Markdown;
use super::markdown::syntax::{Delimiters, Display, Flavour, Ids};

pub(super) fn everything(flavour: Flavour) -> Markdown {
    Markdown::new().emoji(true).focusable(true).syntax(|it| {
        it.flavour = flavour;
        (
            it.heading_attributes,
            it.block_attributes,
            it.span_attributes,
        ) = (true, true, true);
        (it.tabs, it.markdown_in_html, it.abbreviations, it.keys) = (true, true, true, true);
        (it.icons, it.fence_notes, it.inline_highlight, it.term_ids) = (true, true, true, true);
        it.named_blocks = ["note", "tab", "html"].map(String::from).into();
        it.contents_marker = Some("[TOC]".into());
        it.pairs = vec![("==", "mark"), ("^", "sup"), ("**", "strong")];
        it.math = [Delimiters::dollars(), Delimiters::brackets()].concat();
        it.math.push(Delimiters::new("«", "»", Display::Alone));
        it.math_environments = true;
        it.ids = Ids::Zola;
    })
}
