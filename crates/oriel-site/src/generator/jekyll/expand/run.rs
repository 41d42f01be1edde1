//! One page's run: its variables, and the way from the parser's tags back to the job.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use liquid_core::model::{KString, KStringCow, KStringRef, ScalarCow};
use liquid_core::runtime::{PartialStore, Registers, RuntimeCore};
use liquid_core::{Renderable, Runtime, Template, Value, ValueCow, ValueView, object};
use oriel_view::{Error, ErrorKind, Result, Source, Splice};
use scoped_tls_hkt::scoped_thread_local;

use super::Includes;
use super::markup::{KEY, VALUE};
use super::program::Program;
use super::site::Site;
use super::values::integer;
use crate::generator::expansion::{Job, Spot};

scoped_thread_local!(static RUN: for<'a> &'a Run<'a>);

pub(super) struct Run<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) site: &'a Site,
    pub(super) includes: &'a Includes,
    /// Whether it is for another page's sake, and so sees no page's content but as it is written.
    pub(super) is_inner: bool,
    /// What is to follow the body of each open tag of a plugin.
    pub(super) endings: RefCell<Vec<String>>,
    variables: RefCell<HashMap<String, Value>>,
    counters: RefCell<HashMap<KString, Value>>,
    registers: Registers,
    /// The running program, and the offset of its latest piece.
    at: RefCell<Option<(Arc<Program>, usize)>>,
    is_copying: Cell<bool>,
    /// The error that is ending the run, of which the parser's tags keep only the text.
    failure: Cell<Option<Error>>,
}

/// Lends the run to a tag or a filter.
pub(super) fn with_run<T>(step: impl FnOnce(&Run<'_>) -> Result<T>) -> liquid_core::Result<T> {
    RUN.with(|run| {
        let result = run.job.charge(0).and_then(|()| step(run));
        result.map_err(|error| liquid_core::Error::with_msg(run.end_with(error)))
    })
}

impl<'a> Run<'a> {
    pub(super) fn new(
        job: &'a Job<'a>,
        site: &'a Site,
        includes: &'a Includes,
        page: Value,
        is_inner: bool,
    ) -> Self {
        let jekyll = Value::Object(object!({"environment": "production"}));
        let variables = [("site", site.handle()), ("page", page), ("jekyll", jekyll)];
        Self {
            job,
            site,
            includes,
            is_inner,
            endings: RefCell::default(),
            variables: RefCell::new(variables.map(|(name, value)| (name.into(), value)).into()),
            counters: RefCell::default(),
            registers: Registers::default(),
            at: RefCell::default(),
            is_copying: Cell::new(false),
            failure: Cell::default(),
        }
    }

    /// Runs a range of a file, and writes the result to the job.
    pub(super) fn page(&self, file: &Source, range: Range<usize>) -> Result<()> {
        let program = Arc::new(Program::compile(file, range)?);
        RUN.set(self, || self.program(program, &mut ToJob(self)))
    }

    pub(super) fn program(&self, program: Arc<Program>, out: &mut dyn Write) -> Result<()> {
        for (message, offset) in &program.faults {
            self.job.charge(0)?;
            let fault = Error::new(ErrorKind::Syntax, message);
            self.job.fail(fault, Spot::new(&program.file, *offset));
        }
        let outer = self.at.replace(Some((Arc::clone(&program), 0)));
        let result = self.template(&program.template, out);
        self.at.replace(outer);
        result
    }

    /// Compiles some Liquid that a filter is given.
    pub(super) fn compile(&self, code: &str) -> Result<Arc<Program>> {
        self.job.charge(code.len().saturating_mul(256))?;
        let mut text = Splice::default();
        let file = self.here(|at| {
            text.write(code, at.file, at.offset);
            text.finish(at.file)
        });
        Program::compile(&file, 0..code.len()).map(Arc::new)
    }

    pub(super) fn template(&self, template: &Template, out: &mut dyn Write) -> Result<()> {
        template.render_to(out, self).map_err(|cause| {
            let own = || Error::new(ErrorKind::Render, cause.to_string().trim());
            let error = self.failure.take().unwrap_or_else(own);
            self.here(|at| at.locate(error))
        })
    }

    /// Runs the piece whose number is the first value.
    pub(super) fn piece(&self, values: &[Value], out: &mut dyn Write) -> Result<()> {
        let running = self.at.borrow().clone();
        let (Some((program, _)), [number, values @ ..]) = (running, values) else {
            return Ok(());
        };
        let (piece, offset) = &program.pieces[integer(number) as usize];
        self.at.replace(Some((Arc::clone(&program), *offset)));
        piece.run(self, values, Spot::new(&program.file, *offset), out)
    }

    /// Lends the place of the latest piece.
    pub(super) fn here<T>(&self, read: impl FnOnce(Spot<'_>) -> T) -> T {
        match &*self.at.borrow() {
            Some((program, offset)) => read(Spot::new(&program.file, *offset)),
            None => read(Spot::new(&self.job.page.source, 0)),
        }
    }

    pub(super) fn write(&self, text: &str, out: &mut dyn Write) -> Result<()> {
        self.job.charge(text.len())?;
        (out.write_all(text.as_bytes()))
            .map_err(|cause| self.failure.take().unwrap_or_else(|| Error::other(cause)))
    }

    /// Writes the text that stands at the latest piece.
    pub(super) fn copy(&self, text: &str, out: &mut dyn Write) -> Result<()> {
        self.is_copying.set(true);
        let written = self.write(text, out);
        self.is_copying.set(false);
        written
    }

    pub(super) fn variable(&self, name: &str) -> Value {
        self.variables
            .borrow()
            .get(name)
            .cloned()
            .unwrap_or_default()
    }

    pub(super) fn set(&self, name: &str, value: Value) -> Option<Value> {
        self.variables.borrow_mut().insert(name.to_owned(), value)
    }

    /// Runs `inner` while a variable has another value.
    pub(super) fn with_variable<T>(
        &self,
        name: &str,
        value: Value,
        inner: impl FnOnce() -> T,
    ) -> T {
        let outer = self.set(name, value);
        let result = inner();
        self.set(name, outer.unwrap_or_default());
        result
    }

    fn look_up(&self, path: &[ScalarCow<'_>]) -> Result<Value> {
        let Some((root, keys)) = path.split_first() else {
            return Ok(Value::Nil);
        };
        let root = root.to_kstr();
        let variables = self.variables.borrow();
        let value = self.follow(
            variables.get(&root[VALUE.len()..]).unwrap_or(&Value::Nil),
            keys,
        )?;
        let is_unfit = root.starts_with(KEY) && !value.is_scalar();
        Ok(if is_unfit { Value::scalar("") } else { value })
    }

    fn end_with(&self, error: Error) -> String {
        let message = error.message().to_owned();
        self.failure.set(Some(self.here(|at| at.locate(error))));
        message
    }
}

/// Where the page itself is written, unlike a `capture`.
struct ToJob<'a>(&'a Run<'a>);

impl Write for ToJob<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (run, job) = (self.0, self.0.job);
        let written = run.here(|at| match run.is_copying.get() {
            true => job.copy(at.file, at.offset..at.offset + bytes.len()),
            false => job.write(&String::from_utf8_lossy(bytes), at),
        });
        written.map_err(|error| io::Error::other(run.end_with(error)))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The parser's own `include` is not in the language, so nothing asks for a partial.
#[derive(Debug)]
struct NoPartials;

impl PartialStore for NoPartials {
    fn contains(&self, _: &str) -> bool {
        false
    }

    fn names(&self) -> Vec<&str> {
        Vec::new()
    }

    fn try_get(&self, _: &str) -> Option<Arc<dyn Renderable>> {
        None
    }

    fn get(&self, name: &str) -> liquid_core::Result<Arc<dyn Renderable>> {
        RuntimeCore::new().partials().get(name)
    }
}

impl Runtime for Run<'_> {
    fn partials(&self) -> &dyn PartialStore {
        &NoPartials
    }

    fn name(&self) -> Option<KStringRef<'_>> {
        None
    }

    fn roots(&self) -> BTreeSet<KStringCow<'_>> {
        BTreeSet::new()
    }

    fn try_get(&self, path: &[ScalarCow<'_>]) -> Option<ValueCow<'_>> {
        self.get(path).ok()
    }

    fn get(&self, path: &[ScalarCow<'_>]) -> liquid_core::Result<ValueCow<'_>> {
        with_run(|run| run.look_up(path)).map(ValueCow::Owned)
    }

    fn set_global(&self, name: KString, value: Value) -> Option<Value> {
        self.set(&name[VALUE.len()..], value)
    }

    fn set_index(&self, name: KString, value: Value) -> Option<Value> {
        self.counters.borrow_mut().insert(name, value)
    }

    fn get_index<'v>(&'v self, name: &str) -> Option<ValueCow<'v>> {
        self.counters
            .borrow()
            .get(name)
            .cloned()
            .map(ValueCow::Owned)
    }

    fn registers(&self) -> &Registers {
        &self.registers
    }
}
