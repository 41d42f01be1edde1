//! Finds the calls of `Db::query` in a file. Tokens tell no types, so other methods of that name
//! are told apart by their receivers, their arguments and what is called next.

use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::{
    reach::Reach,
    text::{Constants, literal},
    tokens::{
        arguments, assigned, has_word, is, is_for_tests, is_handle, line, methods, statements,
    },
};
use crate::Dialect;

const FINISHERS: [&str; 6] = ["all", "one", "optional", "stream", "execute", "inserted_id"];
const VERBS: [&str; 6] = ["SELECT", "INSERT", "UPDATE", "DELETE", "WITH", "REPLACE"];

pub(super) struct Call {
    pub(super) line: usize,
    /// Or why it cannot be tried.
    pub(super) sql: Result<String, &'static str>,
    /// How many values are bound, if the query is finished in the same expression.
    pub(super) bound: Option<usize>,
}

pub(super) struct Search<'a> {
    file: &'a Path,
    constants: &'a Constants,
    dialect: Dialect,
    /// The variables in scope, innermost last, with the text and line of those that are literals.
    variables: Vec<(String, Option<(String, usize)>)>,
    /// The paths, without extension, of the modules that only tests have.
    tests: &'a mut Vec<PathBuf>,
    calls: Vec<Call>,
}

impl<'a> Search<'a> {
    pub(super) fn run(
        tokens: TokenStream,
        file: &'a Path,
        constants: &'a Constants,
        dialect: Dialect,
        tests: &'a mut Vec<PathBuf>,
    ) -> Vec<Call> {
        let mut search = Self {
            file,
            constants,
            dialect,
            variables: Vec::new(),
            tests,
            calls: Vec::new(),
        };
        search.block(tokens, Reach::Surely);
        search.calls
    }

    fn block(&mut self, tokens: TokenStream, mut reach: Reach) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let (outer, are_arms) = (self.variables.len(), reach == Reach::ByArm);
        for statement in statements(&tokens, are_arms) {
            if is_for_tests(statement) {
                self.note_test_module(statement);
                continue;
            }
            let (own, rest) = reach.at(statement, self.dialect);
            self.statement(statement, own);
            self.declare(statement);
            reach = rest;
        }
        self.variables.truncate(outer);
    }

    fn statement(&mut self, tokens: &[TokenTree], mut reach: Reach) {
        let outer = self.variables.len();
        // Where the latest `if` or `match` starts.
        let mut head = None;
        for (at, token) in tokens.iter().enumerate() {
            match token {
                _ if is(token, "if") || is(token, "match") => head = Some(at),
                _ if is(token, "for") => {
                    let ends = |it: &TokenTree| is(it, "in") || is(it, "for");
                    let pattern = tokens[at + 1..].split(ends).next();
                    self.shadow(pattern.unwrap_or_default());
                }
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    let head = &tokens[head.take().unwrap_or(at)..at];
                    let (inside, otherwise) = reach.under(head, self.dialect);
                    self.block(group.stream(), inside);
                    reach = otherwise;
                }
                TokenTree::Group(group) => {
                    if let [before @ .., dot, name] = &tokens[..at]
                        && is(dot, ".")
                        && is(name, "query")
                    {
                        self.call(before, group, &tokens[at + 1..], reach);
                    }
                    self.block(group.stream(), reach);
                }
                _ => {}
            }
        }
        self.variables.truncate(outer);
    }

    fn call(&mut self, before: &[TokenTree], inside: &Group, after: &[TokenTree], reach: Reach) {
        let [argument] = &arguments(inside.stream())[..] else {
            return;
        };
        let (text, mut methods) = (self.text(argument), methods(after));
        methods.retain(|name| name != "unless_duplicate");
        let binds = methods.iter().take_while(|name| *name == "bind").count();
        let is_finished = (methods.get(binds)).is_some_and(|name| FINISHERS.contains(&&**name));
        let is_sql = text.as_ref().is_some_and(|(text, _)| {
            let first = text.trim_start().split_once(char::is_whitespace);
            first.is_some_and(|(first, _)| VERBS.iter().any(|it| it.eq_ignore_ascii_case(first)))
        });
        let is_vouched = has_word(argument, &|word| word == "AssertSqlSafe");
        if is_sql || is_vouched || is_finished || binds > 0 || is_handle(before) {
            self.calls.push(Call {
                line: text.as_ref().map_or(line(&argument[0]), |(_, line)| *line),
                sql: match text {
                    _ if reach == Reach::Doubtful => Err("it seems to be for another database"),
                    Some((text, _)) => Ok(text),
                    None => Err("its text is chosen or built at run time"),
                },
                bound: is_finished.then_some(binds),
            });
        }
    }

    /// With the line that a fault in it should be reported at.
    fn text(&self, expression: &[TokenTree]) -> Option<(String, usize)> {
        let is_path =
            (expression.iter()).all(|it| matches!(it, TokenTree::Ident(_)) || is(it, ":"));
        let name = expression.last()?.to_string();
        let text = match expression {
            [_] if let Some((_, text)) = self.variables.iter().rfind(|(it, _)| *it == name) => {
                return text.clone();
            }
            [first, ..] if is_path => {
                let is_own = expression.len() == 1 || is(first, "Self");
                self.constants.text(&name, is_own.then_some(self.file))
            }
            _ => literal(expression, self.file),
        };
        Some((text?, line(&expression[0])))
    }

    fn declare(&mut self, statement: &[TokenTree]) {
        match statement {
            [word, TokenTree::Ident(name), next, ..]
                if is(word, "let") && (is(next, "=") || is(next, ":")) =>
            {
                let text = assigned(statement).and_then(|value| self.text(value));
                self.variables.push((name.to_string(), text));
            }
            [word, rest @ ..] if is(word, "let") => {
                self.shadow(rest.split(|it| is(it, "=")).next().unwrap_or_default());
            }
            _ => {}
        }
    }

    /// Notes that the names in a pattern now stand for something unknown.
    fn shadow(&mut self, pattern: &[TokenTree]) {
        for token in pattern {
            match token {
                TokenTree::Ident(name) => self.variables.push((name.to_string(), None)),
                TokenTree::Group(group) => self.shadow(&Vec::from_iter(group.stream())),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn note_test_module(&mut self, item: &[TokenTree]) {
        if let [.., word, name, end] = item
            && is(word, "mod")
            && is(end, ";")
        {
            let is_root = ["main.rs", "lib.rs", "mod.rs"]
                .iter()
                .any(|it| self.file.ends_with(it));
            self.tests.push(match is_root {
                true => self.file.with_file_name(name.to_string()),
                false => self.file.with_extension("").join(name.to_string()),
            });
        }
    }
}
