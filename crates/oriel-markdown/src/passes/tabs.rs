//! Tabs, as a group of radio buttons: they need no script, and the arrow keys move among them.

use pulldown_cmark::Event;

use super::callouts::Frame;
use crate::Events;

// These stand around a tab's label and its panel until it has joined a set.
const OPENING: &str = "<!--\0tab";
const BETWEEN: &str = "<!--\0panel-->";
const CLOSING: &str = "<!--\0/tab-->";

/// The stylesheet has a rule for each.
const MOST_IN_A_SET: usize = 20;

impl Frame {
    pub(crate) fn tab(is_selected: bool, starts_set: bool) -> Self {
        let flag = |mark, is_set| if is_set { mark } else { "" };
        Self {
            before: [
                OPENING,
                flag("+", is_selected),
                flag("|", starts_set),
                "-->",
            ]
            .concat(),
            between: BETWEEN.into(),
            after: CLOSING.into(),
        }
    }
}

struct Set<'a> {
    number: usize,
    /// The index at which its first panel starts.
    start: usize,
    labels: Vec<Events<'a>>,
    selected: usize,
}

/// Makes one set of tabs that follow each other, with all their labels before the panels.
pub(super) fn group(events: Events<'_>) -> Events<'_> {
    let (mut out, mut open, mut sets) = (Events::with_capacity(events.len()), Vec::<Set>::new(), 0);
    let mut events = events.into_iter().peekable();
    let mut goes_on = false;
    while let Some((event, offset)) = events.next() {
        if let Some(flags) = flags(&event) {
            if !std::mem::take(&mut goes_on) {
                sets += 1;
                open.push(Set {
                    number: sets,
                    start: out.len(),
                    labels: Vec::new(),
                    selected: 0,
                });
            }
            let label = events.by_ref().take_while(|(event, _)| !is(event, BETWEEN));
            if let Some(set) = open.last_mut() {
                if flags.contains('+') {
                    set.selected = set.labels.len();
                }
                set.labels.push(label.collect());
            }
            out.push((Event::Html("<div class=\"tab\">\n".into()), offset));
        } else if is(&event, CLOSING) {
            out.push((Event::Html("</div>\n".into()), offset));
            let next = events.peek().and_then(|(event, _)| flags(event));
            goes_on = next.is_some_and(|flags| !flags.contains('|'))
                && open
                    .last()
                    .is_some_and(|set| set.labels.len() < MOST_IN_A_SET);
            if let Some(set) = open.pop_if(|_| !goes_on) {
                out.splice(set.start..set.start, set.head(offset));
                out.push((Event::Html("</div>\n".into()), offset));
            }
        } else {
            out.push((event, offset));
        }
    }
    out
}

impl<'a> Set<'a> {
    fn head(self, offset: usize) -> Events<'a> {
        let html = |html: String| (Event::Html(html.into()), offset);
        let mut head = vec![html("<div class=\"tabs\">\n".into())];
        // The ids are pymdownx's, which links may point to.
        let name = format!("__tabbed_{}", self.number);
        for (index, label) in self.labels.into_iter().enumerate() {
            let id = format!("{name}_{}", index + 1);
            let checked = if index == self.selected {
                " checked"
            } else {
                ""
            };
            head.push(html(format!(
                "<input type=\"radio\" name=\"{name}\" id=\"{id}\"{checked}><label for=\"{id}\">"
            )));
            head.extend(label);
            head.push(html("</label>\n".into()));
        }
        head
    }
}

fn flags<'e>(event: &'e Event<'_>) -> Option<&'e str> {
    match event {
        Event::Html(html) => html.strip_prefix(OPENING),
        _ => None,
    }
}

fn is(event: &Event<'_>, mark: &str) -> bool {
    matches!(event, Event::Html(html) if **html == *mark)
}
