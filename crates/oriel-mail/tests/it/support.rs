use std::fs;

use mail_parser::{MessageParser, MimeHeaders, PartType};
use oriel_mail::{Email, MailView, Message};
use oriel_markdown::MarkdownView;
use oriel_tera::TeraView;
use oriel_view::{Config, Home, Result, Source, Stash, Steering, Urls, Views};
use tempfile::TempDir;

/// An application's home with the Tera, Markdown and mail views.
pub(crate) struct Shop {
    pub(crate) home: TempDir,
    config: String,
}

impl Shop {
    pub(crate) fn new() -> Self {
        Self {
            home: TempDir::new().unwrap(),
            config: "[views.mail]\n".into(),
        }
    }

    pub(crate) fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub(crate) fn setting(mut self, line: &str) -> Self {
        self.config.extend([line, "\n"]);
        self
    }

    pub(crate) fn views(&self) -> Result<Views> {
        let mut config = Config::new();
        config.add_file(&Source::new("app.toml", &self.config))?;
        Views::builder()
            .view("tera", TeraView::new())
            .view("markdown", MarkdownView::new())
            .view("mail", MailView::new().from("Shop <shop@example.com>"))
            .home(Home::new(self.home.path()))
            .config(config)
            .urls(Urls::new("https://example.com/shop")?.route("books/list", "/books", []))
            .build()
    }

    pub(crate) fn build(&self, email: Email) -> Result<Message> {
        email.render(&self.views()?, &Stash::new(), &Steering::new())
    }

    pub(crate) fn read(&self, email: Email) -> Read {
        Read::new(self.build(email).unwrap().as_bytes())
    }

    pub(crate) fn error(&self, email: Email) -> String {
        self.build(email).unwrap_err().to_string()
    }
}

pub(crate) fn to_sam() -> Email {
    Email::to("sam@example.com").subject("Hello")
}

/// A message that is fit for the wire, parsed.
pub(crate) struct Read {
    pub(crate) mail: mail_parser::Message<'static>,
    pub(crate) source: String,
}

impl Read {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            let line = line.strip_suffix(b"\r\n").expect("every line ends in CRLF");
            assert!(line.len() <= 998 && !line.contains(&b'\r') && !line.contains(&0));
        }
        Self {
            mail: MessageParser::default().parse(bytes).unwrap().into_owned(),
            source: String::from_utf8_lossy(bytes).into_owned(),
        }
    }

    pub(crate) fn text(&self) -> String {
        self.mail.body_text(0).unwrap().replace("\r\n", "\n")
    }

    pub(crate) fn html(&self) -> String {
        self.mail.body_html(0).unwrap().replace("\r\n", "\n")
    }

    /// The tree of subtypes, such as `alternative(plain, html)`.
    pub(crate) fn shape(&self) -> String {
        self.shape_of(0)
    }

    fn shape_of(&self, index: u32) -> String {
        let part = self.mail.part(index).unwrap();
        let subtype = part.content_type().unwrap().subtype().unwrap();
        match &part.body {
            PartType::Multipart(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.shape_of(part)).collect();
                format!("{subtype}({})", parts.join(", "))
            }
            _ => subtype.to_owned(),
        }
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, piece: &str) {
    assert!(text.contains(piece), "no {piece:?} in:\n{text}");
}
