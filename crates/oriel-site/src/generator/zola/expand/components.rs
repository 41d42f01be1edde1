//! From Zola 0.23 on, a page is a Tera 2 template that may call the project's components.

use std::collections::BTreeSet;

use oriel_view::{Error, Place, Result, Source};
use regex::Regex;
use serde_json::{Map, Value};
use tera::{Kwargs, State, Tera, TeraResult};

use super::{filters, functions, variables};
use crate::Report;
use crate::generator::Page;
use crate::generator::expansion::jinja::{self, Runner, with_job};
use crate::generator::expansion::{Job, Use};
use crate::generator::patterns::{self, Star};
use crate::project::Project;

const SKIPPED: &str = "skip_content_templating";

pub(super) struct Components {
    tera: Tera,
    /// Whether the project shows that it was written for such a release.
    is_certain: bool,
    skipped: Vec<Regex>,
}

impl Components {
    pub(super) fn new(
        project: &Project,
        files: &foldhash::HashMap<String, Source>,
        report: &mut Report,
    ) -> Self {
        let is_certain =
            files.values().any(has_components) || project.config.get(SKIPPED).is_some();
        let tera = match is_certain {
            true => load(files, report),
            false => engine(),
        };
        let skipped = patterns::globs(&project.config.list(SKIPPED), Star::Anything);
        let skipped = skipped.map_err(|error| report.warnings.push(project.blame(error)));
        Self {
            skipped: skipped.unwrap_or_default(),
            tera,
            is_certain,
        }
    }

    /// Whether a page is such a template, or `None` if nothing tells.
    pub(super) fn apply_to(&self, page: &Page) -> Option<bool> {
        let has = |mark| page.body().contains(mark);
        let calls_one = || has("{{ <") && has("/> }}") || has("{% </");
        (self.is_certain || calls_one()).then(|| !patterns::any_matches(&self.skipped, &page.name))
    }

    pub(super) fn expand(&self, job: &Job<'_>) -> Result<()> {
        let file = &job.page.source;
        let tags = jinja::scan(file.text(), job.body().start);
        let runner = Runner::new(&self.tera, &variables::of(job).into())?;
        job.walk(file, tags.within(job.body()), &|used| {
            self.answer(used, &runner)
        })
    }

    fn answer(&self, used: &Use<'_>, runner: &Runner<'_>) -> Result<()> {
        let (job, component) = (used.job, used.call.name.strip_prefix('<'));
        if let Some(name) = component.filter(|name| !self.tera.contains_component(name)) {
            let mut call = used.call.clone();
            name.clone_into(&mut call.name);
            let html = job.or_missing(&call, used.written_body(), used.at);
            return used.show(html.unwrap_or_else(oriel_markdown::shortcodes::Rendered::bare));
        }
        let body = component
            .and(used.body.as_ref())
            .map(|_| used.expanded_body());
        match runner.run(used, body.transpose()?) {
            Ok(text) => job.write(&text, used.at),
            // Zola would refuse the page, so this is most likely an example.
            Err(error) if component.is_none() && used.body.is_none() => {
                job.fail(error, used.at);
                job.copy(used.at.file, used.call.offset..used.call.end)
            }
            Err(error) => used.fail(error),
        }
    }
}

fn has_components(file: &Source) -> bool {
    file.text().contains("endcomponent")
}

/// An engine with the files that have components, and with those that these may include.
fn load(files: &foldhash::HashMap<String, Source>, report: &mut Report) -> Tera {
    let is_needed = |name: &str| {
        let has_name = |file: &Source| file.text().contains(name) && has_components(file);
        has_components(&files[name]) || files.values().any(has_name)
    };
    let mut waiting = Vec::from_iter(files.iter().filter(|(name, _)| is_needed(name)));
    waiting.sort_by_key(|(name, _)| *name);

    // A file is refused until all that it calls is known.
    let (mut tera, mut stubbed) = (engine(), BTreeSet::new());
    loop {
        let (before, mut faults) = ((waiting.len(), stubbed.len()), Vec::new());
        waiting.retain(|(name, file)| {
            let added = jinja::admit(file.text()).and_then(|()| {
                (tera.add_raw_template(name, &jinja::metered(file.text()))).map_err(jinja::explain)
            });
            let locate = |error: Error| error.at(Place::new(file.path()));
            added.map_err(|error| faults.push(locate(error))).is_err()
        });
        for fault in &faults {
            for unknown in fault.message().split("Unknown ").skip(1) {
                let mut words = unknown.split('`').map(str::trim);
                if let (Some(kind), Some(name)) = (words.next(), words.next()) {
                    stub(&mut tera, kind, name.to_owned());
                    stubbed.insert(format!("{kind} {name}"));
                }
            }
        }
        if (waiting.len(), stubbed.len()) == before {
            report.warnings.extend(faults);
            return tera;
        }
    }
}

/// Has something that only Zola provides fail where it is called, and not its whole file.
fn stub(tera: &mut Tera, kind: &str, name: String) {
    let message = format!("Zola's {kind} `{name}` is not available");
    let fail = move || TeraResult::<bool>::Err(tera::Error::message(&message));
    match kind {
        "function" => tera.register_function(name, move |_: Kwargs, _: &State| fail()),
        "filter" => tera.register_filter(name, move |_: tera::Value, _: Kwargs, _: &State| fail()),
        "test" => tera.register_test(name, move |_: tera::Value, _: Kwargs, _: &State| fail()),
        _ => {}
    }
}

fn engine() -> Tera {
    fn answer(result: Result<Value>) -> TeraResult<tera::Value> {
        tera::Value::try_from_serializable(&result.map_err(tera::Error::message)?)
    }
    let plain = |value: &tera::Value| serde_json::to_value(value).unwrap_or_default();
    let named = move |arguments: &Kwargs| -> Map<String, Value> {
        let pair = |(name, value): (&tera::value::Key<'_>, _)| (name.to_string(), plain(value));
        arguments.iter().map(pair).collect()
    };
    let mut tera = jinja::engine();
    tera.register_test("matching", |text: &str, arguments: Kwargs, _: &State| {
        let pattern = Regex::new(arguments.must_get("pat")?);
        TeraResult::Ok(pattern.map_err(tera::Error::message)?.is_match(text))
    });
    for (name, function) in functions::ALL {
        tera.register_function(name, move |arguments: Kwargs, _: &State| {
            answer(with_job(|job| function(job, &named(&arguments))))
        });
    }
    for (name, filter) in filters::ALL.into_iter().chain(filters::DROPPED_BY_TERA_2) {
        tera.register_filter(
            name,
            move |value: tera::Value, arguments: Kwargs, _: &State| {
                answer(with_job(|job| {
                    filter(job, &plain(&value), &named(&arguments))
                }))
            },
        );
    }
    tera
}
