use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use oriel_view::{Field, Link, Markup, Partial, Result, Text};

use crate::writer::Escaping;
use crate::{Writer, support};

/// Something that can be written into a page: the result of [`html!`](crate::html), text, a number,
/// [`Markup`], a [`Text`], a [`Link`], a [`Partial`], a [`Field`], or an option or a list of these.
///
/// Implement it to give a type of your own its markup:
///
/// ```
/// use oriel_html::{Html, Writer, html};
///
/// struct Stars(usize);
///
/// impl Html for Stars {
///     fn write_html(&self, out: &mut Writer<'_>) -> oriel_view::Result<()> {
///         html! { span.stars { ("★".repeat(self.0)) } }.write_html(out)
///     }
/// }
///
/// assert_eq!(html! { (Stars(2)) }.render()?, r#"<span class="stars">★★</span>"#);
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not markup",
    note = "put it in `html! {{ (value) }}`, or implement `Html` for it"
)]
pub trait Html {
    /// Appends the markup.
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()>;

    /// The markup on its own, outside any view. Links, partials and slots need a view, and are
    /// errors here.
    fn render(&self) -> Result<String> {
        let mut out = Writer::detached();
        self.write_html(&mut out)?;
        Ok(out.buffer)
    }

    /// Whether it writes only escaped text, which can stand in an attribute as it is.
    #[doc(hidden)]
    #[inline]
    fn is_text(&self, _: Private) -> bool {
        false
    }

    /// Appends it as an element's content, where direction marks have a place.
    #[doc(hidden)]
    #[inline(always)]
    fn write_content(&self, out: &mut Writer<'_>, _: Private) -> Result<()> {
        self.write_html(out)
    }
}

/// No other crate can name it, and so claim that its markup is text.
pub struct Private;

macro_rules! text {
    ($($type:ty),+ => |$value:ident, $out:ident| $write:expr) => {$(
        impl Html for $type {
            #[inline]
            fn write_html(&self, $out: &mut Writer<'_>) -> Result<()> {
                let $value = self;
                $write;
                Ok(())
            }

            #[inline]
            fn is_text(&self, _: Private) -> bool {
                true
            }
        }
    )+};
}

text!(str, String, Cow<'_, str> => |text, out| out.text(text));
text!(char, bool, f32, f64, std::fmt::Arguments<'_> => |value, out| out.display(value)?);
#[cfg(feature = "decimal")]
text!(rust_decimal::Decimal => |value, out| out.display(value)?);
text!(Link => |link, out| out.text(&out.url(link)?));
text!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |number, out| {
    // Most numbers on a page are short, and for those a call of `memcpy` costs more than this.
    for digit in itoa::Buffer::new().format(*number).bytes() {
        out.buffer.push(char::from(digit & 0x7f));
    }
});

macro_rules! pointer {
    ($($type:ty),+) => {$(
        impl<T: Html + ?Sized> Html for $type {
            #[inline]
            fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
                T::write_html(self, out)
            }

            #[inline]
            fn is_text(&self, _: Private) -> bool {
                T::is_text(self, Private)
            }

            #[inline(always)]
            fn write_content(&self, out: &mut Writer<'_>, _: Private) -> Result<()> {
                T::write_content(self, out, Private)
            }
        }
    )+};
}

pointer!(&T, Box<T>, Rc<T>, Arc<T>);

impl Html for Markup {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        out.buffer.push_str(self.as_str());
        Ok(())
    }
}

impl Html for Text {
    #[inline]
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        out.text(&out.translate(self));
        Ok(())
    }

    #[inline]
    fn is_text(&self, _: Private) -> bool {
        true
    }

    fn write_content(&self, out: &mut Writer<'_>, _: Private) -> Result<()> {
        match out.job().filter(|_| out.mode.escaping != Escaping::Later) {
            Some(job) => out.text(&job.locale().prose(self)),
            None => out.text(&out.translate(self)),
        }
        Ok(())
    }
}

impl Html for Partial {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        out.embed(self)
    }
}

impl Html for Field {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        out.embed(&self.clone().into())
    }
}

/// `None` writes nothing.
impl<T: Html> Html for Option<T> {
    #[inline]
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        self.as_ref().map_or(Ok(()), |html| html.write_html(out))
    }

    #[inline]
    fn is_text(&self, _: Private) -> bool {
        self.as_ref().is_some_and(|html| html.is_text(Private))
    }

    #[inline]
    fn write_content(&self, out: &mut Writer<'_>, _: Private) -> Result<()> {
        (self.as_ref()).map_or(Ok(()), |html| html.write_content(out, Private))
    }
}

/// An error fails the render.
impl<T: Html> Html for Result<T> {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        support::content(out, self.as_ref().map_err(Clone::clone)?)
    }
}

/// The items are written with nothing between them.
impl<T: Html> Html for [T] {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        self.iter().try_for_each(|item| support::content(out, item))
    }
}

impl<T: Html> Html for Vec<T> {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        self.as_slice().write_html(out)
    }
}
