//! Ready-made parts of a document.

use oriel_view::{Partial, Result, partial};

use crate::writer::Escaping;
use crate::{Html, Writer, html};

/// A document type declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doctype {
    /// `<!DOCTYPE html>`, for today's HTML and XHTML.
    Html5,
    /// HTML 4.01 Strict.
    Html4Strict,
    /// HTML 4.01 Transitional.
    Html4Transitional,
    /// XHTML 1.0 Strict.
    Xhtml1Strict,
    /// XHTML 1.0 Transitional.
    Xhtml1Transitional,
    /// XHTML 1.1.
    Xhtml11,
    /// XHTML Basic 1.0.
    XhtmlBasic,
}

impl Html for Doctype {
    #[inline]
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        macro_rules! public {
            ($name:literal, $dtd:literal) => {
                concat!(
                    "<!DOCTYPE html PUBLIC \"-//W3C//DTD ",
                    $name,
                    "//EN\" \"http://www.w3.org/TR/",
                    $dtd,
                    ".dtd\">",
                )
            };
        }
        out.buffer.push_str(match self {
            Self::Html5 => "<!DOCTYPE html>",
            Self::Html4Strict => public!("HTML 4.01", "html4/strict"),
            Self::Html4Transitional => public!("HTML 4.01 Transitional", "html4/loose"),
            Self::Xhtml1Strict => public!("XHTML 1.0 Strict", "xhtml1/DTD/xhtml1-strict"),
            Self::Xhtml1Transitional => {
                public!("XHTML 1.0 Transitional", "xhtml1/DTD/xhtml1-transitional")
            }
            Self::Xhtml11 => public!("XHTML 1.1", "xhtml11/DTD/xhtml11"),
            Self::XhtmlBasic => public!("XHTML Basic 1.0", "xhtml-basic/xhtml-basic10"),
        });
        Ok(())
    }
}

/// `<?xml version="1.0" encoding="UTF-8"?>`. In HTML it writes nothing, so one template can serve
/// both HTML and XHTML.
#[derive(Clone, Copy, Debug)]
pub struct XmlDeclaration;

impl Html for XmlDeclaration {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        if out.mode.escaping == Escaping::Xml {
            out.buffer
                .push_str(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        }
        Ok(())
    }
}

/// The element that loads a style sheet: `(stylesheet(asset("site.css")))`.
pub fn stylesheet(url: impl Html) -> impl Html {
    html! { link rel="stylesheet" href=(url); }
}

/// The element that loads a script, to run once the page is parsed:
/// `(javascript(asset("site.js")))`.
pub fn javascript(url: impl Html) -> impl Html {
    html! { script src=(url) defer; }
}

/// Markdown text as sanitised HTML, from the Markdown view.
pub fn markdown(text: impl AsRef<str>) -> Partial {
    partial("oriel/markdown").with("markdown", text.as_ref().to_owned())
}
