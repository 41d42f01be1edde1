//! Tokens to [`Node`]s.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::token::{Brace, Bracket, Paren};
use syn::{
    Error, Expr, Ident, Lit, LitInt, LitStr, Pat, Result, Token, braced, bracketed, parenthesized,
};

use super::ast::{Attribute, Element, Fragment, Name, Node};
use super::names;

impl Parse for Fragment {
    fn parse(input: ParseStream) -> Result<Self> {
        let borrows = input.parse::<Option<Token![ref]>>()?.is_some();
        if borrows {
            input.parse::<Token![;]>()?;
        }
        let nodes = nodes(input)?;
        Ok(Self { borrows, nodes })
    }
}

fn nodes(input: ParseStream) -> Result<Vec<Node>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| node(input))).collect()
}

fn block(input: ParseStream) -> Result<Vec<Node>> {
    let inside;
    braced!(inside in input);
    nodes(&inside)
}

fn node(input: ParseStream) -> Result<Node> {
    if input.peek(Lit) || input.peek(Paren) || input.peek(Brace) {
        value(input)
    } else if input.parse::<Option<Token![@]>>()?.is_some() {
        control(input)
    } else if input.peek(Ident::peek_any) || input.peek(Token![.]) || input.peek(Token![#]) {
        element(input).map(Node::Element)
    } else {
        Err(input.error("expected an element, \"text\", a (value) or `@`"))
    }
}

fn value(input: ParseStream) -> Result<Node> {
    if input.peek(Brace) {
        return block(input).map(Node::Block);
    }
    if input.peek(Paren) {
        let (value, span) = splice(input)?;
        return Ok(Node::Splice(value, span));
    }
    let span = input.span();
    let text = match input.parse() {
        Ok(Lit::Str(text)) => text.value(),
        Ok(Lit::Char(text)) => text.value().to_string(),
        Ok(Lit::Int(number)) => number.to_string(),
        Ok(Lit::Float(number)) => number.to_string(),
        _ => return Err(Error::new(span, "expected \"text\", a (value) or { both }")),
    };
    Ok(Node::Text(text, span))
}

fn splice(input: ParseStream) -> Result<(TokenStream, Span)> {
    let inside;
    let parens = parenthesized!(inside in input);
    let value = borrowing(&inside)?;
    Ok((value.into_token_stream(), parens.span.join()))
}

/// An expression in which an `html!` that is passed straight to a function borrows its variables.
/// It is written before the statement ends, and could not move them out of the enclosing one.
fn borrowing(input: ParseStream) -> Result<Expr> {
    fn visit(expr: &mut Expr) {
        match expr {
            Expr::Call(call) => call.args.iter_mut().for_each(visit),
            Expr::MethodCall(call) => {
                visit(&mut call.receiver);
                call.args.iter_mut().for_each(visit);
            }
            Expr::Reference(reference) => visit(&mut reference.expr),
            Expr::Macro(call) => {
                let name = call.mac.path.segments.last();
                let tokens = &mut call.mac.tokens;
                let first = tokens.clone().into_iter().next();
                if name.is_some_and(|name| name.ident == "html" || name.ident == "xml")
                    && !matches!(first, Some(TokenTree::Ident(word)) if word == "ref")
                {
                    *tokens = quote!(ref; #tokens);
                }
            }
            _ => {}
        }
    }
    let mut expr = input.parse()?;
    visit(&mut expr);
    Ok(expr)
}

fn control(input: ParseStream) -> Result<Node> {
    if input.peek(Token![if]) {
        branches(input)
    } else if input.parse::<Option<Token![for]>>()?.is_some() {
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        input.parse::<Token![in]>()?;
        let items = Expr::parse_without_eager_brace(input)?;
        Ok(Node::For(pattern.into(), items.into(), block(input)?))
    } else if input.parse::<Option<Token![match]>>()?.is_some() {
        let value = Expr::parse_without_eager_brace(input)?;
        Ok(Node::Match(value.into(), arms(input)?))
    } else if input.peek(Token![let]) {
        let mut statement = tokens_until(input, |input| input.peek(Token![;]))?;
        input.parse::<Token![;]>()?.to_tokens(&mut statement);
        Ok(Node::Let(statement))
    } else if is_amendment(input) {
        element(input).map(Node::Amend)
    } else {
        let expected = "expected `if`, `for`, `match`, `let` or `component(…) { … }` after `@`";
        let unknown = input.error(expected);
        let component = input.parse().ok().filter(|_| input.peek(Paren));
        let component = component.ok_or(unknown)?;
        let inside;
        parenthesized!(inside in input);
        let arguments = inside.parse_terminated(borrowing, Token![,])?;
        let arguments = arguments.into_iter().collect();
        Ok(Node::Call(component, arguments, block(input)?))
    }
}

/// A component may still be called `set`.
fn is_amendment(input: ParseStream) -> bool {
    let ahead = input.fork();
    let word = ahead.parse::<Ident>();
    word.is_ok_and(|word| word == "set" || word == "unset")
        && !(ahead.peek(Paren) || ahead.peek(Token![::]) || ahead.peek(Token![<]))
}

fn branches(input: ParseStream) -> Result<Node> {
    let mut branches = Vec::new();
    while input.parse::<Option<Token![if]>>()?.is_some() {
        let condition = Expr::parse_without_eager_brace(input)?;
        branches.push((Some(condition), block(input)?));
        if !(input.peek(Token![@]) && input.peek2(Token![else])) {
            return Ok(Node::If(branches));
        }
        input.parse::<Token![@]>()?;
        input.parse::<Token![else]>()?;
    }
    branches.push((None, block(input)?));
    Ok(Node::If(branches))
}

fn arms(input: ParseStream) -> Result<Vec<(TokenStream, Node)>> {
    let inside;
    braced!(inside in input);
    let mut arms = Vec::new();
    while !inside.is_empty() {
        let pattern = tokens_until(&inside, |input| input.peek(Token![=>]))?;
        inside.parse::<Token![=>]>()?;
        arms.push((pattern, node(&inside)?));
        inside.parse::<Option<Token![,]>>()?;
    }
    Ok(arms)
}

fn tokens_until(input: ParseStream, at_end: fn(ParseStream) -> bool) -> Result<TokenStream> {
    let more = || !input.is_empty() && !at_end(input);
    std::iter::from_fn(|| more().then(|| input.parse::<TokenTree>())).collect()
}

fn element(input: ParseStream) -> Result<Element> {
    let name = match input.peek(Ident::peek_any) {
        true => name(input)?,
        false => Name::new("div", input.span()),
    };
    if let keyword @ ("if" | "else" | "for" | "match" | "let") = name.text.as_str() {
        return Err(Error::new(name.span, format!("write `@{keyword}`")));
    }
    let (mut attributes, mut spreads) = (Vec::new(), Vec::new());
    let children = loop {
        if input.parse::<Option<Token![;]>>()?.is_some() {
            break None;
        } else if input.peek(Brace) {
            let span = input.span();
            break Some((block(input)?, span));
        } else if input.parse::<Option<Token![..]>>()?.is_some() {
            spreads.push(splice(input)?);
        } else if input.peek(Token![.]) || input.peek(Token![#]) {
            attributes.push(shorthand(input)?);
        } else if input.peek(Ident::peek_any) || input.peek(LitStr) && input.peek2(Token![=]) {
            attributes.push(attribute(input)?);
        } else {
            let span = if input.is_empty() {
                name.span
            } else {
                input.span()
            };
            let message = format!(
                "`{}` needs `{{ children }}` or `;` after its attributes",
                name.text
            );
            return Err(Error::new(span, message));
        }
    };
    Ok(Element {
        name,
        attributes,
        spreads,
        children,
    })
}

/// `.class` or `#id`.
fn shorthand(input: ParseStream) -> Result<Attribute> {
    let sign: proc_macro2::Punct = input.parse()?;
    let is_class = sign.as_char() == '.';
    let value = if input.peek(Ident::peek_any) {
        let Name { text, span } = name(input)?;
        Node::Text(text, span)
    } else {
        value(input)?
    };
    Ok(Attribute {
        name: Name::new(if is_class { "class" } else { "id" }, sign.span()),
        is_class_shorthand: is_class,
        value: Some(value),
        condition: in_brackets(input)?,
    })
}

fn attribute(input: ParseStream) -> Result<Attribute> {
    let name = match input.parse::<Option<LitStr>>()? {
        Some(quoted) => Name::new(quoted.value(), quoted.span()),
        None => name(input)?,
    };
    let span = input.span();
    let (value, condition) = if input.parse::<Option<Token![=]>>()?.is_none() {
        (None, in_brackets(input)?)
    } else if let Some(option) = in_brackets(input)? {
        let some = Ident::new("value", Span::mixed_site().located_at(span));
        let condition = quote!(let ::core::option::Option::Some(#some) = &(#option));
        (Some(Node::Splice(quote!(#some), span)), Some(condition))
    } else {
        match value(input)? {
            // A browser would take `checked="false"` for checked.
            Node::Splice(on, _) if names::is_boolean_attribute(&name.text) => (None, Some(on)),
            value => (Some(value), in_brackets(input)?),
        }
    };
    Ok(Attribute {
        name,
        is_class_shorthand: false,
        value,
        condition,
    })
}

fn in_brackets(input: ParseStream) -> Result<Option<TokenStream>> {
    if !input.peek(Bracket) {
        return Ok(None);
    }
    let inside;
    bracketed!(inside in input);
    Ok(Some(inside.parse::<Expr>()?.into_token_stream()))
}

/// Words and numbers joined by `-` and `:`, such as `col-6` or `hx-on::load`.
fn name(input: ParseStream) -> Result<Name> {
    let first = Ident::parse_any(input)?;
    let mut text = first.unraw().to_string();
    let at_joint = || input.peek(Token![-]) || input.peek(Token![:]);
    while at_joint() {
        while at_joint() {
            text.push(input.parse::<proc_macro2::Punct>()?.as_char());
        }
        match input.parse::<Option<LitInt>>()? {
            Some(number) => text += &number.to_string(),
            None => text += &Ident::parse_any(input)?.unraw().to_string(),
        }
    }
    Ok(Name::new(text, first.span()))
}
