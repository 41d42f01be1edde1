//! A line, or what is left of one inside its quotes and lists.

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Without the line end.
    pub(super) text: &'a str,
    /// Where the text starts.
    pub(super) at: usize,
}

impl<'a> Line<'a> {
    pub(super) fn all(text: &'a str) -> Vec<Self> {
        let mut next = 0;
        let lines = text.split_terminator('\n').map(|text| {
            let at = next;
            next += text.len() + 1;
            Self { text, at }
        });
        lines.collect()
    }

    pub(super) fn end(self) -> usize {
        self.at + self.text.len()
    }

    pub(super) fn is_blank(self) -> bool {
        self.trimmed().text.is_empty()
    }

    /// In columns, with a tab stop at every fourth.
    pub(super) fn indent(self) -> usize {
        let margin = self.text.bytes().take_while(|byte| b" \t".contains(byte));
        margin.fold(0, advance)
    }

    /// Without up to so many columns of its indentation.
    pub(super) fn dedented(self, columns: usize) -> Self {
        let mut column = 0;
        let margin = self.text.bytes().take_while(|&byte| {
            let is_taken = column < columns && b" \t".contains(&byte);
            column = advance(column, byte);
            is_taken
        });
        self.after(margin.count())
    }

    pub(super) fn trimmed(self) -> Self {
        self.dedented(usize::MAX)
    }

    /// Without its first bytes.
    pub(super) fn after(self, bytes: usize) -> Self {
        Self {
            text: &self.text[bytes..],
            at: self.at + bytes,
        }
    }

    /// The part that lies between two offsets.
    pub(super) fn clipped(self, start: usize, end: usize) -> Self {
        let text = &self.text[..end.clamp(self.at, self.end()) - self.at];
        Self { text, ..self }.after(start.saturating_sub(self.at).min(text.len()))
    }

    /// The run of backticks or tildes with which it opens a fence.
    pub(super) fn fence(self) -> Option<&'a str> {
        let text = self.trimmed().text;
        let mark = text.chars().next().filter(|c| matches!(c, '`' | '~'))?;
        let info = text.trim_start_matches(mark);
        let run = &text[..text.len() - info.len()];
        (run.len() >= 3 && !(mark == '`' && info.contains('`'))).then_some(run)
    }

    pub(super) fn closes(self, fence: &str) -> bool {
        let text = self.text.trim();
        text.starts_with(fence) && text.trim_start_matches(&fence[..1]).is_empty()
    }
}

fn advance(column: usize, byte: u8) -> usize {
    match byte {
        b'\t' => column + 4 - column % 4,
        _ => column + 1,
    }
}

/// The lines that are not fenced code, each with its index.
pub(super) fn unfenced<'a>(lines: &[Line<'a>]) -> impl Iterator<Item = (usize, Line<'a>)> {
    let mut fence = None;
    let lines = lines.iter().copied().enumerate();
    lines.filter(move |(_, line)| match fence {
        Some(open) => {
            fence = fence.filter(|_| !line.closes(open));
            false
        }
        None => {
            fence = line.fence();
            fence.is_none()
        }
    })
}

/// The offsets of an ASCII character in a line, each with whether it is inside a code span.
pub(super) fn find_marks(text: &str, mark: u8) -> impl Iterator<Item = (usize, bool)> {
    // It bounds the search for the end of a span that has none.
    const LONGEST_SPAN: usize = 1024;
    let bytes = text.as_bytes();
    let run = move |at: usize| bytes[at..].iter().take_while(|&&byte| byte == b'`').count();
    let opens_run = move |at: usize| bytes[at] == b'`' && !bytes[..at].ends_with(b"`");
    let mut code_end = 0;
    memchr::memchr2_iter(mark, b'`', bytes).filter_map(move |at| {
        if at >= code_end && opens_run(at) && !bytes[..at].ends_with(b"\\") {
            let (len, limit) = (run(at), bytes.len().min(at + LONGEST_SPAN));
            let closing = (at + len..limit).find(|&next| opens_run(next) && run(next) == len);
            code_end = closing.map_or(0, |closing| closing + len);
        }
        (bytes[at] == mark).then_some((at, at < code_end))
    })
}
