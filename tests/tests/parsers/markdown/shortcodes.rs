//! Shortcodes in Hugo's spelling, and those of any generator that are shown as they are written.

use oriel::markdown::Markdown;
use oriel::markdown::shortcodes::{Part, Piece, scan};
use serde_json::{Value, json};

use super::{MARKDOWN, MARKS, has, render};
use crate::harness::{Dice, Grammar, grows_linearly, holds};

const TAGS: &str = "{{<¦>}}¦{{%¦%}}¦{{¦}}¦{%¦%}¦/*¦*/¦/¦=¦`¦{{< a >}}¦{{< /a >}}¦{{% b %}}¦{{% /b %}}¦\
    {{< a b=¦{% highlight c %}¦{% endhighlight %}¦{% endhighlight ¦{{< highlight ¦{{< /highlight >}}";
const CALLS: Grammar = Grammar(&[TAGS]);
const PAGE: Grammar = Grammar(&[TAGS, TAGS, MARKS]);

fn literal() -> Markdown {
    Markdown::new().literal_shortcodes(true)
}

/// An argument as it is written, and what it means.
fn argument(dice: &mut Dice) -> (String, Value) {
    let text = CALLS.text(dice, 3);
    match dice.below(4) {
        0 => (
            format!("`{}`", text.replace('`', "")),
            json!(text.replace('`', "")),
        ),
        1 => (
            format!("\"{} \"", text.replace('"', "\\\"")),
            json!(text + " "),
        ),
        2 => {
            let number = dice.roll().cast_signed();
            (number.to_string(), json!(number))
        }
        _ => {
            let word = dice.pick(&["1.10", "é/b.png", "007", "概"]);
            (word.to_owned(), json!(word))
        }
    }
}

#[test]
fn arguments_are_read_as_they_were_written() {
    let make = |dice: &mut Dice| {
        let gap = dice.pick(&[" ", "\n", " \t"]);
        (gap, dice.list(2, argument), dice.list(2, argument))
    };
    holds(1000, make, |(gap, positional, named)| {
        let mut words = Vec::from_iter(positional.iter().map(|(written, _)| written.clone()));
        words.extend(
            named
                .iter()
                .enumerate()
                .map(|(n, (written, _))| format!("é{n}={written}")),
        );
        let text = format!("{{{{<{gap}a{gap}{}{gap}>}}}}", words.join(gap));
        let tags = scan(&text, 0);
        let [Piece::Call(call, None)] = Vec::from_iter(tags.within(0..text.len()))[..] else {
            panic!("{text} is not one call");
        };
        assert!(
            call.arguments
                .positional
                .iter()
                .eq(positional.iter().map(|(_, it)| it))
        );
        assert!(
            call.arguments
                .named
                .values()
                .eq(named.iter().map(|(_, it)| it))
        );
    });
}

/// Moves `reached` past each piece, and sees that only tags and comment marks lie between them.
fn follow(text: &str, part: Part<'_>, reached: &mut usize) {
    for piece in part {
        let (range, body) = match piece {
            Piece::Text(range) => (range, None),
            Piece::Call(call, body) => (call.offset..call.end, body),
        };
        let skipped = &text[*reached..range.start];
        assert!(
            skipped.is_empty() || skipped.contains('/'),
            "{skipped:?} is lost"
        );
        *reached = range.end;
        body.into_iter()
            .for_each(|body| follow(text, body, reached));
    }
}

#[test]
fn any_text_is_divided_in_order_with_nothing_lost() {
    holds(
        3000,
        |dice| CALLS.text(dice, 15) + " >}}.",
        |text| {
            let mut reached = 0;
            follow(text, scan(text, 0).within(0..text.len()), &mut reached);
            assert_eq!(reached, text.len());
        },
    );
}

#[test]
fn no_mix_of_shortcodes_and_markup_lets_highlighted_code_run() {
    let make = |dice: &mut Dice| (MARKDOWN.text(dice, 10), PAGE.text(dice, 15));
    holds(2000, make, |(code, after)| {
        let text = format!("{{% highlight html %}}{code}<main>{{% endhighlight %}}{{{{ {after}");
        let page = render(&literal(), &text);
        assert!(page.is_none_or(|page| !has(page.html().as_str(), "main")));
    });
}

#[test]
fn a_highlight_tag_inside_the_one_that_ends_a_block_opens_none() {
    let text = "{% highlight a %}b{% endhighlight {% highlight c %}d{% endhighlight %}";
    let page = render(&literal(), text).unwrap();
    let words = Vec::from_iter(page.text().split_whitespace());
    assert_eq!(words, ["b", "d{%", "endhighlight", "%}"]);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦{{< a ⟧",
        "⟦{{< a \"\\⟧",
        "⟦{{</*⟧",
        "⟦{{< a№ >}}⟧⟦{{< /b >}}⟧",
        "{{< a ⟦b№=c ⟧>}}",
        "{{< a ⟦/⟧⟦ ⟧",
        "⟦{{ a. }}⟧",
        "⟦{% highlight a %}b{% endhighlight %}⟧",
        "⟦> ⟧⟦{% highlight a %}\n{% endhighlight %}⟧",
    ];
    grows_linearly(PAGE, &shapes, |text| {
        drop((scan(text, 0), render(&literal(), &format!("a\n\n{text}"))));
    });
}
