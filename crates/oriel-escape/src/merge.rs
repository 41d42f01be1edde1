//! One place for a value that branches lead to two.

use crate::place::SPACE_REFERENCE;
use crate::{Layer, Place, Slot};

impl Place {
    /// One way of writing that is safe in both places.
    #[must_use]
    pub fn merge(self, other: Self) -> Self {
        if self == other {
            return self;
        }
        let (lax, mut strict) = match self.slot <= other.slot {
            true => (self, other),
            false => (other, self),
        };
        let (Some(slot), Some(layers)) = (common_slot(&lax, &strict), common_layers(&lax, &strict))
        else {
            return Self::new(Slot::Unknown, &[]);
        };
        let new_names = lax
            .names
            .into_iter()
            .filter(|name| !strict.names.contains(name));
        strict.names.extend(new_names.collect::<Vec<_>>());
        Self {
            slot,
            layers,
            opener: lax.opener.max(strict.opener),
            names: strict.names,
            separator: lax.separator.or(strict.separator),
            is_before_mark: lax.is_before_mark || strict.is_before_mark,
        }
    }
}

fn common_slot(lax: &Place, strict: &Place) -> Option<Slot> {
    use Slot::*;

    Some(match (lax.slot, strict.slot) {
        (one, other) if one == other => one,
        (_, part) if part <= UrlScheme => part,
        (Text, slot) if lax.is_plain() => slot,
        (Refresh(_), Refresh(_)) => Refresh(false),
        (Prompt(_), Prompt(_)) => Prompt(false),
        (Regex(_), Regex(_)) => Regex(true),
        (JsonStart | ExpressionStart | Identifier, Code) => Code,
        // Every quote is escaped in a template literal.
        (ScriptString(..), ScriptString(..)) => ScriptString('`', false),
        (CssString(_), CssString(_)) => CssString(')'),
        (CssValue, CssString(_)) => CssValue,
        _ => return None,
    })
}

fn common_layers(lax: &Place, strict: &Place) -> Option<Vec<Layer>> {
    use Layer::*;

    let common = |pair: (&Layer, &Layer)| match pair {
        (one, other) if one == other => Some(*one),
        (Unquoted(_), Unquoted(_) | Quoted(_) | Content) | (Quoted(_) | Content, Unquoted(_)) => {
            Some(Unquoted(SPACE_REFERENCE))
        }
        (Content, quoted @ Quoted(_)) | (quoted @ Quoted(_), Content) => Some(*quoted),
        // No one quote is known to be harmless.
        (Quoted(_), Quoted(_)) => Some(Quoted('\0')),
        _ => None,
    };
    (lax.layers.len() == strict.layers.len())
        .then(|| lax.layers.iter().zip(&strict.layers).map(common).collect())?
}
