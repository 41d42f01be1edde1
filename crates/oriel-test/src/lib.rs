//! The test kit of Oriel: a [`Client`] that uses an application as a browser would, with no server;
//! [`Templates`] rendered with no request; and assertions by CSS and XPath on a [`Document`].
//!
//! Nothing here returns an error. What goes wrong fails the test, at the test's own line.
//!
//! ```
//! use oriel::prelude::*;
//! use oriel::view::Home;
//! use oriel_test::Client;
//!
//! async fn shelf(c: &mut Context) -> Result {
//!     c.stash().set("titles", ["Emma", "Q & A"]);
//!     Ok(())
//! }
//!
//! let home = Home::default().embedding(&[(
//!     "templates/shelf.html",
//!     b"<ul>{% for title in titles %}<li>{{ title }}{% endfor %}</ul>",
//! )]);
//! let app = App::new(home)
//!     .view("tera", oriel::tera::TeraView::new())
//!     .controller(Controller::root().action(get("shelf", shelf)));
//!
//! let page = Client::new(app).get("/shelf");
//! page.assert_status(200).assert_view("tera");
//! page.css("li").are(["Emma", "Q & A"]);
//! page.xpath("count(//li)").is(2);
//! ```

mod browser;
mod failure;
#[cfg(feature = "jobs")]
mod jobs;
#[cfg(feature = "live")]
mod live;
#[cfg(feature = "mail")]
mod mail;
mod markup;
#[cfg(feature = "storage")]
mod picture;
mod site;
mod templates;

pub use self::browser::{Client, Form, Request, Response};
#[cfg(feature = "live")]
pub use self::live::Published;
#[cfg(feature = "mail")]
pub use self::mail::Mail;
pub use self::markup::{Document, Matches, Parser};
#[cfg(feature = "storage")]
pub use self::picture::png;
pub use self::templates::Templates;
