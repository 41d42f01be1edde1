use std::fmt;

/// Something that PostgreSQL can let a role do. It displays as its name in SQL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Privilege {
    /// `a`: add rows.
    Insert,
    /// `r`: read rows, or a sequence's value.
    Select,
    /// `w`: change rows, or set a sequence.
    Update,
    /// `d`: delete rows.
    Delete,
    /// `D`: empty a table.
    Truncate,
    /// `x`: point a foreign key at a table.
    References,
    /// `t`: create a trigger.
    Trigger,
    /// `X`: call a function or a procedure.
    Execute,
    /// `U`: use a schema, a sequence, a type, a language or a foreign server.
    Usage,
    /// `C`: create objects in a database, a schema or a tablespace.
    Create,
    /// `T`: create temporary tables.
    Temporary,
    /// `c`: connect to a database.
    Connect,
    /// `s`: set a parameter for a session. Since PostgreSQL 15.
    Set,
    /// `A`: set a parameter for the server. Since PostgreSQL 15.
    AlterSystem,
    /// `m`: vacuum, analyse, reindex and the like. Since PostgreSQL 17.
    Maintain,
}

/// In the order of the variants, which is that in which PostgreSQL writes them.
const SPELLINGS: [(Privilege, char, &str); 15] = [
    (Privilege::Insert, 'a', "INSERT"),
    (Privilege::Select, 'r', "SELECT"),
    (Privilege::Update, 'w', "UPDATE"),
    (Privilege::Delete, 'd', "DELETE"),
    (Privilege::Truncate, 'D', "TRUNCATE"),
    (Privilege::References, 'x', "REFERENCES"),
    (Privilege::Trigger, 't', "TRIGGER"),
    (Privilege::Execute, 'X', "EXECUTE"),
    (Privilege::Usage, 'U', "USAGE"),
    (Privilege::Create, 'C', "CREATE"),
    (Privilege::Temporary, 'T', "TEMPORARY"),
    (Privilege::Connect, 'c', "CONNECT"),
    (Privilege::Set, 's', "SET"),
    (Privilege::AlterSystem, 'A', "ALTER SYSTEM"),
    (Privilege::Maintain, 'm', "MAINTAIN"),
];

impl Privilege {
    /// Its letter in an ACL item.
    pub fn letter(self) -> char {
        SPELLINGS[self as usize].1
    }

    pub(super) fn of_letter(letter: char) -> Option<Self> {
        let spelling = SPELLINGS.iter().find(|(_, known, _)| *known == letter);
        spelling.map(|(privilege, ..)| *privilege)
    }
}

impl fmt::Display for Privilege {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(SPELLINGS[*self as usize].2)
    }
}
