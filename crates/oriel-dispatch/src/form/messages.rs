//! What a visitor reads by a field.

use oriel_view::locale::number;
use oriel_view::{Text, t};
use serde_json::Value;
use validator::{ValidationError, ValidationErrors};

use super::Mistakes;

/// Where the validator files what a `schema` function finds.
const WHOLE_FORM: &str = "__all__";
/// `EmailAddress` says the same, through serde, which carries only text.
const NOT_AN_ADDRESS: &str = "Enter an email address, such as name@example.com.";

pub(super) fn required() -> Text {
    t("oriel-required").or("Fill in this field.")
}

pub(super) fn not_a_number(example: &str) -> Text {
    let english = format!("Enter a number, such as {example}.");
    t("oriel-number")
        .with("example", number(example))
        .or(english)
}

pub(crate) fn choose_one(choices: &[&str]) -> Text {
    let choices = choices.join(", ");
    let english = sentence(&format!("Choose one of: {choices}"));
    t("oriel-choose-one").with("choices", choices).or(english)
}

/// Why a type, given by its name, has refused a value.
pub(super) fn refusal(type_name: &str, why: &str) -> Text {
    let is_from = |library| type_name.contains(library);
    match type_name.trim_end_matches('>').ends_with("::NaiveDate") {
        true => t("oriel-date").or(sentence(why)),
        false if why == NOT_AN_ADDRESS => t("oriel-email").or(NOT_AN_ADDRESS),
        // These speak only English.
        false if ["chrono::", "uuid::", "url::"].into_iter().any(is_from) => {
            t("oriel-invalid").or(sentence(why))
        }
        false => own(why, sentence(why)),
    }
}

/// What the application says, which may be the id of a message.
fn own(said: &str, english: String) -> Text {
    match said.contains(' ') {
        true => english.into(),
        false => t(said.to_owned()).or(english),
    }
}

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
        mistakes.push((String::new(), sentence(&errors.to_string()).into()));
    }
}

/// The message for a finding, with the rule's parameters as its arguments.
fn describe(error: &ValidationError) -> Text {
    let message = match &error.message {
        Some(said) => own(said, said.to_string()),
        None => {
            let (id, english) = standard(error);
            t(id).or(english)
        }
    };
    (error.params.iter()).fold(message, |message, (name, value)| match value {
        Value::Number(value) => message.with(name.clone(), number(value)),
        Value::String(value) => message.with(name.clone(), value),
        _ => message,
    })
}

fn standard(error: &ValidationError) -> (&'static str, String) {
    // A decimal is a JSON string, which would be shown in quotes.
    let param = |name| Some(error.params.get(name)?.to_string().replace('"', ""));
    let value = error.params.get("value");
    let code = match &*error.code {
        _ if value.is_some_and(|value| value == "") => "required",
        "length" if value.is_some_and(Value::is_array) => "choose",
        code => code,
    };
    match (code, param("min"), param("max")) {
        ("required", ..) => ("oriel-required", "Fill in this field.".into()),
        ("email", ..) => ("oriel-email", NOT_AN_ADDRESS.into()),
        ("url", ..) => (
            "oriel-url",
            "Enter a web address, such as https://example.com.".into(),
        ),
        ("must_match", ..) => ("oriel-must-match", "The two entries differ.".into()),
        ("length", Some(min), Some(max)) => (
            "oriel-length-between",
            format!("Use {min} to {max} characters."),
        ),
        ("length", Some(min), None) => (
            "oriel-length-min",
            format!("Use at least {min} characters."),
        ),
        ("length", None, Some(max)) => {
            ("oriel-length-max", format!("Use at most {max} characters."))
        }
        ("choose", Some(min), Some(max)) => {
            ("oriel-choose-between", format!("Choose {min} to {max}."))
        }
        ("choose", Some(min), None) => ("oriel-choose-min", format!("Choose at least {min}.")),
        ("choose", None, Some(max)) => ("oriel-choose-max", format!("Choose at most {max}.")),
        ("range", Some(min), Some(max)) => (
            "oriel-range-between",
            format!("Enter a number from {min} to {max}."),
        ),
        ("range", Some(min), None) => ("oriel-range-min", format!("Enter {min} or more.")),
        ("range", None, Some(max)) => ("oriel-range-max", format!("Enter {max} or less.")),
        _ => ("oriel-invalid", "This is not valid.".into()),
    }
}

/// An error's text, with a capital and a full stop.
pub(super) fn sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}
