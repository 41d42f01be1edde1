//! What stands in a tag, read as loosely as Ruby's Liquid reads it and respelt for the strict parser.
//!
//! `a.b[c]` becomes `v_a["b"][k_c]`. The prefixes keep a name such as `empty_list` from being taken
//! for a keyword, and tell the run which values are wanted as keys.

pub(super) const VALUE: &str = "v_";
pub(super) const KEY: &str = "k_";
/// The one filter, whose first argument is the name of the filter that is meant.
pub(super) const FILTER: &str = "f";

const COMPARISONS: [&str; 8] = ["==", "!=", "<>", "<=", ">=", "<", ">", "contains"];

/// The rest of some markup.
pub(super) struct Markup<'a>(pub(super) &'a str);

impl<'a> Markup<'a> {
    /// Passes white space, and then `mark` if that is next.
    pub(super) fn take(&mut self, mark: &str) -> bool {
        self.0 = self.0.trim_start();
        let after = self.0.strip_prefix(mark);
        self.0 = after.unwrap_or(self.0);
        after.is_some()
    }

    pub(super) fn word(&mut self) -> &'a str {
        let text = self.0.trim_start();
        self.0 = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_-?".contains(c));
        &text[..text.len() - self.0.len()]
    }

    /// A literal or a variable. Whatever is neither is `nil`.
    pub(super) fn value(&mut self) -> String {
        self.nested_value(VALUE, 0)
    }

    fn nested_value(&mut self, prefix: &str, depth: usize) -> String {
        const DEEPEST: usize = 8;
        if let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.take(quote)) {
            let text;
            (text, self.0) = self.0.split_once(quote).unwrap_or((self.0, ""));
            return format!("{quote}{text}{quote}");
        }
        let word = self.word();
        let digits = word.strip_prefix('-').unwrap_or(word);
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.number(word);
        }
        let is_keyword = ["nil", "null", "true", "false", "empty", "blank"].contains(&word);
        if is_keyword && prefix == VALUE && !self.0.starts_with('.') {
            return word.to_owned();
        }

        let mut path = format!("{prefix}{}", variable(word));
        loop {
            if self.0.starts_with('[') && depth < DEEPEST && self.take("[") {
                path += &format!("[{}]", self.nested_value(KEY, depth + 1));
                self.take("]");
            } else if self.0.starts_with('.') && !self.0.starts_with("..") && self.take(".") {
                if !self.0.starts_with(['[', ' ']) {
                    path += &format!("[\"{}\"]", self.word());
                }
            } else {
                return path;
            }
        }
    }

    fn number(&mut self, whole: &str) -> String {
        let after_point = self.0.strip_prefix('.').unwrap_or("");
        let after = after_point.trim_start_matches(|c: char| c.is_ascii_digit());
        match &after_point[..after_point.len() - after.len()] {
            "" if whole.parse::<i64>().is_ok() => whole.to_owned(),
            "" => format!("{whole}.0"),
            fraction => {
                self.0 = after;
                format!("{whole}.{fraction}")
            }
        }
    }

    /// Passes all up to the next of these marks that is outside quotes, and gives that mark.
    fn skip_to(&mut self, marks: &[char]) -> Option<char> {
        loop {
            let at = self
                .0
                .find(|c| marks.contains(&c) || c == '"' || c == '\'')?;
            let found = self.0[at..].chars().next()?;
            self.0 = &self.0[at + 1..];
            match marks.contains(&found) {
                true => return Some(found),
                false => self.0 = self.0.split_once(found)?.1,
            }
        }
    }

    /// The two ends of `(1..5)`.
    pub(super) fn range(&mut self) -> Option<[String; 2]> {
        let is_range = self.0.contains("..") && self.take("(");
        let ends = is_range.then(|| [self.value(), (self.take(".."), self.value()).1])?;
        self.take(")");
        Some(ends)
    }

    /// A value with its filters.
    pub(super) fn chain(&mut self) -> String {
        let mut chain = match self.range() {
            Some([first, last]) => format!("{first} | {FILTER}: \"..\", {last}"),
            None => {
                // Ruby passes over the stray brace of `{{{ a }}}`.
                self.0 = self.0.trim_start().trim_start_matches(['{', '(', '|']);
                self.value()
            }
        };
        let mut mark = self.skip_to(&['|']);
        while mark == Some('|') {
            chain += &format!(" | {FILTER}: \"{}\"", self.word());
            mark = self.skip_to(&['|', ':', ',']);
            while matches!(mark, Some(':' | ',')) {
                let is_given = !matches!(self.0.trim_start().chars().next(), None | Some('|'));
                let argument = self.value();
                // The value after a keyword is taken as the next argument.
                if is_given && !self.0.trim_start().starts_with(':') {
                    chain += &format!(", {argument}");
                }
                mark = self.skip_to(&['|', ':', ',']);
            }
        }
        chain
    }

    /// Comparisons, each as four values: one side, the operator, the other side, and `and` or `or`.
    pub(super) fn condition(&mut self) -> String {
        let mut all = String::new();
        loop {
            while self.take("(") {}
            let left = self.value();
            let operator = COMPARISONS.into_iter().find(|operator| self.take(operator));
            let right = operator.map_or_else(|| "nil".to_owned(), |_| self.value());
            let joiner = self.joiner();
            let operator = operator.unwrap_or_default();
            all += &format!(" {left} \"{operator}\" {right} \"{joiner}\"");
            if joiner.is_empty() {
                return all;
            }
        }
    }

    /// Passes all up to the next `and` or `or`.
    fn joiner(&mut self) -> &'a str {
        loop {
            let mut ahead = Markup(self.0);
            let word = ahead.word();
            if matches!(word, "and" | "or") {
                self.0 = ahead.0;
                return word;
            }
            self.0 = self.0.trim_start();
            if self.skip_to(&[' ', '\t', '\n']).is_none() {
                return "";
            }
        }
    }

    /// Values with commas or `or` between them.
    pub(super) fn list(&mut self) -> String {
        let mut values = self.value();
        while self.take(",") || self.take("or ") {
            values += &format!(", {}", self.value());
        }
        values
    }
}

/// A variable's name in the letters that the strict parser takes.
pub(super) fn variable(name: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let spell = |c| {
        if is_plain(c) {
            String::from(c)
        } else {
            format!("__{:x}", u32::from(c))
        }
    };
    name.chars().map(spell).collect()
}
