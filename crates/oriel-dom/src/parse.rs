//! Reads a file as a browser would, and writes it out as a [`Document`].

use dom_query::{NodeData, NodeId, NodeRef};
use html5ever::tendril::TendrilSink;
use html5ever::{ParseOpts, QualName, local_name, ns};
use oriel_view::{Error, ErrorKind, Result, Source, escape};

use crate::document::{Attribute, Document, Index, Kind, Node};

const MAX_DEPTH: usize = 256;

/// The parser's own tree, which selectors are matched against. It cannot leave its thread.
pub(crate) struct Tree {
    dom: dom_query::Document,
    ids: Vec<NodeId>,
}

impl Tree {
    pub(crate) fn node(&self, index: Index) -> NodeRef<'_> {
        NodeRef::new(self.ids[index], &self.dom.tree)
    }
}

pub(crate) fn parse(source: Source) -> Result<(Document, Tree)> {
    let is_whole = is_whole(source.text());
    let (dom, marks) = build_tree(source.text(), is_whole);
    let mut writer = Writer {
        document: Document {
            source,
            html: String::new(),
            nodes: Vec::new(),
            main: None,
            title: None,
        },
        ids: Vec::new(),
        marks,
    };
    let root = if is_whole {
        dom.root()
    } else {
        dom.html_root()
    };
    writer.children(root, None, 0)?;

    let Writer {
        mut document, ids, ..
    } = writer;
    if is_whole {
        let is_shown_main = |node: &Node| node.is("main") && node.attribute("hidden").is_none();
        let head = document.find(|node| node.is("head"));
        document.main = (document.find(is_shown_main)).or(document.find(|node| node.is("body")));
        document.title = document.find(|node| node.is("title") && node.parent == head);
    }
    Ok((document, Tree { dom, ids }))
}

/// Whether the file is a whole document, and not a fragment.
fn is_whole(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some((_, after)) = (rest.strip_prefix("<!--").and_then(|r| r.split_once("-->")))
        .or_else(|| rest.strip_prefix("<?")?.split_once('>'))
    {
        rest = after.trim_start();
    }
    let first_tag = rest.split(|c: char| c == '>' || c.is_whitespace()).next();
    (["<!doctype", "<html", "<head", "<body"].iter())
        .any(|tag| first_tag.is_some_and(|first| first.eq_ignore_ascii_case(tag)))
}

/// Also returns marks: each node with a higher id than a mark's comes from its offset or later.
fn build_tree(text: &str, is_whole: bool) -> (dom_query::Document, Vec<(NodeId, usize)>) {
    let mut options = ParseOpts::default();
    options.tree_builder.scripting_enabled = false;
    let mut parser = if is_whole {
        html5ever::parse_document(dom_query::Document::default(), options)
    } else {
        // Only inside a `<template>` may any element come first, be it a `<tr>` or a `<p>`.
        let context = QualName::new(None, ns!(html), local_name!("template"));
        let sink = dom_query::Document::fragment_sink();
        html5ever::parse_fragment(sink, options, context, Vec::new(), false)
    };

    // The parser reports no positions, so it is fed a tag at a time.
    let mut marks = Vec::new();
    let mut start = 0;
    for end in (text.match_indices('<').map(|(at, _)| at)).chain([text.len()]) {
        marks.push((parser.tokenizer.sink.sink.tree.new_text("").id, start));
        parser.process(text[start..end].into());
        start = end;
    }
    (parser.finish(), marks)
}

struct Writer {
    document: Document,
    ids: Vec<NodeId>,
    marks: Vec<(NodeId, usize)>,
}

impl Writer {
    fn children(&mut self, of: NodeRef<'_>, parent: Option<Index>, depth: usize) -> Result<()> {
        for child in of.children_it(false) {
            let html = &mut self.document.html;
            match child.query(|node| node.data.clone()) {
                Some(NodeData::Element(element)) => self.element(child, &element, parent, depth)?,
                Some(NodeData::Text { contents }) if holds_raw_text(of) => html.push_str(&contents),
                Some(NodeData::Text { contents }) => write_text(&contents, html),
                Some(NodeData::Comment { contents }) => html.extend(["<!--", &contents, "-->"]),
                Some(NodeData::Doctype {
                    name,
                    public_id,
                    system_id,
                }) => html.push_str(&match (&*public_id, &*system_id) {
                    ("", "") => format!("<!DOCTYPE {name}>"),
                    ("", system) => format!("<!DOCTYPE {name} SYSTEM \"{system}\">"),
                    (public, "") => format!("<!DOCTYPE {name} PUBLIC \"{public}\">"),
                    (public, system) => {
                        format!("<!DOCTYPE {name} PUBLIC \"{public}\" \"{system}\">")
                    }
                }),
                _ => {}
            }
        }
        Ok(())
    }

    fn element(
        &mut self,
        node: NodeRef<'_>,
        element: &dom_query::Element,
        parent: Option<Index>,
        depth: usize,
    ) -> Result<()> {
        let marks = &self.marks[..self.marks.partition_point(|(id, _)| *id < node.id)];
        let offset = marks.last().map_or(0, |(_, offset)| *offset);
        if depth == MAX_DEPTH {
            let message = format!("elements nest more than {MAX_DEPTH} deep; is a tag left open?");
            let place = self.document.source.place(offset);
            return Err(Error::new(ErrorKind::Limit, message).at(place));
        }

        let (name, kind) = (&*element.name.local, kind_of(&element.name));
        let html = &mut self.document.html;
        let start = html.len();
        html.extend(["<", name]);
        let attributes = write_attributes(element, html);
        html.push('>');
        let inner = html.len();
        let first_text = node.first_child().filter(NodeRef::is_text);
        if kind == Kind::Preformatted && first_text.is_some_and(|t| t.text().starts_with('\n')) {
            html.push('\n');
        }

        let index = self.ids.len();
        self.ids.push(node.id);
        self.document.nodes.push(Node {
            name: name.into(),
            kind,
            attributes,
            parent,
            end: index,
            outer: start..start,
            inner: inner..inner,
            offset,
        });
        let content = element.template_contents.unwrap_or(node.id);
        self.children(NodeRef::new(content, node.tree), Some(index), depth + 1)?;

        let Document { html, nodes, .. } = &mut self.document;
        nodes[index].end = self.ids.len();
        nodes[index].inner.end = html.len();
        if kind != Kind::Void {
            html.extend(["</", name, ">"]);
        }
        nodes[index].outer.end = html.len();
        Ok(())
    }
}

fn kind_of(name: &QualName) -> Kind {
    match &*name.local {
        "script" => Kind::Script,
        "style" => Kind::Style,
        _ if name.ns != ns!(html) => Kind::Markup,
        "pre" | "textarea" | "listing" => Kind::Preformatted,
        "area" | "base" | "basefont" | "bgsound" | "br" | "col" | "embed" | "frame" | "hr"
        | "img" | "input" | "keygen" | "link" | "meta" | "param" | "source" | "track" | "wbr" => {
            Kind::Void
        }
        _ => Kind::Markup,
    }
}

fn holds_raw_text(node: NodeRef<'_>) -> bool {
    const RAW: [&str; 6] = ["script", "style", "xmp", "iframe", "noembed", "noframes"];
    (node.qual_name_ref()).is_some_and(|name| name.ns == ns!(html) && RAW.contains(&&*name.local))
}

/// Unlike values, the designer's own text keeps its quotes, so that the page reads like the file.
fn write_text(text: &str, html: &mut String) {
    for c in text.chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '\u{a0}' => html.push_str("&nbsp;"),
            _ => html.push(c),
        }
    }
}

fn write_attributes(element: &dom_query::Element, html: &mut String) -> Vec<Attribute> {
    let is_meta = &*element.name.local == "meta";
    let equivalent = element.attr("http-equiv");
    let is_content_type = equivalent.is_some_and(|name| name.eq_ignore_ascii_case("content-type"));
    let write = |attribute: &dom_query::Attr| {
        let name = match &attribute.name.prefix {
            Some(prefix) if !prefix.is_empty() => format!("{prefix}:{}", attribute.name.local),
            _ => attribute.name.local.to_string(),
        };
        // Whatever the file was saved as, the page is UTF-8.
        let value = match &*name {
            "charset" if is_meta => "utf-8",
            "content" if is_meta && is_content_type => "text/html; charset=utf-8",
            _ => &attribute.value,
        };
        let start = html.len();
        html.extend([" ", &name]);
        if !value.is_empty() {
            html.push_str("=\"");
            escape::html(value, html);
            html.push('"');
        }
        Attribute {
            name: name.into(),
            value: value.into(),
            span: start..html.len(),
        }
    };
    element.attrs.iter().map(write).collect()
}
