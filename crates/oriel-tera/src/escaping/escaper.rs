//! The filters that values are given, and which of them a value needs.

use oriel_escape::{Input, Layer, Place, Slot};
use oriel_view::escape;
use tera::{TeraResult, Value};

use super::origin::Origin;
use crate::helpers::input;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Escaper {
    place: Place,
    form: Form,
}

/// What a string is taken for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    /// Text, or if it is marked as safe, `Markup` that the application vouches for.
    Data,
    /// Text, or if it is marked as safe, already right for this very place.
    Fitted,
    /// Text, or if it is marked as safe, HTML that may hold users' text.
    Rendered,
    Json,
}

impl Escaper {
    /// `None` if Tera's own escaping is right.
    pub(super) fn of(origin: &Origin<'_>, place: Place) -> Option<Self> {
        use Slot::*;

        let (slot, is_simple) = (place.slot(), place.has_one_plain_layer());
        let is_link_slot = matches!(
            slot,
            Text | AfterSlash | QueryKey | UrlStart | UrlScheme | Refresh(_)
        );
        let is_string = matches!(slot, ScriptString(..) | CssString(_) | CodeComment);
        let is_unquoted = place
            .layers()
            .iter()
            .any(|layer| matches!(layer, Layer::Unquoted(_)));
        let (place, form) = match origin {
            Origin::Number | Origin::Trusted => return None,
            Origin::ScriptJson => match place.layers() {
                [Layer::Content] if place.is_plain() => return None,
                [Layer::Raw | Layer::Quoted('\'')] if place.takes_json() || place.is_plain() => {
                    return None;
                }
                _ => {
                    return Some(Self {
                        place,
                        form: Form::Json,
                    });
                }
            },
            // Its tags may hold users' text between quotes of their own.
            Origin::Rendered if place.is_plain() && place.layers() != [Layer::Content] => {
                let form = Form::Data;
                return Some(Self { place, form });
            }
            Origin::Json if is_simple && place.takes_json() => return None,
            Origin::Link if is_simple && is_link_slot => return None,
            Origin::SafeUrl if is_simple && place.is_only_url_start() => return None,
            Origin::Css
                if place.layers() == [Layer::Raw] && matches!(slot, CssValue | CssString(_)) =>
            {
                return None;
            }
            Origin::Literal if !is_string && !is_unquoted => return None,

            Origin::Literal if !is_string => (place.without_slot(), Form::Data),
            Origin::Css if matches!(slot, CssValue | CssString(_)) => {
                (place.without_slot(), Form::Data)
            }
            Origin::UrlEncoded if matches!(slot, QueryKey | QueryValue) => {
                (place.without_slot(), Form::Data)
            }
            Origin::EscapedHtml => (place.without_content_layer(), Form::Data),
            Origin::Json => (place, Form::Json),
            Origin::Rendered => (place, Form::Rendered),
            Origin::Captured(_) | Origin::Custom => (place, Form::Fitted),
            _ => (place, Form::Data),
        };
        (!place.is_plain()).then_some(Self { place, form })
    }

    /// What `check` says, if the result is safe but unlikely to be what was meant.
    pub(super) fn warning(&self) -> Option<&'static str> {
        match (self.place.slot(), self.form) {
            (Slot::Unknown, _) => Some(
                "cannot tell where in the page this value stands, so all but its letters and digits \
                 are escaped: close each tag, quote and script in the branch that opens it",
            ),
            (Slot::Code | Slot::CssValue | Slot::Name, Form::Rendered) => Some(
                "this was rendered as HTML, so here it is written as one value and not as code: \
                 use `include`, or add `| safe` if it holds no user's text",
            ),
            _ => None,
        }
    }

    pub(super) fn apply(&self, value: &Value) -> TeraResult<Value> {
        let mut text = String::new();
        let input = match (input(value)?.as_str(), self.form) {
            (Some(json), Form::Json) => Input::Json(json),
            (Some(plain), _) if !value.is_safe() => Input::Text(plain),
            (Some(markup), Form::Rendered) => Input::Markup(markup),
            (Some(markup), Form::Data) if self.place.is_broken_by(markup) => Input::Markup(markup),
            (Some(_), _) => return Ok(value.clone()),
            (None, _) if value.is_number() || value.is_bool() => return Ok(value.clone()),
            // Outside a script, nothing is written as nothing.
            (None, _)
                if self.place.takes_json()
                    && (!value.is_none() || self.place.slot() == Slot::Code) =>
            {
                escape::script(value, &mut text).map_err(tera::Error::message)?;
                text = spaced(&text);
                Input::Json(&text)
            }
            (None, _) => {
                text = value.to_string();
                Input::Text(&text)
            }
        };
        let mut written = String::new();
        self.place.write(input, &mut written);
        Ok(Value::safe_string(&written))
    }
}

/// JSON with the spaces that Tera prints a list or a map with.
fn spaced(json: &str) -> String {
    let mut out = String::with_capacity(json.len() + json.len() / 4);
    let (mut is_in_string, mut is_escaped) = (false, false);
    for c in json.chars() {
        out.push(c);
        is_in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        if !is_in_string && matches!(c, ',' | ':') {
            out.push(' ');
        }
    }
    out
}
