use std::borrow::Cow;
use std::cell::RefCell;

use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};

const BREAKS: [&str; 20] = [
    "blockquote",
    "br",
    "dd",
    "div",
    "dt",
    "figcaption",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "li",
    "ol",
    "p",
    "pre",
    "td",
    "th",
    "ul",
];

/// The words that the HTML shows, on one line.
pub(crate) fn to_text(html: &str) -> String {
    let mut text = String::new();
    let mut hidden = false;
    tokenize(html, |token| match token {
        Token::CharacterTokens(characters) if !hidden => text.push_str(&characters),
        Token::TagToken(tag) if is_code(&tag.name) => hidden = tag.kind == TagKind::StartTag,
        Token::TagToken(tag) if BREAKS.contains(&&*tag.name) => text.push(' '),
        _ => {}
    });
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What an attribute's value means, given its source with any quotes.
pub(super) fn attribute_value(source: &str) -> Cow<'_, str> {
    if !source.contains('&') {
        let unquoted = |quote| source.strip_prefix(quote)?.strip_suffix(quote);
        return unquoted('"')
            .or_else(|| unquoted('\''))
            .unwrap_or(source)
            .into();
    }
    let mut value = String::new();
    tokenize(&format!("<a b={source}>"), |token| {
        if let Token::TagToken(tag) = token {
            value.extend(tag.attrs.iter().map(|attribute| &*attribute.value));
        }
    });
    value.into()
}

fn is_code(element: &str) -> bool {
    matches!(element, "script" | "style")
}

fn tokenize(html: &str, visit: impl FnMut(Token)) {
    let input = BufferQueue::default();
    input.push_back(html.into());
    let tokenizer = Tokenizer::new(Sink(RefCell::new(visit)), Default::default());
    // Only a sink can pause the tokenizer, and this one never does.
    let _ = tokenizer.feed(&input);
    tokenizer.end();
}

struct Sink<F>(RefCell<F>);

impl<F: FnMut(Token)> TokenSink for Sink<F> {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        let next = match &token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag && is_code(&tag.name) => {
                TokenSinkResult::RawData(RawKind::Rawtext)
            }
            _ => TokenSinkResult::Continue,
        };
        self.0.borrow_mut()(token);
        next
    }
}
