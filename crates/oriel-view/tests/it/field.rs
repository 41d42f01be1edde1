use oriel_view::{Field, FormState, Result, Stash, Steering, Views, field};
use serde_json::json;

fn render(field: Field) -> Result<String> {
    let record = json!({"first_name": "\"<", "tags": ["b"], "read": true, "word": "hunter2"});
    let mut form = FormState::from_record(&record)?;
    form.add_error("first_name", "Too <short>.");
    let mut stash = Stash::new();
    stash.set("field", field).set(FormState::KEY, form);
    Views::builder()
        .build()?
        .render("oriel/field", &stash, &Steering::new())?
        .into_string()
}

#[test]
fn control_is_tied_to_its_label_value_and_error() {
    assert_eq!(
        render(field("first_name").required()).unwrap(),
        concat!(
            r#"<div class="field invalid"><label for="field-first_name">First name</label>"#,
            r#"<input type="text" id="field-first_name" value="&quot;&lt;" name="first_name" "#,
            r#"required="" aria-invalid="true" aria-describedby="field-first_name-error">"#,
            r#"<p class="error" id="field-first_name-error">Too &lt;short&gt;.</p></div>"#,
        )
    );
}

#[test]
fn choices_show_what_was_chosen() {
    let options = [("a", "A"), ("b", "B")];
    for (field, wanted) in [
        (
            field("tags").options(options),
            r#"<option value="a">A</option><option value="b" selected="">"#,
        ),
        (
            field("tags").options(options).kind("radio"),
            r#"value="b" checked="""#,
        ),
        (
            field("tags[]").options(options).kind("checkbox"),
            r#"value="b" checked="""#,
        ),
        (field("read").kind("checkbox"), r#"value="true" checked="""#),
    ] {
        let html = render(field).unwrap();
        assert!(html.contains(wanted), "{html}");
    }
}

#[test]
fn required_group_of_checkboxes_does_not_demand_every_box() {
    let group = |kind| {
        render(
            field("tags")
                .kind(kind)
                .options([(1, 1), (2, 2)])
                .required(),
        )
        .unwrap()
    };
    assert!(!group("checkbox").contains("required"));
    assert!(group("radio").contains("required"));
}

#[test]
fn password_control_is_always_empty() {
    assert!(render(field("word")).unwrap().contains("hunter2"));
    assert!(
        !render(field("word").kind("password"))
            .unwrap()
            .contains("hunter2")
    );
}

#[test]
fn attribute_name_cannot_hold_markup() {
    let error = render(field("a").attr("x><b", 1)).unwrap_err();
    assert!(error.message().contains("cannot be an attribute"));
}
