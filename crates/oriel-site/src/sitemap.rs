//! The sitemap, which is one for all languages.

use oriel_view::escape;

use crate::content::{Content, Item, Route, Screen};

pub(crate) fn of(content: &Content) -> String {
    let mut pages: Vec<_> = (content.published())
        .filter_map(|(key, route)| match route {
            Route::Screen(Screen::Page { item, .. }) if content.items[*item].reach.in_sitemap => {
                Some((key, Some(&content.items[*item])))
            }
            Route::Screen(Screen::Tags | Screen::Terms { .. }) => Some((key, None)),
            Route::Screen(Screen::Listing { listing, .. }) if listing.page == 1 => {
                Some((key, None))
            }
            _ => None,
        })
        .collect();
    pages.sort_unstable_by_key(|(key, _)| *key);

    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\"",
    );
    if content.editions.len() > 1 {
        xml.push_str(" xmlns:xhtml=\"http://www.w3.org/1999/xhtml\"");
    }
    xml.push_str(">\n");
    for (key, item) in pages {
        xml.push_str("<url><loc>");
        escape::xml(&content.base.absolute(key), &mut xml);
        xml.push_str("</loc>");
        if let Some(item) = item {
            describe(item, content, &mut xml);
        }
        xml.push_str("</url>\n");
    }
    xml + "</urlset>\n"
}

fn describe(item: &Item, content: &Content, xml: &mut String) {
    let date = item.updated().or_else(|| item.teaser.date.clone());
    xml.extend(date.map(|date| format!("<lastmod>{}</lastmod>", date.day)));
    let translations = item.translations.iter().map(|&it| &content.items[it]);
    for page in translations.filter(|page| page.reach.in_sitemap) {
        let tag = &content.editions[page.edition].about.language;
        xml.extend([
            "<xhtml:link rel=\"alternate\" hreflang=\"",
            tag,
            "\" href=\"",
        ]);
        escape::xml(&format!("{}{}", content.base.origin, page.teaser.url), xml);
        xml.push_str("\"/>");
    }
}
