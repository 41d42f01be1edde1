//! Follows a URL, or a list of them, from part to part.

use super::script::Script;
use crate::write::url::SCRIPT_SCHEMES;
use crate::{Kind, Layer, Next, Place, Slot};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Url {
    /// `Kind::Text` if the attribute may not be a URL at all.
    kind: Kind,
    part: Part,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part {
    /// In a refresh, before `url=`.
    Delay {
        is_begun: bool,
    },
    /// The letters so far, while they could be some of a scheme that runs scripts.
    Scheme {
        letters: String,
        has_value: bool,
    },
    /// After the slash that starts it.
    Slash,
    /// A value in it may have brought a query along.
    Path {
        has_value: bool,
    },
    Key,
    Value,
    DataType,
    /// The fragment, or whatever else holds no syntax.
    Rest,
    Script(Script),
    /// A script in which a percent sign may stand for anything.
    Lost,
}

const START: Part = Part::Scheme {
    letters: String::new(),
    has_value: false,
};

impl Url {
    pub(super) fn new(kind: Kind) -> Self {
        let part = match kind {
            Kind::Refresh => Part::Delay { is_begun: false },
            _ => START,
        };
        Self { kind, part }
    }

    pub(super) fn or_text() -> Self {
        Self::new(Kind::Text)
    }

    pub(super) fn step(&mut self, c: char) {
        let is_at_start = self.part == START;
        self.part = match (&mut self.part, c) {
            _ if self.kind.separator() == Some(c) => START,
            (Part::Delay { .. }, '=') => START,
            (Part::Delay { .. }, _) if c.is_ascii_digit() || " \t\n.,;urlURL".contains(c) => {
                Part::Delay { is_begun: true }
            }
            (Part::Delay { .. }, _) => Part::Rest,

            (Part::Scheme { letters, .. }, ':') => match letters.as_str() {
                "data" | "vbscript" if self.kind == Kind::Prompt => Part::Rest,
                "data" => Part::DataType,
                scheme if SCRIPT_SCHEMES.contains(&scheme) => {
                    Part::Script(Script::starting(Slot::Code))
                }
                _ if self.kind == Kind::Prompt => Part::Rest,
                _ => Part::Path { has_value: false },
            },
            (Part::Scheme { letters, .. }, _) if self.kind == Kind::Prompt => {
                letters.push(c);
                if could_run_scripts(letters) {
                    return;
                }
                Part::Rest
            }
            (Part::Scheme { .. }, '\0'..=' ') => return,
            (Part::Scheme { .. }, '"' | '\'') if self.kind == Kind::Refresh => return,
            (Part::Scheme { .. }, '/') if is_at_start => Part::Slash,
            (Part::Scheme { letters, has_value }, _) => {
                letters.push(c.to_ascii_lowercase());
                if !could_run_scripts(letters) {
                    let has_value = *has_value;
                    self.part = Part::Path { has_value };
                    self.step(c);
                }
                return;
            }

            (Part::Script(_), '%') => Part::Lost,
            (Part::Script(script), _) => return script.step(c),
            (Part::DataType, ',') => Part::Rest,
            (Part::DataType | Part::Rest | Part::Lost, _) => return,

            (_, '#') => Part::Rest,
            (Part::Slash | Part::Path { .. }, '?') => Part::Key,
            (Part::Path { has_value: true } | Part::Value, '&') => Part::Key,
            (Part::Key, '=') => Part::Value,
            (Part::Slash, _) => Part::Path { has_value: false },
            _ => return,
        };
    }

    pub(super) fn pass_value(&mut self) {
        match &mut self.part {
            Part::Scheme { has_value, .. } | Part::Path { has_value }
                if self.kind.separator().is_none() =>
            {
                *has_value = true;
            }
            Part::Script(script) => script.pass_value(),
            Part::Value | Part::Lost => {}
            // The value may have started another URL of the list.
            _ if self.kind.separator().is_some() => {
                self.part = Part::Scheme {
                    letters: String::new(),
                    has_value: true,
                };
            }
            Part::Delay { is_begun } => *is_begun = true,
            Part::Slash => self.part = Part::Path { has_value: true },
            _ => {}
        }
    }

    pub(super) fn place(&self, next: Next<'_>) -> Place {
        let is_at_start = self.part == START;
        let slot = match &self.part {
            Part::Script(script) => return Place::new(script.slot(), &[Layer::ScriptUrl]),
            Part::Scheme { .. } if self.kind == Kind::Prompt => Slot::Prompt(is_at_start),
            Part::Scheme { .. } if is_at_start => Slot::UrlStart,
            Part::Scheme { .. } => Slot::UrlScheme,
            Part::Delay { is_begun } => Slot::Refresh(!is_begun),
            Part::DataType => Slot::DataType,
            Part::Lost => Slot::Unknown,
            _ if self.kind == Kind::Text => Slot::Text,
            Part::Slash => Slot::AfterSlash,
            Part::Key => Slot::QueryKey,
            Part::Value => Slot::QueryValue,
            Part::Path { .. } | Part::Rest => Slot::Text,
        };
        let size = next.text.trim_start();
        let is_before_size = size.len() < next.text.len() && size.starts_with(char::is_numeric);
        Place {
            separator: self.kind.separator(),
            is_before_mark: self.kind == Kind::Sources && is_before_size,
            ..Place::new(slot, &[])
        }
    }
}

/// Whether values among these letters could make a scheme of them that runs scripts.
fn could_run_scripts(letters: &str) -> bool {
    SCRIPT_SCHEMES.iter().any(|scheme| {
        let mut rest = scheme.chars();
        letters.chars().all(|letter| rest.any(|c| c == letter))
    })
}
