//! Marks that come in pairs, such as `==marked==` and `x^2^`.

use super::Piece;
use super::spans::Scanner;

impl Scanner<'_> {
    /// Opens or closes a pair with the run of marks at `at`, and gives the run's end.
    pub(super) fn pair(&mut self, at: usize) -> Option<usize> {
        let (text, pairs) = (self.text, &self.syntax.pairs);
        let first = text[at..].chars().next()?;
        pairs.iter().find(|(mark, _)| mark.starts_with(first))?;
        let after = text[at..].trim_start_matches(first);
        let end = text.len() - after.len();
        let Some(kind) = pairs.iter().position(|(mark, _)| *mark == &text[at..end]) else {
            // `***` may well close what `**` has opened.
            let open = self.open_pairs.iter_mut().zip(pairs);
            open.filter(|(_, (mark, _))| first == '*' && *mark == "**")
                .for_each(|(open, _)| *open = None);
            return Some(end);
        };
        let (mark, element) = pairs[kind];
        // A raised or lowered word has no space in it, unless that is escaped.
        let is_word = |inside: &str| !inside.replace("\\ ", "").contains(char::is_whitespace);
        let open = self.open_pairs[kind].take();
        let closes = |&open: &usize| {
            !text[..at].ends_with(char::is_whitespace)
                && self.in_one_block(open, at)
                && (mark.len() > 1 || is_word(&text[open..at]))
        };
        if let Some(open) = open.filter(closes) {
            if mark == "**" && !is_unflanked(&text[..open], &text[open + 2..at], after) {
                return Some(end);
            }
            self.set_aside(open..open + mark.len(), Piece::Open(element));
            self.set_aside(at..end, Piece::Close(element));
        } else if after.starts_with(|c: char| !c.is_whitespace()) {
            self.open_pairs[kind] = Some(at);
        }
        Some(end)
    }
}

/// Whether CommonMark sees no emphasis here, as in `**注意：**文字`, where older parsers do.
fn is_unflanked(before: &str, inside: &str, after: &str) -> bool {
    let is_letter = char::is_alphanumeric;
    (before.ends_with(is_letter) && !inside.starts_with(is_letter))
        || (after.starts_with(is_letter) && !inside.ends_with(is_letter))
}
