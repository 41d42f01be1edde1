//! Files and dates as people save and write them.

use oriel_view::{Source, date};

#[test]
fn every_way_to_save_a_file_gives_the_same_text() {
    let (clean, windows) = ("+++\ncafé\n", "+++\r\ncafé\r\n");
    let marked = format!("\u{feff}{windows}");
    let mut files = vec![b"+++\ncaf\xe9\n".to_vec(), "+++\rcafé\r".into()];
    for text in [clean, windows, &marked] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for bytes in files {
        assert_eq!(
            Source::decode("a", &bytes).unwrap().text(),
            clean,
            "{bytes:?}"
        );
    }
}

#[test]
fn damaged_text_is_an_error_with_its_place() {
    let error = Source::decode("a.md", &["é\néé".as_bytes(), b"\xff"].concat()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a.md:2:3: this is not valid UTF-8; save the file as UTF-8"
    );
}

#[test]
fn spellings_of_a_day_agree() {
    for text in [
        "2009-03-27T00:00:00+00:00",
        " 2009-3-27 ",
        "27.03.2009",
        "27/03/2009",
        "3/27/2009 12:00 AM",
        "March 27, 2009",
        "27-Mar-2009",
        "2009年3月27日",
        "20090327",
        "Fri, 27 Mar 2009 00:00:00 GMT",
    ] {
        assert_eq!(
            date::parse(text).unwrap().to_rfc3339(),
            "2009-03-27T00:00:00+00:00",
            "{text}"
        );
    }
    assert_eq!(
        date::parse("2009-03-27 23:30 -0800").unwrap().to_rfc3339(),
        "2009-03-27T23:30:00-08:00"
    );
}

#[test]
fn doubtful_date_is_never_guessed() {
    let error = date::parse("03/04/2021").unwrap_err();
    assert!(
        error
            .message()
            .ends_with("ambiguous: write 2021-03-04 or 2021-04-03")
    );
    for text in [
        "",
        "03/04/21",
        "2021-02-30",
        "2021-03-04 soon",
        "2021-03-04 10:00 EST",
    ] {
        assert!(
            date::parse(text)
                .unwrap_err()
                .message()
                .contains("is not a date"),
            "{text}"
        );
    }
}
