//! A scaffold's `name:type`.

use oriel::view::did_you_mean;
use serde::Serialize;

use super::name::Name;
use super::parent::Parent;
use crate::Result;

#[derive(Serialize)]
pub(super) struct Field {
    pub(super) name: Name,
    /// The name of its column and its control, which for a reference ends in `_id`.
    pub(super) column: Name,
    pub(super) kind: &'static Kind,
    pub(super) optional: bool,
    pub(super) parent: Option<Parent>,
}

#[derive(Serialize)]
pub(super) struct Kind {
    /// The usual name first.
    names: &'static [&'static str],
    pub(super) rust: &'static str,
    sql: &'static str,
    /// The column's type on SQLite, where it differs.
    sqlite: &'static str,
    /// The same for MySQL.
    mysql: &'static str,
    /// The type of its form control.
    pub(super) control: &'static str,
    /// The type of an upload, before it is stored.
    pub(super) upload: &'static str,
    /// What `#[validate]` checks.
    rule: &'static str,
    /// Two values for tests, as they are typed.
    samples: [&'static str; 2],
}

const TEXT: Kind = Kind {
    names: &["string", "str"],
    rust: "String",
    sql: "TEXT",
    sqlite: "",
    mysql: "",
    control: "text",
    upload: "",
    rule: "",
    samples: ["", ""],
};

const FILE: Kind = Kind {
    names: &["file"],
    rust: "StoredFile",
    control: "file",
    upload: "NewFile",
    mysql: "VARCHAR(512) COLLATE utf8mb4_nopad_bin",
    ..TEXT
};

const KINDS: &[Kind] = &[
    Kind {
        mysql: "VARCHAR(200)",
        rule: "length(min = 1, max = 200)",
        samples: ["Salt & <pepper>", "Changed"],
        ..TEXT
    },
    Kind {
        names: &["text"],
        mysql: "LONGTEXT",
        control: "textarea",
        rule: "length(min = 1)",
        samples: ["Some text.", "Other text."],
        ..TEXT
    },
    Kind {
        names: &["email"],
        control: "email",
        rule: "email",
        samples: ["one@example.com", "two@example.com"],
        ..TEXT
    },
    Kind {
        names: &["url"],
        control: "url",
        rule: "url",
        samples: ["https://example.com/1", "https://example.com/2"],
        ..TEXT
    },
    Kind {
        names: &["integer", "int", "bigint", "i64"],
        rust: "i64",
        sql: "BIGINT",
        control: "number",
        samples: ["1", "2"],
        ..TEXT
    },
    Kind {
        names: &["float", "double", "f64"],
        rust: "f64",
        sql: "DOUBLE PRECISION",
        control: "decimal",
        samples: ["1.5", "2.25"],
        ..TEXT
    },
    Kind {
        names: &["decimal", "numeric"],
        rust: "Decimal",
        sql: "NUMERIC",
        sqlite: "DECIMAL TEXT COLLATE decimal",
        mysql: "DECIMAL(28, 2)",
        control: "decimal",
        samples: ["19.90", "0.10"],
        ..TEXT
    },
    Kind {
        names: &["boolean", "bool"],
        rust: "bool",
        sql: "BOOLEAN",
        control: "checkbox",
        samples: ["Yes", "No"],
        ..TEXT
    },
    Kind {
        names: &["date"],
        rust: "NaiveDate",
        sql: "DATE",
        control: "date",
        samples: ["2026-01-02", "2026-03-04"],
        ..TEXT
    },
    Kind {
        names: &["datetime", "timestamp"],
        rust: "NaiveDateTime",
        sql: "TIMESTAMPTZ",
        mysql: "DATETIME(6)",
        control: "datetime-local",
        samples: ["2026-01-02T03:04", "2026-05-06T07:08"],
        ..TEXT
    },
    Kind {
        names: &["references", "reference", "belongs_to"],
        rust: "i64",
        sql: "BIGINT",
        control: "select",
        samples: ["1", "1"],
        ..TEXT
    },
    FILE,
    Kind {
        names: &["image"],
        upload: "NewImage",
        ..FILE
    },
];

impl Field {
    /// Reads `name`, `name:type`, `name:type:optional` or `name:type?`. `parent` finds the table
    /// that a reference of some name points to.
    pub(super) fn parse(typed: &str, parent: impl FnOnce(&Name) -> Result<Parent>) -> Result<Self> {
        let required = typed.strip_suffix(":optional").or(typed.strip_suffix('?'));
        let (text, optional) = (required.unwrap_or(typed), required.is_some());
        let (name, kind) = text.split_once(':').unwrap_or((text, "string"));
        let kind = kind.to_ascii_lowercase();
        let Some(kind) = KINDS.iter().find(|known| known.names.contains(&&*kind)) else {
            let names: Vec<_> = KINDS.iter().map(|known| known.names[0]).collect();
            let (hint, names) = (did_you_mean(&kind, &names), names.join(", "));
            return Err(format!("in `{typed}`, the type must be one of {names}{hint}").into());
        };
        let (mut name, mut column) = (Name::of_field(name)?, Name::of_field(name)?);
        if name.snake == "id" {
            return Err("every table gets an `id`; leave it out".into());
        }
        let is_reference = kind.control == "select";
        if is_reference {
            name = Name::of_field(name.snake.strip_suffix("_id").unwrap_or(&name.snake))?;
            column = Name::of_field(&format!("{}_id", name.snake))?;
        }
        Ok(Self {
            parent: is_reference.then(|| parent(&name)).transpose()?,
            // A checkbox has no third state.
            optional: optional && kind.rust != "bool",
            name,
            column,
            kind,
        })
    }

    pub(super) fn is_file(&self) -> bool {
        self.kind.control == "file"
    }

    /// One of the two values that tests give it, as its page shows it, unless that is a link.
    pub(super) fn shown(&self, sample: usize) -> Option<String> {
        let typed = self.kind.samples[sample];
        match self.kind.control {
            "file" | "select" => None,
            "datetime-local" => Some(typed.replace('T', " ")),
            _ => Some(typed.to_owned()),
        }
    }

    /// The names that it takes in the row's struct and in the form's.
    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        let label = self.parent.as_ref().map(|_| self.name.snake.clone());
        let removal =
            (self.is_file() && self.optional).then(|| format!("remove_{}", self.name.snake));
        [Some(self.column.snake.clone()), label, removal]
            .into_iter()
            .flatten()
    }
}
