//! The parts of HTTP that the core looks after.

mod assets;
mod bundle;
mod compress;
mod conditional;
mod cookie;
mod cors;
mod file;
mod framing;
mod language;
mod list;
mod negotiate;
mod policy;
mod request_id;

pub(crate) use self::assets::{Assets, is_looked_for_at_root, serve_asset};
pub(crate) use self::bundle::Bundles;
pub(crate) use self::compress::{Compression, KeptPacks};
pub(crate) use self::conditional::{
    answer_if_fresh, check_preconditions, entity_tag, is_conditional, tag_in_language,
};
pub use self::cookie::Cookie;
pub(crate) use self::cookie::find_cookie;
pub(crate) use self::cors::{Cors, is_invited};
pub(crate) use self::file::send_file;
pub(crate) use self::framing::frame;
pub(crate) use self::language::accepted_language;
pub(crate) use self::negotiate::{content_type, negotiate};
pub(crate) use self::policy::{Policy, is_local_host, on_site};
pub(crate) use self::request_id::RequestId;
