//! The plugins that make a page a Jinja template. Their Python is not run, so a macro is a shortcode.

use oriel_markdown::shortcodes::{Call, Rendered};
use oriel_view::{Result, Source};
use serde_json::{Map, Value, json};
use tera::Tera;

use super::{Stage, arguments, plugin, texts};
use crate::generator::expansion::jinja::{self, EXPRESSION, Runner};
use crate::generator::expansion::{Job, Use};
use crate::project::Project;

pub(super) struct Macros {
    tera: Tera,
    variables: Map<String, Value>,
    is_default: bool,
    /// Whether Python of the project's may define what is unknown here.
    has_module: bool,
    includes: String,
}

impl Macros {
    pub(super) fn of(project: &Project) -> Option<Self> {
        let names = ["macros", "markdownextradata", "table-reader"];
        let settings = names.into_iter().find_map(|name| plugin(project, name))?;
        let mut keys = settings.as_object().into_iter().flat_map(Map::keys);
        if keys.any(|key| key.starts_with("j2_") && key.ends_with("_string")) {
            return None;
        }

        let config = project.config.values();
        let extra = config.get("extra").and_then(Value::as_object);
        let mut variables = extra.cloned().unwrap_or_default();
        variables.insert("extra".into(), variables.clone().into());
        variables.insert("config".into(), config.clone().into());
        for name in texts(&settings["include_yaml"]) {
            variables.extend(project.read(name).unwrap_or_default().values().clone());
        }
        let module = settings["module_name"].as_str().unwrap_or("main");
        let docs = || project.folder("docs_dir", "docs");
        Some(Self {
            tera: jinja::engine(),
            variables,
            is_default: settings["render_by_default"] != false,
            has_module: project.has(&format!("{module}.py"))
                || project.has(&format!("{module}/__init__.py"))
                || !settings["modules"].is_null(),
            includes: settings["include_dir"]
                .as_str()
                .map_or_else(docs, str::to_owned),
        })
    }

    fn write(&self, job: &Job<'_>, runner: &Runner<'_>, file: &Source, start: usize) -> Result<()> {
        let tags = jinja::scan(file.text(), start);
        job.walk(file, tags.within(start..file.text().len()), &|used| {
            if used.call.name == "include" {
                let name = used.call.arguments.text_or_at("", 0).unwrap_or_default();
                let name = name.trim_matches('\'');
                return job.include(&[&self.includes], name, "", used.at, |_, file| {
                    self.write(job, runner, file, 0)
                });
            }
            match runner.run(used, None) {
                Ok(text) => job.write(&text, used.at),
                Err(_) => job.charge(0).and_then(|()| self.degrade(used)),
            }
        })
    }

    /// For a tag that needs Python.
    fn degrade(&self, used: &Use<'_>) -> Result<()> {
        let (
            job,
            Call {
                name, offset, end, ..
            },
        ) = (used.job, used.call);
        if name != EXPRESSION {
            job.note_missing(name, used.at);
            return used.write_body();
        }
        let code = jinja::opening_tag(used)
            .trim_matches(['{', '}', '-'])
            .trim();
        let rest = code.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '.'));
        let name = &code[..code.len() - rest.len()];
        // The plugin leaves an unknown variable as it is written.
        if name.is_empty() || !(self.has_module || rest.starts_with('(')) {
            return job.copy(used.at.file, *offset..*end);
        }
        let call = Call::new(name, arguments(rest.trim_matches(['(', ')'])), *offset);
        let html = job
            .or_missing(&call, None, used.at)
            .unwrap_or_else(Rendered::bare);
        job.keep(&html.before, used.at)
    }
}

impl Stage for Macros {
    fn expand(&self, job: &Job<'_>, file: &Source) -> Result<()> {
        let (front, start) = (&job.page.front, job.body().start);
        let is_wanted = front.flag("render_macros").unwrap_or(self.is_default)
            && front.flag("ignore_macros") != Some(true);
        if !is_wanted || !file.text().contains('{') {
            return job.copy(file, start..file.text().len());
        }
        let mut variables = self.variables.clone();
        variables.extend(front.values().clone());
        let page = json!({"title": front.text("title"), "url": job.page.key, "meta": front});
        variables.insert("page".into(), page);
        self.write(
            job,
            &Runner::new(&self.tera, &variables.into())?,
            file,
            start,
        )
    }
}
