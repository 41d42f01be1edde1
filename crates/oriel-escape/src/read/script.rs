//! Follows JavaScript or JSON far enough to tell code from strings, patterns and comments.

use std::mem;

use crate::Slot;

/// How deep template literals may nest.
const MAX_TEMPLATES: usize = 8;
/// No keyword is longer.
const MAX_KEYWORD: usize = "instanceof".len();

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Script {
    mode: Mode,
    last: Token,
    /// The word that is being read.
    word: String,
    is_after_backslash: bool,
    /// For each open `${`, how many braces are open inside it.
    templates: Vec<u8>,
    /// How many parentheses are open in the condition of an `if` or a loop.
    condition: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mode {
    Code,
    /// After a `/` in code.
    Slash,
    /// With its quote, and whether it is the argument of `JSON.parse`.
    String(char, bool),
    /// After a `$` in a template literal.
    Dollar,
    Regex,
    RegexClass,
    LineComment,
    BlockComment,
    /// After a `*` in a comment.
    Star,
    Lost,
}

/// The latest token, as far as it bears on the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Token {
    /// None yet; a value here has this slot.
    Start(Slot),
    /// An expression may follow.
    Operator,
    /// An expression has ended, so that a `/` divides.
    Operand,
    /// `+` or `-`, and whether an operand came before it.
    Sign(char, bool),
    /// This many dots in a row.
    Dots(u8),
    /// This many characters of `<!--`.
    CommentOpener(u8),
    /// A keyword that a name follows.
    Declaration,
    /// A keyword that a condition follows.
    Control,
    /// `.parse`
    Parse,
    /// `.parse(`
    ParseCall,
}

impl Token {
    fn ends_expression(self) -> bool {
        matches!(self, Self::Operand | Self::Parse | Self::Dots(1))
    }
}

impl Script {
    pub(super) fn starting(slot: Slot) -> Self {
        Self {
            mode: Mode::Code,
            last: Token::Start(slot),
            word: String::new(),
            is_after_backslash: false,
            templates: Vec::new(),
            condition: 0,
        }
    }

    pub(super) fn step(&mut self, c: char) {
        if mem::take(&mut self.is_after_backslash) {
            return;
        }
        let ends_line = matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}');
        self.mode = match (self.mode, c) {
            (Mode::Code, _) => return self.code(c),
            (Mode::Slash, '/') => Mode::LineComment,
            (Mode::Slash, '*') => Mode::BlockComment,
            (Mode::Slash, _) => {
                self.settle_slash();
                return self.step(c);
            }

            (Mode::Dollar, '{') if self.templates.len() == MAX_TEMPLATES => Mode::Lost,
            (Mode::Dollar, '{') => {
                self.templates.push(0);
                self.last = Token::Operator;
                Mode::Code
            }
            (Mode::Dollar, _) => {
                self.mode = Mode::String('`', false);
                return self.step(c);
            }
            (Mode::String(..) | Mode::Regex | Mode::RegexClass, '\\') => {
                self.is_after_backslash = true;
                return;
            }
            (Mode::String('`', _), '$') => Mode::Dollar,
            (Mode::String(quote, _), _) if c == quote => self.end_operand(),
            (Mode::Regex, '/') => self.end_operand(),
            (Mode::Regex, '[') => Mode::RegexClass,
            (Mode::RegexClass, ']') => Mode::Regex,
            // Neither can span lines, so what seemed to open it was something else.
            (Mode::String('"' | '\'', _) | Mode::Regex | Mode::RegexClass, '\n') => {
                self.end_operand()
            }

            (Mode::LineComment, _) if ends_line => Mode::Code,
            (Mode::BlockComment | Mode::Star, '*') => Mode::Star,
            (Mode::Star, '/') => Mode::Code,
            (Mode::Star, _) => Mode::BlockComment,
            (mode, _) => mode,
        };
    }

    fn end_operand(&mut self) -> Mode {
        self.last = Token::Operand;
        Mode::Code
    }

    fn settle_slash(&mut self) {
        self.mode = match self.last.ends_expression() {
            true => Mode::Code,
            false => Mode::Regex,
        };
        self.last = Token::Operator;
    }

    fn code(&mut self, c: char) {
        if c.is_alphanumeric() || matches!(c, '_' | '$') {
            if self.word.len() <= MAX_KEYWORD {
                self.word.push(c);
            }
            return;
        }
        self.last = self.last_with_word();
        self.word.clear();
        self.last = match (c, self.last) {
            (_, Token::Sign(..) | Token::CommentOpener(_)) if c.is_whitespace() => Token::Operator,
            _ if c.is_whitespace() => return,
            ('/', _) => return self.mode = Mode::Slash,
            ('"' | '\'' | '`', last) => return self.open_string(c, last == Token::ParseCall),
            ('<', _) => Token::CommentOpener(1),
            ('!', Token::CommentOpener(1)) => Token::CommentOpener(2),
            ('-', Token::CommentOpener(2)) => Token::CommentOpener(3),
            ('-', Token::CommentOpener(3)) => {
                self.mode = Mode::LineComment;
                Token::Operator
            }
            ('+' | '-', Token::Sign(first, true)) if first == c => Token::Operand,
            ('+' | '-', last) => Token::Sign(c, last.ends_expression()),
            ('.', Token::Dots(count)) => Token::Dots((count + 1).min(3)),
            ('.', _) => Token::Dots(1),
            ('(' | ')' | '{' | '}', _) => self.bracket(c),
            (']', _) => Token::Operand,
            _ => Token::Operator,
        };
    }

    fn open_string(&mut self, quote: char, is_parsed: bool) {
        self.mode = Mode::String(quote, is_parsed);
        self.last = Token::Operand;
    }

    fn bracket(&mut self, c: char) -> Token {
        match (c, self.templates.last_mut()) {
            ('(', _) if self.condition > 0 || self.last == Token::Control => {
                self.condition = self.condition.saturating_add(1);
            }
            (')', _) => {
                let ends_condition = self.condition == 1;
                self.condition = self.condition.saturating_sub(1);
                if !ends_condition {
                    return Token::Operand;
                }
            }
            ('{', Some(braces)) => *braces = braces.saturating_add(1),
            ('}', Some(0)) => {
                self.templates.pop();
                self.mode = Mode::String('`', false);
            }
            ('}', Some(braces)) => *braces -= 1,
            _ => {}
        }
        match (c, self.last) {
            ('(', Token::Parse) => Token::ParseCall,
            // A block ends far more often before a `/` than an object does.
            _ => Token::Operator,
        }
    }

    fn last_with_word(&self) -> Token {
        match (self.word.as_str(), self.last) {
            ("", last) => last,
            ("parse", Token::Dots(1)) => Token::Parse,
            (_, Token::Dots(1)) => Token::Operand,
            ("if" | "while" | "for" | "with", _) => Token::Control,
            ("var" | "let" | "const" | "function" | "class", _) => Token::Declaration,
            (
                "await" | "break" | "case" | "continue" | "default" | "delete" | "do" | "else"
                | "in" | "instanceof" | "new" | "of" | "return" | "throw" | "typeof" | "void"
                | "yield",
                _,
            ) => Token::Operator,
            _ => Token::Operand,
        }
    }

    pub(super) fn slot(&self) -> Slot {
        match self.mode {
            _ if self.is_after_backslash => Slot::Unknown,
            Mode::Code if !self.word.is_empty() => Slot::Identifier,
            Mode::Code => match self.last {
                Token::Start(slot) => slot,
                Token::Dots(1) | Token::Declaration => Slot::Identifier,
                _ => Slot::Code,
            },
            Mode::Slash if self.last.ends_expression() => Slot::Code,
            Mode::Slash => Slot::Regex(true),
            Mode::Regex | Mode::RegexClass => Slot::Regex(false),
            Mode::String(quote, is_parsed) => Slot::ScriptString(quote, is_parsed),
            Mode::Dollar => Slot::ScriptString('`', false),
            Mode::LineComment | Mode::BlockComment | Mode::Star => Slot::CodeComment,
            Mode::Lost => Slot::Unknown,
        }
    }

    pub(super) fn pass_value(&mut self) {
        match self.mode {
            // If the value is empty, the backslash escapes what follows it.
            _ if self.is_after_backslash => self.mode = Mode::Lost,
            Mode::Code if self.slot() == Slot::Identifier => "_".clone_into(&mut self.word),
            Mode::Code => self.last = Token::Operand,
            Mode::Slash => {
                self.settle_slash();
                self.last = Token::Operand;
            }
            Mode::Dollar => self.mode = Mode::String('`', false),
            Mode::Star => self.mode = Mode::BlockComment,
            _ => {}
        }
    }
}
