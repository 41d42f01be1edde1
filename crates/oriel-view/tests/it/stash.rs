use std::sync::Arc;

use oriel_view::{Format, JsonView, Stash, Steering, Views};
use serde::{Serialize, Serializer};

#[test]
fn missing_key_and_wrong_type_are_named() {
    let mut stash = Stash::new();
    stash.set("books", vec![String::new()]);
    assert_eq!(
        stash.get::<u8>("books").unwrap_err().message(),
        "`books` in the stash is a `Vec<String>`, but a `u8` is needed"
    );
    assert_eq!(
        stash.get::<u8>("book").unwrap_err().message(),
        "`book` is not in the stash, but a `u8` is needed (did you mean `books`?)"
    );
}

#[test]
fn value_is_found_behind_any_pointer() {
    let mut stash = Stash::new();
    stash
        .set("a", "x")
        .set("b", String::from("x"))
        .set("c", Arc::<str>::from("x"));
    stash
        .set("d", serde_json::json!("x"))
        .set("list", Arc::new(vec![1_u8]));
    for key in ["a", "b", "c", "d"] {
        assert_eq!(stash.get_str(key).unwrap(), "x");
    }
    assert_eq!(stash.get_slice::<u8>("list").unwrap(), [1]);
    assert_eq!(stash.parse::<Vec<i64>>("list").unwrap(), [1]);
}

#[test]
fn debug_output_has_only_types() {
    assert_eq!(
        format!("{:?}", Stash::new().set("a", 1).set("a", "hunter2")),
        r#"{"a": &str}"#
    );
}

#[test]
fn json_serialises_only_what_is_exposed() {
    struct Untouchable;
    impl Serialize for Untouchable {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            panic!("a value that no view reads was serialised")
        }
    }
    let views = Views::builder()
        .view("json", JsonView::new())
        .build()
        .unwrap();
    let mut stash = Stash::new();
    stash
        .set("count", 1)
        .set("other", Untouchable)
        .set_opaque("opaque", ());
    let json = |keys: &[&'static str]| {
        let mut steering = Steering::new();
        steering.format(Format::JSON).expose(keys.iter().copied());
        views.render("any", &stash, &steering)?.into_string()
    };
    assert_eq!(json(&[]).unwrap(), "{}");
    assert_eq!(json(&["count"]).unwrap(), r#"{"count":1}"#);
    assert!(
        json(&["cuont"])
            .unwrap_err()
            .message()
            .contains("did you mean `count`")
    );
    assert!(
        json(&["opaque"])
            .unwrap_err()
            .message()
            .contains("set_opaque")
    );
}
