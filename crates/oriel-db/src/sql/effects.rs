//! Which calls in a `SELECT` may change something, and which statements commit.

use std::{collections::HashSet, sync::LazyLock};

use super::Token;
use crate::Dialect;

/// Keywords and types that a bracket may follow, and the servers' common functions that only
/// compute. A name that is missing here costs a check of the connection, never a wrong answer.
const HARMLESS: &str = "
    all and any array as between by case cast cube distinct else except exists filter from group
    having ilike in intersect join lateral like limit materialized not offset on or over overlaps
    rollup row select sets some then union using values when where zone
    bit char character decimal interval numeric time timestamp timestamptz varchar varying
    coalesce greatest least nullif
    array_agg avg bool_and bool_or count every max min percentile_cont percentile_disc stddev
    string_agg sum variance
    dense_rank first_value lag last_value lead ntile percent_rank rank row_number
    abs ceil ceiling exp floor ln log mod power random round sign sqrt trunc
    btrim char_length concat concat_ws decode encode format initcap left length lower lpad ltrim
    md5 octet_length overlay position quote_ident regexp_match regexp_replace repeat replace
    reverse right rpad rtrim split_part starts_with strpos substr substring translate trim upper
    age clock_timestamp date date_bin date_part date_trunc extract make_date make_interval now
    timezone to_char to_date to_number to_timestamp
    array_length array_position array_to_string cardinality generate_series string_to_array unnest
    json_agg json_build_array json_build_object json_object_agg jsonb_agg jsonb_array_elements
    jsonb_array_elements_text jsonb_array_length jsonb_build_array jsonb_build_object jsonb_each
    jsonb_object_agg jsonb_typeof row_to_json to_json to_jsonb
    phraseto_tsquery plainto_tsquery setweight to_tsquery to_tsvector ts_headline ts_rank
    ts_rank_cd websearch_to_tsquery
    current_database current_schema current_setting gen_random_uuid pg_backend_pid version
    database date_format field group_concat if ifnull timestampdiff utc_timestamp";

/// Whether `name`, which a bracket follows, may call a function with effects, such as `nextval`,
/// `pg_notify` or one of the application's own. SQLite's functions have none.
pub(super) fn may_have(before: Token<'_>, name: Token<'_>, dialect: Dialect) -> bool {
    static KNOWN: LazyLock<HashSet<&str>> =
        LazyLock::new(|| HARMLESS.split_ascii_whitespace().collect());
    dialect != Dialect::Sqlite
        && name.is_name()
        && (before.text == "." || !KNOWN.contains(name.text.to_ascii_lowercase().as_str()))
}

/// Whether MySQL commits before and after a statement that starts with these two tokens.
pub(super) fn commits_on_mysql(first: Token<'_>, second: Token<'_>) -> bool {
    const VERBS: &[&str] = &[
        "ALTER", "ANALYZE", "CHECK", "CREATE", "DROP", "FLUSH", "GRANT", "LOCK", "OPTIMIZE",
        "RENAME", "REPAIR", "RESET", "REVOKE", "TRUNCATE",
    ];
    // A dump wraps whole statements in comments that the server runs.
    (second.starts_statement && second.text.starts_with("/*"))
        || (first.starts_statement && first.is(VERBS) && !second.is(&["TEMPORARY"]))
}
