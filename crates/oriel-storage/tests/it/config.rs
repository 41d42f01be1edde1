use oriel_storage::{Size, Storage};

use crate::support::{assert_has, bare};

fn refusal(variables: &[(&str, &str)]) -> String {
    let app = bare().variables(variables.iter().copied());
    app.plugin(Storage::new()).build().unwrap_err().to_string()
}

#[test]
fn bad_settings_stop_the_build_and_are_named() {
    for url in [
        "/srv/files",
        "ftp://127.0.0.1/files",
        "file:",
        "s3:///prefix",
    ] {
        assert_has(refusal(&[("STORAGE_URL", url)]), "STORAGE_URL");
    }
    let threads = refusal(&[("ORIEL_STORAGE__IMAGE_THREADS", "0")]);
    assert_has(threads, "storage.image_threads");
    let flat = Storage::new().size("flat", Size::within(10, 0));
    assert_has(bare().plugin(flat).build().unwrap_err(), "`flat`");
}

#[cfg(feature = "s3")]
#[test]
fn a_bucket_needs_its_endpoint_and_keys_to_be_given() {
    let all = [
        ("AWS_ENDPOINT_URL", "http://127.0.0.1:1"),
        ("AWS_ACCESS_KEY_ID", "key"),
        ("AWS_SECRET_ACCESS_KEY", "secret"),
    ];
    for (left_out, _) in all {
        let mut variables = vec![("STORAGE_URL", "s3://shop/files")];
        variables.extend(all.iter().filter(|(name, _)| *name != left_out));
        assert_has(refusal(&variables), left_out);
    }
}

#[tokio::test]
async fn the_plugin_needs_a_database() {
    let app = bare().plugin(Storage::new()).build().unwrap();
    assert_has(app.start().await.unwrap_err(), "Database::new()");
}
