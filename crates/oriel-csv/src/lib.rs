//! CSV that a spreadsheet opens with its accents intact and without running anything, from the
//! stash ([`CsvView`]) or from a stream of rows ([`CsvExt::stream_csv`]).
//!
//! ```
//! use oriel_csv::CsvView;
//! use oriel_view::{Format, Stash, Steering, Views};
//!
//! let views = Views::builder().view("csv", CsvView::new()).build()?;
//! let mut stash = Stash::new();
//! stash.set("rows", [("Zoë", -1), ("=1+1", 2)]);
//! let csv = views.render("any", &stash, Steering::new().format(Format::CSV).expose(["rows"]))?;
//! assert_eq!(csv.into_string()?, "\u{feff}Zoë,-1\r\n'=1+1,2\r\n");
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod cell;
mod ext;
mod sheet;
mod view;

pub use self::ext::CsvExt;
pub use self::view::CsvView;
