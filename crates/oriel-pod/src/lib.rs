//! POD, Perl's documentation format, for Oriel: [`Pod`] turns a file into a [`Document`], and
//! [`PodView`] serves `.pod` files, and the POD inside `.pm` files, as HTML.
//!
//! ```
//! use oriel_pod::Pod;
//! use oriel_view::Source;
//!
//! let file = Source::new("Tea.pm", "package Tea;\n\n=head1 NAME\n\nTea - brews I<green> tea\n");
//! let page = Pod::new().render(&file)?;
//! assert_eq!(
//!     page.html().as_str(),
//!     "<h1 id=\"NAME\">NAME</h1>\n<p>Tea - brews <i>green</i> tea</p>\n",
//! );
//! assert_eq!((page.title(), page.description()), (Some("Tea"), Some("brews green tea")));
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod codes;
mod document;
mod entity;
mod html;
mod ids;
mod link;
mod paragraph;
mod pod;
mod view;

pub use oriel_view::Heading;

pub use self::document::Document;
pub use self::pod::Pod;
pub use self::view::PodView;
