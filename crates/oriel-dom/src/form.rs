//! Form controls: their values, their options and the messages beside them.

use std::fmt::Display;

use oriel_view::{FormState, Markup, Result};

use crate::Element;
use crate::document::{Document, Index, Node};
use crate::draft::{Change, Draft};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Control {
    Input,
    Hidden,
    /// A password or a file, which is never sent back.
    Secret,
    Checkbox,
    Radio,
    TextArea,
    Select,
}

impl Control {
    pub(crate) fn of(node: &Node) -> Option<Self> {
        let kind = || node.attribute("type").unwrap_or("").to_ascii_lowercase();
        Some(match &*node.name {
            "textarea" => Self::TextArea,
            "select" => Self::Select,
            "input" => match &*kind() {
                "submit" | "button" | "reset" | "image" => return None,
                "hidden" => Self::Hidden,
                "password" | "file" => Self::Secret,
                "checkbox" => Self::Checkbox,
                "radio" => Self::Radio,
                _ => Self::Input,
            },
            _ => return None,
        })
    }
}

impl Element<'_, '_> {
    /// Sets what a control shows: the text of an input or a text area, the selected option, or
    /// whether a checkbox or radio button is checked.
    pub fn value(&mut self, value: impl Display) -> Result<()> {
        let control = Control::of(self.node()).ok_or_else(|| self.unfit("a value"))?;
        self.show(control, &[value.to_string()], 0)
    }

    /// Replaces the options of a `<select>` or `<datalist>` by pairs of value and label. Which is
    /// selected is up to [`value`](Self::value) or the form, before or after this call.
    pub fn options(
        &mut self,
        options: impl IntoIterator<Item = (impl Display, impl Display)>,
    ) -> Result<()> {
        if !["select", "datalist"].contains(&&*self.node().name) {
            return Err(self.unfit("options"));
        }
        let options = options.into_iter();
        let options = options.map(|(value, label)| (value.to_string(), label.to_string()));
        (self.draft).push(self.index, Change::Options(options.collect()));
        Ok(())
    }

    /// Fills the controls inside this element by their names, and puts messages beside them.
    ///
    /// The messages of the field `title` go into the element with the id `title-error`, which is
    /// removed when there are none. If the file has no such element, one is added.
    pub fn form(&mut self, form: &FormState) -> Result<()> {
        let document = self.draft.document;
        let inside: Vec<_> = document.within(Some(self.index)).collect();
        let fields = Field::group(document, &inside);
        (fields.iter()).try_for_each(|field| field.fill(self.draft, form))
    }

    /// `nth` is the control's position among those of its name.
    fn show(&mut self, control: Control, values: &[String], nth: usize) -> Result<()> {
        let has = |wanted: &str| values.iter().any(|value| value == wanted);
        let own = self.sample_attr("value").unwrap_or("on");
        match (control, values.get(nth)) {
            (Control::Hidden, None) => Ok(()),
            (Control::Secret, _) | (Control::Input, None) => self.remove_attr("value"),
            (Control::Input | Control::Hidden, Some(value)) => self.attr("value", value),
            (Control::TextArea, value) => self.text(value.map_or("", String::as_str)),
            // A record gives `true` where a browser sends the box's own value.
            (Control::Checkbox, _) if has("true") && ["on", "1", "yes"].contains(&own) => {
                self.flag("checked", true)
            }
            (Control::Checkbox | Control::Radio, _) => self.flag("checked", has(own)),
            (Control::Select, _) => {
                let document = self.draft.document;
                self.draft.push(self.index, Change::Chosen(values.to_vec()));
                let inside = document.within(Some(self.index));
                for index in inside.filter(|&index| document.nodes[index].is("option")) {
                    let is_chosen = has(&option_value(document, &document.nodes[index]));
                    (self.draft).edit(index, |option| option.flag("selected", is_chosen))?;
                }
                Ok(())
            }
        }
    }
}

/// An option with no `value` sends its label.
fn option_value(document: &Document, option: &Node) -> String {
    if let Some(value) = option.attribute("value") {
        return value.to_owned();
    }
    let label = document.html[option.inner.clone()].split_ascii_whitespace();
    (label.collect::<Vec<_>>().join(" "))
        .replace("&nbsp;", "\u{a0}")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
}

/// The controls of one name in one form.
pub(crate) struct Field {
    pub(crate) name: String,
    controls: Vec<(Index, Control)>,
    /// The last control, or the label around it.
    last: Index,
    message_id: String,
    /// The designer's own element for messages.
    pub(crate) message: Option<Index>,
}

impl Field {
    /// The fields among `elements`. Filling them changes no other element, since that could lie
    /// outside of a repeated row.
    pub(crate) fn group(document: &Document, elements: &[Index]) -> Vec<Self> {
        let mut fields: Vec<Self> = Vec::new();
        for &index in elements {
            let node = &document.nodes[index];
            let (Some(name), Some(control)) = (node.attribute("name"), Control::of(node)) else {
                continue;
            };
            let label = document.around(index, "label");
            let last = label.filter(|at| elements.contains(at)).unwrap_or(index);
            if let Some(field) = fields.iter_mut().find(|field| field.name == name) {
                field.controls.push((index, control));
                field.last = last;
                continue;
            }
            let message_id = format!("{name}-error");
            let is_message = |&at: &Index| document.nodes[at].attribute("id") == Some(&message_id);
            fields.push(Self {
                name: name.to_owned(),
                controls: vec![(index, control)],
                last,
                message: elements.iter().copied().find(is_message),
                message_id,
            });
        }
        fields
    }

    pub(crate) fn fill(&self, draft: &mut Draft<'_>, form: &FormState) -> Result<()> {
        let (values, errors) = (form.values(&self.name), form.errors(&self.name));
        for (nth, &(index, control)) in self.controls.iter().enumerate() {
            // A hidden input beside a checkbox of its name holds what to send when that is off.
            let is_fallback = control == Control::Hidden
                && (self.controls.iter()).any(|(_, other)| *other == Control::Checkbox);
            draft.edit(index, |element| {
                if !is_fallback {
                    element.show(control, values, nth)?;
                }
                if errors.is_empty() {
                    return element.remove_attr("aria-invalid");
                }
                element.attr("aria-invalid", true)?;
                element.word("aria-describedby", &self.message_id, true)
            })?;
        }
        self.show_errors(draft, &errors.join(" "))
    }

    fn show_errors(&self, draft: &mut Draft<'_>, errors: &str) -> Result<()> {
        match self.message {
            Some(message) if errors.is_empty() => draft.remove(message),
            Some(message) => draft.edit(message, |element| {
                element.flag("hidden", false)?;
                element.text(errors)
            })?,
            None if !errors.is_empty() => {
                let (id, errors) = (Markup::text(&self.message_id), Markup::text(errors));
                let span = draft.keep(&format!(
                    "<span class=\"error\" id=\"{id}\">{errors}</span>"
                ));
                draft.push(self.last, Change::After(span));
            }
            None => {}
        }
        Ok(())
    }
}
