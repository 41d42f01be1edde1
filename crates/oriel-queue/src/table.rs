/// A table that holds a queue. Times in it are milliseconds since 1970, by the database's clock.
///
/// | Column | Holds |
/// |---|---|
/// | `id` | the key, a number that is never used again |
/// | `kind` | what the row is; a worker takes only the kinds that it knows |
/// | `priority` | -128 to 127; the highest goes first |
/// | `state` | `queued` while it waits or is worked on; then `done` or `failed` |
/// | `attempts` | how many were recorded |
/// | `worker` | who holds its lease, if anybody |
/// | `queued_at` | when it was queued |
/// | `due_at` | its next attempt, the end of its lease, or when it was settled |
///
/// It needs an index on `(kind, priority, due_at, id) WHERE state = 'queued' AND worker IS NULL`,
/// one on `(due_at) WHERE worker IS NOT NULL`, and one that finds the rows that are done by `due_at`.
/// On MySQL those two conditions are the generated columns `is_waiting` and `is_held`, and lead
/// their indexes.
#[derive(Debug)]
#[must_use]
pub struct Table {
    pub(crate) name: &'static str,
    pub(crate) columns: &'static str,
    pub(crate) done: &'static str,
    pub(crate) on_recovery: &'static str,
    pub(crate) on_release: &'static str,
}

impl Table {
    /// `columns` are those that a claim reads besides `id`, `kind`, `attempts` and `age_ms`, each
    /// after a comma.
    pub const fn new(name: &'static str, columns: &'static str) -> Self {
        Self {
            name,
            columns,
            done: "done",
            on_recovery: "",
            on_release: "",
        }
    }

    /// Another word for the state `done`.
    pub const fn done(self, done: &'static str) -> Self {
        Self { done, ..self }
    }

    /// Assignments, each after a comma, for a row whose lease ran out.
    pub const fn on_recovery(self, on_recovery: &'static str) -> Self {
        Self {
            on_recovery,
            ..self
        }
    }

    /// Assignments, each after a comma, for a row that its worker hands back.
    pub const fn on_release(self, on_release: &'static str) -> Self {
        Self { on_release, ..self }
    }
}
