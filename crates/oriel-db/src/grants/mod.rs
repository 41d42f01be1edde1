//! Who may do what, on PostgreSQL.

mod grant;
mod privilege;

use std::{collections::BTreeMap, fmt};

pub use grant::Grant;
pub use privilege::Privilege;

use crate::{Db, Dialect, Error, ErrorKind, Result, sql::quote};

/// An object in the database, and its access control list.
///
/// It displays as a line for each role. A `*` marks a privilege that the role may pass on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ObjectGrants {
    /// As PostgreSQL calls it, such as `table`, `table column` or `function`.
    pub kind: String,
    /// With its schema, and quoted where SQL needs it.
    pub name: String,
    /// Where nobody has granted or revoked anything, these are the defaults.
    pub grants: Vec<Grant>,
}

impl Db {
    /// The grants on the database and on everything in it but PostgreSQL's own schemas. Any other
    /// kind of database gives an error.
    pub async fn grants(&self) -> Result<Vec<ObjectGrants>> {
        if self.dialect() != Dialect::Postgres {
            let message = format!("listing grants needs PostgreSQL, and the database is {self}");
            return Err(Error::new(ErrorKind::Usage, message));
        }
        let mut objects = self.query(include_str!("objects.sql")).all().await?;
        let has_parameters = "SELECT to_regclass('pg_catalog.pg_parameter_acl') IS NOT NULL";
        if self.query(has_parameters).one().await? {
            let sql =
                "SELECT 'parameter', parname, paracl::text[] FROM pg_parameter_acl ORDER BY 2";
            objects.extend(self.query(sql).all::<(_, _, _)>().await?);
        }
        let object = |(kind, name, grants)| ObjectGrants { kind, name, grants };
        Ok(objects.into_iter().map(object).collect())
    }
}

impl fmt::Display for ObjectGrants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut by_role: BTreeMap<_, Vec<&Grant>> = BTreeMap::new();
        for grant in &self.grants {
            by_role.entry(grant.grantee()).or_default().push(grant);
        }
        for (role, grants) in by_role {
            let role = match role {
                None => "PUBLIC".into(),
                Some(name @ "PUBLIC") => quote(name).into(),
                Some(name) => grant::spelled(name),
            };
            let grants: Vec<_> = grants.into_iter().map(in_words).collect();
            let line = format!(
                "{} {}: {role} has {}",
                self.kind,
                self.name,
                grants.join("; ")
            );
            writeln!(f, "{}", line.replace('\n', "\\n"))?;
        }
        Ok(())
    }
}

fn in_words(grant: &Grant) -> String {
    let name = |privilege| match grant.can_grant(privilege) {
        true => format!("{privilege}*"),
        false => privilege.to_string(),
    };
    let names: Vec<_> = grant.privileges().map(name).collect();
    format!(
        "{} from {}",
        names.join(", "),
        grant::spelled(grant.grantor())
    )
}
