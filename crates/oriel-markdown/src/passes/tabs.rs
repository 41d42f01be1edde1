//! Tabs, as a group of radio buttons: they need no script, and the arrow keys move among them.

use std::collections::HashMap;

use pulldown_cmark::Event;

use super::callouts::Frame;
use crate::Events;

const CHECKED: &str = " checked";

#[derive(Default)]
pub(super) struct Tabs {
    sets: usize,
    open: Vec<Set>,
    /// The sets that a further tab could join, by the number of events up to their end.
    closed: HashMap<usize, Set>,
}

struct Set {
    number: usize,
    tabs: usize,
    /// The index of the event that opens the tab which shows first.
    selected: usize,
}

impl Tabs {
    pub(super) fn open(&mut self, out: &mut Events<'_>, is_selected: bool, is_new: bool) -> Frame {
        let joined = self.closed.remove(&out.len()).filter(|_| !is_new);
        let mut before = String::new();
        let mut set = match joined {
            Some(set) => {
                out.pop();
                set
            }
            None => {
                self.sets += 1;
                before.push_str("<div class=\"tabs\">\n");
                Set {
                    number: self.sets,
                    tabs: 0,
                    selected: out.len(),
                }
            }
        };
        set.tabs += 1;
        if is_selected && let Some((Event::Html(html), _)) = out.get_mut(set.selected) {
            *html = html.replace(CHECKED, "").into();
            set.selected = out.len();
        }
        let checked = if set.selected == out.len() {
            CHECKED
        } else {
            ""
        };
        // The ids are pymdownx's, which links may point to.
        let name = format!("__tabbed_{}", set.number);
        let id = format!("{name}_{}", set.tabs);
        before += &format!("<input type=\"radio\" name=\"{name}\" id=\"{id}\"{checked}>");
        before += &format!("<label for=\"{id}\">");
        self.open.push(set);
        Frame {
            before,
            between: "</label>\n<div class=\"tab\">\n".into(),
            after: "</div>\n".into(),
        }
    }

    /// Ends the set after its latest tab, with an event that the next tab takes back.
    pub(super) fn close(&mut self, out: &mut Events<'_>) {
        let offset = out.last().map_or(0, |(_, offset)| *offset);
        out.push((Event::Html("</div>\n".into()), offset));
        self.closed
            .extend(self.open.pop().map(|set| (out.len(), set)));
    }
}
