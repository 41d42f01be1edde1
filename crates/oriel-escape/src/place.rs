use crate::Kind;

/// What a value is to the language that reads it last.
///
/// The parts of a URL are in the order of their strictness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// Text, or a part of a URL in which no character has a power to take away.
    Text,
    /// A path, straight after the slash that starts the URL.
    AfterSlash,
    /// A query, or the name of one of its parameters.
    QueryKey,
    /// The value of a parameter, which may be percent-encoded already.
    EncodedQueryValue,
    /// The value of a parameter.
    QueryValue,
    /// The start of a URL.
    UrlStart,
    /// A URL whose scheme is begun, but not settled.
    UrlScheme,
    /// The media type of a `data:` URL.
    DataType,
    /// The `content` of a `<meta>` before its URL; `true` at its very start.
    Refresh(bool),
    /// Text that `js:` would turn into code; `true` at its very start.
    Prompt(bool),
    /// A comment whose end the value could complete.
    CommentEnd,
    /// The name of an element or of attributes.
    Name,
    /// The start of JSON that `js:` would turn into code.
    JsonStart,
    /// The start of code that is often no more than JSON.
    ExpressionStart,
    /// A name in a script, or a part of one.
    Identifier,
    /// An expression in a script.
    Code,
    /// A script's string with this quote; `true` if it is the argument of `JSON.parse`.
    ScriptString(char, bool),
    /// A regular expression; `true` at its very start.
    Regex(bool),
    /// A comment in a script or in CSS.
    CodeComment,
    /// A CSS value.
    CssValue,
    /// A CSS string or `url()` with this quote, or `)` if it has none.
    CssString(char),
    /// It could be anywhere.
    Unknown,
}

/// A syntax that a browser reads a value through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    /// The content of an element.
    Content,
    /// The content of a `<script>` or `<style>`, where character references may mean nothing.
    Raw,
    /// An attribute with this quote.
    Quoted(char),
    /// An attribute without quotes, and what stands for an empty value in it.
    Unquoted(&'static str),
    /// A `javascript:` URL.
    ScriptUrl,
}

/// Text before a value that the value's first character could complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Opener {
    #[default]
    None,
    /// `<`
    Angle,
    /// More of an end tag, or the start of a character reference.
    Any,
}

/// What is written of a name before a value goes into it. `*` stands for an earlier value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Begun {
    Element(String),
    /// An element in XML, where a `title` or a `link` is like any other.
    XmlElement(String),
    Attribute(String),
}

/// Where a value stands, which decides how it is [written](Self::write).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub(crate) slot: Slot,
    /// From the inside out.
    pub(crate) layers: Vec<Layer>,
    pub(crate) opener: Opener,
    pub(crate) names: Vec<Begun>,
    /// What stands between the URLs of a list.
    pub(crate) separator: Option<char>,
    /// Whether the template goes on with the mark that gives the value a meaning: the `:` of a
    /// scheme, the `=` of an attribute, or the size of an image in a `srcset`.
    pub(crate) is_before_mark: bool,
}

/// An empty value would let an unquoted attribute swallow the next, and quotes can stand for it
/// only if nothing else follows.
pub(crate) const SPACE_REFERENCE: &str = "&#32;";

impl Place {
    /// A slot inside layers, which are listed from the inside out.
    pub fn new(slot: Slot, layers: &[Layer]) -> Self {
        Self {
            slot,
            layers: layers.to_vec(),
            opener: Opener::None,
            names: Vec::new(),
            separator: None,
            is_before_mark: false,
        }
    }

    /// Between tags.
    pub fn text() -> Self {
        Self::new(Slot::Text, &[Layer::Content])
    }

    /// All of the value of a double-quoted attribute.
    pub fn whole(kind: Kind) -> Self {
        let slot = match kind {
            Kind::Text => Slot::Text,
            Kind::Url | Kind::Sources | Kind::Values => Slot::UrlStart,
            Kind::Refresh => Slot::Refresh(true),
            Kind::Prompt => Slot::Prompt(true),
            Kind::Json => Slot::JsonStart,
            Kind::Handler => Slot::Code,
            Kind::Expression => Slot::ExpressionStart,
            Kind::Style => Slot::CssValue,
            Kind::Document => return Self::new(Slot::Text, &[Layer::Content, Layer::Quoted('"')]),
        };
        Self {
            separator: kind.separator(),
            ..Self::new(slot, &[Layer::Quoted('"')])
        }
    }

    /// What the value is to the language that reads it last.
    pub fn slot(&self) -> Slot {
        self.slot
    }

    /// What a browser reads the value through, from the inside out.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// Whether escaping `& < > " '` is all that it takes.
    pub fn is_plain(&self) -> bool {
        self.slot == Slot::Text && self.separator.is_none() && self.has_one_plain_layer()
    }

    /// Whether escaping `& < > " '` is all that it takes, once the value suits its slot.
    pub fn has_one_plain_layer(&self) -> bool {
        self.opener == Opener::None
            && matches!(self.layers[..], [Layer::Content | Layer::Quoted(_)])
    }

    /// Whether any URL that runs no script by itself is safe in the slot.
    pub fn is_only_url_start(&self) -> bool {
        self.slot == Slot::UrlStart && self.separator.is_none() && !self.is_before_mark
    }

    /// Whether markup, written as it is, would end the string or the attribute that it stands in,
    /// or lose a level of escaping.
    pub fn is_broken_by(&self, markup: &str) -> bool {
        let breaks_string = |quote| {
            let lower = markup.to_ascii_lowercase();
            markup.contains([quote, '\\', '\n', '\r'])
                || (quote == '`' && markup.contains("${"))
                || lower.contains("</script")
                || lower.contains("<!--")
        };
        match (self.slot, &self.layers[..]) {
            (Slot::ScriptString(quote, _), [Layer::Raw]) => breaks_string(quote),
            (Slot::ScriptString(quote, _), _) => {
                breaks_string(quote) || markup.contains(['&', '"', '\''])
            }
            (Slot::Text, [Layer::Quoted(quote @ ('"' | '\''))]) => markup.contains(*quote),
            (Slot::Text, [Layer::Quoted(_)]) => markup.contains(['"', '\'']),
            (Slot::Text, [Layer::Content, _, ..]) => markup.contains(['&', '"', '\'']),
            (_, [Layer::Unquoted(_)]) => {
                let is_quoted = markup.starts_with(['"', '\'']);
                markup.is_empty() || (!is_quoted && markup.contains(char::is_whitespace))
            }
            _ => false,
        }
    }

    /// Whether a list, a map or nothing goes in as JSON.
    pub fn takes_json(&self) -> bool {
        matches!(
            self.slot,
            Slot::Code | Slot::JsonStart | Slot::ExpressionStart
        )
    }

    /// The place of a value that was made to suit the slot, and still needs the layers.
    #[must_use]
    pub fn without_slot(self) -> Self {
        let slot = Slot::Text;
        Self { slot, ..self }
    }

    /// The place of a value that was already escaped as an element's content.
    #[must_use]
    pub fn without_content_layer(mut self) -> Self {
        if self.slot == Slot::Text && matches!(self.layers[..], [Layer::Content, _, ..]) {
            self.layers.remove(0);
        }
        self
    }

    /// The place of a value that a colon may follow, were it a URL's scheme.
    #[must_use]
    pub fn before_colon(mut self) -> Self {
        if matches!(
            self.slot,
            Slot::UrlStart | Slot::Prompt(true) | Slot::UrlScheme | Slot::Prompt(false)
        ) {
            self.is_before_mark = true;
        }
        self
    }
}
