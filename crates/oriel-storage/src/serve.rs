//! Files as responses.

use std::time::Duration;

use actix_web::HttpResponse;
use actix_web::body::SizedStream;
use actix_web::http::{StatusCode, header};
use oriel_db::{AssertSqlSafe, FromRow};
use oriel_dispatch::{Context, Controller, Error, Found, Result, get};
use oriel_view::did_you_mean;
use oriel_view::t;

use crate::holders::Holders;
use crate::store::ORIGINAL;
use crate::stored_file::is_id;
use crate::{FileStore, Size, StoredFile, label, media_type, pass, sizes};

// A compressed response would have no ranges.
const PUBLIC: &str = "public, max-age=3600, no-transform";
const PRIVATE: &str = "private, no-cache, no-transform";
/// Enough for the page that a browser makes around an image or a video.
const SHOWN: &str =
    "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'";
const SAVED: &str = "default-src 'none'; sandbox";

pub(crate) fn controller() -> Controller {
    let file = get("file", async |c: &mut Context| by_link(c, None).await);
    let image = get("image", async |c: &mut Context| {
        let size: String = c.param("size")?;
        by_link(c, Some(&size)).await
    });
    Controller::new("oriel")
        .action(file.at("/_files/{id}/{name}").without_hooks())
        .action(image.at("/_images/{id}/{size}").without_hooks())
}

#[derive(FromRow)]
struct Entry {
    handle: StoredFile,
    is_image: bool,
    is_private: bool,
    is_held: bool,
    secret: String,
}

async fn by_link(c: &mut Context, size: Option<&str>) -> Result {
    let (app, address) = (c.app().clone(), c.param::<String>("id")?);
    let files = FileStore::of(&app)?;
    let (id, proof) = address.split_once('.').unwrap_or((&address, ""));
    let entry = find(files, id).await?;
    if entry.is_private {
        let expiry = pass::expiry(proof, &entry.secret).or_not_found()?;
        if expiry <= files.after(Duration::ZERO) {
            let message = t("oriel-link-expired").or("This link has expired.");
            return Err(Error::worded(StatusCode::FORBIDDEN, message));
        }
    }
    let size = size.map(|name| size_named(files, name)).transpose();
    let size = size.map_err(|error| error.with_status(StatusCode::NOT_FOUND))?;
    let caching = if entry.is_private { PRIVATE } else { PUBLIC };
    send(c, files, &entry, size, caching).await
}

pub(crate) async fn past_a_guard(c: &mut Context, file: &StoredFile, size: Option<&str>) -> Result {
    let app = c.app().clone();
    let files = FileStore::of(&app)?;
    let size = size.map(|name| size_named(files, name)).transpose()?;
    send(c, files, &find(files, file.id()).await?, size, PRIVATE).await
}

fn size_named(files: FileStore<'_>, name: &str) -> Result<Size> {
    let sizes = &files.state.sizes;
    sizes.get(name).copied().ok_or_else(|| {
        let hint = did_you_mean(name, sizes.keys());
        Error::internal(format!("`Storage` has no size named {name:?}{hint}"))
    })
}

/// A file that a row holds. One that has been deleted or replaced is gone from that moment.
async fn find(files: FileStore<'_>, id: &str) -> Result<Entry> {
    let look = async |holders: &Holders| {
        let sql = format!(
            "SELECT handle, is_image, is_private, secret, {} AS is_held \
             FROM oriel_files WHERE id = $1 AND state = 'attached'",
            holders.hold()
        );
        let query = files.db.query(AssertSqlSafe(sql)).bind(id);
        query.optional::<Entry>().await
    };
    is_id(id).then_some(()).or_not_found()?;
    let entry = match look(&files.known_holders()).await {
        Ok(entry) if entry.as_ref().is_none_or(|entry| entry.is_held) => entry,
        // A migration may have added or dropped a column.
        _ => look(&*files.read_holders().await?).await?,
    };
    entry.filter(|entry| entry.is_held).or_not_found()
}

async fn send(
    c: &mut Context,
    files: FileStore<'_>,
    entry: &Entry,
    size: Option<Size>,
    caching: &'static str,
) -> Result {
    let (file, store) = (&entry.handle, &files.state.store);
    let (id, mut name, mut media_type) = (file.id(), file.name.clone(), file.content_type());
    let (version, found) = match (entry.is_image, size) {
        (true, _) => sizes::find_or_make(files, id, size).await?,
        (false, Some(_)) => return Err(Error::not_found()),
        (false, None) => {
            let lost = || Error::internal(format!("the file {id} is missing from the store"));
            let found = store.find(id, ORIGINAL).await?.ok_or_else(lost)?;
            (ORIGINAL.to_owned(), found)
        }
    };
    // See `Picture::encode`.
    if entry.is_image && media_type == "image/gif" {
        (name, media_type) = (name + ".png", "image/png");
    }

    c.set_header((header::ETAG, format!("\"{id}-{version}\"")))?;
    let range = c.answer_for_file(found.size, found.last_modified.into())?;
    let (kind, policy) = match media_type::is_shown(media_type) {
        true => ("inline", SHOWN),
        false => ("attachment", SAVED),
    };
    let body = SizedStream::new(range.end - range.start, store.read(id, &version, range)?);
    let response = HttpResponse::build(c.status())
        .insert_header((header::CONTENT_TYPE, media_type::to_send(media_type)))
        .insert_header((header::CONTENT_DISPOSITION, label::disposition(kind, &name)))
        .insert_header((header::CONTENT_SECURITY_POLICY, policy))
        .insert_header((header::CACHE_CONTROL, caching))
        .body(body);
    c.respond(response)
}
