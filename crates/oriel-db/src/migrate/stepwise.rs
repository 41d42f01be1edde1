//! A file that runs outside a transaction, with a record of how far it got.

use super::{
    Owner, error,
    history::{self, Progress, Record},
    label,
    source::{Direction, Script, checksum},
};
use crate::{
    AssertSqlSafe, Db, Dialect, Error, ErrorKind, Result,
    sql::{self, Access},
    text::Sealed,
    turn::Turn,
};

pub(super) struct Stepwise<'a> {
    owner: &'a Owner,
    version: i64,
    pub(super) direction: Direction,
    pub(super) script: &'a Script,
    statements: Vec<&'a str>,
    /// How many of the statements need not run.
    pub(super) done: usize,
    resumed: bool,
}

impl<'a> Stepwise<'a> {
    pub(super) fn new(
        owner: &'a Owner,
        version: i64,
        direction: Direction,
        dialect: Dialect,
    ) -> Result<Self> {
        let script = owner.script(version, direction, dialect)?;
        script
            .require_text()
            .map_err(|error| error.at(&owner.name))?;
        sql::check_script(&script.sql, dialect).map_err(|cause| {
            cause
                .reclassify(ErrorKind::Migration)
                .at(&script.file)
                .at(&owner.name)
        })?;
        let statements = sql::statements(&script.sql, dialect);
        Ok(Self {
            owner,
            version,
            direction,
            script,
            statements,
            done: 0,
            resumed: false,
        })
    }

    /// What is left of the file, if the record says that it stopped half-way.
    pub(super) fn resumed(
        owner: &'a Owner,
        record: &Record,
        dialect: Dialect,
    ) -> Result<Option<Self>> {
        let Some(Progress {
            direction, done, ..
        }) = record.progress()
        else {
            return Ok(None);
        };
        let step = Self {
            done,
            resumed: true,
            ..Self::new(owner, record.version, direction, dialect)?
        };
        if done > step.statements.len() || step.mark(done) != record.checksum {
            return Err(error(format!(
                "{}: {} stopped half-way, and the part that had run (to statement {done}) was \
                 then edited; restore that part",
                owner.name, step.script.file
            )));
        }
        Ok(Some(step))
    }

    pub(super) fn full_name(&self) -> String {
        let name = &self.owner.migrations[&self.version].name;
        format!("{}/{}", self.owner.name, label(self.version, name))
    }

    /// What the history holds once this many statements have run.
    pub(super) fn mark(&self, done: usize) -> String {
        let checksum = checksum(&self.statements[..done].join(";"));
        Progress {
            direction: self.direction,
            done,
            checksum: &checksum,
        }
        .to_string()
    }

    /// Where it stands once this many statements have run, and how to go on.
    pub(super) fn advice(&self, done: usize) -> String {
        let (file, count) = (&self.script.file, self.statements.len());
        let place = match self.statements.get(done) {
            Some(statement) => {
                let line = self.script.line_of(statement);
                format!("at statement {} of {count} (line {line})", done + 1)
            }
            None => "at its end".into(),
        };
        let way = match self.direction {
            Direction::Up => {
                "run `db migrate --resume` to go on from that statement, or \
                 `db migrate --resume --skip` if it did take effect"
            }
            Direction::Down => "run `db rollback` to go on from that statement",
        };
        let why = match self.script.opts_out() {
            true => "runs outside a transaction",
            false => "changes the schema, which MySQL cannot roll back,",
        };
        format!(
            "{file} {why} and stopped half-way, {place}. What came before \
             stays done. Remove the cause, then {way}"
        )
    }

    /// A file that only MySQL put outside a transaction is simply pending again if its first
    /// statement is refused.
    async fn explain(&self, db: &Db, done: usize, cause: Error) -> Error {
        let cause = cause.reclassify(ErrorKind::Migration);
        let did_nothing = done == 0 && !self.script.opts_out() && !cause.is_connection_lost();
        if did_nothing
            && self.direction == Direction::Up
            && history::remove(db, &self.owner.name, self.version)
                .await
                .is_ok()
        {
            let (file, line) = (&self.script.file, self.script.line_of(self.statements[0]));
            return cause.at(format!(
                "{file} failed at its first statement (line {line}), and is still pending"
            ));
        }
        cause.advise(self.advice(done))
    }

    pub(super) async fn run(&self, db: &Db) -> Result<()> {
        let (owner, version) = (&self.owner.name, self.version);
        for (done, statement) in self.statements.iter().enumerate().skip(self.done) {
            history::amend(db, owner, version, &self.mark(done)).await?;
            if self.resumed && done == self.done {
                drop_half_built_index(db, statement).await?;
            }
            if let Err(cause) = execute(db, statement).await {
                return Err(self.explain(db, done, cause).await.at(owner));
            }
        }
        match self.direction {
            Direction::Up => history::amend(db, owner, version, &self.script.checksum()).await,
            Direction::Down => history::remove(db, owner, version).await,
        }
    }
}

/// Alone in its message, since PostgreSQL puts several statements in a transaction.
async fn execute(db: &Db, statement: &str) -> Result<()> {
    let (turn, mut lease) = Turn::take(db, Access::Write).await?;
    let mut result = lease
        .connection()
        .script(AssertSqlSafe(statement).into_text())
        .await;
    if result.is_ok() {
        result = lease.connection().forget_statements().await;
    }
    turn.finish(lease, Access::Write, result)
}

/// A failed `CREATE INDEX CONCURRENTLY` leaves an index that no query uses. A second try would
/// trip over it or, with `IF NOT EXISTS`, take it for the real one.
async fn drop_half_built_index(db: &Db, statement: &str) -> Result<()> {
    let words: Vec<_> = sql::words(statement, db.dialect()).collect();
    let find = |wanted: &str| {
        words
            .iter()
            .position(|word| word.eq_ignore_ascii_case(wanted))
    };
    let (Some(0), Some(2 | 3), Some(on)) = (find("CREATE"), find("CONCURRENTLY"), find("ON"))
    else {
        return Ok(());
    };
    let table = words[on + 1..].iter().copied();
    let table: String = table
        .filter(|word| !word.eq_ignore_ascii_case("ONLY"))
        .take_while(|word| *word != "(" && !word.eq_ignore_ascii_case("USING"))
        .collect();
    let invalid =
        "SELECT indexrelid::regclass::text FROM pg_index JOIN pg_class ON oid = indexrelid
                   WHERE indrelid = to_regclass($1) AND relname = (parse_ident($2))[1]::name
                     AND NOT indisvalid";
    let invalid = db.query(invalid).bind(table).bind(words[on - 1]);
    match invalid.optional::<String>().await? {
        Some(index) => execute(db, &format!("DROP INDEX CONCURRENTLY {index}")).await,
        None => Ok(()),
    }
}
