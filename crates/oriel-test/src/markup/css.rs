//! Selection by CSS. `dom_query` has a parser too, but that one knows no namespaces.

use cssparser::{CowRcStr, ParseError};
use dom_query::NodeRef;
use selectors::context::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode,
    SelectorCaches,
};
use selectors::matching::matches_selector_list;
use selectors::parser::{ParseRelative, Parser, SelectorList, SelectorParseErrorKind};
use selectors::{Element, SelectorImpl};

use super::tree::Namespaces;

type Dialect = <NodeRef<'static> as Element>::Impl;
type PseudoClass = <Dialect as SelectorImpl>::NonTSPseudoClass;
type Prefix = <Dialect as SelectorImpl>::NamespacePrefix;
type Parsed<T> = Result<T, ParseError<SelectorParseErrorKind>>;

/// The elements inside `scope` that match, in document order.
pub(super) fn select<'a>(
    scope: NodeRef<'a>,
    selector: &str,
    namespaces: &Namespaces,
) -> Result<Vec<NodeRef<'a>>, String> {
    let mut input = cssparser::Parser::new(selector);
    let list = SelectorList::parse(&Grammar(namespaces), &mut input, ParseRelative::No)
        .map_err(|error| format!("the selector is malformed: {:?}", error.kind))?;

    let mut caches = SelectorCaches::default();
    let mut context = MatchingContext::new(
        MatchingMode::Normal,
        None,
        &mut caches,
        QuirksMode::NoQuirks,
        NeedsSelectorFlags::No,
        MatchingForInvalidation::No,
    );
    context.scope_element = scope.is_element().then(|| scope.opaque());
    let mut nodes = scope.descendants();
    nodes.retain(|node| node.is_element() && matches_selector_list(&list, node, &mut context));
    Ok(nodes)
}

struct Grammar<'a>(&'a Namespaces);

impl<'i> Parser<'i> for Grammar<'_> {
    type Impl = Dialect;
    type Error = SelectorParseErrorKind;

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn namespace_for_prefix(&self, prefix: &Prefix) -> Option<html5ever::Namespace> {
        self.0.get(&*prefix.0).map(|uri| uri.as_str().into())
    }

    /// `:hover` and its like are refused, since a test of them could never fail.
    fn parse_non_ts_pseudo_class(&self, name: CowRcStr<'i>) -> Parsed<PseudoClass> {
        match &*name.to_ascii_lowercase() {
            "any-link" | "link" => Ok(PseudoClass::AnyLink),
            "checked" => Ok(PseudoClass::Checked),
            "disabled" => Ok(PseudoClass::Disabled),
            "enabled" => Ok(PseudoClass::Enabled),
            _ => unsupported(),
        }
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
        _after_part: bool,
    ) -> Parsed<PseudoClass> {
        if !name.eq_ignore_ascii_case("contains") {
            return unsupported();
        }
        let text: &str = arguments.expect_string()?;
        Ok(PseudoClass::Contains(text.into()))
    }
}

fn unsupported() -> Parsed<PseudoClass> {
    let kind = SelectorParseErrorKind::UnsupportedPseudoClassOrElement;
    Err(ParseError::custom(kind))
}
