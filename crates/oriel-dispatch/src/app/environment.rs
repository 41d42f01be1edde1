use std::fmt;

/// Where an application runs, from `ORIEL_ENV`: `development`, `test`, `production` or a name of
/// your own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Environment(String);

impl Environment {
    pub(super) fn new(name: Option<&str>) -> Self {
        let default = if cfg!(debug_assertions) {
            "development"
        } else {
            "production"
        };
        Self(name.unwrap_or(default).trim().to_lowercase())
    }

    /// The name, which is also that of its config file.
    pub fn name(&self) -> &str {
        &self.0
    }

    /// Whether it is `development`.
    pub fn is_development(&self) -> bool {
        self.0 == "development"
    }

    /// Whether it is `test`.
    pub fn is_test(&self) -> bool {
        self.0 == "test"
    }

    /// Whether it is any other. A name of your own, or a mistyped one, gets production's caution.
    pub fn is_production(&self) -> bool {
        !self.is_development() && !self.is_test()
    }
}

impl fmt::Display for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
