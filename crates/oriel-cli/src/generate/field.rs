//! A scaffold's `name:type`.

use oriel::view::did_you_mean;
use serde::Serialize;

use super::name::Name;
use crate::Result;

#[derive(Serialize)]
pub(super) struct Field {
    pub(super) name: Name,
    pub(super) kind: &'static Kind,
    pub(super) optional: bool,
}

#[derive(Serialize)]
pub(super) struct Kind {
    /// The usual name first.
    names: &'static [&'static str],
    pub(super) rust: &'static str,
    sql: &'static str,
    /// The type of its form control.
    control: &'static str,
    /// What `#[validate]` checks.
    rule: &'static str,
    /// Two values for tests, as they are typed and shown.
    samples: [&'static str; 2],
}

const KINDS: &[Kind] = &[
    Kind {
        names: &["string", "str"],
        rust: "String",
        sql: "TEXT",
        control: "text",
        rule: "length(min = 1, max = 200)",
        samples: ["Salt & <pepper>", "Changed"],
    },
    Kind {
        names: &["text"],
        rust: "String",
        sql: "TEXT",
        control: "textarea",
        rule: "length(min = 1)",
        samples: ["Some text.", "Other text."],
    },
    Kind {
        names: &["email"],
        rust: "String",
        sql: "TEXT",
        control: "email",
        rule: "email",
        samples: ["one@example.com", "two@example.com"],
    },
    Kind {
        names: &["url"],
        rust: "String",
        sql: "TEXT",
        control: "url",
        rule: "url",
        samples: ["https://example.com/1", "https://example.com/2"],
    },
    Kind {
        names: &["integer", "int", "bigint", "i64"],
        rust: "i64",
        sql: "BIGINT",
        control: "number",
        rule: "",
        samples: ["1", "2"],
    },
    Kind {
        names: &["float", "double", "f64"],
        rust: "f64",
        sql: "DOUBLE PRECISION",
        control: "number",
        rule: "",
        samples: ["1.5", "2.25"],
    },
    Kind {
        names: &["boolean", "bool"],
        rust: "bool",
        sql: "BOOLEAN",
        control: "checkbox",
        rule: "",
        samples: ["Yes", "No"],
    },
    Kind {
        names: &["date"],
        rust: "NaiveDate",
        sql: "DATE",
        control: "date",
        rule: "",
        samples: ["2026-01-02", "2026-03-04"],
    },
];

impl Field {
    /// Reads `name`, `name:type`, `name:type:optional` or `name:type?`.
    pub(super) fn parse(typed: &str) -> Result<Self> {
        let required = typed.strip_suffix(":optional").or(typed.strip_suffix('?'));
        let (text, optional) = (required.unwrap_or(typed), required.is_some());
        let (name, kind) = text.split_once(':').unwrap_or((text, "string"));
        let (name, kind) = (Name::parse(name)?, kind.to_ascii_lowercase());
        if name.snake == "id" {
            return Err("every table gets an `id`; leave it out".into());
        }
        let Some(kind) = KINDS.iter().find(|known| known.names.contains(&&*kind)) else {
            let names: Vec<_> = KINDS.iter().map(|known| known.names[0]).collect();
            let (hint, names) = (did_you_mean(&kind, &names), names.join(", "));
            return Err(format!("in `{typed}`, the type must be one of {names}{hint}").into());
        };
        Ok(Self {
            name,
            // A checkbox has no third state.
            optional: optional && kind.rust != "bool",
            kind,
        })
    }
}
