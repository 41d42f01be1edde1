//! The reader's language.

use std::borrow::Cow;
use std::time::Duration;

use actix_web::http::header::{self, HeaderValue};
use actix_web::web;
use oriel_view::{Locale, Text, Views, t};
use serde::Deserialize;

use crate::{Context, Cookie, Error, Result, http};

const COOKIE: &str = "language";
const REMEMBERED: Duration = Duration::from_hours(365 * 24);

impl Context {
    /// The reader's language: that of the URL's prefix, else their own choice, else the best for
    /// `Accept-Language`, else the default. Asking has the response name it and vary by it.
    pub fn locale(&self) -> &Locale {
        self.uses_language.set(true);
        self.present_locale()
    }

    /// The language, for a use that does not show in the response.
    pub(super) fn present_locale(&self) -> &Locale {
        (self.steering.given_locale()).unwrap_or(self.app.views().default_locale())
    }

    /// A message that takes no arguments, in the reader's language.
    pub fn t(&self, id: impl Into<Cow<'static, str>>) -> String {
        self.text(t(id))
    }

    /// A message, a number or a date, in the reader's language.
    pub fn text(&self, text: Text) -> String {
        self.locale().text(&text).into_owned()
    }

    /// Takes the user's own choice for this request, as from their account. It does nothing if the
    /// URL names a language, or if nothing like this one is offered.
    pub fn set_language(&mut self, tag: &str) {
        let nearest = self.app.views().nearest_locale(tag, |_| true);
        if let Some(locale) = nearest.filter(|_| !self.is_language_fixed) {
            let zone = (self.steering.given_locale()).and_then(Locale::time_zone);
            let zoned = zone.and_then(|zone| locale.in_time_zone(zone).ok());
            self.steering
                .locale(zoned.unwrap_or_else(|| locale.clone()));
        }
    }

    /// Like [`set_language`](Self::set_language), and keeps the choice in a cookie for a year. A
    /// language that is not offered gives 422.
    pub fn remember_language(&mut self, tag: &str) -> Result {
        let cookie = Cookie::new(COOKIE, offered(self.app.views(), tag)?.tag());
        self.set_language(tag);
        self.set_cookie(&cookie.max_age(REMEMBERED))
    }

    /// Has times written in the reader's zone, such as `Europe/Madrid`.
    pub fn set_time_zone(&mut self, zone: &str) -> Result {
        let locale = self.present_locale().in_time_zone(zone)?;
        self.steering.locale(locale);
        Ok(())
    }

    /// Sets the language of a page that is the same for every reader.
    pub fn fix_locale(&mut self, locale: Locale) {
        self.steering.locale(locale);
        self.is_language_fixed = true;
    }

    /// Chooses by what the request says, before any of the application's code runs.
    pub(crate) fn choose_language(&mut self, in_path: Option<&Locale>) {
        let views = self.app.views();
        if let Some(locale) = in_path {
            self.fix_locale(locale.clone());
        } else if views.locales().len() > 1 {
            let chosen = (self.cookie(COOKIE)).and_then(|tag| views.nearest_locale(&tag, |_| true));
            let chosen = chosen.or_else(|| http::accepted_language(self.request.headers(), views));
            if let Some(locale) = chosen {
                self.steering.locale(locale.clone());
            }
        }
    }

    /// Has a response that depends on the language say so, to readers and to caches.
    pub(crate) fn declare_language(&mut self) {
        let views = self.app.views();
        let offered = views.locales().len();
        if !self.uses_language.get() || (offered == 0 && !self.is_language_fixed) {
            return;
        }
        let tag = self.locale().tag();
        let entity_tag = (self.response.headers().get(header::ETAG))
            .filter(|_| !self.is_language_fixed && tag != views.default_locale().tag())
            .and_then(|own| {
                http::tag_in_language(own.to_str().ok()?, tag)
                    .try_into()
                    .ok()
            });
        let language = HeaderValue::from_str(tag);

        let headers = self.response.headers_mut();
        if let (Ok(language), false) = (language, headers.contains_key(header::CONTENT_LANGUAGE)) {
            headers.insert(header::CONTENT_LANGUAGE, language);
        }
        if let Some(entity_tag) = entity_tag {
            headers.insert(header::ETAG, entity_tag);
        }
        if offered > 1 && !self.is_language_fixed {
            let names = match headers.get_all(header::VARY).any(|name| name == "Cookie") {
                true => const { HeaderValue::from_static("Accept-Language") },
                false => const { HeaderValue::from_static("Accept-Language, Cookie") },
            };
            headers.append(header::VARY, names);
        }
    }
}

/// The language that a path starts with, where the application has it there, and the rest.
pub(crate) fn split_language<'v, 'p>(
    views: &'v Views,
    path: &'p str,
) -> (Option<&'v Locale>, &'p str) {
    let mut locales = views
        .locales()
        .iter()
        .filter(|_| views.has_language_prefix());
    let found = locales.find_map(|locale| {
        let rest = path.strip_prefix('/')?.strip_prefix(locale.tag())?;
        match rest.chars().next() {
            None => Some((Some(locale), "/")),
            Some('/') => Some((Some(locale), rest)),
            Some(_) => None,
        }
    });
    found.unwrap_or((None, path))
}

fn offered<'v>(views: &'v Views, tag: &str) -> Result<&'v Locale> {
    views.nearest_locale(tag, |_| true).ok_or_else(|| {
        let tags: Vec<_> = views.locales().iter().map(Locale::tag).collect();
        Error::field("language", crate::form::choose_one(&tags))
    })
}

#[derive(Deserialize)]
struct Switch {
    language: String,
    return_to: Option<String>,
}

/// The action behind a language switcher: `post("language", switch_language)`.
///
/// It [remembers](Context::remember_language) the form's `language`, and leads back to its
/// `return_to`, else to the page that it was sent from.
pub async fn switch_language(c: &mut Context) -> Result {
    let form = c.extract::<web::Form<Switch>>().await?;
    c.remember_language(&form.language)?;

    let views = c.app.views();
    let (urls, tag) = (views.urls(), offered(views, &form.language)?.tag());
    let place = (form.return_to.as_deref()).or(c.header(header::REFERER));
    let place = (place.and_then(|place| http::on_site(place, urls)))
        .filter(|place| place.len() <= c.app.redirect_limit())
        .and_then(|place| place.strip_prefix(urls.prefix()));
    let place = place.unwrap_or("/");
    let url = match views.has_language_prefix() {
        true => {
            let (path, query) = place.split_at(place.find(['?', '#']).unwrap_or(place.len()));
            format!(
                "{}/{tag}{}{query}",
                urls.prefix(),
                split_language(views, path).1
            )
        }
        false => format!("{}{place}", urls.prefix()),
    };
    c.redirect(actix_web::http::StatusCode::SEE_OTHER, &url)
}
