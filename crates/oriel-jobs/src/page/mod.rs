//! The development page, `/_oriel/jobs`.

mod markup;

use oriel_db::FromRow;
use oriel_dispatch::{Context, Controller, Found, Result, get, post};
use oriel_html::Html;
use oriel_view::Format;

use crate::JobQueue;

#[derive(FromRow)]
struct Recent {
    id: i64,
    kind: String,
    arguments: String,
    state: String,
    attempts: u32,
    last_error: Option<String>,
}

pub(crate) fn controller() -> Controller {
    let actions = [
        get("index", index).at(""),
        get("style", style).at("style.css"),
        post("retry", retry).at("{id}/retry"),
        post("discard", discard).at("{id}/discard"),
    ];
    let actions = actions.map(|action| action.without_hooks().guard(only_local));
    let controller = Controller::new("oriel/jobs").at("/_oriel/jobs");
    actions.into_iter().fold(controller, Controller::action)
}

async fn only_local(c: &mut Context) -> Result {
    c.is_local_development().then_some(()).or_not_found()?;
    c.set_header(("cache-control", "no-store"))
}

async fn index(c: &mut Context) -> Result {
    let jobs = JobQueue::of(c.app())?;
    let sql = "SELECT id, kind, substr(arguments, 1, 200) AS arguments, attempts, last_error, \
                   CASE WHEN worker IS NOT NULL THEN 'running' WHEN state <> 'queued' THEN state \
                        WHEN due_at <= {now} THEN 'due' ELSE 'later' END AS state \
               FROM {table} ORDER BY state = 'failed' DESC, id DESC LIMIT 100";
    let recent: Vec<Recent> = jobs.queue().query(sql).all().await?;
    let page = markup::page(jobs, &jobs.status().await?, &recent)?.render()?;
    c.send(Format::HTML, page)
}

async fn retry(c: &mut Context) -> Result {
    JobQueue::of(c.app())?.retry(Some(c.param("id")?)).await?;
    c.redirect_to("oriel/jobs/index")
}

async fn discard(c: &mut Context) -> Result {
    JobQueue::of(c.app())?.discard(Some(c.param("id")?)).await?;
    c.redirect_to("oriel/jobs/index")
}

async fn style(c: &mut Context) -> Result {
    let css = Format::new("css", "text/css; charset=utf-8");
    c.send(css, include_str!("style.css"))
}
