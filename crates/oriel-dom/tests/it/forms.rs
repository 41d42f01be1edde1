use oriel_view::FormState;

use crate::{filled, stash, unaided};

fn state(values: &[(&str, &str)], errors: &[(&str, &str)]) -> FormState {
    let mut form = FormState::new();
    for (field, value) in values {
        form.add_value(field, *value);
    }
    for (field, message) in errors {
        form.add_error(field, *message);
    }
    form
}

#[test]
fn every_kind_of_control_shows_what_was_sent() {
    let form = state(
        &[
            ("t", "\"a\""),
            ("t", "b"),
            ("p", "secret"),
            ("area", "\n</textarea>"),
            ("c", "2"),
            ("r", "y"),
            ("s", "R & B"),
            ("on", "true"),
        ],
        &[],
    );
    for (sample, expected) in [
        (
            "<input name=t value=x><input name=t>",
            r#"<input name="t" value="&quot;a&quot;"><input name="t" value="b">"#,
        ),
        ("<input name=unsent value=x>", r#"<input name="unsent">"#),
        (
            "<input type=PASSWORD name=p value=x>",
            r#"<input type="PASSWORD" name="p">"#,
        ),
        (
            "<input type=hidden name=h value=x><input type=submit name=t value=Go>",
            r#"<input type="hidden" name="h" value="x"><input type="submit" name="t" value="Go">"#,
        ),
        (
            "<textarea name=area>x</textarea>",
            "<textarea name=\"area\">\n\n&lt;/textarea&gt;</textarea>",
        ),
        (
            "<input type=checkbox name=c value=1 checked><input type=checkbox name=c value=2>",
            r#"<input type="checkbox" name="c" value="1"><input type="checkbox" name="c" value="2" checked>"#,
        ),
        (
            "<input type=hidden name=on value=false><input type=checkbox name=on>",
            r#"<input type="hidden" name="on" value="false"><input type="checkbox" name="on" checked>"#,
        ),
        (
            "<input type=radio name=r value=y>",
            r#"<input type="radio" name="r" value="y" checked>"#,
        ),
        (
            "<select name=s><option selected>Pop<option>R &amp; B</select>",
            r#"<select name="s"><option>Pop</option><option selected>R &amp; B</option></select>"#,
        ),
    ] {
        assert_eq!(
            unaided(
                &format!("<form method=post>{sample}</form>"),
                stash!(form: form.clone())
            ),
            format!("<form method=\"post\">{expected}</form>")
        );
    }
}

#[test]
fn messages_follow_their_field_and_its_label() {
    let form = state(&[], &[("a", "Too <short>."), ("a", "Odd.")]);
    assert_eq!(
        unaided(
            "<label><input name=a aria-describedby=hint></label>",
            stash!(form: form)
        ),
        "<label><input name=\"a\" aria-describedby=\"hint a-error\" aria-invalid=\"true\"></label>\
         <span class=\"error\" id=\"a-error\">Too &lt;short&gt;. Odd.</span>"
    );
}

#[test]
fn the_designers_message_is_filled_or_removed() {
    let html = "<p id=a-error hidden>Sample</p><input name=a>";
    let wrong = unaided(html, stash!(form: state(&[], &[("a", "Wrong")])));
    assert!(wrong.starts_with("<p id=\"a-error\">Wrong</p><input"));
    assert!(!wrong.contains("<span"));
    let right = unaided(html, stash!(form: state(&[("a", "1")], &[])));
    assert_eq!(right, r#"<input name="a" value="1">"#);
    assert_eq!(unaided(html, stash!()), r#"<input name="a">"#);
}

#[test]
fn a_search_form_on_the_same_page_is_left_alone() {
    let html = r#"<form><input name="q" value="kept"></form>"#;
    assert_eq!(unaided(html, stash!(form: state(&[("a", "1")], &[]))), html);
}

#[test]
fn options_made_in_code_are_selected_by_an_earlier_or_later_value() {
    let html = "<select name=s><option>Sample</select>";
    let options = [(1, "<one>"), (2, "two")];
    let expected = "<select name=\"s\"><option value=\"1\">&lt;one&gt;</option>\
                    <option value=\"2\" selected>two</option></select>";
    let earlier = filled(html, stash!(form: state(&[("s", "2")], &[])), |page| {
        page.automatic()
            .select("select", move |select, _| select.options(options))
    });
    assert_eq!(earlier.unwrap(), expected);
    let later = filled(html, stash!(), |page| {
        page.select("select", move |select, _| {
            select.options(options)?;
            select.value(2)
        })
    });
    assert_eq!(later.unwrap(), expected);
}

#[test]
fn a_form_filled_in_a_row_changes_nothing_outside_it() {
    let forms = vec![state(&[("a", "1")], &[("a", "No")])];
    let html = "<form><i id=a-error>x</i><label><b><input name=a></b></label></form>";
    let page = filled(html, stash!(forms: forms), |page| {
        page.repeat(
            "b",
            |stash| stash.get_slice::<FormState>("forms"),
            |row| row.itself(|b, form| b.form(form)),
        )
    });
    let page = page.unwrap();
    assert!(
        page.starts_with("<form><i id=\"a-error\">x</i><label><b><input name=\"a\" value=\"1\"")
    );
    assert!(page.ends_with(">No</span></b></label></form>"));
}
