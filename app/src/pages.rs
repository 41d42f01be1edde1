//! The front page, the about page, and what every page's layout needs.

use oriel::dom::DomView;
use oriel::prelude::*;

use crate::accounts;
use crate::books::{Book, Search, shelf};

pub(crate) fn controller() -> Controller {
    Controller::root()
        .auto(mark_section)
        .auto(accounts::identify)
        .index(render_only)
        .action(get("about", about))
        .action(post("language", accounts::choose_language))
}

/// Tells the navigation where the visitor is.
async fn mark_section(c: &mut Context) -> Result {
    let section = c.action().split('/').next().map(str::to_owned);
    c.stash().set("section", section);
    Ok(())
}

async fn about(c: &mut Context) -> Result {
    let count = shelf::count(c.db(), &Search::All).await?;
    let newest = shelf::newest(c.db(), 3).await?;
    c.stash().set("count", count).set("newest", newest);
    Ok(())
}

/// Fills `templates/about.dom.html` and its Spanish version, which are plain HTML.
pub(crate) fn about_view() -> DomView {
    DomView::new().page("about", |page| {
        page.automatic()
            .select("a.manual", |a, _| {
                a.link(url("docs/page").param("plain-html/"))
            })
            .repeat(
                ".newest li",
                |stash| stash.get_slice::<Book>("newest"),
                |row| {
                    row.select("span", |span, book| span.text(book.byline()))
                        .select("a", |a, book| {
                            a.link(book.link())?;
                            a.text(&book.title)
                        })
                },
            )
    })
}
