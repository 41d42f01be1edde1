use std::fmt::{self, Debug, Display};
use std::ops::RangeBounds;
use std::str::FromStr;

use dom_query::NodeId;
use regex::Regex;

use super::Document;
use super::found::{Found, Item};
use super::query::Query;
use crate::failure::{OrFail, excerpt};

/// What a selector or an expression found, to make assertions on. Each returns `self`, so they chain.
///
/// An element's text is compared as a reader sees it: trimmed, with one space for each run of white
/// space. Attributes and the results of XPath functions are compared as they are. Comparing needs
/// exactly one match, so the text of nothing neither equals nor differs from anything.
#[derive(Clone)]
#[must_use = "a selection asserts nothing by itself: add `.exists()` or another assertion"]
pub struct Matches {
    document: Document,
    /// The steps that led here.
    path: String,
    found: Found,
    /// What to show if nothing was found.
    near: Vec<NodeId>,
}

/// Assertions.
impl Matches {
    /// Something matched, or the expression is true.
    #[track_caller]
    pub fn exists(&self) -> &Self {
        self.check(self.found.is_true(), "a match")
    }

    /// Nothing matched, or the expression is false.
    #[track_caller]
    pub fn absent(&self) -> &Self {
        self.check(!self.found.is_true(), "no match")
    }

    /// There are exactly so many matches.
    #[track_caller]
    pub fn count(&self, count: usize) -> &Self {
        let holds = matches!(&self.found, Found::Nodes(items) if items.len() == count);
        self.check(holds, matches(count))
    }

    /// The text is this.
    #[track_caller]
    pub fn is(&self, text: impl Display) -> &Self {
        let text = text.to_string();
        self.compare(|own| own == text, format!("{text:?}"))
    }

    /// The text is something else.
    #[track_caller]
    pub fn is_not(&self, text: impl Display) -> &Self {
        let text = text.to_string();
        self.compare(|own| own != text, format!("text other than {text:?}"))
    }

    /// The text has this in it.
    #[track_caller]
    pub fn contains(&self, part: &str) -> &Self {
        self.compare(|own| own.contains(part), format!("text with {part:?}"))
    }

    /// A regular expression matches somewhere in the text.
    #[track_caller]
    pub fn matches(&self, pattern: &str) -> &Self {
        let regex = Regex::new(pattern).or_fail();
        self.compare(|own| regex.is_match(own), format!("text like /{regex}/"))
    }

    /// A regular expression matches nowhere in the text.
    #[track_caller]
    pub fn does_not_match(&self, pattern: &str) -> &Self {
        let regex = Regex::new(pattern).or_fail();
        self.compare(|own| !regex.is_match(own), format!("text unlike /{regex}/"))
    }

    /// The text, read as a number or any other ordered type, is in a range such as `1..=5` or `..0.5`.
    #[track_caller]
    pub fn is_within<T: FromStr + PartialOrd>(&self, range: impl RangeBounds<T> + Debug) -> &Self {
        let holds = |own: &str| own.trim().parse().is_ok_and(|value| range.contains(&value));
        let kind = std::any::type_name::<T>();
        self.compare(holds, format!("{kind} within {range:?}"))
    }

    /// The texts of all matches are these, in this order.
    #[track_caller]
    pub fn are(&self, texts: impl IntoIterator<Item: Display>) -> &Self {
        let texts: Vec<_> = texts.into_iter().map(|text| text.to_string()).collect();
        self.check(self.texts() == texts, format!("{texts:?}"))
    }

    /// Runs a block for each match. There must be at least one.
    #[track_caller]
    pub fn each(&self, mut block: impl FnMut(&Self)) -> &Self {
        self.check(!self.found.is_nothing(), "a match to run the block for");
        (0..self.found.items().len()).for_each(|index| block(&self.nth(index)));
        self
    }
}

/// Ways further. Each needs a match to start from.
impl Matches {
    /// The elements inside these that a CSS selector matches. `:scope` is the one searched in.
    #[track_caller]
    pub fn css(&self, selector: &str) -> Self {
        self.narrow(Query::Css(selector)).or_fail()
    }

    /// The result of an XPath expression at these elements. `.//a` stays inside, and `//a` does not.
    #[track_caller]
    pub fn xpath(&self, expression: &str) -> Self {
        self.narrow(Query::XPath(expression)).or_fail()
    }

    /// This attribute of each element that has it.
    #[track_caller]
    pub fn attr(&self, name: &str) -> Self {
        let (tree, elements) = (self.document.tree().or_fail(), self.elements().or_fail());
        let plain = elements.iter().filter_map(|&id| {
            let attributes = tree.node(id).attrs().into_iter();
            let mut attributes = attributes.filter(|own| own.name.ns.is_empty());
            let attribute = attributes.find(|own| &*own.name.local == name)?;
            Some(Item::part(id, attribute.value.to_string()))
        });
        let found = Found::Nodes(plain.collect());
        if found.is_nothing()
            && name
                .split_once(':')
                .is_some_and(|(prefix, _)| self.document.namespaces.contains_key(prefix))
        {
            return self.xpath(&format!("@{name}"));
        }
        self.step(format!("attribute `{name}`"), found, elements)
    }

    /// One of the matches, counted from 0.
    #[track_caller]
    pub fn nth(&self, index: usize) -> Self {
        let items = self.found.items();
        self.check(index < items.len(), format!("more than {}", matches(index)));
        let found = Found::Nodes(vec![items[index].clone()]);
        self.step(format!("match {index}"), found, Vec::new())
    }

    /// The text of the one match.
    #[track_caller]
    pub fn text(&self) -> &str {
        &self.compare(|_| true, "text").found.items()[0].text
    }

    /// The text of each match, in the document's order. There may be none.
    pub fn texts(&self) -> Vec<&str> {
        (self.found.items().iter().map(|item| item.text.as_str())).collect()
    }
}

impl Matches {
    pub(super) fn of(document: &Document, query: Query<'_>) -> Result<Self, String> {
        let root = Item::element(document.tree()?.dom.root());
        let whole = Self {
            document: document.clone(),
            path: String::new(),
            found: Found::Nodes(vec![root]),
            near: Vec::new(),
        };
        whole.narrow(query)
    }

    fn narrow(&self, query: Query<'_>) -> Result<Self, String> {
        let tree = self.document.tree()?;
        let scopes = self.elements()?;
        let (mut items, mut near) = (Vec::new(), Vec::new());
        for &scope in &scopes {
            let found = query
                .run(tree, scope, &self.document)
                .map_err(|why| format!("{query}: {why}\n      in: {}", self.document.origin()))?;
            match found {
                only if scopes.len() == 1 && !only.is_nothing() => {
                    return Ok(self.step(query, only, near));
                }
                Found::Value { .. } => {
                    return Err(self.report(format!("1 match to evaluate {query} at")));
                }
                // One element may be reached from several others.
                Found::Nodes(mut more) => {
                    more.retain(|item| !items.contains(item));
                    items.append(&mut more);
                }
            }
        }
        if items.is_empty() {
            near = query.nearest(tree, scopes[0], &self.document);
        }
        Ok(self.step(query, Found::Nodes(items), near))
    }

    fn elements(&self) -> Result<Vec<NodeId>, String> {
        let items = self.found.items();
        match !items.is_empty() && items.iter().all(|item| item.is_element) {
            true => Ok(items.iter().map(|item| item.node).collect()),
            false => Err(self.report("an element to look in")),
        }
    }

    fn step(&self, step: impl Display, found: Found, near: Vec<NodeId>) -> Self {
        let arrow = if self.path.is_empty() { "" } else { " → " };
        Self {
            document: self.document.clone(),
            path: format!("{}{arrow}{step}", self.path),
            found,
            near,
        }
    }

    #[track_caller]
    fn compare(&self, holds: impl FnOnce(&str) -> bool, expected: impl Display) -> &Self {
        match self.found.items() {
            [only] => self.check(holds(&only.text), expected),
            _ => self.check(false, format!("1 match, {expected}")),
        }
    }

    #[track_caller]
    fn check(&self, holds: bool, expected: impl Display) -> &Self {
        assert!(holds, "{}", self.report(expected));
        self
    }

    fn report(&self, expected: impl Display) -> String {
        let found = match (&self.found, &self.texts()[..]) {
            (Found::Value { item, .. }, _) => format!("the value {:?}", item.text),
            (_, []) => "no match".into(),
            (_, [only]) => format!("{only:?}"),
            (_, all) => format!("{}, {all:?}", matches(all.len())),
        };
        let nodes = self.found.items().iter().map(|item| item.node);
        let mut nodes: Vec<_> = nodes.chain(self.near.iter().copied()).collect();
        nodes.dedup();
        let tree = self.document.tree().ok();
        let near: Vec<_> = (nodes.into_iter().take(5))
            .filter_map(|node| Some(tree?.markup(node)))
            .collect();
        format!(
            "{}\nexpected: {expected}\n   found: {}\n      in: {}\n    near: {}",
            self.path,
            excerpt(&found),
            self.document.origin(),
            excerpt(&near.join("\n")).replace('\n', "\n          "),
        )
    }
}

fn matches(count: usize) -> String {
    format!("{count} match{}", if count == 1 { "" } else { "es" })
}

impl Debug for Matches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.path, self.texts())
    }
}
