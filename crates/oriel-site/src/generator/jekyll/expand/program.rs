//! A template, respelt and parsed.
//!
//! Its text and Jekyll's own tags become numbered [`Piece`]s, which the parser sees as
//! `{% piece 3 %}`. That keeps each one's place in its file.

use std::collections::HashMap;
use std::ops::Range;

use liquid_core::Template;
use oriel_view::{Error, ErrorKind, Result, Source};

use super::blocks::LANGUAGE;
use super::lexer::{self, Tag, Token};
use super::markup::{FILTER, Markup};
use super::pieces::{Piece, SCRATCH};

pub(super) struct Program {
    pub(super) file: Source,
    pub(super) template: Template,
    /// Each with its offset in the file.
    pub(super) pieces: Vec<(Piece, usize)>,
    /// The mistakes that were passed over, each with its offset.
    pub(super) faults: Vec<(String, usize)>,
}

#[derive(Default)]
pub(super) struct Compiler<'a> {
    code: String,
    pieces: Vec<(Piece, usize)>,
    faults: Vec<(String, usize)>,
    open: Vec<Block<'a>>,
    /// How many tags that end a block of each name are still to come.
    ends: HashMap<&'a str, usize>,
    /// The pieces of white space since the last that writes anything.
    spaces: Vec<usize>,
    /// How many pieces there were when the last that writes anything was added.
    written_at: usize,
}

struct Block<'a> {
    name: &'a str,
    offset: usize,
    /// The code that ends it.
    end: String,
    first_piece: usize,
    has_else: bool,
}

impl Program {
    pub(super) fn compile(file: &Source, range: Range<usize>) -> Result<Self> {
        const DEEPEST: usize = 64;
        let (tokens, mut compiler) = (lexer::tokens(file.text(), range), Compiler::default());
        for token in &tokens {
            if let Token::Tag(tag) = token
                && let Some(name) = tag.name.strip_prefix("end")
            {
                *compiler.ends.entry(name).or_default() += 1;
            }
        }
        for token in tokens {
            compiler.token(token, file.text());
            if let Some(block) = compiler.open.get(DEEPEST) {
                let message = format!("Liquid's blocks nest more than {DEEPEST} levels deep");
                return Err(Error::new(ErrorKind::Limit, message).at(file.place(block.offset)));
            }
        }
        compiler.close_down_to(0);
        let parsed = liquid_core::parser::parse(&compiler.code, &LANGUAGE).map_err(|cause| {
            Error::new(ErrorKind::Syntax, cause.to_string().trim()).at(file.line(1))
        })?;
        Ok(Self {
            file: file.clone(),
            template: Template::new(parsed),
            pieces: compiler.pieces,
            faults: compiler.faults,
        })
    }
}

impl<'a> Compiler<'a> {
    fn token(&mut self, token: Token<'a>, text: &str) {
        match token {
            Token::Text(range) if range.is_empty() => {}
            Token::Text(range) => {
                let is_space = text[range.clone()].trim().is_empty();
                self.spaces.extend(is_space.then_some(self.pieces.len()));
                self.piece(Piece::Text(range.len()), range.start, "");
                if !is_space {
                    self.writes();
                }
            }
            Token::Output(markup, offset) => {
                self.piece(Piece::Place, offset, "");
                self.output(markup);
                self.writes();
            }
            Token::Tag(tag) => match tag.name.strip_prefix("end").filter(|name| !name.is_empty()) {
                Some(name) => self.end(name, &tag),
                None => self.tag(&tag),
            },
            Token::Unclosed(offset) => self.fault("this is never closed", offset),
        }
    }

    pub(super) fn will_end(&self, name: &str) -> bool {
        self.ends.get(name).is_some_and(|&ends| ends > 0)
    }

    pub(super) fn output(&mut self, markup: &str) {
        self.code += &format!("{{{{ {} | {FILTER}: \"{{{{\" }}}}", Markup(markup).chain());
    }

    /// Puts a text in [`SCRATCH`], with each `{{ … }}` in it worked out.
    pub(super) fn capture(&mut self, text: &str) {
        self.statement(&format!("capture {SCRATCH}"));
        for token in lexer::tokens(text, 0..text.len()) {
            match token {
                Token::Text(range) => self.output(&format!("\"{}\"", text[range].replace('"', ""))),
                Token::Output(markup, _) => self.output(markup),
                _ => {}
            }
        }
        self.statement("endcapture");
    }

    /// Adds a piece, which is given the values of `arguments` when it runs.
    pub(super) fn piece(&mut self, piece: Piece, offset: usize, arguments: &str) {
        let number = self.add(piece, offset);
        self.statement(&format!("piece {number} {arguments}"));
    }

    pub(super) fn add(&mut self, piece: Piece, offset: usize) -> usize {
        self.pieces.push((piece, offset));
        self.pieces.len() - 1
    }

    pub(super) fn statement(&mut self, code: &str) {
        self.code.extend(["{% ", code, " %}"]);
    }

    /// Notes that the open blocks write more than white space, unless it is captured.
    pub(super) fn writes(&mut self) {
        if self.open.iter().all(|block| block.name != "capture") {
            self.spaces.clear();
            self.written_at = self.pieces.len();
        }
    }

    pub(super) fn open(&mut self, tag: &Tag<'a>, code: &str, end: String) {
        self.statement(code);
        self.open.push(Block {
            name: tag.name,
            offset: tag.offset,
            first_piece: self.pieces.len(),
            has_else: false,
            end,
        });
    }

    pub(super) fn branch(&mut self, tag: &Tag<'_>, blocks: &[&str], code: &str) {
        match self.open.last_mut() {
            Some(block) if blocks.contains(&block.name) && !block.has_else => {
                block.has_else = tag.name == "else";
                self.statement(code);
            }
            _ => self.fault(
                &format!("this `{}` belongs to no block", tag.name),
                tag.offset,
            ),
        }
    }

    fn end(&mut self, name: &'a str, tag: &Tag<'_>) {
        *self.ends.entry(name).or_insert(1) -= 1;
        match self.open.iter().rposition(|block| block.name == name) {
            Some(depth) => {
                self.close_down_to(depth + 1);
                self.close();
            }
            None => self.fault(&format!("this `{}` ends no block", tag.name), tag.offset),
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(Block { name, offset, .. }) = self.close()
        {
            self.fault(&format!("this `{name}` has no `{{% end{name} %}}`"), offset);
        }
    }

    /// A block that holds only assignments writes none of its white space.
    fn close(&mut self) -> Option<Block<'a>> {
        let block = self.open.pop()?;
        self.code += &block.end;
        let is_captured =
            block.name == "capture" || self.open.iter().any(|outer| outer.name == "capture");
        while let Some(space) = self.spaces.pop_if(|space| *space >= block.first_piece) {
            if !is_captured && self.written_at < block.first_piece {
                self.pieces[space].0 = Piece::Place;
            }
        }
        Some(block)
    }

    pub(super) fn fault(&mut self, message: &str, offset: usize) {
        self.faults.push((message.to_owned(), offset));
    }
}
