use std::io::{self, BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use mail_parser::{MessageParser, PartType};
use oriel_test::Document;

use super::wait_for;

/// A mail server that keeps what it is given.
#[derive(Clone)]
pub(crate) struct Smtp {
    pub(crate) address: SocketAddr,
    state: Arc<Mutex<State>>,
}

/// What the server does when a recipient is named.
#[derive(Clone, Copy, Default)]
pub(crate) enum Verdict {
    #[default]
    Accept,
    Refuse,
    Stall,
}

#[derive(Default)]
struct State {
    verdict: Verdict,
    attempts: usize,
    letters: Vec<Letter>,
}

#[derive(Clone)]
pub(crate) struct Letter {
    pub(crate) recipient: String,
    pub(crate) subject: String,
    pub(crate) text: String,
    html: String,
}

impl Smtp {
    pub(super) fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let smtp = Self {
            address: listener.local_addr().unwrap(),
            state: Arc::default(),
        };
        let server = smtp.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = server.clone();
                thread::spawn(move || server.converse(&stream));
            }
        });
        smtp
    }

    pub(crate) fn set(&self, verdict: Verdict) {
        self.state.lock().unwrap().verdict = verdict;
    }

    /// How many recipients have been named, whatever the verdict.
    pub(crate) fn attempts(&self) -> usize {
        self.state.lock().unwrap().attempts
    }

    pub(crate) fn letters(&self) -> Vec<Letter> {
        self.state.lock().unwrap().letters.clone()
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, subject: &str) -> Letter {
        wait_for(subject, || {
            self.letters()
                .into_iter()
                .find(|letter| letter.subject == subject)
        })
    }

    fn converse(&self, mut stream: &TcpStream) -> io::Result<()> {
        let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
        let mut recipient = String::new();
        stream.write_all(b"220 ready\r\n")?;
        while let Some(line) = lines.next() {
            let reply = match line.get(..4).unwrap_or_default() {
                "RCPT" => {
                    recipient = line.split(['<', '>']).nth(1).unwrap().to_owned();
                    let mut state = self.state.lock().unwrap();
                    state.attempts += 1;
                    match state.verdict {
                        Verdict::Accept => "250 ok\r\n",
                        Verdict::Refuse => "550 no such mailbox\r\n",
                        Verdict::Stall => continue,
                    }
                }
                "DATA" => {
                    stream.write_all(b"354 go on\r\n")?;
                    let data = lines.by_ref().take_while(|line| line != ".");
                    let source: String = data
                        .map(|line| line.strip_prefix('.').unwrap_or(&line).to_owned() + "\r\n")
                        .collect();
                    let letter = Letter::parse(&recipient, &source);
                    self.state.lock().unwrap().letters.push(letter);
                    "250 kept\r\n"
                }
                "EHLO" => "250-hello\r\n250 AUTH PLAIN\r\n",
                "AUTH" => "235 welcome\r\n",
                "QUIT" => "221 bye\r\n",
                _ => "250 ok\r\n",
            };
            stream.write_all(reply.as_bytes())?;
        }
        Ok(())
    }
}

impl Letter {
    fn parse(recipient: &str, source: &str) -> Self {
        let message = MessageParser::new().parse(source).unwrap();
        let (mut text, mut html) = (String::new(), String::new());
        // The parser's `body_text` would make up a missing part from the other.
        for part in &message.parts {
            match &part.body {
                PartType::Text(body) => text.push_str(body),
                PartType::Html(body) => html.push_str(body),
                _ => {}
            }
        }
        let subject = message.subject().unwrap_or_default().to_owned();
        Self {
            recipient: recipient.to_owned(),
            subject,
            text,
            html,
        }
    }

    /// The address of the link with this text in the HTML part.
    #[track_caller]
    pub(crate) fn link(&self, text: &str) -> String {
        let link = Document::html(&self.html).xpath(&format!("//a[. = '{text}']/@href"));
        link.text().to_owned()
    }
}
