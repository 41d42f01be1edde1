//! The built-in CSV view.

use oriel::futures_util::stream;
use oriel::prelude::*;
use oriel::view::{Output, Render, View};
use oriel_test::{Client, Response};
use serde_json::{Value, json};

use crate::site::{File, app};

async fn rows(c: &mut Context, Json(rows): Json<Vec<Value>>) -> Result {
    if let Some(name) = c.query("column") {
        c.csv_columns([(name, "=Heading")]);
    }
    if c.query("stream").is_some() {
        return c
            .stream_csv(stream::iter(rows.into_iter().map(Ok::<_, Error>)))
            .await;
    }
    c.stash().set("rows", rows).set("secret", "hidden");
    Ok(())
}

fn shop(files: &[File]) -> App {
    let action = post("rows", rows).formats([Format::HTML, Format::CSV]);
    app(files).controller(Controller::new("shop").action(action.expose(["rows"])))
}

fn send(client: &Client, query: &str, rows: &Value) -> Response {
    let request = client.request("POST", &format!("/shop/rows?{query}"));
    request.json(rows).header("Accept", "text/csv").send()
}

/// The file after its byte-order mark, which is the same from the stash and from a stream.
#[track_caller]
fn csv(client: &Client, query: &str, rows: &Value) -> String {
    let [whole, streamed] = ["", "&stream"].map(|how| send(client, &format!("{query}{how}"), rows));
    assert_eq!(whole.assert_view("csv").bytes(), streamed.bytes());
    streamed.assert_header("Content-Type", "text/csv; charset=utf-8");
    let text = str::from_utf8(whole.bytes()).unwrap();
    text.strip_prefix('\u{feff}').unwrap().to_owned()
}

#[test]
fn text_is_never_a_formula_and_numbers_stay_numbers() {
    let client = Client::new(shop(&[]));
    for (value, cell) in [
        (json!("=1+1"), "'=1+1"),
        (json!("+49 30"), "'+49 30"),
        (json!("-2+3"), "'-2+3"),
        (json!("-1.2.3"), "'-1.2.3"),
        (json!("@SUM(A1)"), "'@SUM(A1)"),
        (json!("\t=1"), "'\t=1"),
        (json!("\r=1"), "\"'\r=1\""),
        (json!(["=a", "b"]), "\"'=a, b\""),
        (json!(-5), "-5"),
        (json!(-1e-9), "-1e-9"),
        (json!(Decimal::new(-1990, 2)), "-19.90"),
        (json!("Zoë \"Z\",\nx=1"), "\"Zoë \"\"Z\"\",\nx=1\""),
        (json!(null), ""),
    ] {
        let rows = json!([{ "cell": value, "ok": true }]);
        assert_eq!(
            csv(&client, "", &rows),
            format!("cell,ok\r\n{cell},true\r\n")
        );
    }
}

#[test]
fn columns_are_the_fields_unless_they_are_named() {
    let client = Client::new(shop(&[]));
    let rows = json!([{ "b": 1 }, { "a": 2, "b": 3 }]);
    assert_eq!(csv(&client, "", &rows), "b,a\r\n1,\r\n3,2\r\n");
    assert_eq!(csv(&client, "column=b", &rows), "'=Heading\r\n1\r\n3\r\n");
    assert_eq!(csv(&client, "column=b", &json!([])), "'=Heading\r\n");
    let misspelt = send(&client, "column=c&stream", &rows);
    assert!(
        misspelt
            .assert_status(500)
            .error()
            .unwrap()
            .to_string()
            .contains("no field `c`")
    );

    let many: Value = (0..1000).map(|n| json!({ "n": n })).collect();
    assert_eq!(csv(&client, "", &many).lines().count(), 1001);
}

#[test]
fn a_template_or_a_view_of_the_application_comes_first() {
    struct Own;

    impl View for Own {
        fn render(&self, _: &Render<'_>, out: &mut Output) -> oriel::view::Result<()> {
            out.text().push_str("own");
            Ok(())
        }

        fn formats(&self) -> &[Format] {
            &[Format::CSV]
        }
    }

    let own = Client::new(shop(&[]).view("spreadsheet", Own));
    send(&own, "", &json!([])).assert_view("spreadsheet");
    let template = Client::new(shop(&[("shop/rows.csv.tera", "{{ rows | length }}")]));
    send(&template, "", &json!([])).assert_view("tera");
}
