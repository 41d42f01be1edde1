//! What a line starts with.

pub(super) fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// What a further line needs in front to stay in this one's lists and quotes, and whether this one
/// has nothing else.
pub(super) fn margin_of(line: &str) -> (String, bool) {
    // It is repeated on each line of a block.
    const WIDEST: usize = 64;
    let (mut rest, mut margin) = (&line[..line.floor_char_boundary(WIDEST)], String::new());
    loop {
        let after = rest.trim_start_matches([' ', '\t', '>']);
        margin.push_str(&rest[..rest.len() - after.len()]);
        let after_digits = after.trim_start_matches(|c: char| c.is_ascii_digit());
        let after_mark = match after_digits.len() == after.len() {
            true => after.strip_prefix(['-', '*', '+', ':']),
            false => after_digits.strip_prefix(['.', ')']),
        };
        match after_mark.filter(|rest| rest.starts_with(' ')) {
            Some(item) => rest = item,
            None => return (margin, after.is_empty() && line.len() <= WIDEST),
        }
        margin.push_str(&" ".repeat(after.len() - rest.len()));
    }
}
