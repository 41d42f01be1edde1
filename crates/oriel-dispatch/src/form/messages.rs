//! What a visitor reads by a field.

use validator::{ValidationError, ValidationErrors};

use super::Mistakes;

pub(super) const REQUIRED: &str = "Fill in this field.";
/// Where the validator files what a `schema` function finds.
const WHOLE_FORM: &str = "__all__";

/// Adds the validator's findings, except for fields that had a made-up value when it ran.
pub(super) fn add_validation(errors: &ValidationErrors, mistakes: &mut Mistakes) {
    let mut fields: Vec<_> = errors.field_errors().into_iter().collect();
    fields.sort_by(|a, b| a.0.cmp(&b.0));
    let is_made_up = !mistakes.is_empty();
    for (field, errors) in fields {
        // serde names the field `r#type` without its prefix, and the validator with it.
        let (field, is_unsound) = match field.trim_start_matches("r#") {
            WHOLE_FORM => ("", is_made_up),
            field => (field, mistakes.iter().any(|(known, _)| known == field)),
        };
        if !is_unsound {
            mistakes.extend(
                errors
                    .iter()
                    .map(|error| (field.to_owned(), describe(error))),
            );
        }
    }
    // Forms are flat, so findings in a nested struct have no field to stand by.
    if mistakes.is_empty() {
        mistakes.push((String::new(), sentence(&errors.to_string())));
    }
}

fn describe(error: &ValidationError) -> String {
    if let Some(message) = &error.message {
        return message.to_string();
    }
    // A decimal is a JSON string, which would be shown in quotes.
    let param = |name| Some(error.params.get(name)?.to_string().replace('"', ""));
    let value = error.params.get("value");
    let is_list = value.is_some_and(serde_json::Value::is_array);
    let (verb, unit) = if is_list {
        ("Choose", "")
    } else {
        ("Use", " characters")
    };
    match (&*error.code, param("min"), param("max")) {
        (code, ..) if code == "required" || value.is_some_and(|value| value == "") => {
            REQUIRED.into()
        }
        ("email", ..) => "Enter an email address, such as name@example.com.".into(),
        ("url", ..) => "Enter a web address, such as https://example.com.".into(),
        ("must_match", ..) => "The two entries differ.".into(),
        ("length", Some(min), Some(max)) => format!("{verb} {min} to {max}{unit}."),
        ("length", Some(min), None) => format!("{verb} at least {min}{unit}."),
        ("length", None, Some(max)) => format!("{verb} at most {max}{unit}."),
        ("range", Some(min), Some(max)) => format!("Enter a number from {min} to {max}."),
        ("range", Some(min), None) => format!("Enter {min} or more."),
        ("range", None, Some(max)) => format!("Enter {max} or less."),
        _ => "This is not valid.".into(),
    }
}

/// An error's text, with a capital and a full stop.
pub(super) fn sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}
