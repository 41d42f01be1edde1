//! The files of `templates/shortcodes`, run by Tera 1.

use std::collections::HashMap;
use std::sync::OnceLock;

use oriel_markdown::shortcodes::Rendered;
use oriel_view::{Error, Place, Result, Source};
use serde_json::{Map, Value};
use tera1::{Context, Tera};

use super::{Filter, Function, filters, functions, syntax, variables};
use crate::generator::expansion::jinja::{self, with_job};
use crate::generator::expansion::{Job, Use};

pub(super) struct Shortcodes {
    files: foldhash::HashMap<String, Source>,
    /// One engine for each file, so that a broken template fails only the calls to it.
    engines: foldhash::HashMap<String, OnceLock<Result<Tera>>>,
}

impl Shortcodes {
    pub(super) fn new(files: foldhash::HashMap<String, Source>) -> Self {
        let names = files.keys().filter(|name| name.starts_with("shortcodes/"));
        let engines = names.map(|name| (name.clone(), OnceLock::new())).collect();
        Self { files, engines }
    }

    pub(super) fn expand(&self, job: &Job<'_>) -> Result<()> {
        self.write(job, &job.page.source, job.body().start)
    }

    fn write(&self, job: &Job<'_>, file: &Source, start: usize) -> Result<()> {
        let tags = syntax::scan(file.text(), start);
        let all = tags.within(start..file.text().len());
        job.walk(file, all, &|used| self.answer(used))
    }

    fn answer(&self, used: &Use<'_>) -> Result<()> {
        let job = used.job;
        let names = ["html", "md"].map(|end| format!("shortcodes/{}.{end}", used.call.name));
        let Some((name, engine)) = names
            .iter()
            .find_map(|name| self.engines.get_key_value(name))
        else {
            return used.by_template();
        };
        let mut context = used.call.arguments.named.clone();
        context.extend(variables::of(job));
        context.insert("nth".into(), job.nth(&used.call.name).into());
        if used.body.is_some() {
            context.insert("body".into(), used.expanded_body()?.trim().into());
        }
        let written = (engine.get_or_init(|| self.load(name)).as_ref())
            .map_err(Error::clone)
            .and_then(|tera| {
                let context = Context::from_value(context.into()).map_err(jinja::explain)?;
                jinja::run(job, |out| tera.render_to(name, &context, out))
            });
        match written {
            Err(error) => used.fail(error),
            Ok(html) if name.ends_with(".html") => used.show(Rendered::of(&html)),
            // Markdown may call the shortcodes that are HTML.
            Ok(markdown) => {
                let mut text = oriel_view::Splice::default();
                text.write(&markdown, used.at.file, used.at.offset);
                self.write(job, &text.finish(used.at.file), 0)
            }
        }
    }

    /// An engine with one template, and with those that it names.
    fn load(&self, name: &str) -> Result<Tera> {
        let (mut needed, mut read) = (vec![name], 0);
        while let Some(file) = needed.get(read).map(|name| &self.files[*name]) {
            for quoted in file.text().split(['"', '\'', '`']) {
                let is_new = self.files.contains_key(quoted) && !needed.contains(&quoted);
                needed.extend(is_new.then_some(quoted));
            }
            read += 1;
        }
        let mut tera = Tera::default();
        for (name, function) in functions::ALL {
            tera.register_function(name, Bridge(function));
        }
        for (name, filter) in filters::ALL {
            tera.register_filter(name, Bridge(filter));
        }
        tera.register_function(jinja::STEP, Bridge::<Function>(|_, _| Ok(Value::Null)));
        tera.register_function("range", Bridge::<Function>(functions::range));
        let metered = |name| (name, jinja::metered(self.files[name].text()));
        (tera.add_raw_templates(needed.into_iter().map(metered)))
            .map_err(|error| jinja::explain(error).at(Place::new(self.files[name].path())))?;
        Ok(tera)
    }
}

struct Bridge<T>(T);

fn in_order(arguments: &HashMap<String, Value>) -> Map<String, Value> {
    arguments.clone().into_iter().collect()
}

impl tera1::Function for Bridge<Function> {
    fn call(&self, arguments: &HashMap<String, Value>) -> tera1::Result<Value> {
        with_job(|job| self.0(job, &in_order(arguments))).map_err(tera1::Error::msg)
    }
}

impl tera1::Filter for Bridge<Filter> {
    fn filter(&self, value: &Value, arguments: &HashMap<String, Value>) -> tera1::Result<Value> {
        with_job(|job| self.0(job, value, &in_order(arguments))).map_err(tera1::Error::msg)
    }
}
