//! Filters. Liquid's own are given the types that Ruby would make of their input, and one that is
//! unknown, such as a plugin's, changes nothing.

mod lists;
mod texts;

use std::fmt;

use liquid_core::parser::{FilterArguments, ParameterReflection};
use liquid_core::{Expression, Filter, FilterReflection, ParseFilter, Runtime, Value, ValueView};
use liquid_lib::stdlib;
use oriel_view::{Error, ErrorKind, Result};

pub(super) use self::texts::capitalised;
use super::blocks::evaluate;
use super::markup::FILTER;
use super::run::{Run, with_run};
use super::values::{as_number, count, integer, is_true, number};

/// Calls the filter that its first argument names.
#[derive(Clone)]
pub(super) struct AnyFilter;

#[derive(Debug)]
struct Parsed(Vec<Expression>);

/// One use of a filter.
struct Call<'a> {
    run: &'a Run<'a>,
    name: &'a str,
    input: &'a Value,
    arguments: &'a [Value],
}

impl ParseFilter for AnyFilter {
    fn parse(&self, arguments: FilterArguments<'_>) -> liquid_core::Result<Box<dyn Filter>> {
        Ok(Box::new(Parsed(arguments.positional.collect())))
    }

    fn reflection(&self) -> &dyn FilterReflection {
        self
    }
}

impl FilterReflection for AnyFilter {
    fn name(&self) -> &str {
        FILTER
    }

    fn description(&self) -> &str {
        ""
    }

    fn positional_parameters(&self) -> &'static [ParameterReflection] {
        &[]
    }

    fn keyword_parameters(&self) -> &'static [ParameterReflection] {
        &[]
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FILTER)
    }
}

impl Filter for Parsed {
    fn evaluate(&self, input: &dyn ValueView, runtime: &dyn Runtime) -> liquid_core::Result<Value> {
        let (input, values) = (input.to_value(), evaluate(&self.0, runtime)?);
        let [name, arguments @ ..] = &values[..] else {
            return Ok(input);
        };
        with_run(|run| {
            let call = Call {
                run,
                name: &name.to_kstr(),
                input: &input,
                arguments,
            };
            let result = call.apply()?;
            run.weigh(&result).map(|()| result)
        })
    }
}

impl Call<'_> {
    fn apply(&self) -> Result<Value> {
        let (run, input) = (self.run, self.input);
        if let Some((filter, arity)) = of_texts(self.name) {
            let arguments = (0..arity).map(|index| self.text(index).map(Value::scalar));
            let (text, arguments) = (run.text(input)?, arguments.collect::<Result<Vec<_>>>()?);
            if self.name == "replace" {
                let found = text.matches(&self.text(0)?).count();
                run.job.admit(found.saturating_mul(self.text(1)?.len()))?;
            }
            return self.standard(filter, &Value::scalar(text), arguments);
        }
        if let Some((filter, arity)) = of_numbers(self.name) {
            return self.arithmetic(filter, arity);
        }
        Ok(match self.name {
            "{{" => Value::scalar(run.text(input)?),
            ".." => Value::Array(run.range(input, self.argument(0))?),
            "size" => count(run.size(input)),
            "to_integer" if input.as_scalar().and_then(|flag| flag.to_bool()) == Some(true) => {
                count(1)
            }
            "to_integer" => Value::scalar(integer(input)),
            "default" => {
                let is_missing = if is_true(self.argument(1)) {
                    input.is_nil()
                } else {
                    !is_true(input)
                };
                let is_empty =
                    run.compare(input, "==", &Value::State(liquid_core::model::State::Empty))?;
                (if is_missing || is_empty {
                    self.argument(0)
                } else {
                    input
                })
                .clone()
            }
            _ => match lists::apply(self)? {
                Some(result) => result,
                None if input.is_nil() && self.name != "jsonify" => Value::Nil,
                None => texts::apply(self)?.unwrap_or_else(|| input.clone()),
            },
        })
    }

    fn argument(&self, index: usize) -> &Value {
        self.arguments.get(index).unwrap_or(&Value::Nil)
    }

    fn text(&self, index: usize) -> Result<String> {
        self.run.text(self.argument(index))
    }

    fn text_or(&self, index: usize, usual: &str) -> Result<String> {
        (self.arguments.get(index))
            .map_or_else(|| Ok(usual.to_owned()), |value| self.run.text(value))
    }

    fn count_or(&self, index: usize, usual: usize) -> usize {
        let given = self.arguments.get(index).filter(|value| !value.is_nil());
        given.map_or(usual, |value| usize::try_from(integer(value)).unwrap_or(0))
    }

    fn arithmetic(&self, filter: &dyn ParseFilter, arity: usize) -> Result<Value> {
        // Ruby's integers have no end, and Liquid's overflow.
        let bounded = |value: &Value| {
            let (exact, limit) = (number(value), if self.name == "times" { 3e9 } else { 4e18 });
            as_number(&exact)
                .filter(|size| size.abs() > limit)
                .map_or(exact, Value::scalar)
        };
        let mut arguments = Vec::from_iter((0..arity).map(|index| bounded(self.argument(index))));
        if self.name == "round" {
            arguments = vec![count(self.count_or(0, 0).min(15))];
        }
        let mut input = bounded(self.input);
        // Ruby's division rounds down, and Liquid's towards zero.
        let whole = |value: &Value| value.as_scalar()?.to_integer();
        if let (Some(dividend), Some(divisor)) = (whole(&input), arguments.first().and_then(whole))
            && let Some(rest) = dividend
                .checked_rem(divisor)
                .filter(|rest| rest.signum() == -divisor.signum())
        {
            match self.name {
                "modulo" => input = Value::scalar(rest + divisor),
                "divided_by" => input = Value::scalar(dividend - divisor),
                _ => {}
            }
        }
        self.standard(filter, &input, arguments)
    }

    /// A filter that fails, as on a division by zero, is a fault of the page and gives `nil`.
    fn standard(
        &self,
        filter: &dyn ParseFilter,
        input: &Value,
        arguments: Vec<Value>,
    ) -> Result<Value> {
        let parsed = filter.parse(FilterArguments {
            positional: Box::new(arguments.into_iter().map(Expression::Literal)),
            keyword: Box::new(std::iter::empty()),
        });
        let result = parsed.and_then(|filter| filter.evaluate(input, self.run));
        Ok(result.unwrap_or_else(|cause| {
            let cause =
                Vec::from_iter(cause.to_string().split_whitespace().map(str::to_owned)).join(" ");
            let fault = Error::new(
                ErrorKind::Render,
                format!("the filter `{}` fails: {cause}", self.name),
            );
            self.run.here(|at| self.run.job.fail(fault, at));
            Value::Nil
        }))
    }
}

/// Each of Liquid's filters that takes texts, with the number of its arguments.
fn of_texts(name: &str) -> Option<(&'static dyn ParseFilter, usize)> {
    Some(match name {
        "append" => (&stdlib::Append, 1),
        "prepend" => (&stdlib::Prepend, 1),
        "remove" => (&stdlib::Remove, 1),
        "remove_first" => (&stdlib::RemoveFirst, 1),
        "replace" => (&stdlib::Replace, 2),
        "replace_first" => (&stdlib::ReplaceFirst, 2),
        "downcase" => (&stdlib::Downcase, 0),
        "upcase" => (&stdlib::Upcase, 0),
        "escape" | "h" | "xml_escape" => (&stdlib::Escape, 0),
        "escape_once" => (&stdlib::EscapeOnce, 0),
        "strip" => (&stdlib::Strip, 0),
        "lstrip" => (&stdlib::Lstrip, 0),
        "rstrip" => (&stdlib::Rstrip, 0),
        "strip_html" => (&stdlib::StripHtml, 0),
        "strip_newlines" => (&stdlib::StripNewlines, 0),
        "newline_to_br" => (&stdlib::NewlineToBr, 0),
        "url_decode" => (&stdlib::UrlDecode, 0),
        _ => return None,
    })
}

/// The same for numbers.
fn of_numbers(name: &str) -> Option<(&'static dyn ParseFilter, usize)> {
    Some(match name {
        "plus" => (&stdlib::Plus, 1),
        "minus" => (&stdlib::Minus, 1),
        "times" => (&stdlib::Times, 1),
        "divided_by" => (&stdlib::DividedBy, 1),
        "modulo" => (&stdlib::Modulo, 1),
        "at_least" => (&stdlib::AtLeast, 1),
        "at_most" => (&stdlib::AtMost, 1),
        "round" => (&stdlib::Round, 1),
        "abs" => (&stdlib::Abs, 0),
        "ceil" => (&stdlib::Ceil, 0),
        "floor" => (&stdlib::Floor, 0),
        _ => return None,
    })
}
