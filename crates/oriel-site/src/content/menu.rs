//! The navigation.

use std::collections::HashMap;

use oriel_view::{Error, ErrorKind};

use super::entry::Entry;
use super::links::{Linker, decode, is_external};
use super::summary::{Line, Written};
use crate::data::MenuItem;
use crate::path::{self, Base};

/// A menu with more items than this is shown in part. Showing all on each page would make the
/// site's size grow with the square of its pages.
pub(super) const MOST_SHOWN: usize = 60;

/// Menus are drawn by recursion, so lines below this level join it.
const DEEPEST: usize = 16;

/// The nodes in reading order. The first is the root, which is not shown.
pub(super) struct Menu {
    nodes: Vec<Node>,
    by_entry: HashMap<usize, usize>,
}

#[derive(Default)]
struct Node {
    title: String,
    url: Option<String>,
    entry: Option<usize>,
    parent: usize,
    children: Vec<usize>,
}

/// For each section's `home`, the entries in it that are no posts, in order.
pub(super) type Children = HashMap<String, Vec<usize>>;

pub(super) fn children(entries: &[Entry], among: &[usize]) -> Children {
    let mut pages: Vec<_> = (among.iter().map(|&index| (index, &entries[index])))
        .filter(|(_, entry)| !entry.is_post && !entry.is_front() && entry.reach.in_menu)
        .map(|(index, entry)| {
            (
                entry.weight().unwrap_or(f64::INFINITY),
                path::natural_order(&entry.home),
                index,
            )
        })
        .collect();
    pages.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
    let mut children = Children::new();
    for (.., index) in pages {
        children
            .entry(entries[index].parent.clone())
            .or_default()
            .push(index);
    }
    children
}

impl Menu {
    fn new(front: Option<usize>) -> Self {
        Self {
            nodes: vec![Node {
                entry: front,
                ..Node::default()
            }],
            by_entry: HashMap::new(),
        }
    }

    pub(super) fn from_folders(
        entries: &[Entry],
        children: &Children,
        front: usize,
        base: &Base,
    ) -> Self {
        let mut menu = Self::new(Some(front));
        let below = |home: &str, node| {
            children
                .get(home)
                .into_iter()
                .flatten()
                .rev()
                .map(move |&index| (index, node))
        };
        let mut waiting: Vec<_> = below(&entries[front].home, 0).collect();
        while let Some((index, parent)) = waiting.pop() {
            let entry = &entries[index];
            let label = entry.document.front_matter().text("linkTitle");
            let title = label.unwrap_or_else(|| entry.title().to_owned());
            let node = menu.push(parent, title, Some(base.url(&entry.key)), Some(index));
            if entry.is_section {
                waiting.extend(below(&entry.home, node));
            }
        }
        menu
    }

    pub(super) fn from_lines(
        Written { lines, is_borrowed }: Written,
        entries: &[Entry],
        linker: &Linker<'_>,
        front: usize,
        base: &Base,
        errors: &mut Vec<Error>,
    ) -> Self {
        let by_key: HashMap<_, _> = entries
            .iter()
            .enumerate()
            .rev()
            .map(|(index, entry)| (&*entry.key, index))
            .collect();
        let mut menu = Self::new(None);
        let mut trail = vec![0];
        for Line {
            depth,
            mut title,
            target,
            place,
        } in lines
        {
            let (path, fragment) = target.split_at(target.find('#').unwrap_or(target.len()));
            let (mut url, mut entry) = (None, None);
            if is_external(path) {
                url = Some(target.clone());
            } else if !path.is_empty() {
                let Some(key) = linker.find_listed(&decode(path), &entries[front]) else {
                    let message = format!("the navigation's link `{target}` leads to no page");
                    errors.extend(
                        (!is_borrowed).then(|| Error::new(ErrorKind::Url, message).at(place)),
                    );
                    continue;
                };
                url = Some(base.url(key) + fragment);
                entry = by_key.get(key).copied();
            }
            let own = entry.filter(|&entry| entries[entry].edition == entries[front].edition);
            if title.is_empty() || is_borrowed && own.is_some_and(|it| !entries[it].is_untitled()) {
                title = entry
                    .map_or(&*target, |entry| entries[entry].title())
                    .to_owned();
            }
            trail.truncate(depth.min(DEEPEST) + 1);
            trail.push(menu.push(trail[trail.len() - 1], title, url, own));
        }
        menu
    }

    fn push(
        &mut self,
        parent: usize,
        title: String,
        url: Option<String>,
        entry: Option<usize>,
    ) -> usize {
        let node = self.nodes.len();
        // A page that is listed twice has its place where it comes first.
        let entry = entry.filter(|&entry| *self.by_entry.entry(entry).or_insert(node) == node);
        self.nodes.push(Node {
            title,
            url,
            entry,
            parent,
            children: Vec::new(),
        });
        self.nodes[parent].children.push(node);
        node
    }

    /// The entries in reading order.
    pub(super) fn order(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter_map(|node| node.entry)
    }

    /// The menu on the page of an entry, given with the section that stands in if it is not listed.
    pub(super) fn seen_from(&self, place: Option<(usize, usize)>) -> Vec<MenuItem> {
        let node_of = |entry| self.by_entry.get(&entry).copied();
        let current = place.and_then(|(entry, _)| node_of(entry));
        let nearest = current.or_else(|| node_of(place?.1));
        let trail: Vec<_> = std::iter::successors(nearest, |&node| {
            (node != 0).then(|| self.nodes[node].parent)
        })
        .collect();
        self.items(0, current, &trail)
    }

    fn items(&self, parent: usize, current: Option<usize>, trail: &[usize]) -> Vec<MenuItem> {
        let all = &self.nodes[parent].children;
        let on_trail = trail
            .iter()
            .find_map(|node| all.binary_search(node).ok())
            .unwrap_or(0);
        let start = on_trail
            .saturating_sub(MOST_SHOWN / 2)
            .min(all.len().saturating_sub(MOST_SHOWN));
        let item = |&index: &usize| {
            let node = &self.nodes[index];
            let is_open =
                self.nodes.len() <= MOST_SHOWN || node.url.is_none() || trail.contains(&index);
            MenuItem {
                title: node.title.clone(),
                url: node.url.clone(),
                is_current: current == Some(index),
                children: if is_open {
                    self.items(index, current, trail)
                } else {
                    Vec::new()
                },
            }
        };
        all[start..].iter().take(MOST_SHOWN).map(item).collect()
    }
}
