//! The structure of templates that Tera has already found sound.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use oriel_escape::Next;

use super::expression::{name_length, split};
use crate::file::File;
use crate::syntax::{self, Piece, Token};

pub(super) type Tokens<'a> = Vec<Token<'a>>;

pub(super) enum Node<'a> {
    Text(&'a str),
    Output(Tokens<'a>, Next<'a>),
    /// Every way through an `if`, so an empty one if it has no `else`.
    If(Vec<Vec<Node<'a>>>),
    /// What follows `for`, the body, and the `else`.
    For(Tokens<'a>, Vec<Node<'a>>, Vec<Node<'a>>),
    /// `break` or `continue`
    Jump,
    /// A whole `set` or `set_global` tag, and its body if it has no `=`.
    Set(Tokens<'a>, Option<Vec<Node<'a>>>),
    /// The filters, the body, and what follows.
    Filter(Tokens<'a>, Vec<Node<'a>>, Next<'a>),
    Block(&'a str),
    Include(Token<'a>),
    /// A component's opening tag, its body, and where the closing tag names it.
    Call(Tokens<'a>, Vec<Node<'a>>, Range<usize>),
}

pub(super) struct Tree<'a> {
    pub(super) key: &'a str,
    pub(super) file: &'a File,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) parent: Option<Token<'a>>,
    pub(super) blocks: HashMap<&'a str, Vec<Node<'a>>>,
    pub(super) components: Vec<Component<'a>>,
    /// Whether it writes nothing but its own text.
    pub(super) is_static: bool,
    /// The variables that it could read, once they are asked for.
    pub(super) mentioned: OnceCell<HashSet<&'a str>>,
}

pub(super) struct Component<'a> {
    pub(super) name: String,
    /// From the keyword `component` to the end of its last tag's last word.
    pub(super) span: Range<usize>,
    /// From after its name to after the keyword `endcomponent`.
    pub(super) definition: Range<usize>,
    pub(super) parameters: Vec<Tokens<'a>>,
    pub(super) body: Vec<Node<'a>>,
}

impl<'a> Tree<'a> {
    pub(super) fn of(key: &'a str, file: &'a File) -> Self {
        let mut tree = Self {
            key,
            file,
            nodes: Vec::new(),
            parent: None,
            blocks: HashMap::new(),
            components: Vec::new(),
            is_static: false,
            mentioned: OnceCell::new(),
        };
        let pieces = with_what_follows(syntax::pieces(file.source.text()));
        (tree.nodes, ..) = tree.read(&mut pieces.into_iter().rev());
        tree.is_static =
            tree.parent.is_none() && tree.nodes.iter().all(|node| matches!(node, Node::Text(_)));
        tree
    }

    /// Reads up to the tag that ends or divides the present one. Also gives that, and what follows.
    fn read(
        &mut self,
        pieces: &mut dyn Iterator<Item = (Piece<'a>, Next<'a>)>,
    ) -> (Vec<Node<'a>>, Tokens<'a>, Next<'a>) {
        let mut nodes = Vec::new();
        while let Some((piece, next)) = pieces.next() {
            match piece {
                Piece::Text(text) => nodes.push(Node::Text(text)),
                Piece::Output(tokens) => nodes.push(Node::Output(tokens, next)),
                Piece::Tag(tag) if is_boundary(&tag) => return (nodes, tag, next),
                Piece::Tag(tag) => nodes.extend(self.tag(tag, pieces)),
            }
        }
        (nodes, Vec::new(), Next::UNKNOWN)
    }

    fn tag(
        &mut self,
        tag: Tokens<'a>,
        pieces: &mut dyn Iterator<Item = (Piece<'a>, Next<'a>)>,
    ) -> Option<Node<'a>> {
        let starts = |tag: &Tokens<'_>, keyword| tag.first().is_some_and(|first| first.is(keyword));
        let (keyword, rest) = tag.split_first()?;
        Some(match keyword.text {
            "if" => {
                let (mut branches, mut has_else) = (Vec::new(), false);
                loop {
                    let (branch, end, _) = self.read(pieces);
                    branches.push(branch);
                    has_else |= starts(&end, "else");
                    if !starts(&end, "else") && !starts(&end, "elif") {
                        branches.extend((!has_else).then(Vec::new));
                        break Node::If(branches);
                    }
                }
            }
            "for" => {
                let (body, end, _) = self.read(pieces);
                let otherwise = starts(&end, "else").then(|| self.read(pieces).0);
                Node::For(rest.to_vec(), body, otherwise.unwrap_or_default())
            }
            "break" | "continue" => Node::Jump,
            "set" | "set_global" => {
                let has_value = rest.get(1).is_some_and(|mark| mark.is("="));
                let body = (!has_value).then(|| self.read(pieces).0);
                Node::Set(tag, body)
            }
            "filter" => {
                let (body, _, next) = self.read(pieces);
                Node::Filter(rest.to_vec(), body, next)
            }
            "block" => {
                let (name, (body, ..)) = (rest.first()?.text, self.read(pieces));
                self.blocks.insert(name, body);
                Node::Block(name)
            }
            "include" => Node::Include(*rest.first()?),
            "<" => {
                let (body, end, _) = self.read(pieces);
                let name = end.get(2)?.offset..end.last()?.offset;
                Node::Call(tag, body, name)
            }
            "extends" => {
                self.parent = rest.first().copied();
                return None;
            }
            "component" => {
                let (body, end, _) = self.read(pieces);
                let (name, signature) = rest.split_at(name_length(rest));
                let close = signature
                    .iter()
                    .position(|token| token.depth == 0 && token.is(")"))?;
                self.components.push(Component {
                    name: name.iter().map(|token| token.text).collect(),
                    span: keyword.offset..end.last()?.end(),
                    definition: name.last()?.end()..end.first()?.end(),
                    parameters: split(&signature[1..close], ",")
                        .map(<[_]>::to_vec)
                        .collect(),
                    body,
                });
                return None;
            }
            _ => return None,
        })
    }
}

fn is_boundary(tag: &[Token<'_>]) -> bool {
    match tag {
        [open, slash, ..] if open.is("<") => slash.is("/"),
        [word, ..] => {
            matches!(word.text, "elif" | "else")
                || (word.text.starts_with("end") && !word.is("endraw"))
        }
        [] => false,
    }
}

/// The pieces from last to first, each with the text after it.
fn with_what_follows(pieces: Vec<Piece<'_>>) -> Vec<(Piece<'_>, Next<'_>)> {
    let mut next = Next::UNKNOWN;
    let pieces = pieces
        .into_iter()
        .rev()
        .filter(|piece| !matches!(piece, Piece::Text("")));
    let pair = pieces.map(|piece| {
        let after = next;
        next.is_adjacent = matches!(piece, Piece::Text(_));
        if let Piece::Text(text) = piece {
            next.text = &text[..text.floor_char_boundary(64)];
        }
        (piece, after)
    });
    pair.collect()
}
