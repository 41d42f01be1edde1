//! `html!` and `xml!`: parse, then generate.
//!
//! The generated code calls `__oriel`, the name under which the wrapping macros in `oriel-html`
//! import their support module.

mod amend;
mod ast;
mod attributes;
mod element;
mod generate;
mod literal;
mod names;
mod parse;
mod place;

use proc_macro2::TokenStream;
use syn::Result;

use self::ast::Fragment;
use self::generate::Generator;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Html,
    Xml,
}

pub(crate) fn expand(dialect: Dialect, input: TokenStream) -> Result<TokenStream> {
    let Fragment { borrows, nodes } = syn::parse2(input)?;
    let mut generator = Generator::new(dialect);
    let fragment = generator.fragment(&nodes, borrows);
    let errors = generator.errors.iter().map(syn::Error::to_compile_error);
    Ok(quote::quote!({ #(#errors)* #fragment }))
}
