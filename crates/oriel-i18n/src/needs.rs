//! What a message must be given, and what it refers to.

use std::collections::BTreeSet;

use fluent_syntax::ast::{Expression, InlineExpression, Pattern, PatternElement};

use crate::file::Definitions;

#[derive(Default)]
pub(crate) struct Needs<'a> {
    /// With those of the messages that it refers to.
    pub(crate) arguments: BTreeSet<&'a str>,
    /// The arguments that go to `DATETIME`.
    pub(crate) dates: BTreeSet<&'a str>,
    pub(crate) functions: BTreeSet<&'a str>,
    /// The ids of messages and terms.
    pub(crate) references: BTreeSet<String>,
    unread: Vec<String>,
}

impl<'a> Needs<'a> {
    pub(crate) fn of(pattern: &'a Pattern<&'a str>, known: &Definitions<'a>) -> Self {
        let mut needs = Self::default();
        needs.pattern(pattern);
        while let Some(id) = needs.unread.pop() {
            // A term sees only the arguments that are written after its name.
            if let Some(message) = known.get(&id).filter(|_| !id.starts_with('-')) {
                needs.pattern(message.pattern);
            }
        }
        needs
    }

    fn pattern(&mut self, pattern: &'a Pattern<&'a str>) {
        for element in &pattern.elements {
            if let PatternElement::Placeable { expression } = element {
                self.expression(expression);
            }
        }
    }

    fn expression(&mut self, expression: &'a Expression<&'a str>) {
        match expression {
            Expression::Inline(inline) => self.inline(inline),
            Expression::Select { selector, variants } => {
                self.inline(selector);
                variants
                    .iter()
                    .for_each(|variant| self.pattern(&variant.value));
            }
        }
    }

    fn inline(&mut self, inline: &'a InlineExpression<&'a str>) {
        use InlineExpression::*;

        match inline {
            StringLiteral { .. } | NumberLiteral { .. } => {}
            VariableReference { id } => drop(self.arguments.insert(id.name)),
            Placeable { expression } => self.expression(expression),
            MessageReference { id, attribute } => match attribute {
                Some(attribute) => self.refer(format!("{}.{}", id.name, attribute.name)),
                None => self.refer(id.name.to_owned()),
            },
            TermReference { id, .. } => self.refer(format!("-{}", id.name)),
            FunctionReference { id, arguments } => {
                self.functions.insert(id.name);
                if let ("DATETIME", [VariableReference { id }]) = (id.name, &*arguments.positional)
                {
                    self.dates.insert(id.name);
                }
                arguments.positional.iter().for_each(|it| self.inline(it));
            }
        }
    }

    fn refer(&mut self, id: String) {
        if self.references.insert(id.clone()) {
            self.unread.push(id);
        }
    }
}
