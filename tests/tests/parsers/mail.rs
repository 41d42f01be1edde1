//! Mail addresses, and what an SMTP server replies.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use oriel::actix_web::rt::System;
use oriel::mail::{MailView, Mailbox};
use oriel::outbox::DeliveryError;
use oriel::prelude::*;
use oriel::view::Home;

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const ADDRESSES: Grammar = Grammar(&[
    "sam¦@¦example.com¦sam@example.com¦<¦>¦,¦;¦.¦(¦)¦:¦[127.0.0.1]¦\
    bücher¦xn--¦\u{200b}¦\r\nBcc: ",
]);
const REPLIES: Grammar = Grammar(&["250¦550¦-¦ ¦5.5.3¦4.¦OK¦\r¦\u{1b}"]);

#[test]
fn any_name_may_stand_in_quotes_before_an_address() {
    holds(
        1000,
        |dice| ADDRESSES.text(dice, 6),
        |name| {
            let quoted = name.replace('\\', "\\\\").replace('"', "\\\"");
            let read = format!("\"{quoted}\" <sam@example.com>").parse::<Mailbox>();
            assert_eq!(read.is_ok(), !name.contains(['\r', '\n']), "{read:?}");
        },
    );
}

#[test]
fn no_text_with_a_line_break_inside_is_an_address() {
    holds(
        2000,
        |dice| ADDRESSES.text(dice, 4),
        |text| match text.parse::<Mailbox>() {
            Ok(_) => assert!(text.contains('@') && !text.trim().contains(['\r', '\n'])),
            Err(error) => assert!(!error.message().contains(['\r', '\n']), "{error}"),
        },
    );
}

/// Agrees to everything, but answers a message with the `verdict`.
fn converse(mut stream: &TcpStream, verdict: &Mutex<String>) -> io::Result<()> {
    stream.write_all(b"220\r\n")?;
    let mut is_in_message = false;
    for line in BufReader::new(stream).lines() {
        match &*line? {
            "." => {
                stream.write_all(verdict.lock().unwrap().as_bytes())?;
                is_in_message = false;
            }
            _ if is_in_message => {}
            "DATA" => {
                stream.write_all(b"354\r\n")?;
                is_in_message = true;
            }
            _ => stream.write_all(b"250\r\n")?,
        }
    }
    Ok(())
}

#[test]
fn only_the_code_of_a_reply_decides_what_became_of_a_message() {
    let (listener, verdict) = (
        TcpListener::bind("127.0.0.1:0").unwrap(),
        Arc::<Mutex<String>>::default(),
    );
    let (url, shared) = (
        format!("smtp://{}", listener.local_addr().unwrap()),
        Arc::clone(&verdict),
    );
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let verdict = Arc::clone(&shared);
            thread::spawn(move || converse(&stream, &verdict));
        }
    });
    let app = App::new(Home::default().embedding(&[]))
        .variables([("ORIEL_ENV", "test"), ("SMTP_URL", &*url)])
        .view("mail", MailView::new().from("shop@example.com"));
    let (app, system) = (app.plugin(Mailer::new()).build().unwrap(), System::new());
    system.block_on(app.start()).unwrap();

    let line = |dice: &mut Dice| REPLIES.text(dice, 4).replace('\n', "");
    let make = |dice: &mut Dice| {
        let code = dice.pick(&[250, 251, 451, 452, 550, 552, 554]);
        (
            code,
            dice.list(2, line),
            line(dice),
            dice.pick(&["\r\n", "\n"]),
        )
    };
    holds(100, make, |(code, lines, last, end)| {
        let lines = String::from_iter(lines.iter().map(|line| format!("{code}-{line}{end}")));
        *verdict.lock().unwrap() = format!("{lines}{code} {last}{end}");
        let email = Email::to("sam@example.com").subject("Tea").text("For two");
        match system.block_on(app.mail(email)) {
            Ok(_) => assert!(*code < 300),
            Err(error) => {
                let error = error.cause::<DeliveryError>().unwrap();
                assert_eq!(
                    code / 100,
                    if error.is_permanent() { 5 } else { 4 },
                    "{error}"
                );
                let message = error.to_string();
                assert!(message.contains(&code.to_string()), "{message}");
                assert!(!message.contains(char::is_control), "{message:?}");
            }
        }
    });
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦a@b.c,⟧",
        "⟦\"\\⟧",
        "⟦<⟧a@b.c>",
        "a@⟦é⟧",
        "a@⟦a.⟧b",
        "a@xn--⟦a⟧",
    ];
    grows_linearly(ADDRESSES, &shapes, |text| drop(text.parse::<Mailbox>()));
}
