//! Static markup, joined into one string between one value and the next.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A run of static markup. Its pieces are kept for XML output and for a view with a text hook,
/// which cannot use the joined string.
#[derive(Default)]
pub(super) struct Literal(Vec<Piece>);

enum Piece {
    Markup(String),
    Text(String),
    Either { html: String, xml: String },
}

impl Literal {
    pub(super) fn markup(&mut self, markup: &str) {
        match self.0.last_mut() {
            Some(Piece::Markup(last)) => last.push_str(markup),
            _ => self.0.push(Piece::Markup(markup.to_owned())),
        }
    }

    pub(super) fn text(&mut self, text: &str) {
        self.0.push(Piece::Text(text.to_owned()));
    }

    /// Markup that is spelt one way in HTML and another in XML.
    pub(super) fn either(&mut self, html: &str, xml: &str) {
        if html == xml {
            return self.markup(html);
        }
        let (html, xml) = (html.to_owned(), xml.to_owned());
        self.0.push(Piece::Either { html, xml });
    }

    /// The statement that writes the run, which is then empty.
    pub(super) fn take(&mut self, out: &Ident) -> TokenStream {
        let pieces = std::mem::take(&mut self.0);
        match &pieces[..] {
            [] => return TokenStream::new(),
            [Piece::Markup(markup)] => return quote!(__oriel::markup(#out, #markup);),
            _ => {}
        }
        let joined: String = (pieces.iter())
            .map(|piece| match piece {
                Piece::Markup(html) | Piece::Either { html, .. } => html.clone(),
                Piece::Text(text) => escape(text),
            })
            .collect();
        let pieces = pieces.iter().map(|piece| match piece {
            Piece::Markup(markup) => quote!(Markup(#markup)),
            Piece::Text(text) => quote!(Text(#text)),
            Piece::Either { html, xml } => quote!(Either { html: #html, xml: #xml }),
        });
        quote!(__oriel::literal(#out, #joined, &[#(__oriel::Piece::#pieces),*]);)
    }
}

/// What `oriel_view::escape::html` would write. That crate is not linked into the compiler; a test
/// in `oriel-html` holds the two together.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
