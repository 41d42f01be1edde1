//! Legacy encodings: the right text or a refusal, and never other text.

use encoding_rs::*;
use oriel_view::Source;

fn saved(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, _, lossy) = encoding.encode(text);
    assert!(!lossy, "{} cannot hold {text}", encoding.name());
    bytes.into_owned()
}

fn read(bytes: &[u8]) -> Result<String, String> {
    let source = Source::decode("a.html", bytes).map_err(|error| error.to_string())?;
    Ok(source.text().to_owned())
}

#[test]
fn a_declared_encoding_is_obeyed() {
    let long_head = format!("<link href='{}'><meta charset=LABEL>", "a".repeat(2000));
    for declaration in [
        "<meta charset=\"LABEL\">",
        "<!DOCTYPE html><title>`a`</title><META CHARSET = 'LABEL'/>",
        "<meta http-equiv=\"Content-Type\" content=\"text/html; charset=LABEL\">",
        "<meta content='text/html;charset=LABEL' http-equiv=content-type>",
        "<!-- <meta charset=koi8-r> -->{# <meta charset=big5> #}<meta charset=LABEL>",
        "<meta name=about content='charset=koi8-r'><meta charset=LABEL>",
        "<?xml version=\"1.0\" encoding=\"LABEL\"?>",
        "@charset \"LABEL\";",
        "# -*- coding: LABEL -*-",
        "use strict;\n\n=encoding LABEL\n",
        &long_head,
    ] {
        for (label, encoding, text) in [
            ("windows-1250", WINDOWS_1250, "vevő"),
            ("windows-1252", WINDOWS_1252, "£5 Škoda"),
            ("ISO-8859-15", ISO_8859_15, "5 €"),
            ("latin-1", WINDOWS_1252, "Þór"),
            ("macintosh", MACINTOSH, "Grüße, café"),
            ("MacRoman", MACINTOSH, "día"),
            ("Shift_JIS", SHIFT_JIS, "日本"),
            ("iso-2022-jp", ISO_2022_JP, "日本"),
            ("gb2312", GBK, "概要"),
            ("koi8-r", KOI8_R, "Да"),
            // The file was converted, and its declaration was not.
            ("windows-1250", UTF_8, "vevő"),
            ("utf-8", WINDOWS_1252, "café"),
        ] {
            let file = format!("{}\n{text}\n", declaration.replace("LABEL", label));
            assert_eq!(read(&saved(&file, encoding)), Ok(file));
        }
    }
}

#[test]
fn an_example_of_a_declaration_declares_nothing() {
    for file in [
        "Write `<meta charset=koi8-r>`, café",
        "~~~html\n<meta charset=koi8-r>\n~~~\ncafé",
        "<script>'<meta charset=koi8-r>'</script>café",
        "<meta charset=\"{{ charset }}\">café",
    ] {
        assert_eq!(read(&saved(file, WINDOWS_1252)).as_deref(), Ok(file));
    }
}

#[test]
fn a_declaration_that_cannot_be_obeyed_is_an_error_with_its_place() {
    for (file, message) in [
        (
            &b"<meta charset=ibm437>\ncaf\x82"[..],
            "a.html:2:4: the declared encoding `ibm437` cannot be read",
        ),
        (
            b"<meta charset=euc-kr>\n\xc7\xd1\xff",
            "a.html:2:2: this is not valid EUC-KR",
        ),
        (b"\xff\xfe\0\0a\0\0\0", "a.html:1:1: this is UTF-32"),
    ] {
        assert_eq!(
            read(file),
            Err(format!("{message}; save the file as UTF-8"))
        );
    }
}

#[test]
fn western_text_is_read_however_short() {
    for text in [
        "café",
        "Größe",
        "Grüße, café",
        "ação",
        "informações",
        "señor",
        "¿Qué tal?",
        "It’s “so” – 5 €",
        "Un café très serré",
        "cœur",
        "août",
        "voilà",
        "città",
        "più",
        "smørrebrød",
        "Äpfel über Öl",
        "£5",
        "© 2020",
        "20 °C",
        "5 m²",
        "Acme™ works",
        "so—and then…",
        "„Ja“, sagte er",
        "« Oui »",
        "aujourd’hui",
        "we’ll meet at five o’clock",
        "1º de março",
        "på svenska",
    ] {
        assert_eq!(read(&saved(text, WINDOWS_1252)).as_deref(), Ok(text));
    }
}

#[test]
fn short_text_in_other_encodings_is_refused() {
    let mut files: Vec<_> = [
        (GBK, &["概要", "Un café serré"][..]),
        (EUC_KR, &["한국"]),
        (SHIFT_JIS, &["日本"]),
        (WINDOWS_1251, &["Привет"]),
        (
            WINDOWS_1250,
            &["Łódź", "vevő", "betű", "był", "město", "kůň", "casă"],
        ),
        (WINDOWS_1254, &["değil", "ışık"]),
        (ISO_8859_15, &["5 €", "cœur"]),
        (
            MACINTOSH,
            &[
                "Grüße, café",
                "café",
                "schön",
                "Mädchen",
                "für",
                "Straße",
                "très",
                "voilà",
                "à Paris",
                "garçon",
                "hôtel",
                "señor",
                "canción",
                "número",
                "código",
                "família",
                "está",
                "não",
                "Über",
                "Österreich",
                "École",
                "på",
                "It’s",
                "“so”",
                "a – b",
                "• one",
                "naïve",
            ],
        ),
    ]
    .into_iter()
    .flat_map(|(encoding, texts)| texts.iter().map(move |text| saved(text, encoding)))
    .collect();
    // Code page 850: `Grüße`, `café`, `schön`, `Mädchen`, `señor`.
    files.extend(
        [
            &b"Gr\x81\xe1e"[..],
            b"caf\x82",
            b"sch\x94n",
            b"M\x84dchen",
            b"se\xa4or",
        ]
        .map(Vec::from),
    );
    let lines = files
        .iter()
        .map(|text| [b"title = \"", &text[..], b"\"\n"].concat());
    let misread: Vec<_> = lines
        .chain(files.clone())
        .filter_map(|file| read(&file).ok())
        .collect();
    assert_eq!(misread, [""; 0]);
    assert_eq!(
        read(&saved("Hallo\nGrüße, café", MACINTOSH)).unwrap_err(),
        "a.html:2:3: this could be in any of several encodings; save the file as UTF-8"
    );
}

const GERMAN: &str = "Für größere Änderungen müssen Sie zunächst die Straße überqueren. ";
const FRENCH: &str = "L’été dernier, à l’hôtel, le garçon a préféré un café très serré. ";
const SPANISH: &str = "El señor pidió más información sobre la canción del último día. ";
const ENGLISH: &str = "It’s “well known” – or so they say – that the café isn’t open… ";
const RUSSIAN: &str =
    "Эта страница рассказывает, как установить программу для нового сервера. Читайте. ";

#[test]
fn longer_text_is_read_without_a_declaration() {
    for (text, encoding) in [
        (GERMAN, WINDOWS_1252),
        (FRENCH, WINDOWS_1252),
        (SPANISH, WINDOWS_1252),
        (ENGLISH, WINDOWS_1252),
        (
            "Það er gott að þú ert hér, því veðrið er slæmt. ",
            WINDOWS_1252,
        ),
        (
            "Õhtul sõidame üle jõe, kõik on väga õnnelikud. ",
            WINDOWS_1252,
        ),
        (
            "Właśnie wróciłem z Łodzi, gdzie było dużo śniegu. ",
            WINDOWS_1250,
        ),
        (
            "Příští týden půjdeme do města koupit čerstvé ovoce. ",
            ISO_8859_2,
        ),
        (
            "Bugün hava çok güzel değil, dışarı çıkmayacağız. ",
            WINDOWS_1254,
        ),
        (RUSSIAN, WINDOWS_1251),
        (RUSSIAN, KOI8_R),
        (
            "Αυτή η σελίδα εξηγεί πώς γίνεται η εγκατάσταση. ",
            WINDOWS_1253,
        ),
        (
            "このページでは、Rustのcrateを入れる方法を説明します。",
            SHIFT_JIS,
        ),
        ("本页介绍如何用cargo安装这个程序，以及如何配置。", GBK),
        (
            "이 페이지는 프로그램을 설치하는 방법을 설명합니다. ",
            EUC_KR,
        ),
    ] {
        let text = text.repeat(12);
        assert_eq!(read(&saved(&text, encoding)), Ok(text));
    }
    let bytes: Vec<_> = RUSSIAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(&bytes).as_deref(), Ok(RUSSIAN));
}

#[test]
fn text_that_the_detector_would_misread_is_refused_at_any_length() {
    let roman = [GERMAN, FRENCH, SPANISH, ENGLISH].map(|text| (text, MACINTOSH));
    let hungarian = "A vevő először a hűtőszekrény árát kérdezte meg. ";
    let others = [(RUSSIAN, X_MAC_CYRILLIC), (hungarian, WINDOWS_1250)];
    for (text, encoding) in roman.into_iter().chain(others) {
        for times in [1, 4, 40] {
            let result = read(&saved(&text.repeat(times), encoding));
            assert!(result.is_err(), "{result:?}");
        }
    }
}

#[test]
fn any_bytes_give_text_that_keeps_its_ascii_or_an_error_with_a_place() {
    let words =
        "<meta |charset=|koi8-r|\"|>|<?xml |encoding=|?>|<!--|-->|{#|#}|@charset |-*- coding:|\n|`";
    let mut pieces: Vec<_> = words.split('|').map(str::as_bytes).collect();
    pieces.extend([&b"\xe9"[..], b"\x92", b"\xc3", b"\xa9"]);
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..3000 {
        let chosen = (0..random.usize(..12)).flat_map(|_| *random.choice(&pieces).unwrap());
        let bytes: Vec<_> = chosen.chain(b"\nend").copied().collect();
        match Source::transcode("a", &bytes) {
            Ok(source) => assert!(source.text().ends_with("\nend"), "{bytes:?}"),
            Err(error) => assert!(error.to_string().starts_with("a:"), "{error}"),
        }
    }
}
