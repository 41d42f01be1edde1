/// How a browser, htmx or Alpine reads an attribute's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// As text.
    Text,
    /// As a URL.
    Url,
    /// As URLs with commas between them.
    Sources,
    /// As values with semicolons between them, which SVG may animate a link through.
    Values,
    /// As a delay and a URL, if the element turns out to be a `<meta>` that refreshes.
    Refresh,
    /// As text, or as code after `js:`.
    Prompt,
    /// As JSON, or as code after `js:`.
    Json,
    /// As the code of an event handler.
    Handler,
    /// As code that is often no more than JSON.
    Expression,
    /// As CSS declarations.
    Style,
    /// As an HTML document.
    Document,
}

const URLS: &[&str] = &[
    "action",
    "background",
    "by",
    "cite",
    "codebase",
    "data",
    "formaction",
    "from",
    "href",
    "longdesc",
    "manifest",
    "ping",
    "poster",
    "src",
    "to",
    "xlink:href",
    "xml:base",
];

const HTMX_URLS: &[&str] = &[
    "action",
    "delete",
    "get",
    "patch",
    "post",
    "push-url",
    "put",
    "query",
    "replace-url",
];

const ALPINE: &[&str] = &[
    "bind",
    "data",
    "effect",
    "for",
    "html",
    "id",
    "if",
    "init",
    "intersect",
    "model",
    "modelable",
    "on",
    "show",
    "text",
];

impl Kind {
    /// The kind of the attribute with this name, in any letter case.
    pub const fn of(name: &str) -> Self {
        let name = name.as_bytes();
        if let Some(rest) = after(name, "hx-") {
            return Self::of_htmx(rest);
        }
        if let Some(rest) = after(name, "data-hx-") {
            return Self::of_htmx(rest);
        }
        if let Some(rest) = after(name, "x-")
            && is_any(stem(rest), ALPINE)
        {
            return Self::Expression;
        }
        match name {
            [b'@' | b':', ..] => Self::Expression,
            _ if is_any(stem(name), &["v-on", "v-bind"]) => Self::Expression,
            _ if after(name, "on").is_some() => Self::Handler,
            _ if is_any(name, URLS) => Self::Url,
            _ if is_any(name, &["srcset", "imagesrcset"]) => Self::Sources,
            _ if is_any(name, &["values"]) => Self::Values,
            _ if is_any(name, &["content"]) => Self::Refresh,
            _ if is_any(name, &["style"]) => Self::Style,
            _ if is_any(name, &["srcdoc"]) => Self::Document,
            // XLink's prefix is the document's to choose.
            [.., b':', b'h', b'r', b'e', b'f'] => Self::Url,
            _ => Self::Text,
        }
    }

    const fn of_htmx(name: &[u8]) -> Self {
        match stem(name) {
            _ if after(name, "on").is_some() => Self::Handler,
            name if is_any(name, HTMX_URLS) => Self::Url,
            name if is_any(name, &["vals", "headers", "request"]) => Self::Json,
            name if is_any(name, &["vars"]) => Self::Expression,
            name if is_any(name, &["confirm"]) => Self::Prompt,
            _ => Self::Text,
        }
    }

    /// Whether all of the value is code.
    pub const fn is_code(self) -> bool {
        matches!(self, Self::Handler | Self::Expression)
    }

    /// What stands between the URLs of a list.
    pub(crate) const fn separator(self) -> Option<char> {
        match self {
            Self::Sources => Some(','),
            Self::Values => Some(';'),
            _ => None,
        }
    }
}

const fn after<'a>(name: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    match name.split_at_checked(prefix.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(prefix.as_bytes()) => Some(rest),
        _ => None,
    }
}

/// The name without its argument and modifiers, as in `hx-vals:inherited` or `x-model.lazy`.
const fn stem(name: &[u8]) -> &[u8] {
    let mut end = 0;
    while end < name.len() && !matches!(name[end], b':' | b'.') {
        end += 1;
    }
    name.split_at(end).0
}

const fn is_any(name: &[u8], mut names: &[&str]) -> bool {
    while let [first, rest @ ..] = names {
        if name.eq_ignore_ascii_case(first.as_bytes()) {
            return true;
        }
        names = rest;
    }
    false
}
