//! SQL as a Rust literal. rustfmt gives up on a statement with a literal that does not fit its line.

const WIDTH: usize = 80;
const CLAUSES: [&str; 5] = ["FROM ", "ORDER BY ", "RETURNING ", "VALUES ", "WHERE "];

pub(super) fn literal(sql: &str) -> String {
    let mut lines = vec![String::new()];
    for phrase in phrases(sql) {
        let starts_line = sql.len() > WIDTH && is_clause(phrase);
        match lines.last_mut() {
            Some(line) if !starts_line && line.len() + phrase.len() <= WIDTH => {
                line.push_str(phrase);
            }
            _ => lines.push(phrase.to_owned()),
        }
    }
    let lines = lines.iter().map(|line| line.trim_end());
    let text = Vec::from_iter(lines.filter(|line| !line.is_empty())).join("\n             ");
    match text.contains('"') {
        true => format!("r#\"{text}\"#"),
        false => format!("\"{text}\""),
    }
}

fn is_clause(sql: &str) -> bool {
    CLAUSES.iter().any(|clause| sql.starts_with(clause))
}

/// Cuts before each clause of the statement itself, and after each comma that is in no call or quote.
fn phrases(sql: &str) -> Vec<&str> {
    let (mut phrases, mut start, mut is_quoted) = (Vec::new(), 0, false);
    // For each open bracket, whether it is a call's.
    let mut brackets = Vec::new();
    for (at, letter) in sql.char_indices() {
        let (before, after) = (&sql[..at], &sql[at + letter.len_utf8()..]);
        match letter {
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' => brackets.push(!before.ends_with(' ')),
            ')' => drop(brackets.pop()),
            ' ' if before.ends_with(',') && !brackets.contains(&true)
                || brackets.is_empty() && is_clause(after) =>
            {
                phrases.push(&sql[start..=at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    phrases.push(&sql[start..]);
    phrases
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_sql_breaks_at_clauses_and_commas_but_not_in_calls_or_quotes() {
        let sql = "UPDATE products SET name = 'a, FROM b', price = $2, stock = $3, \
                   photo = coalesce($4, photo) WHERE id = (SELECT id FROM others)";
        let expected = "\"UPDATE products SET name = 'a, FROM b', price = $2, stock = $3,
             photo = coalesce($4, photo)
             WHERE id = (SELECT id FROM others)\"";
        assert_eq!(literal(sql), expected);
        assert_eq!(literal("SELECT * FROM a"), "\"SELECT * FROM a\"");
    }
}
