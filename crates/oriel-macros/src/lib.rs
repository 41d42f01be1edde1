//! The procedural macros of the Oriel web framework. Use them through `oriel` or `oriel-html`,
//! which document `html!` and `#[template]` and hold the code that they expand to.
//!
//! ```
//! let files = oriel_macros::embed!["src", "no-such-folder"];
//! assert!(files.iter().any(|(name, _)| *name == "src/lib.rs"));
//! ```

mod embed;
mod markup;
mod template;

use proc_macro::TokenStream;

use self::markup::Dialect;

#[doc(hidden)]
#[proc_macro]
pub fn html(input: TokenStream) -> TokenStream {
    finish(markup::expand(Dialect::Html, input.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn xml(input: TokenStream) -> TokenStream {
    finish(markup::expand(Dialect::Xml, input.into()))
}

/// Makes a function that returns `impl Html` a template, which `HtmlView` finds by its path.
///
/// The path is the function's module path and name, without the crate's name and any module called
/// `views` or `templates`: `shop::books::views::list` is `books/list`. Each argument is taken from
/// the stash by its name. The function can still be called like any other.
///
/// | Option | Meaning |
/// |---|---|
/// | `path = "books/list"` | The path, in place of the one that the module gives. |
/// | `set = "dark"` | The set that it belongs to, in place of `default`. A view searches other sets only when told to. If a module has the set's name, the path starts inside it. |
/// | `format = Format::XML` | The format that it answers, in place of HTML and XHTML. |
/// | `private` | It can be a partial or a layout, but not a page. |
#[proc_macro_attribute]
pub fn template(options: TokenStream, function: TokenStream) -> TokenStream {
    // The function stays even after an error, so that its callers report nothing further.
    let mut output = function.clone();
    output.extend(finish(template::expand(options.into(), function.into())));
    output
}

/// The files under some folders, as a `&'static [(&'static str, &'static [u8])]` of names and
/// contents for `Home::embedding`.
///
/// Folders are relative to the crate's `Cargo.toml`, and a missing one holds no files. A file's
/// name is the folder as written, `/`, and its path inside. Hidden files and folders and links to
/// folders are left out.
///
/// Cargo rebuilds when an embedded file changes. For it to notice a new file, have a build script
/// print `cargo::rerun-if-changed=FOLDER`.
#[proc_macro]
pub fn embed(input: TokenStream) -> TokenStream {
    finish(embed::expand(input.into()))
}

fn finish(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}
