//! The languages that are highlighted.

use std::sync::OnceLock;

use super::Language;
use super::code::{Family, Syntax};

/// The language that a code fence names, in any letter case.
pub(crate) fn language(name: &str) -> Option<Language> {
    Some(Language::Code(match &*name.to_ascii_lowercase() {
        "rust" | "rs" => &RUST,
        "c" | "h" | "cpp" | "c++" | "cc" | "hpp" | "objc" => &C,
        "java" | "kotlin" | "kt" | "scala" | "csharp" | "cs" | "c#" | "swift" | "dart" => &JAVA,
        "go" | "golang" => &GO,
        "javascript" | "js" | "jsx" | "mjs" | "typescript" | "ts" | "tsx" => &JAVASCRIPT,
        "python" | "py" | "python3" => &PYTHON,
        "ruby" | "rb" | "elixir" | "ex" => &RUBY,
        "perl" | "pl" => &PERL,
        "php" => return Some(Language::Php),
        "powershell" | "pwsh" | "ps1" | "psm1" | "posh" => return Some(Language::PowerShell),
        "lua" => &LUA,
        "sh" | "bash" | "zsh" | "shell" | "fish" | "make" | "makefile" => &SHELL,
        "dockerfile" | "docker" => &DOCKER,
        "sql" | "sqlite" | "postgresql" | "psql" | "mysql" => &SQL,
        "toml" | "ini" | "cfg" | "env" | "dotenv" | "properties" => &TOML,
        "yaml" | "yml" => &YAML,
        "json" | "jsonc" | "json5" => &JSON,
        "css" | "scss" | "less" => &CSS,
        "html" | "xml" | "svg" | "xhtml" | "vue" => return Some(Language::Markup),
        "tera" | "jinja" | "jinja2" | "django" | "liquid" | "handlebars" => {
            return Some(Language::Markup);
        }
        "diff" | "patch" => return Some(Language::Diff),
        "console" | "shell-session" => return Some(Language::Console),
        _ => return None,
    }))
}

static RUST: Syntax = Syntax {
    family: Family::Rust,
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &["\"", "'"],
    keywords: "as async await bool break char const continue crate dyn else enum extern f32 f64 \
        false fn for i8 i16 i32 i64 i128 if impl in isize let loop match mod move mut \
        pub ref return self Self static str struct super trait true type u8 u16 u32 u64 \
        u128 union unsafe use usize where while yield",
    keyword_set: OnceLock::new(),
};

static C: Syntax = Syntax {
    family: Family::C,
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &["\"", "'"],
    keywords: "auto bool break case catch char class const constexpr continue default delete do \
        double else enum extern false float for goto if inline int long namespace new \
        nullptr operator override private protected public return short signed sizeof \
        static struct switch template this throw true try typedef typename union \
        unsigned using virtual void volatile while",
    keyword_set: OnceLock::new(),
};

static JAVA: Syntax = Syntax {
    family: Family::Program,
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &["\"\"\"", "'''", "\"", "'"],
    keywords: "abstract async await bool boolean break byte case catch char class const \
        continue def default do double else enum extends extension false final finally \
        float for foreach fun func guard if implements import in instanceof int \
        interface internal is let long namespace new nil null object override package \
        private protected protocol public record return sealed self static string struct \
        super switch this throw throws true try using val var void when while",
    keyword_set: OnceLock::new(),
};

static GO: Syntax = Syntax {
    family: Family::Program,
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &["\"", "'", "`"],
    keywords: "bool break byte case chan const continue default defer else error fallthrough \
        false float64 for func go goto if import int int64 interface map nil package \
        range return rune select string struct switch true type var",
    keyword_set: OnceLock::new(),
};

static JAVASCRIPT: Syntax = Syntax {
    family: Family::Program,
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &["\"", "'", "`"],
    keywords: "any as async await boolean break case catch class const continue default delete \
        do else enum export extends false finally for from function if implements import \
        in instanceof interface let new null number of private public readonly return \
        static string super switch this throw true try type typeof undefined var void \
        while yield",
    keyword_set: OnceLock::new(),
};

static PYTHON: Syntax = Syntax {
    family: Family::Program,
    line_comments: &["#"],
    block_comment: None,
    quotes: &["\"\"\"", "'''", "\"", "'"],
    keywords: "and as assert async await break case class continue def del elif else except \
        False finally for from global if import in is lambda match None nonlocal not or \
        pass raise return self True try while with yield",
    keyword_set: OnceLock::new(),
};

static RUBY: Syntax = Syntax {
    family: Family::Script,
    line_comments: &["#"],
    block_comment: None,
    quotes: &["\"", "'"],
    keywords: "alias and begin break case class def defmodule defp do else elsif end ensure \
        false fn for if in module next nil not or raise require rescue return self super \
        then true unless until when while yield",
    keyword_set: OnceLock::new(),
};

static PERL: Syntax = Syntax {
    family: Family::Script,
    line_comments: &["#"],
    block_comment: None,
    quotes: &["\"", "'"],
    keywords: "and die else elsif eq for foreach if last local my ne next not or our package \
        require return sub undef unless until use while",
    keyword_set: OnceLock::new(),
};

static LUA: Syntax = Syntax {
    family: Family::Program,
    line_comments: &["--"],
    block_comment: Some(("--[[", "]]")),
    quotes: &["\"", "'"],
    keywords: "and break do else elseif end false for function if in local nil not or repeat \
        return then true until while",
    keyword_set: OnceLock::new(),
};

pub(super) static SHELL: Syntax = Syntax {
    family: Family::Shell,
    line_comments: &["#"],
    block_comment: None,
    quotes: &["\"", "'"],
    keywords: "case do done elif else esac export fi for function if in local return then until \
        while",
    keyword_set: OnceLock::new(),
};

static DOCKER: Syntax = Syntax {
    family: Family::Shell,
    line_comments: &["#"],
    block_comment: None,
    quotes: &["\"", "'"],
    keywords: "ADD ARG AS CMD COPY ENTRYPOINT ENV EXPOSE FROM HEALTHCHECK LABEL RUN USER VOLUME \
        WORKDIR",
    keyword_set: OnceLock::new(),
};

static SQL: Syntax = Syntax {
    family: Family::Sql,
    line_comments: &["--"],
    block_comment: Some(("/*", "*/")),
    quotes: &["'"],
    keywords: "add all alter and as asc begin between bigint boolean by cascade case check \
        column commit conflict constraint create default delete desc distinct do drop \
        else end exists false foreign from group having if in index inner insert integer \
        into is join key left like limit not null offset on or order outer primary \
        references returning rollback select set table text then timestamp true union \
        unique update values varchar view when where with",
    keyword_set: OnceLock::new(),
};

static TOML: Syntax = Syntax {
    family: Family::Data(b'='),
    line_comments: &["#", ";"],
    block_comment: None,
    quotes: &["\"\"\"", "'''", "\"", "'"],
    keywords: "true false",
    keyword_set: OnceLock::new(),
};

static YAML: Syntax = Syntax {
    family: Family::Data(b':'),
    line_comments: &["#"],
    block_comment: None,
    quotes: &["\"", "'"],
    keywords: "true false null",
    keyword_set: OnceLock::new(),
};

static JSON: Syntax = Syntax {
    family: Family::Data(b':'),
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &["\""],
    keywords: "true false null",
    keyword_set: OnceLock::new(),
};

static CSS: Syntax = Syntax {
    family: Family::Data(b':'),
    line_comments: &[],
    block_comment: Some(("/*", "*/")),
    quotes: &["\"", "'"],
    keywords: "auto important inherit initial none",
    keyword_set: OnceLock::new(),
};
