//! The expansion of one page: its text so far, its faults and its limits.

use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeSet;
use std::ops::Range;

use oriel_markdown::shortcodes::{Expansion, MAX_NESTING, too_deep};
use oriel_markdown::{Document, FrontMatter};
use oriel_view::{Error, ErrorKind, Result, Source};

use super::Published;
use crate::Report;
use crate::generator::Page;

/// Work is counted in bytes handled. A page may take this many times the limit on its size.
const WORK_FOR_EACH_BYTE: usize = 32;
/// What one tag, filter or round of a loop counts for.
const STEP: usize = 64;

pub(crate) struct Job<'a> {
    pub(crate) site: &'a Published<'a>,
    pub(crate) page: &'a Page,
    pub(crate) title: Cell<Option<String>>,
    pub(crate) reads: RefCell<Reads>,
    pub(super) report: RefCell<Report>,
    /// The parts of files that are being included, the outermost first.
    pub(super) including: RefCell<Vec<String>>,
    /// The name of each shortcode that has run, and how often.
    pub(super) uses: RefCell<foldhash::HashMap<String, usize>>,
    /// The faults so far, which a loop would repeat.
    told: RefCell<BTreeSet<String>>,
    out: RefCell<Expansion>,
    depth: Cell<usize>,
    work_left: Cell<usize>,
    stack_start: usize,
}

/// What a page's text depends on, besides its own file, the project's settings, data and templates,
/// and the names and front matter of the other pages.
#[derive(Debug, Default)]
pub(crate) struct Reads {
    /// The stored names of the files that it includes, or would if they were there.
    pub(crate) files: BTreeSet<String>,
    /// Whether it shows the text of other pages.
    pub(crate) texts: bool,
}

/// A place in a file, whose line is worked out only for a message.
#[derive(Clone, Copy)]
pub(crate) struct Spot<'a> {
    pub(crate) file: &'a Source,
    pub(crate) offset: usize,
}

impl<'a> Spot<'a> {
    pub(crate) fn new(file: &'a Source, offset: usize) -> Self {
        Self { file, offset }
    }

    pub(crate) fn locate(self, error: Error) -> Error {
        error.at(self.file.place(self.offset))
    }
}

impl<'a> Job<'a> {
    pub(crate) fn new(site: &'a Published<'a>, page: &'a Page) -> Self {
        let work = (site.markdown.size_limit()).saturating_mul(WORK_FOR_EACH_BYTE);
        Self {
            site,
            page,
            title: Cell::default(),
            reads: RefCell::default(),
            report: RefCell::default(),
            including: RefCell::default(),
            uses: RefCell::default(),
            told: RefCell::default(),
            out: RefCell::new(Expansion::new(&page.source, page.front.end())),
            depth: Cell::new(0),
            work_left: Cell::new(work),
            stack_start: stack_position(),
        }
    }

    /// Where the page's body is in its file.
    pub(crate) fn body(&self) -> Range<usize> {
        self.page.front.end()..self.page.source.text().len()
    }

    pub(crate) fn out(&self) -> RefMut<'_, Expansion> {
        self.out.borrow_mut()
    }

    /// Appends a part of a file.
    pub(crate) fn copy(&self, file: &Source, range: Range<usize>) -> Result<()> {
        self.out().copy(file, range.clone());
        self.wrote(range.len(), Spot::new(file, range.start))
    }

    /// Appends Markdown.
    pub(crate) fn write(&self, text: &str, at: Spot<'_>) -> Result<()> {
        self.out().write(text, at.file, at.offset);
        self.wrote(text.len(), at)
    }

    /// Appends HTML that is not to be read as Markdown.
    pub(crate) fn keep(&self, html: &str, at: Spot<'_>) -> Result<()> {
        if self.is_in_link() {
            return self.write(html, at);
        }
        self.out().keep(html, at.file, at.offset);
        self.wrote(html.len(), at)
    }

    /// Whether what comes next is part of a Markdown link's address.
    pub(crate) fn is_in_link(&self) -> bool {
        const LONGEST_URL: usize = 256;
        let out = self.out();
        let text = out.text();
        let end = &text[text.floor_char_boundary(text.len().saturating_sub(LONGEST_URL))..];
        let word = end.rsplit([' ', '\n', ')']).next().unwrap_or(end);
        word.contains("](") || end[..end.len() - word.len()].ends_with("]: ")
    }

    /// What `write` would have appended.
    pub(crate) fn capture(&self, write: impl FnOnce() -> Result<()>) -> Result<String> {
        let page = self.out.replace(Expansion::new(&self.page.source, 0));
        let written = write();
        let captured = self.out.replace(page);
        written.map(|()| captured.into_text())
    }

    /// The HTML of some Markdown.
    pub(crate) fn html(&self, markdown: &str) -> Result<String> {
        self.charge(markdown.len().saturating_mul(4))?;
        let source = Source::new(self.page.source.path(), markdown);
        let document = (self.site.markdown).render_with(&source, FrontMatter::default())?;
        Ok(document.html().as_str().to_owned())
    }

    /// The same, without the tags of a lone paragraph.
    pub(crate) fn inline_html(&self, markdown: &str) -> Result<String> {
        let html = self.html(markdown)?;
        let inner = (html.trim_end().strip_prefix("<p>")).and_then(|p| p.strip_suffix("</p>"));
        let inner = inner.filter(|inner| !inner.contains("<p>"));
        Ok(inner.unwrap_or(&html).to_owned())
    }

    /// The HTML of a block of code whose fence would be followed by `info`.
    pub(crate) fn code(&self, info: &str, code: &str) -> Result<String> {
        let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        let (info, code) = (info.replace(['`', '\n'], " "), code.trim_end());
        self.html(&format!(
            "{fence}{info}\n{}\n{fence}",
            code.trim_start_matches('\n')
        ))
    }

    /// Runs `inner` one level further in, unless that is too deep.
    pub(crate) fn nested(&self, at: Spot<'_>, inner: impl FnOnce() -> Result<()>) -> Result<()> {
        let depth = self.depth.get();
        if depth == MAX_NESTING {
            self.fail(too_deep(), at);
            return Ok(());
        }
        self.depth.set(depth + 1);
        let result = inner().map_err(|error| at.locate(error));
        self.depth.set(depth);
        result
    }

    /// Notes a fault that leaves the rest of the page usable.
    pub(crate) fn fail(&self, error: Error, at: Spot<'_>) {
        const MOST: usize = 100;
        let errors = &mut self.report.borrow_mut().errors;
        let key = || format!("{} {} {error}", at.file.path(), at.offset);
        if errors.len() < MOST && self.told.borrow_mut().insert(key()) && self.charge(0).is_ok() {
            errors.push(at.locate(error));
        }
    }

    /// Counts one step, and the bytes that it handles, against the limit on work.
    pub(crate) fn charge(&self, bytes: usize) -> Result<()> {
        // Threads have 2 MiB, and Markdown may yet be rendered on top of this.
        const STACK: usize = 768 << 10;
        let left = (self.work_left.get()).saturating_sub(bytes.saturating_add(STEP));
        self.work_left.set(left);
        let message = if left == 0 {
            let steps = self.site.markdown.size_limit() / STEP * WORK_FOR_EACH_BYTE;
            format!("this page takes more than {steps} steps to expand (see `max_bytes`)")
        } else if self.stack_start.abs_diff(stack_position()) > STACK {
            "this page's templates call each other too deeply".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Refuses a text that is longer than a page may be.
    pub(crate) fn admit(&self, bytes: usize) -> Result<()> {
        let limit = self.site.markdown.size_limit();
        if bytes <= limit {
            return Ok(());
        }
        let message = format!("this page expands to more than {limit} bytes (`max_bytes`)");
        Err(Error::new(ErrorKind::Limit, message))
    }

    fn wrote(&self, bytes: usize, at: Spot<'_>) -> Result<()> {
        let size = self.out().size();
        (self.admit(size).and_then(|()| self.charge(bytes))).map_err(|error| at.locate(error))
    }

    pub(crate) fn finish(
        self,
        divider: Option<&str>,
        report: &mut Report,
    ) -> Result<(Document, Reads)> {
        report.add(&self.report.into_inner());
        let mut front = self.page.front.clone();
        if let Some(title) = self.title.take() {
            front.values_mut().insert("title".into(), title.into());
        }
        let document = (self.out.into_inner()).render(
            &self.page.dialect(&self.site.markdown),
            front,
            divider,
        )?;
        Ok((document, self.reads.into_inner()))
    }
}

fn stack_position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}
