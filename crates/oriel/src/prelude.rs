//! The everyday names: `use oriel::prelude::*;`

pub use actix_web::http::StatusCode;
pub use actix_web::web::{Json, Path, Query};
#[cfg(feature = "csv")]
pub use oriel_csv::CsvExt;
#[cfg(feature = "decimal")]
pub use oriel_dispatch::DecimalRange as _;
pub use oriel_dispatch::{
    App, Context, Controller, Cookie, Error, Form, Found, Input, Pager, Result, Upload, any, chain,
    delete, get, patch, post, private, put, render_only, switch_language,
};
#[cfg(feature = "html")]
pub use oriel_html::{
    Doctype, Html, content, fill_slot, html, javascript, markdown, no_layout, slot, stylesheet,
    template, wrap_in,
};
#[cfg(feature = "jobs")]
pub use oriel_jobs::{Job, JobContext, JobExt, JobOptions, Jobs};
#[cfg(feature = "live")]
pub use oriel_live::{Live, LiveExt, PublishExt, Update};
#[cfg(feature = "mail")]
pub use oriel_mail::Email;
#[cfg(feature = "mail")]
pub use oriel_outbox::{EmailAddress, MailExt, Mailer};
#[cfg(all(feature = "db", feature = "mail"))]
pub use oriel_outbox::{Mailing, Recipients};
#[cfg(all(feature = "db", feature = "session"))]
pub use oriel_session::{ApiTokens, signed_in_or_token, with_token};
#[cfg(feature = "session")]
pub use oriel_session::{Flash, Password, RateLimit, SessionExt, Tokens, signed_in};
#[cfg(feature = "site")]
pub use oriel_site::Site;
#[cfg(feature = "storage")]
pub use oriel_storage::{NewFile, NewImage, Storage, StorageExt, StoredFile};
pub use oriel_view::{Format, Markup, asset, field, locale, partial, t, url};
#[cfg(feature = "decimal")]
pub use rust_decimal::Decimal;

#[cfg(feature = "db")]
pub use crate::db::{Db, FromRow};
#[cfg(feature = "db")]
pub use crate::{Database, DbExt};
