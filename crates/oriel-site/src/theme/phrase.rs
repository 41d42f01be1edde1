//! The theme's own words. Their translations are `site.ftl` in `oriel-i18n`.

use oriel_view::{Text, t};

use crate::data::About;

#[derive(Clone, Copy)]
pub(crate) enum Phrase<'a> {
    Contents,
    Feed,
    FrontPage,
    Languages,
    /// The number of pages.
    Matches(usize),
    Menu,
    Missing,
    /// What stands for the link to the front page.
    MissingHelp(&'a str),
    Moved,
    /// What stands for the link.
    MovedHelp(&'a str),
    MovedLink,
    Neighbours,
    Newer,
    Next,
    /// A listing's title, and the number of its page.
    NumberedTitle(&'a str, usize),
    Older,
    PageOf(usize, usize),
    Pages,
    Previous,
    Search,
    SearchButton,
    SearchFailed,
    /// The site's title.
    SearchIn(&'a str),
    Searching,
    SearchWords,
    Skip,
    Tagged(&'a str),
    Tags,
    /// What stands for the date.
    Updated(&'a str),
}

impl Phrase<'_> {
    fn text(self) -> Text {
        match self {
            Self::Contents => t("oriel-site-contents").or("On this page"),
            Self::Feed => t("oriel-site-feed").or("Feed"),
            Self::FrontPage => t("oriel-site-front-page").or("the front page"),
            Self::Languages => t("oriel-site-languages").or("Languages"),
            Self::Matches(count) => t("oriel-site-matches")
                .with("count", count)
                .or(match count {
                    0 => "No page matches.".to_owned(),
                    1 => "1 page matches.".to_owned(),
                    _ => format!("{count} pages match."),
                }),
            Self::Menu => t("oriel-site-menu").or("Menu"),
            Self::Missing => t("oriel-site-missing").or("Page not found"),
            Self::MissingHelp(link) => t("oriel-site-missing-help").with("link", link).or(format!(
                "There is nothing at this address. Search for it, or start from {link}."
            )),
            Self::Moved => t("oriel-site-moved").or("Moved"),
            Self::MovedHelp(link) => {
                (t("oriel-site-moved-help").with("link", link)).or(format!("This page has {link}."))
            }
            Self::MovedLink => t("oriel-site-moved-link").or("moved"),
            Self::Neighbours => t("oriel-site-neighbours").or("Neighbouring pages"),
            Self::Newer => t("oriel-site-newer").or("Newer"),
            Self::Next => t("oriel-site-next").or("Next"),
            Self::NumberedTitle(title, page) => (t("oriel-site-numbered-title")
                .with("title", title))
            .with("page", page)
            .or(format!("{title}, page {page}")),
            Self::Older => t("oriel-site-older").or("Older"),
            Self::PageOf(page, pages) => (t("oriel-site-page-of").with("page", page))
                .with("pages", pages)
                .or(format!("Page {page} of {pages}")),
            Self::Pages => t("oriel-site-pages").or("Pages"),
            Self::Previous => t("oriel-site-previous").or("Previous"),
            Self::Search => t("oriel-site-search").or("Search"),
            Self::SearchButton => t("oriel-site-search-button").or("Search"),
            Self::SearchFailed => {
                t("oriel-site-search-failed").or("The search index could not be loaded.")
            }
            Self::SearchIn(site) => {
                (t("oriel-site-search-in").with("site", site)).or(format!("Search {site}"))
            }
            Self::Searching => t("oriel-site-searching").or("Searching…"),
            Self::SearchWords => t("oriel-site-search-words").or("Words to find"),
            Self::Skip => t("oriel-site-skip").or("Skip to the content"),
            Self::Tagged(tag) => {
                (t("oriel-site-tagged").with("tag", tag)).or(format!("Tagged “{tag}”"))
            }
            Self::Tags => t("oriel-site-tags").or("Tags"),
            Self::Updated(date) => {
                (t("oriel-site-updated").with("date", date)).or(format!("Updated {date}"))
            }
        }
    }
}

impl About {
    /// In the site's language, whichever the reader has chosen for the layout around it.
    pub(crate) fn say(&self, phrase: Phrase<'_>) -> String {
        self.locale.text(&phrase.text()).into_owned()
    }

    /// The words before and after the markup that a phrase holds.
    pub(super) fn say_around(&self, phrase: fn(&'static str) -> Phrase<'static>) -> [String; 2] {
        const STAND_IN: &str = "\u{fffc}";
        let whole = self.say(phrase(STAND_IN));
        let (before, after) = whole.split_once(STAND_IN).unwrap_or((&whole, ""));
        [before, after].map(str::to_owned)
    }
}
