//! Each tag, respelt.

use oriel_markdown::shortcodes::{Arguments, Call};

use super::lexer::Tag;
use super::markup::{Markup, VALUE, variable};
use super::pieces::{self, Piece, SCRATCH};
use super::program::Compiler;

impl<'a> Compiler<'a> {
    pub(super) fn tag(&mut self, tag: &Tag<'a>) {
        let mut markup = Markup(tag.markup);
        self.piece(Piece::Place, tag.offset, "");
        match tag.name {
            "if" | "unless" => {
                let code = format!("if {} {}", tag.name == "if", markup.condition());
                self.open(tag, &code, "{% endif %}".into());
            }
            "for" | "tablerow" => self.open(tag, &for_loop(tag), "{% endfor %}".into()),
            "case" => self.open(
                tag,
                &format!("case {}", markup.value()),
                "{% endcase %}".into(),
            ),
            "capture" => {
                let name = variable(tag.markup.trim_matches(['"', '\'']));
                self.open(
                    tag,
                    &format!("capture {VALUE}{name}"),
                    "{% endcapture %}".into(),
                );
            }
            "elsif" => self.branch(
                tag,
                &["if", "unless"],
                &format!("elsif true {}", markup.condition()),
            ),
            "when" => self.branch(tag, &["case"], &format!("when {}", markup.list())),
            "else" => self.branch(tag, &["if", "unless", "case", "for"], "else"),
            "assign" => match tag.markup.split_once('=') {
                Some((name, chain)) => {
                    let (name, chain) = (variable(name.trim()), Markup(chain).chain());
                    self.statement(&format!("assign {VALUE}{name} = {chain}"));
                }
                None => self.fault("write this as `{% assign name = value %}`", tag.offset),
            },
            _ => {
                self.writing_tag(tag);
                self.writes();
            }
        }
    }

    fn writing_tag(&mut self, tag: &Tag<'a>) {
        let mut markup = Markup(tag.markup);
        match tag.name {
            "echo" => self.output(tag.markup),
            "break" | "continue" => self.statement(tag.name),
            "increment" | "decrement" => {
                self.statement(&format!("{} {VALUE}{}", tag.name, variable(markup.word())));
            }
            "cycle" => {
                let first = markup.list();
                match markup.take(":") && !first.contains([',', '[']) {
                    true => self.statement(&format!("cycle {first}: {}", markup.list())),
                    false => self.statement(&format!("cycle {first}")),
                }
            }
            "include" | "include_cached" | "include_relative" => pieces::include(self, tag),
            "link" | "post_url" => {
                self.capture(tag.markup);
                let is_post = tag.name == "post_url";
                self.piece(Piece::Link { is_post }, tag.offset, SCRATCH);
            }
            "highlight" => {
                let number = self.add(Piece::Highlight(tag.markup.to_owned()), tag.offset);
                let end = format!("{{% endcapture %}}{{% piece {number} {SCRATCH} %}}");
                self.open(tag, &format!("capture {SCRATCH}"), end);
            }
            name => {
                let call = Call::new(name, Arguments::of(tag.markup), tag.offset);
                let has_body = self.will_end(name);
                self.piece(Piece::Plugin { call, has_body }, tag.offset, "");
                if has_body {
                    let number = self.add(Piece::EndOfPlugin, tag.offset);
                    let code = format!("if true {SCRATCH} \"\" nil \"\"");
                    self.open(tag, &code, format!("{{% endif %}}{{% piece {number} %}}"));
                }
            }
        }
    }
}

/// The values that [`blocks`](super::blocks) takes for a loop.
fn for_loop(tag: &Tag<'_>) -> String {
    let mut markup = Markup(tag.markup);
    let name = variable(markup.word());
    markup.take("in");
    let [items, last] = markup
        .range()
        .unwrap_or_else(|| [markup.value(), "false".into()]);
    let is_reversed = markup.take("reversed");
    let setting = |key: &str| {
        let value = markup
            .0
            .split_once(key)
            .and_then(|(_, rest)| rest.trim_start().strip_prefix(':'));
        value.map_or_else(|| "nil".to_owned(), |rest| Markup(rest).value())
    };
    let columns = if tag.name == "tablerow" {
        setting("cols")
    } else {
        "false".into()
    };
    let (offset, limit) = (setting("offset"), setting("limit"));
    format!("for \"{name}\" {items} {last} {offset} {limit} {is_reversed} {columns}")
}
