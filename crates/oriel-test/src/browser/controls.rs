//! A form's controls, and what each holds before a visitor touches it.

use dom_query::NodeRef;

use super::encoding::{Entry, File};
use crate::markup::collapse;

pub(super) const SUBMIT_BUTTONS: &str = "button:not([type=button i], [type=reset i]), \
                                         input[type=submit i], input[type=image i]";

pub(super) struct Control<'a> {
    pub(super) node: NodeRef<'a>,
    pub(super) name: String,
    pub(super) is_disabled: bool,
    pub(super) state: State,
}

pub(super) enum State {
    Text(String),
    Hidden(String),
    Checkbox(Choice),
    Radio(Choice),
    Select {
        options: Vec<Choice>,
        is_multiple: bool,
    },
    Files(Vec<File>),
    Button,
}

pub(super) struct Choice {
    pub(super) value: String,
    pub(super) label: String,
    pub(super) is_on: bool,
    pub(super) is_disabled: bool,
}

/// The form that an element is, names or stands in.
pub(super) fn owner<'a>(node: &NodeRef<'a>) -> Option<NodeRef<'a>> {
    let is_form = |node: &NodeRef<'_>| node.has_name("form");
    match node.attr("form") {
        Some(id) => (node.tree.root().descendants().into_iter())
            .find(|other| other.attr("id").as_ref() == Some(&id))
            .filter(is_form),
        None => std::iter::successors(Some(*node), NodeRef::parent).find(is_form),
    }
}

/// The controls of a form, in the page's order.
pub(super) fn of(form: NodeRef<'_>) -> Vec<Control<'_>> {
    let mut nodes = form.tree.root().descendants();
    nodes.retain(|node| {
        ["input", "select", "textarea", "button"]
            .iter()
            .any(|name| node.has_name(name))
            && owner(node).is_some_and(|own| own.id == form.id)
    });
    let mut controls: Vec<_> = nodes.into_iter().filter_map(Control::new).collect();

    // Of several checked radio buttons with one name, the last stays.
    let mut taken = std::collections::HashSet::new();
    for control in controls.iter_mut().rev() {
        if let State::Radio(choice) = &mut control.state {
            choice.is_on = choice.is_on && taken.insert(control.name.clone());
        }
    }
    controls
}

impl<'a> Control<'a> {
    fn new(node: NodeRef<'a>) -> Option<Self> {
        let is_disabled = node.is(":disabled");
        let value = node.attr_or("value", "").to_string();
        let choice = || Choice {
            value: node.attr_or("value", "on").into(),
            label: label_of(node),
            is_on: node.has_attr("checked"),
            is_disabled,
        };
        let state = match &*node.attr_or("type", "").to_ascii_lowercase() {
            _ if node.has_name("textarea") => State::Text(node.text().into()),
            _ if node.has_name("select") => select(node),
            "button" | "reset" => return None,
            _ if node.is(SUBMIT_BUTTONS) => State::Button,
            "checkbox" => State::Checkbox(choice()),
            "radio" => State::Radio(choice()),
            "file" => State::Files(Vec::new()),
            "hidden" => State::Hidden(value),
            _ => State::Text(value),
        };
        Some(Self {
            node,
            name: node.attr_or("name", "").into(),
            is_disabled,
            state,
        })
    }

    pub(super) fn choices(&mut self) -> &mut [Choice] {
        match &mut self.state {
            State::Checkbox(choice) | State::Radio(choice) => std::slice::from_mut(choice),
            State::Select { options, .. } => options,
            _ => &mut [],
        }
    }

    /// What it adds to a submission.
    pub(super) fn entries(&self, is_pressed: bool) -> Vec<(String, Entry)> {
        let named = |entry| (self.name.clone(), entry);
        let text = |value: &str| named(Entry::Text(value.to_owned()));
        let chosen = |choices: &[Choice]| {
            let chosen = choices
                .iter()
                .filter(|choice| choice.is_on && !choice.is_disabled);
            chosen.map(|choice| text(&choice.value)).collect()
        };
        match &self.state {
            _ if self.is_disabled => Vec::new(),
            State::Button if !is_pressed => Vec::new(),
            State::Button if self.node.is("input[type=image i]") => {
                let dot = if self.name.is_empty() { "" } else { "." };
                let corner = |axis| (format!("{}{dot}{axis}", self.name), Entry::Text("0".into()));
                vec![corner('x'), corner('y')]
            }
            _ if self.name.is_empty() => Vec::new(),
            State::Button => vec![text(&self.node.attr_or("value", ""))],
            State::Text(value) if self.node.has_name("input") => {
                vec![text(&value.replace(['\r', '\n'], ""))]
            }
            State::Text(value) | State::Hidden(value) => vec![text(value)],
            State::Checkbox(choice) | State::Radio(choice) => chosen(std::slice::from_ref(choice)),
            State::Select { options, .. } => chosen(options),
            State::Files(files) if files.is_empty() => vec![named(Entry::File(File::default()))],
            State::Files(files) => (files.iter().cloned().map(Entry::File).map(named)).collect(),
        }
    }
}

fn select(node: NodeRef<'_>) -> State {
    let options = node
        .descendants()
        .into_iter()
        .filter(|inner| inner.has_name("option"));
    let mut options: Vec<_> = options
        .map(|option| {
            let label = collapse(&option.text());
            Choice {
                value: option.attr_or("value", label.as_str()).into(),
                label,
                is_on: option.has_attr("selected"),
                is_disabled: option.is(":disabled"),
            }
        })
        .collect();
    let is_multiple = node.has_attr("multiple");
    if !is_multiple {
        let is_list = node
            .attr_or("size", "")
            .parse()
            .is_ok_and(|rows: u32| rows > 1);
        let first = options
            .iter()
            .position(|option| !option.is_disabled && !is_list);
        let shown = options.iter().rposition(|option| option.is_on).or(first);
        for (index, option) in options.iter_mut().enumerate() {
            option.is_on = Some(index) == shown;
        }
    }
    State::Select {
        options,
        is_multiple,
    }
}

/// The text of the `<label>` that names a control or stands around it.
fn label_of(control: NodeRef<'_>) -> String {
    let id = control.attr("id");
    let around = control.ancestors(None).into_iter();
    let naming = (control.tree.root().descendants().into_iter())
        .filter(|node| id.is_some() && node.attr("for") == id);
    let label = naming.chain(around).find(|node| node.has_name("label"));
    label
        .map(|label| collapse(&label.text()))
        .unwrap_or_default()
}
