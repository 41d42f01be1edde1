use std::fmt::{self, Display};

use dom_query::NodeRef;
use oriel_view::did_you_mean;

use super::controls::{self, Control, State};
use super::encoding::{self, File};
use super::{Request, Response};
use crate::failure::{OrFail, excerpt};
use crate::markup::{is_labelled, label};

/// A form of a page, holding what the page put in it. See [`Response::form`].
///
/// What a visitor could not do fails the test: to fill a field that is missing, disabled or
/// read-only, or to choose what is not offered. `required` and its like are not enforced, so that
/// the server's own checks can be tested.
#[must_use = "a form does nothing until `.submit()` or `.press(…)`"]
pub struct Form<'a> {
    page: &'a Response,
    node: NodeRef<'a>,
    controls: Vec<Control<'a>>,
}

impl<'a> Form<'a> {
    pub(super) fn new(page: &'a Response, node: NodeRef<'a>) -> Self {
        let controls = controls::of(node);
        Self {
            page,
            node,
            controls,
        }
    }

    /// Types into a field, or chooses an option, radio button or checkbox by value or label.
    #[track_caller]
    pub fn set(self, name: &str, value: impl Display) -> Self {
        self.set_all(name, [value])
    }

    /// Chooses these and no others among checkboxes or options, or types into the fields that
    /// share a name.
    #[track_caller]
    pub fn set_all(self, name: &str, values: impl IntoIterator<Item: Display>) -> Self {
        let values: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
        self.change(name, |mut controls| {
            match controls
                .iter_mut()
                .any(|control| !control.choices().is_empty())
            {
                true => choose(controls, &values),
                false => fill(controls, values),
            }
        })
    }

    /// Ticks a lone checkbox.
    #[track_caller]
    pub fn check(self, name: &str) -> Self {
        self.change(name, |controls| tick(controls, true))
    }

    /// Clears a lone checkbox.
    #[track_caller]
    pub fn uncheck(self, name: &str) -> Self {
        self.change(name, |controls| tick(controls, false))
    }

    /// Chooses a file, or one more where the field takes several. Its type follows from its name.
    #[track_caller]
    pub fn attach(self, name: &str, file_name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.change(name, |mut controls| {
            let control = controls.swap_remove(0);
            let State::Files(files) = &mut control.state else {
                return Err("is not a file field".into());
            };
            if !control.node.has_attr("multiple") {
                files.clear();
            }
            let (name, bytes) = (file_name.to_owned(), bytes.into());
            files.push(File { name, bytes });
            Ok(())
        })
    }

    /// Submits it as the Enter key does: by its first button, if it has one.
    #[track_caller]
    pub fn submit(self) -> Response {
        self.request(self.buttons().next()).or_fail().send()
    }

    /// Submits it by the button with this text.
    #[track_caller]
    pub fn press(self, text: &str) -> Response {
        let named: Vec<_> = (self
            .buttons()
            .filter(|button| is_labelled(&button.node, text)))
        .collect();
        let [button] = named[..] else {
            let labels: Vec<_> = self.buttons().map(|button| label(&button.node)).collect();
            panic!(
                "{}",
                self.report(format!("expected 1 button {text:?}, found {labels:?}"))
            );
        };
        self.request(Some(button)).or_fail().send()
    }

    fn buttons(&self) -> impl Iterator<Item = &Control<'a>> {
        (self.controls.iter()).filter(|control| matches!(control.state, State::Button))
    }

    /// Hands `change` the controls of this name that a visitor can change, of which there is one
    /// at least.
    #[track_caller]
    fn change(
        mut self,
        name: &str,
        change: impl FnOnce(Vec<&mut Control<'a>>) -> Result<(), String>,
    ) -> Self {
        let is_field = |control: &Control<'_>| !matches!(control.state, State::Button);
        let fields = self.controls.iter().filter(|control| is_field(control));
        let mut names: Vec<_> = fields.map(|control| control.name.clone()).collect();
        names.dedup();

        let mut controls: Vec<_> = self.controls.iter_mut().collect();
        controls.retain(|control| {
            is_field(control)
                && control.name == name
                && !control.is_disabled
                && !control.node.has_attr("readonly")
        });
        let result = if !controls.is_empty() {
            change(controls)
        } else if names.iter().any(|known| known == name) {
            Err("is disabled or read-only".into())
        } else {
            let hint = did_you_mean(name, &names);
            Err(format!("is not in the form, which has {names:?}{hint}"))
        };
        (result.map_err(|why| self.report(format!("the field `{name}` {why}")))).or_fail();
        self
    }

    fn request(&self, button: Option<&Control<'_>>) -> Result<Request, String> {
        if let Some(button) = button.filter(|button| button.is_disabled) {
            return Err(self.report(format!("the button {:?} is disabled", label(&button.node))));
        }
        let setting = |name: &str| {
            let own = button.and_then(|button| button.node.attr(&format!("form{name}")));
            own.or(self.node.attr(name)).unwrap_or_default().to_string()
        };
        let is_pressed =
            |control: &Control<'_>| button.is_some_and(|own| own.node.id == control.node.id);
        let entries: Vec<_> = (self.controls.iter())
            .flat_map(|control| control.entries(is_pressed(control)))
            .collect();
        let pairs = entries.iter().map(|(name, entry)| (&**name, entry.text()));
        let action = match setting("action") {
            action if action.trim().is_empty() => self.page.request.url.to_string(),
            action => action,
        };

        let is_post = setting("method").eq_ignore_ascii_case("post");
        let mut request = self
            .page
            .navigate(if is_post { "POST" } else { "GET" }, &action)?;
        let has_file = |control: &Control<'_>| matches!(&control.state, State::Files(files) if !files.is_empty());
        match &*setting("enctype").to_ascii_lowercase() {
            "multipart/form-data" if is_post => {
                let (content_type, body) = encoding::multipart(&entries);
                Ok(request.body(&content_type, body))
            }
            _ if self.controls.iter().any(has_file) => Err(self.report(
                "a browser would send only the file's name: \
                 the form needs method=\"post\" and enctype=\"multipart/form-data\"",
            )),
            "text/plain" if is_post => {
                let lines = pairs.map(|(name, value)| format!("{name}={value}\r\n"));
                Ok(request.body("text/plain", lines.collect::<String>()))
            }
            _ if is_post => Ok(request.form(pairs)),
            _ => {
                request.url.set_query(Some(&encoding::url_encoded(pairs)));
                Ok(request)
            }
        }
    }

    fn report(&self, what: impl Display) -> String {
        let markup = excerpt(&self.node.html());
        format!("{what}\n      in: {}\n    near: {markup}", self.page)
    }
}

fn fill(mut controls: Vec<&mut Control<'_>>, values: Vec<String>) -> Result<(), String> {
    if controls
        .iter()
        .any(|control| matches!(control.state, State::Text(_)))
    {
        controls.retain(|control| matches!(control.state, State::Text(_)));
    }
    if controls.len() != values.len() {
        return Err(format!(
            "takes {} values, not {}",
            controls.len(),
            values.len()
        ));
    }
    for (control, value) in controls.into_iter().zip(values) {
        match &mut control.state {
            State::Text(own) | State::Hidden(own) => *own = value,
            State::Files(_) => return Err("takes a file: use `attach`".into()),
            _ => return Err("offers nothing to choose".into()),
        }
    }
    Ok(())
}

fn choose(controls: Vec<&mut Control<'_>>, values: &[String]) -> Result<(), String> {
    let takes_many = controls.iter().any(|control| {
        matches!(
            control.state,
            State::Checkbox(_)
                | State::Select {
                    is_multiple: true,
                    ..
                }
        )
    });
    if !takes_many && values.len() != 1 {
        return Err(format!("takes 1 value, not {}", values.len()));
    }
    let mut choices: Vec<_> = controls.into_iter().flat_map(Control::choices).collect();
    choices.iter_mut().for_each(|choice| choice.is_on = false);
    choices.retain(|choice| !choice.is_disabled);
    for value in values {
        let by_value = choices.iter().position(|choice| choice.value == *value);
        let by_label = choices
            .iter()
            .position(|choice| choice.label == *value && !value.is_empty());
        let Some(index) = by_value.or(by_label) else {
            let offered: Vec<_> = choices.iter().map(|choice| &choice.value).collect();
            return Err(format!("offers {offered:?}, and not {value:?}"));
        };
        choices[index].is_on = true;
    }
    Ok(())
}

fn tick(mut controls: Vec<&mut Control<'_>>, is_on: bool) -> Result<(), String> {
    controls.retain(|control| matches!(control.state, State::Checkbox(_)));
    let [only] = &mut controls[..] else {
        return Err("is not a lone checkbox: use `set` or `set_all`".into());
    };
    only.choices()[0].is_on = is_on;
    Ok(())
}

impl fmt::Debug for Form<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Form").field(&&*self.node.html()).finish()
    }
}
