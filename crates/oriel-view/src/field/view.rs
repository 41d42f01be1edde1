//! The markup of a field, unless the application has its own.

use super::{Choice, Field, TEMPLATE};
use crate::escape::{self, Attribute};
use crate::{Error, ErrorKind, FormState, Output, Render, Result, View};

/// Has the built-in `oriel/field`. Every registry ends with it.
pub(crate) struct FieldView;

impl View for FieldView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let field: &Field = job.stash().get("field")?;
        let empty = FormState::new();
        let form = FormState::of(job.stash()).unwrap_or(&empty);
        let id = field.attrs.get("id").cloned();
        // A form's reader files `tags[]` under `tags`.
        let key = field.name.strip_suffix("[]").unwrap_or(&field.name);
        Writer {
            id: id.unwrap_or_else(|| format!("field-{}", field.name)),
            values: form.values(key),
            errors: form.errors(key),
            has_decimal_comma: job.locale().language().has_decimal_comma(),
            is_as_typed: form.has_errors(),
            out: out.text(),
            field,
        }
        .field()
    }

    fn has(&self, job: &Render<'_>) -> bool {
        job.template() == TEMPLATE
    }
}

struct Writer<'a> {
    field: &'a Field,
    id: String,
    values: &'a [String],
    errors: &'a [String],
    has_decimal_comma: bool,
    /// Whether the values are the reader's own, and not a record's.
    is_as_typed: bool,
    out: &'a mut String,
}

impl Writer<'_> {
    fn field(&mut self) -> Result<()> {
        let (field, id) = (self.field, self.id.clone());
        let has_options = !field.options.is_empty();
        let kind = (field.kind.as_deref()).unwrap_or(if has_options { "select" } else { "text" });
        let label = field.label.clone().unwrap_or_else(|| as_words(&field.name));
        let class = match (kind, self.errors.is_empty()) {
            ("checkbox", true) if !has_options => "field checkbox",
            ("checkbox", false) if !has_options => "field checkbox invalid",
            (_, true) => "field",
            (_, false) => "field invalid",
        };

        if kind == "hidden" {
            return self.input(kind);
        }
        if has_options && kind != "select" {
            self.open("fieldset", &[("class", class), ("id", &id)]);
            self.element("legend", &[], &label);
            self.choices(kind)?;
            self.notes();
            self.out.push_str("</fieldset>");
            return Ok(());
        }
        self.open("div", &[("class", class)]);
        self.element("label", &[("for", &id)], &label);
        match kind {
            "select" => self.select()?,
            "textarea" => {
                self.control("textarea", &[("id", &id)])?;
                // A parser drops the first line break, so the value's own needs one before it.
                self.out.push('\n');
                escape::html(self.values.first().map_or("", String::as_str), self.out);
                self.out.push_str("</textarea>");
            }
            _ => self.input(kind)?,
        }
        self.notes();
        self.out.push_str("</div>");
        Ok(())
    }

    fn input(&mut self, kind: &str) -> Result<()> {
        let id = self.id.clone();
        let mut attrs = vec![("type", kind), ("id", &id)];
        let with_comma;
        if kind == "decimal" && self.has_decimal_comma {
            // A number control would send `1.234`, which this reader may also mean as a thousand.
            attrs[0].1 = "text";
            attrs.push(("inputmode", "decimal"));
            let value = self.values.last().or(self.field.attrs.get("value"));
            with_comma = value.map(|value| match self.is_as_typed {
                true => value.clone(),
                false => value.replace('.', ","),
            });
            attrs.extend(with_comma.as_deref().map(|value| ("value", value)));
            return self.control("input", &attrs);
        }
        if kind == "decimal" {
            // A browser takes its user's decimal comma, and sends a point.
            attrs[0].1 = "number";
            attrs.push((
                "step",
                self.field.attrs.get("step").map_or("any", String::as_str),
            ));
        }
        match (kind, self.values.last()) {
            ("password" | "file", _) => {}
            ("checkbox", value) => {
                attrs.push(("value", "true"));
                if value.is_some_and(|value| FormState::is_ticked(value)) {
                    attrs.push(("checked", ""));
                }
            }
            (_, value) => {
                let value = value.or(self.field.attrs.get("value"));
                attrs.extend(value.map(|value| ("value", value.as_str())));
            }
        }
        self.control("input", &attrs)
    }

    fn select(&mut self) -> Result<()> {
        self.control("select", &[("id", &self.id.clone())])?;
        for (value, label) in self.field.options.iter().map(Choice::value_and_label) {
            let attrs = [("value", value.as_str()), ("selected", "")];
            let selected = self.values.contains(&value);
            self.element("option", &attrs[..1 + usize::from(selected)], &label);
        }
        self.out.push_str("</select>");
        Ok(())
    }

    fn choices(&mut self, kind: &str) -> Result<()> {
        for (value, label) in self.field.options.iter().map(Choice::value_and_label) {
            let attrs = [("type", kind), ("value", value.as_str()), ("checked", "")];
            self.out.push_str("<label>");
            self.control(
                "input",
                &attrs[..2 + usize::from(self.values.contains(&value))],
            )?;
            self.out.push(' ');
            escape::html(&label, self.out);
            self.out.push_str("</label>");
        }
        Ok(())
    }

    fn notes(&mut self) {
        if let Some(hint) = &self.field.hint {
            self.element(
                "p",
                &[("class", "hint"), ("id", &format!("{}-hint", self.id))],
                hint,
            );
        }
        if !self.errors.is_empty() {
            let id = format!("{}-error", self.id);
            self.element(
                "p",
                &[("class", "error"), ("id", &id)],
                &self.errors.join(" "),
            );
        }
    }

    /// The start tag of a control, with all that ties it to its name, hint and errors.
    fn control(&mut self, tag: &str, own: &[(&str, &str)]) -> Result<()> {
        let field = self.field;
        let invalid = !self.errors.is_empty();
        let notes = [(field.hint.is_some(), "hint"), (invalid, "error")];
        let notes: Vec<_> = (notes.iter().filter(|(shown, _)| *shown))
            .map(|(_, note)| format!("{}-{note}", self.id))
            .collect();
        let notes = notes.join(" ");

        let mut attrs = own.to_vec();
        attrs.push(("name", &field.name));
        // On a group of checkboxes, a browser would insist on every one.
        let is_group = !field.options.is_empty() && field.kind.as_deref() == Some("checkbox");
        attrs.extend((field.required && !is_group).then_some(("required", "")));
        attrs.extend(invalid.then_some(("aria-invalid", "true")));
        attrs.extend((!notes.is_empty()).then_some(("aria-describedby", notes.as_str())));
        self.open(tag, &attrs);
        self.out.pop();
        for (name, value) in &field.attrs {
            if !Attribute::is_valid_name(name) {
                let message = format!(
                    "{name:?} cannot be an attribute of the field `{}`",
                    field.name
                );
                return Err(Error::new(ErrorKind::Data, message));
            }
            if name != "id" && attrs.iter().all(|(own, _)| own != name) {
                self.out.extend([" ", name, "=\""]);
                match Attribute::of(name) {
                    // What a field's `x-model` is given is the template's own code.
                    Attribute::Guarded(kind) if kind.is_code() => escape::html(value, self.out),
                    kind => kind.escape(value, self.out)?,
                }
                self.out.push('"');
            }
        }
        self.out.push('>');
        Ok(())
    }

    fn element(&mut self, tag: &str, attrs: &[(&str, &str)], text: &str) {
        self.open(tag, attrs);
        escape::html(text, self.out);
        self.out.extend(["</", tag, ">"]);
    }

    fn open(&mut self, tag: &str, attrs: &[(&str, &str)]) {
        self.out.extend(["<", tag]);
        for (name, value) in attrs {
            self.out.extend([" ", name, "=\""]);
            escape::html(value, self.out);
            self.out.push('"');
        }
        self.out.push('>');
    }
}

/// `first_name` as `First name`.
fn as_words(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}
