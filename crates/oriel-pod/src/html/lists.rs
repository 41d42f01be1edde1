//! `=over`, `=item` and `=back`.

use super::{Open, Writer, Written};
use crate::codes;
use crate::paragraph::{Paragraph, Span};

pub(super) struct List {
    kind: Kind,
    items: usize,
    pub(super) at: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bullets,
    Numbers,
    Terms,
    /// It opens with no item, and only indents.
    Block,
}

impl Kind {
    /// The kind of list that an item is written for, and its text without a bullet or number.
    fn of(item: Span<'_>) -> (Self, Span<'_>) {
        let digits = item.text.strip_suffix('.').unwrap_or(item.text);
        if let bullet @ ("" | "*") = item.first_word() {
            (Self::Bullets, item.after(bullet.len()))
        } else if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            (Self::Numbers, item.after(item.text.len()))
        } else {
            (Self::Terms, item)
        }
    }

    /// The kind of list that opens with an item. `=item 404` is a term.
    fn opened_by(item: Span<'_>) -> Self {
        match Self::of(item).0 {
            Self::Numbers if !is_number(item, 1) => Self::Terms,
            kind => kind,
        }
    }
}

fn is_number(item: Span<'_>, number: usize) -> bool {
    item.text.trim_end_matches('.').parse() == Ok(number)
}

impl List {
    fn close_item(&self, out: &mut String) {
        out.push_str(match self.kind {
            _ if self.items == 0 => "",
            Kind::Bullets | Kind::Numbers => "</li>\n",
            Kind::Terms => "</dd>\n",
            Kind::Block => "",
        });
    }

    pub(super) fn close(self, out: &mut String) {
        self.close_item(out);
        out.push_str(match self.kind {
            Kind::Bullets | Kind::Block => "</ul>\n",
            Kind::Numbers => "</ol>\n",
            Kind::Terms => "</dl>\n",
        });
    }

    /// What is wrong with its latest item.
    fn fault(&self, item: Span<'_>) -> Option<String> {
        let wanted = match (self.kind, Kind::of(item).0) {
            (Kind::Bullets, Kind::Bullets) | (Kind::Terms, Kind::Terms | Kind::Numbers) => None,
            (Kind::Numbers, _) if is_number(item, self.items) => None,
            (Kind::Numbers, _) => Some(format!("`=item {}`", self.items)),
            (Kind::Bullets, _) => Some("`=item *`".to_owned()),
            (Kind::Terms, _) => Some("a term after `=item`".to_owned()),
            (Kind::Block, _) => {
                return Some("this `=item` is in a list that does not open with one".to_owned());
            }
        };
        wanted.map(|wanted| format!("this list needs {wanted} here"))
    }
}

impl<'a> Writer<'a> {
    pub(super) fn over(&mut self, indent: Span<'a>, at: usize) -> Written {
        if !indent.text.is_empty() && !indent.text.parse().is_ok_and(|it: f32| it > 0.0) {
            self.faults
                .add(at, || "only a number above zero may follow `=over`");
        }
        let kind = match self.paragraphs.peek() {
            Some(Paragraph::Command(name, item)) if name.text == "item" => Kind::opened_by(*item),
            Some(Paragraph::Command(name, _)) if name.text == "back" => {
                self.paragraphs.next();
                return Ok(());
            }
            _ => Kind::Block,
        };
        self.open_list(kind, at)
    }

    fn open_list(&mut self, kind: Kind, at: usize) -> Written {
        self.out.push_str(match kind {
            Kind::Bullets => "<ul>\n",
            Kind::Numbers => "<ol>\n",
            Kind::Terms => "<dl>\n",
            // The role keeps a screen reader from announcing a list of nothing.
            Kind::Block => "<ul role=\"none\">\n",
        });
        self.enter(Open::List(List { kind, items: 0, at }), at)
    }

    pub(super) fn item(&mut self, item: Span<'a>, at: usize) -> Written {
        let innermost = self.open.iter_mut().rev().find_map(|open| match open {
            Open::List(list) => Some(list),
            Open::Region(_) => None,
        });
        let Some(list) = innermost else {
            self.faults.add(at, || "this `=item` has no `=over`");
            self.open_list(Kind::opened_by(item), at)?;
            return self.item(item, at);
        };
        list.close_item(&mut self.out);
        list.items += 1;
        if let Some(fault) = list.fault(item) {
            self.faults.add(at, || fault);
        }
        match (list.kind, Kind::of(item)) {
            (Kind::Block, _) => self.ordinary(item),
            (Kind::Terms, _) => self.term(item),
            (kind, (own, text)) => self.point(if kind == own { text } else { item }),
        }
    }

    fn term(&mut self, text: Span<'a>) -> Written {
        let inlines = self.parse(text)?;
        let id = self.ids.claim(&codes::plain(&inlines));
        self.element("dt", Some(&id), &inlines);
        self.out.push_str("<dd>\n");
        Ok(())
    }

    /// An item with no text of its own has that of the next paragraph.
    fn point(&mut self, mut text: Span<'a>) -> Written {
        let is_its_text = |next: &_| text.text.is_empty() && matches!(next, Paragraph::Ordinary(_));
        if let Some(Paragraph::Ordinary(next)) = self.paragraphs.next_if(is_its_text) {
            text = next;
        }
        self.out.push_str("<li>");
        self.ordinary(text)
    }

    pub(super) fn back(&mut self, text: Span<'a>, at: usize) {
        if !text.text.is_empty() {
            self.faults.add(
                at,
                || "the text after `=back` is left out: put a blank line before it",
            );
        }
        if !self.close_list() {
            self.faults.add(at, || "this `=back` has no `=over`");
        }
    }

    /// Closes the lists that are still open where none may be.
    pub(super) fn close_lists(&mut self, at: usize, place: &str) {
        while self.close_list() {
            self.faults
                .add(at, || format!("a `=back` is missing before {place}"));
        }
    }

    /// Says whether the innermost open thing was a list.
    fn close_list(&mut self) -> bool {
        let Some(Open::List(list)) = self.open.pop_if(|open| matches!(open, Open::List(_))) else {
            return false;
        };
        list.close(&mut self.out);
        true
    }
}
