use oriel_dispatch::Result;
use oriel_html::{Doctype, Html, html};
use oriel_view::url;

use super::Recent;
use crate::{Counts, JobQueue, Status};

pub(super) fn page(jobs: JobQueue<'_>, status: &Status, recent: &[Recent]) -> Result<impl Html> {
    let style = jobs.app.url("oriel/jobs/style")?;
    Ok(html! {
        (Doctype::Html5)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "Jobs" }
                link rel="stylesheet" href=(style);
            }
            body {
                main {
                    h1 { "Jobs" }
                    @if recent.is_empty() {
                        p { "No job is queued, or has run lately." }
                    } @else {
                        (counts(status))
                        h2 { "Failed and newest" }
                        (list(jobs, recent))
                    }
                    @if !jobs.state.schedules.is_empty() {
                        h2 { "Schedules" }
                        (schedules(jobs))
                    }
                }
            }
        }
    })
}

fn counts(status: &Status) -> impl Html {
    html! {
        table.counts tabindex="0" {
            tr { th { "Job" } th { "Queue" } @for heading in Counts::HEADINGS { th { (heading) } } }
            @for counts in &status.kinds {
                tr {
                    td { (counts.name) }
                    td { (counts.queue_label()) }
                    @for number in counts.numbers() { td { (number) } }
                }
            }
        }
    }
}

fn list(jobs: JobQueue<'_>, recent: &[Recent]) -> impl Html {
    let link =
        move |action, job: &Recent| jobs.app.views().urls().build(&url(action).param(job.id));
    html! {
        table.recent tabindex="0" {
            tr { th { "Id" } th { "Job" } th { "State" } th { "Tries" } th { "Arguments" } td {} }
            @for job in recent {
                tr {
                    td { (job.id) }
                    td { (job.kind) }
                    td { (job.state) }
                    td { (job.attempts) }
                    td {
                        code { (job.arguments) }
                        @if let Some(error) = &job.last_error { p.error { (error) } }
                    }
                    td {
                        @if matches!(&*job.state, "failed" | "later") {
                            form method="post" action=(link("oriel/jobs/retry", job)?) {
                                button { "Run now" } " "
                                button formaction=(link("oriel/jobs/discard", job)?) { "Discard" }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn schedules(jobs: JobQueue<'_>) -> impl Html {
    html! {
        table.schedules tabindex="0" {
            tr { th { "Job" } th { "When" } th { "Time zone" } th { "Next" } }
            @for schedule in &jobs.state.schedules {
                tr {
                    td { (schedule.job.kind.name) }
                    td { code { (schedule.cron.as_str()) } }
                    td { (schedule.zone.name()) }
                    td {
                        @if let Some(tick) = schedule.next_tick(jobs.app.now().into()) {
                            (tick.with_timezone(&schedule.zone).to_string())
                        }
                    }
                }
            }
        }
    }
}
