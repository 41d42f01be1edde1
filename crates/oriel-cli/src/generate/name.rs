//! Names, in the spellings that generated code needs.

use heck::{ToSnakeCase, ToUpperCamelCase};
use serde::Serialize;

use crate::Result;

const RUST_WORDS: &str = "abstract as async await become box break const continue do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return static struct trait true try type typeof unsafe unsized use virtual where while \
    yield";
/// The keywords that cannot be raw identifiers.
const PATH_WORDS: &str = "crate self super";
/// A module of one of these names would hide the crate.
const RUST_CRATES: &str = "alloc core std";

/// The words that SQLite or PostgreSQL refuse as a bare table or column.
const SQL_WORDS: &str = "add all alter analyse analyze and any array as asc asymmetric authorization \
    autoincrement between binary both case cast check collate collation column commit concurrently \
    constraint create cross current_catalog current_date current_role current_schema current_time \
    current_timestamp current_user default deferrable delete desc distinct drop end escape except \
    exists fetch foreign freeze from full grant group having ilike index initially inner insert \
    intersect into is isnull join lateral leading left like limit localtime localtimestamp natural \
    not nothing notnull null offset on only or order outer overlaps placing primary raise \
    references returning right select session_user set similar some symmetric system_user table \
    tablesample then to trailing transaction union unique update user using values variadic \
    verbose when where window with do else false for if in index match true";

/// Those that only MySQL or MariaDB refuse.
const MYSQL_WORDS: &str = "accessible asensitive before bigint blob by call cascade change char \
    character condition continue convert cube cume_dist cursor database databases day_hour \
    day_microsecond day_minute day_second dec decimal declare delayed delete_domain_id \
    dense_rank describe deterministic distinctrow div do_domain_ids double dual each elseif \
    empty enclosed escaped exit explain first_value float float4 float8 force fulltext function \
    generated get grouping groups high_priority hour_microsecond hour_minute hour_second ignore \
    ignore_domain_ids infile inout insensitive int int1 int2 int3 int4 int8 integer interval \
    iterate json_table key keys kill lag last_value lead leave linear lines load lock long \
    longblob longtext loop low_priority manual master_demote_to_replica master_demote_to_slave \
    master_ssl_verify_server_cert maxvalue mediumblob mediumint mediumtext member middleint \
    minute_microsecond minute_second mod modifies no_write_to_binlog nth_value ntile numeric of \
    optimize optimizer_costs option optionally out outfile over page_checksum parallel \
    parse_vcol_expr partition percent_rank portion precision procedure purge qualify range rank \
    read read_write reads real recursive ref_system_id regexp release rename repeat replace \
    require resignal restrict return revoke rlike row row_number rows schema schemas \
    second_microsecond sensitive separator show signal smallint spatial specific sql \
    sql_big_result sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning ssl \
    starting stats_auto_recalc stats_persistent stats_sample_pages stored straight_join system \
    terminated tinyblob tinyint tinytext trigger undo unlock unsigned usage use utc_date \
    utc_time utc_timestamp value varbinary varchar varcharacter varying virtual while write xor \
    year_month zerofill";

/// Pairs of endings, singular and plural. The first that fits is used.
const ENDINGS: &[(&str, &str)] = &[
    ("person", "people"),
    ("child", "children"),
    ("woman", "women"),
    ("shelf", "shelves"),
    ("leaf", "leaves"),
    ("knife", "knives"),
    ("movie", "movies"),
    ("cookie", "cookies"),
    ("cache", "caches"),
    ("quiz", "quizzes"),
    ("hero", "heroes"),
    ("alias", "aliases"),
    ("analysis", "analyses"),
    ("status", "statuses"),
    ("campus", "campuses"),
    ("bonus", "bonuses"),
    ("news", "news"),
    ("series", "series"),
    ("species", "species"),
    ("staff", "staff"),
    ("equipment", "equipment"),
    ("feedback", "feedback"),
    ("media", "media"),
    ("ay", "ays"),
    ("ey", "eys"),
    ("oy", "oys"),
    ("uy", "uys"),
    ("y", "ies"),
    ("ss", "sses"),
    ("sh", "shes"),
    ("ch", "ches"),
    ("x", "xes"),
];

#[derive(Serialize)]
pub(super) struct Name {
    /// `book_review`
    pub(super) snake: String,
    /// `BookReview`
    pub(super) camel: String,
    /// `book review`
    pub(super) words: String,
    /// `Book review`
    pub(super) label: String,
    /// The snake form, in quotes if SQL needs them.
    pub(super) sql: String,
    /// The snake form, as a raw identifier if Rust needs one.
    pub(super) rust: String,
    /// What follows a row in Tera to reach this field of it.
    pub(super) tera: String,
}

impl Name {
    /// A name in any style, which must be fit for a Rust identifier.
    pub(super) fn parse(typed: &str) -> Result<Self> {
        let name = Self::of_words(typed)?;
        match is_reserved_in_rust(&name.snake) {
            true => {
                Err(format!("`{}` is reserved in Rust; choose another name", name.snake).into())
            }
            false => Ok(name),
        }
    }

    /// A name in any style for a struct's field, which may be a keyword.
    pub(super) fn of_field(typed: &str) -> Result<Self> {
        let name = Self::of_words(typed)?;
        match is_among(PATH_WORDS, &name.snake) {
            true => Self::parse(typed),
            false => Ok(name),
        }
    }

    /// A name in any style, for a file.
    pub(super) fn of_words(typed: &str) -> Result<Self> {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_- ".contains(c);
        if !typed.starts_with(|c: char| c.is_ascii_alphabetic()) || !typed.chars().all(is_allowed) {
            let rule = "start with a letter, and use only ASCII letters, digits and `_`";
            return Err(format!("`{typed}` cannot be a name: {rule}").into());
        }
        let snake = typed.to_snake_case();
        let words = snake.replace('_', " ");
        let is_keyword = is_among(RUST_WORDS, &snake);
        Ok(Self {
            camel: snake.to_upper_camel_case(),
            label: words[..1].to_uppercase() + &words[1..],
            sql: match is_among(SQL_WORDS, &snake) || is_among(MYSQL_WORDS, &snake) {
                true => format!("\"{snake}\""),
                false => snake.clone(),
            },
            rust: match is_keyword {
                true => format!("r#{snake}"),
                false => snake.clone(),
            },
            tera: match is_keyword {
                true => format!("['{snake}']"),
                false => format!(".{snake}"),
            },
            snake,
            words,
        })
    }

    /// The singular and the plural, whichever of them this is.
    pub(super) fn both_numbers(&self) -> Result<(Self, Self)> {
        let word = self.snake.as_str();
        let known = ENDINGS.iter().find_map(|(one, many)| {
            let stem = word.strip_suffix(many).or(word.strip_suffix(one))?;
            Some((format!("{stem}{one}"), format!("{stem}{many}")))
        });
        let (one, many) = known.unwrap_or_else(|| match word.strip_suffix('s') {
            Some(stem) if !stem.is_empty() => (stem.to_owned(), word.to_owned()),
            _ => (word.to_owned(), format!("{word}s")),
        });
        Ok((Self::of_words(&one)?, Self::of_words(&many)?))
    }
}

pub(crate) fn is_reserved_in_rust(word: &str) -> bool {
    [RUST_WORDS, PATH_WORDS, RUST_CRATES]
        .iter()
        .any(|words| is_among(words, word))
}

pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_number_gives_both() {
        for pair in [
            ("book", "books"),
            ("book_review", "book_reviews"),
            ("category", "categories"),
            ("survey", "surveys"),
            ("address", "addresses"),
            ("status", "statuses"),
            ("person", "people"),
            ("movie", "movies"),
            ("course", "courses"),
            ("branch", "branches"),
            ("news", "news"),
        ] {
            for typed in [pair.0, pair.1] {
                let (one, many) = Name::parse(typed).unwrap().both_numbers().unwrap();
                assert_eq!((&*one.snake, &*many.snake), pair, "{typed}");
            }
        }
    }
}
