//! The language that the parser is given: its own tags, and ours for conditions, loops and pieces.

use std::io::Write;
use std::sync::LazyLock;

use liquid_core::parser::BlockElement;
use liquid_core::runtime::{Interrupt, InterruptRegister};
use liquid_core::{
    BlockReflection, Expression, Language, ParseBlock, ParseTag, Renderable, Result, Runtime,
    TagBlock, TagReflection, TagTokenIter, Template, Value, ValueView, object,
};
use liquid_lib::stdlib;

use super::filters::AnyFilter;
use super::markup::FILTER;
use super::run::{Run, with_run};
use super::values::{integer, is_true};

pub(super) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let mut language = Language::empty();
    let tags: [Box<dyn ParseTag>; 7] = [
        stdlib::AssignTag.into(),
        stdlib::BreakTag.into(),
        stdlib::ContinueTag.into(),
        stdlib::CycleTag.into(),
        stdlib::IncrementTag.into(),
        stdlib::DecrementTag.into(),
        Ours("piece", "").into(),
    ];
    let blocks: [Box<dyn ParseBlock>; 4] = [
        stdlib::CaptureBlock.into(),
        stdlib::CaseBlock.into(),
        Ours("if", "endif").into(),
        Ours("for", "endfor").into(),
    ];
    for tag in tags {
        (language.tags).register(tag.reflection().tag().to_owned(), tag);
    }
    for block in blocks {
        (language.blocks).register(block.reflection().start_tag().to_owned(), block);
    }
    (language.filters).register(FILTER.to_owned(), AnyFilter.into());
    language
});

/// A tag whose markup is a row of values, and the tag that ends it.
#[derive(Clone)]
struct Ours(&'static str, &'static str);

/// The values of a tag, and what follows it. An `else` has none.
type Branch = (Vec<Expression>, Template);

#[derive(Debug)]
enum Parsed {
    Piece(Vec<Expression>),
    If(Vec<Branch>),
    For(Vec<Branch>),
}

fn expressions(tokens: &mut TagTokenIter<'_>) -> Result<Vec<Expression>> {
    (tokens.map(|token| token.expect_value().into_result())).collect()
}

pub(super) fn evaluate(expressions: &[Expression], runtime: &dyn Runtime) -> Result<Vec<Value>> {
    let value = |expression: &Expression| Ok(expression.evaluate(runtime)?.into_owned());
    expressions.iter().map(value).collect()
}

impl ParseTag for Ours {
    fn parse(&self, mut tokens: TagTokenIter<'_>, _: &Language) -> Result<Box<dyn Renderable>> {
        Ok(Box::new(Parsed::Piece(expressions(&mut tokens)?)))
    }

    fn reflection(&self) -> &dyn TagReflection {
        self
    }
}

impl ParseBlock for Ours {
    fn parse(
        &self,
        mut tokens: TagTokenIter<'_>,
        mut block: TagBlock<'_, '_>,
        language: &Language,
    ) -> Result<Box<dyn Renderable>> {
        let (mut branches, mut values, mut body) =
            (Vec::new(), expressions(&mut tokens)?, Vec::new());
        while let Some(element) = block.next()? {
            match element {
                BlockElement::Tag(mut tag) if matches!(tag.name(), "elsif" | "else") => {
                    let earlier = std::mem::replace(&mut values, expressions(tag.tokens())?);
                    branches.push((earlier, Template::new(std::mem::take(&mut body))));
                }
                element => body.push(element.parse(&mut block, language)?),
            }
        }
        branches.push((values, Template::new(body)));
        Ok(Box::new(match self.0 {
            "if" => Parsed::If(branches),
            _ => Parsed::For(branches),
        }))
    }

    fn reflection(&self) -> &dyn BlockReflection {
        self
    }
}

impl TagReflection for Ours {
    fn tag(&self) -> &str {
        self.0
    }

    fn description(&self) -> &str {
        ""
    }
}

impl BlockReflection for Ours {
    fn start_tag(&self) -> &str {
        self.0
    }

    fn end_tag(&self) -> &str {
        self.1
    }

    fn description(&self) -> &str {
        ""
    }
}

impl Renderable for Parsed {
    fn render_to(&self, out: &mut dyn Write, runtime: &dyn Runtime) -> Result<()> {
        match self {
            Self::Piece(values) => {
                let values = evaluate(values, runtime)?;
                with_run(|run| run.piece(&values, out))
            }
            Self::If(branches) => {
                for (condition, body) in branches {
                    if holds(condition, runtime)? {
                        return body.render_to(out, runtime);
                    }
                }
                Ok(())
            }
            Self::For(branches) => {
                let values = evaluate(&branches[0].0, runtime)?;
                let rounds = with_run(|run| repeat(run, &values, &branches[0].1, out))?;
                let otherwise = branches.get(1).filter(|_| rounds == 0);
                otherwise.map_or(Ok(()), |(_, body)| body.render_to(out, runtime))
            }
        }
    }
}

/// `and` and `or` bind to the right, and equally.
fn holds(condition: &[Expression], runtime: &dyn Runtime) -> Result<bool> {
    let Some((wanted, comparisons)) = condition.split_first() else {
        return Ok(true);
    };
    let mut is_met = false;
    for comparison in comparisons.chunks(4) {
        let [left, operator, right, joiner] = &evaluate(comparison, runtime)?[..] else {
            break;
        };
        is_met = with_run(|run| run.compare(left, &operator.to_kstr(), right))?;
        if is_met == (joiner.to_kstr() == "or") {
            break;
        }
    }
    Ok(is_met == is_true(&wanted.evaluate(runtime)?.into_owned()))
}

/// Runs a loop, and gives the number of its items.
fn repeat(
    run: &Run<'_>,
    values: &[Value],
    body: &Template,
    out: &mut dyn Write,
) -> oriel_view::Result<usize> {
    let [name, items, last, offset, limit, is_reversed, columns] = values else {
        return Ok(0);
    };
    let is_off = |value: &Value| value.as_scalar().is_some() && !is_true(value);
    let count = |value| usize::try_from(integer(value)).unwrap_or(0);
    let items = if is_off(last) {
        run.items(items)?
    } else {
        run.range(items, last)?
    };
    let limit = if limit.is_nil() {
        usize::MAX
    } else {
        count(limit)
    };
    let mut items = Vec::from_iter(items.into_iter().skip(count(offset)).take(limit));
    if is_true(is_reversed) {
        items.reverse();
    }

    let (length, outer) = (items.len(), run.variable("forloop"));
    let is_table = !is_off(columns);
    let columns = Some(count(columns))
        .filter(|&columns| columns > 0)
        .unwrap_or(length.max(1));
    for (index, item) in items.into_iter().enumerate() {
        run.job.charge(256)?;
        let (row, column) = (index / columns + 1, index % columns + 1);
        let mut state = object!({
            "index": index + 1, "index0": index, "rindex": length - index, "rindex0": length - index - 1,
            "first": index == 0, "last": index + 1 == length, "length": length, "row": row, "col": column,
        });
        state.insert("parentloop".into(), outer.clone());
        if is_table {
            let opening = if column == 1 {
                format!("<tr class=\"row{row}\">")
            } else {
                String::new()
            };
            run.write(&format!("{opening}<td class=\"col{column}\">"), out)?;
        }
        let state_name = if is_table { "tablerowloop" } else { "forloop" };
        run.with_variable(state_name, Value::Object(state), || {
            run.with_variable(&name.to_kstr(), item, || run.template(body, out))
        })?;
        if is_table {
            let ends_row = column == columns || index + 1 == length;
            run.write(if ends_row { "</td></tr>\n" } else { "</td>" }, out)?;
        }
        if run.registers().get_mut::<InterruptRegister>().reset() == Some(Interrupt::Break) {
            break;
        }
    }
    Ok(length)
}
