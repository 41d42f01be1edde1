//! Cookies and the `Accept` headers, through requests to an application.

use std::io::{BufRead, BufReader, Write, read_to_string};
use std::net::{SocketAddr, TcpStream};
use std::thread;

use flate2::read::{GzDecoder, ZlibDecoder};
use oriel::Shutdown;
use oriel::actix_web::rt::System;
use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::{Client, Response};

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const LISTS: Grammar = Grammar(&[
    ",¦,¦;¦;q=¦;Q=0¦0.5¦1e9¦NaN¦-¦=¦*¦/¦*/*¦text/html¦application/¦+xml¦\
    es¦ja-¦zh-TW¦_¦gzip¦zstd¦identity¦a=¦%¦%61¦%ff¦language=",
]);
const FORMATS: [Format; 3] = [Format::HTML, Format::JSON, Format::ATOM];
const LANGUAGES: [&str; 3] = ["en", "es", "ja"];

fn body() -> String {
    "Tea for two. ".repeat(200)
}

async fn choices(c: &mut Context) -> Result {
    let (format, cookie) = (c.format(), c.cookie("a").unwrap_or_default());
    let language = c.locale().tag().to_owned();
    c.set_header(("x-chosen", format!("{} {language}", format.media_type())))?;
    c.send(Format::TEXT, body() + &cookie)
}

/// Sets the cookie that the query names, and shows the one that was sent.
async fn swap(c: &mut Context) -> Result {
    let [name, value] = ["name", "value"].map(|key| c.query(key).unwrap());
    c.set_cookie(&Cookie::new(&name, &value))?;
    let sent = c.cookie(&name);
    c.send(Format::TEXT, format!("{sent:?}"))
}

fn app() -> App {
    const FILES: &[(&str, &[u8])] = &[
        ("locales/en.ftl", b"a = b"),
        ("locales/es.ftl", b"a = b"),
        ("locales/ja.ftl", b"a = b"),
    ];
    let root = Controller::root().action(get("choices", choices).formats(FORMATS));
    let app = oriel::app_at(Home::default().embedding(FILES));
    app.controller(root.action(get("swap", swap)))
}

fn send(client: &Client, address: &str, header: &str, value: &str) -> Response {
    let request = client.another_visitor().request("GET", address);
    request
        .header(header, &value.replace(|c: char| c.is_ascii_control(), ""))
        .send()
}

/// The media type and the language.
fn chosen(response: &Response) -> Option<(&str, &str)> {
    response.header("x-chosen")?.split_once(' ')
}

/// The coding of a real server's answer, and its text. The test kit's client gets none.
fn fetch(server: SocketAddr, accepted: &str) -> (Option<String>, String) {
    let accepted = accepted.replace(|c: char| c.is_ascii_control(), "");
    // In HTTP/1.0 a body is not sent in chunks.
    let request =
        format!("GET /choices HTTP/1.0\r\nHost: {server}\r\nAccept-Encoding: {accepted}\r\n\r\n");
    let mut stream = BufReader::new(TcpStream::connect(server).unwrap());
    stream.get_mut().write_all(request.as_bytes()).unwrap();
    let lines = (&mut stream)
        .lines()
        .map(|line| line.unwrap().to_lowercase());
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    assert!(head[0].ends_with("200 ok"), "{head:?}");

    let coding = head
        .iter()
        .find_map(|line| line.strip_prefix("content-encoding: "));
    let text = match coding {
        None => read_to_string(stream),
        Some("gzip") => read_to_string(GzDecoder::new(stream)),
        Some("deflate") => read_to_string(ZlibDecoder::new(stream)),
        Some("zstd") => read_to_string(zstd::Decoder::new(stream).unwrap()),
        Some(other) => panic!("there is no decoder for `{other}`"),
    };
    (coding.map(str::to_owned), text.unwrap())
}

/// It runs until the tests end.
fn server() -> SocketAddr {
    let app = app().variables([("ORIEL_ENV", "test"), ("PORT", "0")]);
    let server = app.set("server.workers", 1).bind().unwrap();
    let address = server.address();
    thread::spawn(|| {
        let (shutdown, _stop) = Shutdown::new();
        System::new().block_on(server.run_until(shutdown))
    });
    address
}

/// A list in which each name stands once at most, with its weight in thousandths.
#[derive(Debug)]
struct Weighted {
    members: Vec<(&'static str, u32)>,
    header: String,
}

impl Weighted {
    fn of(names: &[&'static str], dice: &mut Dice) -> Self {
        let (mut members, mut header) = (Vec::new(), String::new());
        for _ in 0..=dice.below(4) {
            let (name, weight) = (dice.pick(names), dice.pick(&[1000, 1000, 0, 1, 500, 999]));
            if members.iter().any(|(known, _)| *known == name) {
                continue;
            }
            if !members.is_empty() {
                header += dice.pick(&[",", ", ", " ,, "]);
            }
            header += &if dice.below(4) == 3 {
                name.to_uppercase()
            } else {
                name.to_owned()
            };
            if weight < 1000 || dice.flip() {
                let mark = dice.pick(&[";q=", "; q=", " ; Q="]);
                header += &format!("{mark}{}", f64::from(weight) / 1000.0);
            }
            members.push((name, weight));
        }
        Self { members, header }
    }

    /// The weight of the first of these names that it has.
    fn weight(&self, names: &[&str]) -> Option<u32> {
        let own = |name: &&str| self.members.iter().find(|(known, _)| known == name);
        names.iter().find_map(own).map(|(_, weight)| *weight)
    }
}

#[test]
fn accept_chooses_a_format_whose_most_specific_range_weighs_most() {
    #[rustfmt::skip]
    const RANGES: [&str; 7] = [
        "text/html", "application/json", "application/atom+xml", "text/*", "application/*", "*/*", "image/png",
    ];
    let client = Client::new(app());
    holds(
        400,
        |dice| Weighted::of(&RANGES, dice),
        |list| {
            let weight = |media_type: &str| {
                let kind = format!("{}/*", media_type.split('/').next().unwrap());
                list.weight(&[media_type, &kind, "*/*"]).unwrap_or(0)
            };
            let best = FORMATS.map(|it| weight(it.media_type())).into_iter().max();
            let response = send(&client, "/choices", "accept", &list.header);
            response.assert_status(if best == Some(0) { 406 } else { 200 });
            assert_eq!(
                chosen(&response).map(|(it, _)| weight(it)),
                best.filter(|&it| it > 0)
            );
        },
    );
}

#[test]
fn accept_language_chooses_the_earliest_of_the_heaviest() {
    let client = Client::new(app());
    holds(
        400,
        |dice| Weighted::of(&["en-GB", "es", "ja-JP", "it", "fr-CA"], dice),
        |list| {
            let offered = list
                .members
                .iter()
                .map(|(range, weight)| (&range[..2], *weight));
            let offered = offered.filter(|(tag, weight)| LANGUAGES.contains(tag) && *weight > 0);
            let best = offered.rev().max_by_key(|(_, weight)| *weight);
            let response = send(&client, "/choices", "accept-language", &list.header);
            assert_eq!(
                chosen(&response).unwrap().1,
                best.map_or("en", |(tag, _)| tag)
            );
        },
    );
}

#[test]
fn accept_encoding_gets_no_coding_that_it_refuses_and_loses_no_byte() {
    const CODINGS: [&str; 6] = ["gzip", "deflate", "zstd", "compress", "identity", "*"];
    let server = server();
    let make = |dice: &mut Dice| (Weighted::of(&CODINGS, dice), LISTS.text(dice, 8));
    holds(200, make, |(list, noise)| {
        assert_eq!(fetch(server, noise).1, body());
        let (coding, text) = fetch(server, &list.header);
        assert_eq!(text, body());
        let (gzip, plain) = (list.weight(&["gzip"]), list.weight(&["identity", "*"]));
        match coding {
            Some(coding) => assert!(list.weight(&[&coding, "*"]) > Some(0), "{coding}"),
            None => assert!(gzip != Some(1000) || plain == Some(1000), "it is plain"),
        }
    });
}

#[test]
fn any_header_gets_a_whole_answer_or_a_406() {
    let client = Client::new(app());
    let make = |dice: &mut Dice| {
        (
            dice.pick(&["accept", "accept-language", "cookie"]),
            LISTS.text(dice, 8),
        )
    };
    holds(600, make, |(header, value)| {
        let response = send(&client, "/choices", header, value);
        if (*header, response.status()) != ("accept", 406) {
            assert!(response.assert_status(200).text().starts_with(&body()));
            assert!(LANGUAGES.contains(&chosen(&response).unwrap().1));
        }
    });
}

#[test]
fn a_cookie_comes_back_whole_from_among_any_others() {
    let client = Client::new(app());
    let make = |dice: &mut Dice| [(); 4].map(|()| LISTS.text(dice, 3).replace('\0', ""));
    holds(300, make, |[name, value, before, after]| {
        let name = format!("own{name}");
        let [name_in_url, value_in_url] = [&name, value].map(|it| {
            percent_encoding::utf8_percent_encode(it, percent_encoding::NON_ALPHANUMERIC)
        });
        let address = format!("/swap?name={name_in_url}&value={value_in_url}");
        let first = send(&client, &address, "cookie", before);
        assert_eq!(first.text(), "None");
        let (pair, attributes) = first.header("set-cookie").unwrap().split_once(';').unwrap();
        assert!(
            attributes.starts_with(" Path=/; SameSite=Lax; HttpOnly"),
            "{attributes}"
        );
        let second = send(
            &client,
            &address,
            "cookie",
            &format!("{before}; {pair};{after}"),
        );
        assert_eq!(second.text(), format!("{:?}", Some(value)));
    });
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦a/b№;q=0.5,⟧",
        "⟦a-⟧",
        "⟦es;q=0,⟧",
        "⟦,⟧",
        "⟦;⟧",
        "⟦\"⟧",
        "⟦%61⟧=",
        "⟦b=c; ⟧",
    ];
    let (client, server) = (Client::new(app()), server());
    grows_linearly(LISTS, &shapes, |value| {
        // A server refuses a much longer header.
        fetch(server, &value[..value.floor_char_boundary(60_000)]);
        let headers = ["accept-language", "cookie"].into_iter();
        let request = client
            .request("GET", "/choices")
            .header("accept", &format!("{value},*/*"));
        headers
            .fold(request, |request, name| request.header(name, value))
            .send();
    });
}
