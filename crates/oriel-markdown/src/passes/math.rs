//! Formulas as MathML.

use std::thread;

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use oriel_view::escape;
use pulldown_cmark::Event;

use crate::Events;

/// The most commands, groups and scripts in a formula. Each can take the converter a level deeper.
const MOST_LEVELS: usize = 2000;
/// Several times what an unoptimised build needs.
const STACK_PER_LEVEL: usize = 128 << 10;

/// A formula that cannot be converted is shown as code. Gives the reason for each, with its offset.
pub(super) fn write_math(events: &mut Events<'_>) -> Vec<(String, usize)> {
    let formulas: Vec<_> = (events.iter().filter_map(|(event, _)| formula(event)))
        .filter(|(tex, _)| levels(tex) <= MOST_LEVELS)
        .collect();
    let mut converted = convert(&formulas).unwrap_or_default().into_iter();
    let mut faults = Vec::new();
    for (event, offset) in events {
        let Some((tex, display)) = formula(event) else {
            continue;
        };
        let result = match levels(tex) <= MOST_LEVELS {
            true => (converted.next()).unwrap_or_else(|| Err("it could not be converted".into())),
            false => Err(format!("it has over {MOST_LEVELS} commands and groups")),
        };
        let html = result.unwrap_or_else(|why| {
            faults.push((format!("this formula is shown as code: {why}"), *offset));
            let apart = if display == MathDisplay::Block {
                " math-display"
            } else {
                ""
            };
            let mut html = format!("<code class=\"language-math{apart}\">");
            escape::html(tex, &mut html);
            html + "</code>"
        });
        *event = Event::InlineHtml(html.into());
    }
    faults
}

fn formula<'e>(event: &'e Event<'_>) -> Option<(&'e str, MathDisplay)> {
    match event {
        Event::InlineMath(tex) => Some((tex, MathDisplay::Inline)),
        Event::DisplayMath(tex) => Some((tex, MathDisplay::Block)),
        _ => None,
    }
}

fn levels(tex: &str) -> usize {
    tex.matches(['\\', '{', '^', '_', '[']).count()
}

/// All of a page's at once, so that `\eqref` finds its label.
///
/// The converter recurses without a limit, so it gets a thread whose stack fits the deepest.
fn convert(formulas: &[(&str, MathDisplay)]) -> Option<Vec<Result<String, String>>> {
    let deepest = formulas.iter().map(|(tex, _)| levels(tex)).max()?;
    let work = || {
        let config = MathCoreConfig {
            annotation: true,
            ..MathCoreConfig::default()
        };
        let results = LatexToMathML::new(config)
            .ok()?
            .convert_all(formulas)
            .into_iter();
        let results = results.map(|it| {
            it.map(|done| done.mathml)
                .map_err(|why| why.error_message())
        });
        Some(results.collect())
    };
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size((deepest + 8) * STACK_PER_LEVEL);
        thread.spawn_scoped(scope, work).ok()?.join().ok()?
    })
}
