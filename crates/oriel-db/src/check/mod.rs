//! Tries the queries in an application's source on its schema, without running them.

mod calls;
mod explain;
mod files;
mod reach;
mod text;
mod tokens;

use std::{fmt, path::Path};

use self::explain::Verdict;
use crate::{Dialect, Fixtures, Migrations, Result, Sandbox};

/// What became of the queries in a folder of Rust files. It displays as a summary.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct QueryCheck {
    /// How many the database accepted.
    pub sound: usize,
    /// Those that it refused.
    pub faults: Vec<QueryAt>,
    /// Those that could not be tried.
    pub unseen: Vec<QueryAt>,
}

/// A query's place, and what there is to say about it.
#[derive(Debug)]
#[non_exhaustive]
pub struct QueryAt {
    /// The path from the application's home.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Why it failed, or was not tried.
    pub why: String,
}

impl QueryCheck {
    /// Prepares each query under `home/src` in a sandbox that has had the migrations.
    pub async fn run(home: &Path, migrations: &Migrations, dialect: Dialect) -> Result<Self> {
        let (mut check, mut sandbox) = (Self::default(), None);
        for (file, call) in files::calls_in(home, dialect)? {
            let verdict = match call.sql {
                Err(why) => Verdict::Unseen(why),
                Ok(_) if !Sandbox::is_available(dialect) => {
                    Verdict::Unseen("this machine cannot make a sandbox; set TEST_DATABASE_URL")
                }
                Ok(sql) => {
                    let db = match &mut sandbox {
                        Some(db) => db,
                        None => sandbox.insert(migrated(migrations, dialect).await?),
                    };
                    explain::judge(db, &sql, call.bound).await?
                }
            };
            let line = call.line;
            match verdict {
                Verdict::Sound => check.sound += 1,
                Verdict::Fault(why) => check.faults.push(QueryAt { file, line, why }),
                Verdict::Unseen(why) => check.unseen.push(QueryAt {
                    file,
                    line,
                    why: why.into(),
                }),
            }
        }
        if let Some(db) = sandbox {
            db.close().await;
        }
        Ok(check)
    }
}

async fn migrated(migrations: &Migrations, dialect: Dialect) -> Result<Sandbox> {
    let sandbox = Sandbox::empty(dialect).await?;
    migrations.install(&sandbox, &Fixtures::default()).await?;
    Ok(sandbox)
}

impl fmt::Display for QueryCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (checked, unseen) = (self.sound + self.faults.len(), self.unseen.len());
        let noun = if checked == 1 { "query" } else { "queries" };
        write!(
            f,
            "SQL: checked {checked} {noun}, and could not see {unseen}"
        )?;
        (self.unseen.iter()).try_for_each(|it| write!(f, "\n  {}:{}: {}", it.file, it.line, it.why))
    }
}
