//! Loops, whose body is walked until one more pass would find nothing new.

use std::mem;

use oriel_escape::Cursor;

use super::expression::{Expression, span, split};
use super::flow::Flow;
use super::origin::Origin;
use super::tree::Node;
use super::walk::{Walker, join_into};

/// How many of the ways in which one loop was reached are remembered.
const MAX_STARTS: usize = 8;

impl<'a> Walker<'_, 'a> {
    pub(super) fn repeat(
        &mut self,
        head: Expression<'a, 'a>,
        body: &'a [Node<'a>],
        otherwise: &'a [Node<'a>],
    ) {
        let names = split(head, "in").next().unwrap_or_default();
        let items = head.get(names.len() + 1..).unwrap_or_default();
        self.aside(items, &Origin::Data);
        let item = match self.tracer().origin(items) {
            Origin::Literals => Origin::Literal,
            _ => self.tracer().derived(items),
        };
        let start = self.flow.clone();
        // Without this, each loop around this one would double the passes over it.
        let id = (self.frame.file, span(head).start);
        let mut earlier = self.loops.get(&id).into_iter().flatten();
        if let Some((_, settled)) = earlier.find(|(earlier, _)| *earlier == start) {
            self.flow = settled.clone();
        }
        loop {
            if self.fuel == 0 {
                self.flow = Flow::lost();
            }
            let before = self.flow.clone();
            for name in names.iter().step_by(2) {
                self.flow.variables.set(name.text, item.clone());
            }
            self.flow.variables.set("loop", Origin::Number);
            self.jumps.push(None);
            self.nodes(body);
            if let Some(jumped) = self.jumps.pop().flatten() {
                self.flow.join(&jumped);
            }
            for name in names
                .iter()
                .step_by(2)
                .map(|name| name.text)
                .chain(["loop"])
            {
                let outer = before.variables.get(name);
                // The body may have set the outer variable of this name.
                let origin = match self.flow.variables.get(name) {
                    inner if name == "loop" || (inner == item && outer == Origin::Data) => outer,
                    inner => inner.join(outer),
                };
                self.flow.variables.set(name, origin);
            }
            self.flow.join(&before);
            if self.flow == before {
                break;
            }
        }
        let earlier = self.loops.entry(id).or_default();
        earlier.retain(|(earlier, _)| *earlier != start);
        earlier.insert(0, (start.clone(), self.flow.clone()));
        earlier.truncate(MAX_STARTS);
        let repeated = mem::replace(&mut self.flow, start);
        self.nodes(otherwise);
        self.flow.join(&repeated);
    }

    pub(super) fn jump(&mut self) {
        if let Some(jumped) = self.jumps.last_mut() {
            join_into(jumped, self.flow.clone());
            self.flow.cursor = Cursor::unreachable();
        }
    }
}
