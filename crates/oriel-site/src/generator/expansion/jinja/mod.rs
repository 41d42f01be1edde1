//! Pages that are templates in Jinja's family, run by Tera one tag or block at a time, so that the
//! text between keeps its lines and one unknown name does not cost the page.

mod syntax;

use std::cell::{Cell, RefCell};

use oriel_view::{Error, ErrorKind, Result};
use scoped_tls_hkt::scoped_thread_local;
use tera::{Context, Kwargs, State, Tera, Value};

pub(crate) use self::syntax::{EXPRESSION, STEP, admit, end_of_raw, metered, scan};
use super::{Job, Use};

scoped_thread_local!(static JOB: for<'a> &'a Job<'a>);
scoped_thread_local!(static ASSIGNED: Cell<Option<Value>>);

/// The function that hands over the value which a `set` has assigned.
const KEEP: &str = "oriel_keep";

/// Lends the job to a function or filter of a template that is [running](run).
pub(crate) fn with_job<T>(helper: impl FnOnce(&Job<'_>) -> Result<T>) -> Result<T> {
    JOB.with(|job| job.charge(0).and_then(|()| helper(job)))
}

/// Runs a template, which writes to the buffer that it is given.
pub(crate) fn run<E: std::error::Error>(
    job: &Job<'_>,
    render: impl FnOnce(&mut dyn std::io::Write) -> Result<(), E>,
) -> Result<String> {
    let mut out = Bounded(job, Vec::new());
    JOB.set(job, || render(&mut out)).map_err(explain)?;
    Ok(String::from_utf8_lossy(&out.1).into_owned())
}

/// Tera keeps the reason at the end of a chain of causes.
pub(crate) fn explain(error: impl std::error::Error) -> Error {
    let causes = std::iter::successors(error.source(), |&cause| cause.source());
    let message = causes.fold(error.to_string(), |all, cause| format!("{all}: {cause}"));
    let words: Vec<_> = message.split_whitespace().collect();
    Error::new(ErrorKind::Render, words.join(" "))
}

struct Bounded<'a>(&'a Job<'a>, Vec<u8>);

impl std::io::Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        (self.0.admit(self.1.len() + bytes.len())).map_err(std::io::Error::other)?;
        self.1.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Tera with the functions that [`metered`] and a [`Runner`] need.
pub(crate) fn engine() -> Tera {
    let mut tera = Tera::new();
    tera.register_function(STEP, |_: Kwargs, _: &State| {
        with_job(|_| Ok(true)).map_err(tera::Error::message)
    });
    tera.register_function(KEEP, |arguments: Kwargs, _: &State| {
        let value = arguments.get::<Value>("value")?;
        if ASSIGNED.is_set() {
            ASSIGNED.with(|assigned| assigned.set(value));
        }
        tera::TeraResult::Ok("")
    });
    tera
}

/// Runs the tags of one page.
pub(crate) struct Runner<'a> {
    tera: &'a Tera,
    /// With the variables that the page has set so far.
    context: RefCell<Context>,
    /// The statements so far that define a component.
    components: RefCell<String>,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(tera: &'a Tera, variables: &serde_json::Value) -> Result<Self> {
        Ok(Self {
            tera,
            context: Context::from_serialize(variables).map_err(explain)?.into(),
            components: RefCell::default(),
        })
    }

    /// What a tag writes, with its block if it has one. A component is given `body`.
    pub(crate) fn run(&self, used: &Use<'_>, body: Option<String>) -> Result<String> {
        let (name, mut code) = (&used.call.name, opening_tag(used).to_owned());
        let mut context = self.context.borrow_mut();
        if let (Some(component), Some(body)) = (name.strip_prefix('<'), body) {
            context.insert("oriel_body", &body);
            code += &format!("{{{{ oriel_body | safe }}}}{{% </{component}> %}}");
        } else if let Some(body) = used.written_body() {
            code += &format!("{body}{{% end{name} %}}");
        }
        let variable = variable_set_by(used);
        if let Some(it) = variable {
            code += &format!("{{% if {it} is defined %}}{{{{ {KEEP}(value={it}) }}}}{{% endif %}}");
        }
        let template = metered(&format!("{}{code}", self.components.borrow()));
        used.job.charge(template.len().saturating_mul(16))?;
        admit(&template)?;

        let assigned = Cell::new(None);
        let text = ASSIGNED.set(&assigned, || {
            run(used.job, |out| {
                self.tera.render_str_to(&template, &context, false, out)
            })
        })?;
        match (variable, assigned.take()) {
            (Some(variable), Some(value)) => {
                // Each `set` may double what the one before it has made.
                weigh(used.job, &value)?;
                context.insert_value(variable.to_owned(), value);
            }
            (Some(variable), None) => _ = context.remove(variable),
            (None, _) if name == "component" => self.components.borrow_mut().push_str(&code),
            (None, _) => {}
        }
        Ok(text)
    }
}

fn weigh(job: &Job<'_>, value: &Value) -> Result<()> {
    let items = value.as_array().map_or(0, size_of_val);
    let bytes = value.as_str().map_or(items, str::len);
    job.admit(bytes).and_then(|()| job.charge(bytes))
}

fn variable_set_by<'a>(used: &Use<'a>) -> Option<&'a str> {
    let keyword = Some(&*used.call.name).filter(|name| matches!(*name, "set" | "set_global"))?;
    let rest = opening_tag(used).split_once(keyword)?.1.trim_start();
    rest.split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
}

/// A call's opening tag, as it is written.
pub(crate) fn opening_tag<'a>(used: &Use<'a>) -> &'a str {
    &used.at.file.text()[used.call.offset..used.call.end]
}
