//! Wrappers that tell the procedural macros where this crate is, whatever its user calls it.

/// Markup, as an [`impl Html`](trait@crate::Html) that writes nothing until it is rendered.
///
/// | Syntax | Writes |
/// |---|---|
/// | `p { "text" (value) }`, `br;` | Elements, text, and any `Html` or `Display` value |
/// | `p #intro .lead .new[is_new] { … }` | An id and classes, with or without a condition |
/// | `a href="/" title=(value) id={"row-" (n)} { … }` | Attributes |
/// | `input required checked[is_on] value=[option];` | Boolean and optional attributes |
/// | `p ..(pairs) { … }` | An attribute for each name and value |
/// | `@if`, `@else`, `@for`, `@match`, `@let` | As in Rust; `?` fails the render |
/// | `@card(arguments) { … }` | A call of `card`, with the children as its last argument |
///
/// Like a `move` closure, it takes the variables that it uses, so a function can return it. Start
/// it with `ref;` to have it borrow them.
///
/// ```
/// use oriel_html::{Html, html};
///
/// let (name, home) = ("Tom & Jerry", "javascript:alert(1)");
/// assert_eq!(
///     html! { a.user href=(home) { (name) } }.render()?,
///     r#"<a class="user" href="about:invalid#blocked">Tom &amp; Jerry</a>"#,
/// );
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[macro_export]
macro_rules! html {
    ($($markup:tt)*) => {{
        #[allow(unused_imports)]
        use $crate::support::{self as __oriel, ViaDisplay as _, ViaHtml as _, ViaSerialize as _};
        $crate::support::html! { $($markup)* }
    }};
}

/// Like [`html!`], for any XML: every name is an element, and each may have children.
///
/// ```
/// use oriel_html::{Html, xml};
///
/// let link = xml! { link rel="self" { dc:title { "Q&A" } empty; } };
/// assert_eq!(link.render()?, r#"<link rel="self"><dc:title>Q&amp;A</dc:title><empty/></link>"#);
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[macro_export]
macro_rules! xml {
    ($($markup:tt)*) => {{
        #[allow(unused_imports)]
        use $crate::support::{self as __oriel, ViaDisplay as _, ViaHtml as _, ViaSerialize as _};
        $crate::support::xml! { $($markup)* }
    }};
}

/// Registers a template. It has the trait's name so that importing one imports the other, which
/// lets `#[template]` reach it through the function's return type.
#[doc(hidden)]
#[macro_export]
macro_rules! Html {
    ($template:expr) => {
        const _: () = {
            #[allow(unused_imports)]
            use $crate::support::{self as __oriel, ViaDeserialize as _, ViaNothing as _};
            $crate::support::submit! { $template }
        };
    };
}
