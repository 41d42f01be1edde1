//! Answers a request.

use std::sync::Arc;

use actix_web::http::StatusCode;
use oriel_dispatch::{Context, Error, Result};
use oriel_view::Stash;

use crate::content::{Content, Edition, Route, Screen};
use crate::kept::Response;
use crate::mount::Mount;
use crate::search::IndexFile;
use crate::theme::KeptFrame;
use crate::{path, resource, theme};

pub(crate) async fn respond(mount: &Mount, path: &str, c: &mut Context) -> Result {
    let app = c.app().clone();
    let key = path::normalise(path);
    let (content, views) = (mount.serving(&key, &app)?, app.views());
    let edition = content.edition_at(&key);
    // Around a site in one language, an application's layout stays in the reader's.
    if mount.options.standalone || content.editions.len() > 1 {
        c.fix_locale(edition.about.locale.clone());
    }
    if is_search(&key, edition)
        && let Some(query) = c.query("q")
    {
        return show(c, &content.stash(&Screen::Search(query), edition));
    }
    let Some((route, kept)) = content.routes.get(&key) else {
        return missing(mount, &content, edition, &key, c);
    };
    match route {
        // Boxed, so that the other ways do not carry its state.
        Route::File(name) => Box::pin(c.send_file(&mount.files, name)).await,
        Route::Redirect(target) => redirect(c, content.base.url(target)),
        Route::Away(url) => redirect(c, url.clone()),
        Route::Broken(error) => Err(error.clone().into()),
        // An application's layout may differ for each visitor, and a template may be edited.
        Route::Screen(screen) if !mount.options.standalone || views.is_development() => {
            // Its text is kept twice: among the values, and in the frame.
            if !(content.room).admits(&kept.frame, || 2 * content.size_of(screen)) {
                return show(c, &content.stash(screen, edition));
            }
            let frame = (kept.frame).get_or_init(|| KeptFrame::new(content.stash(screen, edition)));
            c.steering().option(Arc::clone(frame));
            show(c, &frame.stash)
        }
        Route::Screen(screen)
            if !content
                .room
                .admits(&kept.response, || content.size_of(screen)) =>
        {
            Response::new(resource::render(&key, route, &content, views)?)?.send(c)
        }
        Route::Screen(_)
        | Route::Resource(_)
        | Route::Index(_)
        | Route::Feed(..)
        | Route::Robots(_) => {
            let render = || resource::render(&key, route, &content, views).and_then(Response::new);
            let response = kept.response.get_or_init(render);
            response.as_ref().map_err(Clone::clone)?.send(c)
        }
    }
}

fn show(c: &mut Context, stash: &Stash) -> Result {
    // The frame shows whichever parts are in the stash, and a hook may have used their names.
    for part in theme::PARTS {
        c.stash().remove(part);
    }
    c.stash().merge(stash);
    c.set_etag().template(theme::FRAME);
    Ok(())
}

fn missing(
    mount: &Mount,
    content: &Content,
    edition: &Edition,
    key: &str,
    c: &mut Context,
) -> Result {
    if let Some(file) = IndexFile::at(key, content, edition) {
        return Response::new(file.render(content, edition)?)?.send(c);
    }
    if let Some(key) = content.routes.respelt(key) {
        let key = content.routes.destination(key).unwrap_or(key);
        return redirect(c, content.base.url(key));
    }
    if !mount.options.standalone {
        return Err(Error::not_found());
    }
    show(
        c.set_status(StatusCode::NOT_FOUND),
        &content.stash(&Screen::Missing, edition),
    )
}

fn is_search(key: &str, edition: &Edition) -> bool {
    key == edition.search_key
        || matches!(
            key.strip_prefix(&edition.folder),
            Some("search" | "search/")
        )
}

fn redirect(c: &mut Context, mut url: String) -> Result {
    if let Some(query) = c.request().uri().query().filter(|_| !url.contains('?')) {
        url.insert_str(url.find('#').unwrap_or(url.len()), &format!("?{query}"));
    }
    c.redirect(StatusCode::MOVED_PERMANENTLY, &url)
}
