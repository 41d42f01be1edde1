//! Follows the static text of a script, to refuse a value where JSON would not be read as JSON.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum ScriptState {
    #[default]
    Code,
    Quoted(char),
    LineComment,
    BlockComment,
}

impl ScriptState {
    pub(super) fn advance(&mut self, text: &str) {
        let mut chars = text.chars().peekable();
        while let Some(c) = chars.next() {
            let mut then = |next| chars.next_if_eq(&next).is_some();
            *self = match (*self, c) {
                (Self::Code, '"' | '\'' | '`') => Self::Quoted(c),
                (Self::Code, '/') if then('/') => Self::LineComment,
                (Self::Code, '/') if then('*') => Self::BlockComment,
                (Self::BlockComment, '*') if then('/') => Self::Code,
                (Self::Quoted(quote), _) if c == quote => Self::Code,
                // A quote that is still open at the end of its line was in a regular expression.
                (Self::LineComment | Self::Quoted('"' | '\''), '\n') => Self::Code,
                (Self::Code | Self::Quoted(_), '\\') => {
                    chars.next();
                    *self
                }
                (same, _) => same,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ScriptState::{self, *};

    #[test]
    fn strings_and_comments_are_told_from_code() {
        for (text, expected) in [
            ("f('a\"', ", Code),
            ("f(\"a\\\"", Quoted('"')),
            ("f(`a\n", Quoted('`')),
            ("// it's\nf(", Code),
            ("f('http://a', ", Code),
            ("f() // ", LineComment),
            ("/* a */ b /* ", BlockComment),
            ("s.split(/'/)\nf(", Code),
        ] {
            let mut state = ScriptState::default();
            state.advance(text);
            assert_eq!(state, expected, "{text}");
        }
    }
}
