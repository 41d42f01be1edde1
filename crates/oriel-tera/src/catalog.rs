//! The compiled templates of one list of roots.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use oriel_escape::Dialect;
use oriel_view::{Error, ErrorKind, Format, Output, Render, Result, did_you_mean, escape};
use tera::{Context, Tera};

use crate::escaping::{self, Engine};
use crate::file::{File, Library};
use crate::{context, load, report, scope};

pub(crate) struct Catalog {
    library: Library,
    templates: Vec<Template>,
    /// For each name, the templates that answer to it, best first.
    index: HashMap<String, Vec<Candidate>>,
    html: Engine,
    xhtml: OnceLock<Result<Engine>>,
    xml: OnceLock<Result<Engine>>,
    /// Tera decides on escaping by a file's name, so text formats need an instance of their own.
    verbatim: OnceLock<Engine>,
}

struct Candidate {
    /// `None` fits every format.
    extension: Option<String>,
    template: usize,
}

struct Template {
    key: String,
    fault: Option<Error>,
    /// The stash keys that it may read. Tera's own list misses some, such as one that is `set` on
    /// only one branch, so this errs on the other side.
    reads: BTreeSet<String>,
    /// How deep its parents and includes nest.
    depth: usize,
    last_len: AtomicUsize,
}

impl Catalog {
    pub(crate) fn new(mut tera: Tera, mut library: Library) -> Result<Self> {
        tera.autoescape_on([""]);
        tera.set_escape_fn(escape_in_one_write);
        scope::with_fresh_stack(|| load::add_sound_files(&mut tera, &mut library))?;

        let mut files: Vec<_> = library.files.iter().collect();
        files.sort_by_key(|(_, file)| (file.rank, file.split_name().1.is_none()));
        let implicits = files.iter().flat_map(|(_, file)| &file.outline.implicits);
        let implicits: BTreeSet<_> = implicits.collect();

        let mut templates = Vec::new();
        let mut index: HashMap<String, Vec<Candidate>> = HashMap::new();
        for (template, (key, file)) in files.into_iter().enumerate() {
            let (stem, extension) = file.split_name();
            let extension = extension.map(|end| Format::named(end).map_or(end, |f| f.extension()));
            for (name, extension) in [(stem, extension), (&file.name, None)] {
                index.entry(name.to_owned()).or_default().push(Candidate {
                    extension: extension.map(str::to_ascii_lowercase),
                    template,
                });
            }
            let tiers = library.tiers(key);
            let reads = (tiers.iter().flatten()).flat_map(|file| file.outline.variables.keys());
            templates.push(Template {
                key: key.clone(),
                fault: file.fault.clone(),
                reads: reads.chain(implicits.iter().copied()).cloned().collect(),
                depth: tiers.len(),
                last_len: AtomicUsize::new(file.source.text().len()),
            });
        }
        Ok(Self {
            html: Engine::new(tera, &library, Dialect::Html)?,
            library,
            templates,
            index,
            xhtml: OnceLock::new(),
            xml: OnceLock::new(),
            verbatim: OnceLock::new(),
        })
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &File> {
        self.library.files.values()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let names: BTreeSet<_> = self.files().map(|file| file.split_name().0).collect();
        names.into_iter().map(str::to_owned).collect()
    }

    /// What keeps files from loading, each cause once.
    pub(crate) fn faults(&self) -> Vec<Error> {
        let mut seen = BTreeSet::new();
        let faults = self.files().filter_map(|file| file.fault.clone());
        (faults.filter(|fault| seen.insert(fault.to_string()))).collect()
    }

    /// The values whose places could not be worked out, in the formats that the files are for.
    pub(crate) fn warnings(&self) -> Vec<Error> {
        let dialects: BTreeSet<_> = self.files().filter_map(escaping::dialect_of_file).collect();
        let warnings = |dialect| match self.engine(Some(dialect)) {
            Ok(engine) => engine.warnings.clone(),
            Err(error) => vec![error],
        };
        dialects.into_iter().flat_map(warnings).collect()
    }

    pub(crate) fn has(&self, job: &Render<'_>) -> bool {
        self.find(job).is_some()
    }

    fn find(&self, job: &Render<'_>) -> Option<&Template> {
        let wanted = job.format().extension();
        let fits = |found: &&Candidate| found.extension.as_ref().is_none_or(|end| end == wanted);
        let candidate = self.index.get(job.template())?.iter().find(fits)?;
        Some(&self.templates[candidate.template])
    }

    pub(crate) fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let template = self.find(job).ok_or_else(|| self.not_found(job))?;
        if let Some(fault) = &template.fault {
            return Err(fault.clone());
        }
        let text = scope::with_stack_for(template.depth, || self.run(template, job, out))?;
        template.last_len.store(text.len(), Relaxed);
        match job.format().is_xml().then(|| escape::xml_chars(&text)) {
            Some(Cow::Owned(legal)) => out.text().push_str(&legal),
            _ if out.text().is_empty() => *out.text() = text,
            _ => out.text().push_str(&text),
        }
        Ok(())
    }

    fn run(&self, template: &Template, job: &Render<'_>, out: &mut Output) -> Result<String> {
        let engine = self.engine(escaping::dialect(job.format()))?;
        let (tera, key) = (&engine.tera, engine.entry(&template.key));
        let context = self.context(template, job)?;
        // An empty output may come with room.
        let room = out.text().is_empty().then(|| std::mem::take(out.text()));
        let mut bytes = room.unwrap_or_default().into_bytes();
        bytes.reserve(template.last_len.load(Relaxed) + 64);
        let (result, cause) = scope::enter(job, out, || tera.render_to(key, &context, &mut bytes));
        result.map_err(|error| {
            report::explain(
                &error,
                cause,
                job,
                &context,
                &self.library,
                &engine.variants,
            )
            .at(self.library.place(&template.key, 0))
        })?;
        String::from_utf8(bytes).map_err(Error::other)
    }

    fn engine(&self, dialect: Option<Dialect>) -> Result<&Engine> {
        let tera = || self.html.tera.clone();
        let (engine, dialect) = match dialect {
            Some(Dialect::Html) => return Ok(&self.html),
            Some(dialect @ Dialect::Xhtml) => (&self.xhtml, dialect),
            Some(dialect @ Dialect::Xml) => (&self.xml, dialect),
            None => return Ok(self.verbatim.get_or_init(|| Engine::verbatim(tera()))),
        };
        let engine = engine.get_or_init(|| Engine::new(tera(), &self.library, dialect));
        engine.as_ref().map_err(Clone::clone)
    }

    fn context(&self, template: &Template, job: &Render<'_>) -> Result<Context> {
        let reads_all = template.reads.contains("__tera_context");
        let mut context = Context::new();
        for (key, value) in job.stash().iter() {
            if reads_all || template.reads.contains(key) {
                match context::from_stash(value, job) {
                    Ok(value) => context.insert_value(key.to_owned(), value),
                    Err(error) => self.fail_if_read(template, key, error)?,
                }
            }
        }
        Ok(context)
    }

    /// A value that cannot be serialised is no fault if its key only names a loop variable, say.
    #[cold]
    fn fail_if_read(&self, template: &Template, key: &str, error: Error) -> Result<()> {
        let surely_read = self.html.tera.get_template_variables(&template.key);
        if !surely_read.is_ok_and(|variables| variables.contains(key)) {
            return Ok(());
        }
        let place = (self.library.tiers(&template.key).into_iter().flatten())
            .find_map(|file| Some(file.source.place(*file.outline.variables.get(key)?)))
            .unwrap_or_else(|| self.library.place(&template.key, 0));
        Err(error.context(format!("`{key}` in the stash")).at(place))
    }

    #[cold]
    fn not_found(&self, job: &Render<'_>) -> Error {
        let (template, format) = (job.template(), job.format());
        let hint = did_you_mean(template, self.index.keys());
        let message = format!("there is no Tera template `{template}` as {format}{hint}");
        Error::new(ErrorKind::NotFound, message)
    }
}

/// The same text as Tera's own function gives, which makes a call for each piece of it.
fn escape_in_one_write(text: &str, out: &mut dyn Write) -> io::Result<()> {
    thread_local! {
        static ESCAPED: RefCell<String> = const { RefCell::new(String::new()) };
    }
    if text.len() > 4 << 10 {
        return tera::escape_html(text, out);
    }
    ESCAPED.with_borrow_mut(|escaped| {
        escaped.clear();
        escape::html(text, escaped);
        out.write_all(escaped.as_bytes())
    })
}
