/// SQL as a Rust literal, broken into lines, since rustfmt gives up on a statement with a literal that does not fit.
pub(super) fn literal(sql: &str) -> String {
    const WIDTH: usize = 80;
    let mut lines = vec![String::new()];
    let mut is_quoted = false;
    let between_words = |letter| {
        is_quoted ^= letter == '\'';
        letter == ' ' && !is_quoted
    };
    for word in sql.split_inclusive(between_words) {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() <= WIDTH => line.push_str(word),
            _ => lines.push(word.to_owned()),
        }
    }
    let lines: Vec<_> = lines.iter().map(|line| line.trim_end()).collect();
    let text = lines.join("\n             ");
    match text.contains('"') {
        true => format!("r#\"{text}\"#"),
        false => format!("\"{text}\""),
    }
}
