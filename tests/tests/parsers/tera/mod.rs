//! Tera's escaping by place.

mod browser;
mod generated;
mod judge;
mod sources;

use oriel::tera::TeraView;
use oriel::view::{Stash, Steering, Views};

pub(crate) use self::generated::value;
pub(crate) use self::judge::shape;
use crate::{folder, views_in};

/// Outside development, files are read once, so the folder need not stay.
fn views(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Views {
    let home = folder(files);
    let view = TeraView::new().roots(["."]);
    views_in(&home).view("tera", view).build().unwrap()
}

/// The template `page`, with this value for `v`.
fn page(views: &Views, value: &str) -> String {
    let mut stash = Stash::new();
    stash.set("v", value.to_owned());
    let page = views.render("page", &stash, &Steering::new());
    page.unwrap().into_string().unwrap()
}
