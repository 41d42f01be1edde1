//! Lines and columns, found without a pass over the whole text for each.

use std::sync::{Arc, OnceLock};

/// How many bytes lie between two milestones.
const STRETCH: usize = 512;

/// A line and a column, each counted from 1.
type Position = (usize, usize);

/// The position after each stretch of one text, worked out when the first is asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Milestones(Arc<OnceLock<Vec<Position>>>);

impl Milestones {
    pub(super) fn position(&self, text: &str, offset: usize) -> Position {
        let between =
            |from, to| &text[text.floor_char_boundary(from)..text.floor_char_boundary(to)];
        let all = self.0.get_or_init(|| {
            let mut all = vec![(1, 1)];
            for index in 0..text.len() / STRETCH {
                let start = index * STRETCH;
                all.push(after(all[index], between(start, start + STRETCH)));
            }
            all
        });
        let passed = offset.min(text.len()) / STRETCH;
        after(all[passed], between(passed * STRETCH, offset))
    }
}

fn after((line, column): Position, text: &str) -> Position {
    match text.rsplit_once('\n') {
        Some((_, last)) => (line + text.matches('\n').count(), 1 + last.chars().count()),
        None => (line, column + text.chars().count()),
    }
}

/// They follow from the text, so they never tell two sources apart.
impl PartialEq for Milestones {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Milestones {}
