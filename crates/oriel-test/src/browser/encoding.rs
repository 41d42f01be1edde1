//! A form's entries as the body of a request.

pub(super) const URL_ENCODED: &str = "application/x-www-form-urlencoded";

pub(super) enum Entry {
    Text(String),
    File(File),
}

/// The default is what a browser sends when no file was chosen.
#[derive(Clone, Default)]
pub(super) struct File {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Entry {
    /// The value, with the line ends that browsers send. A file is just its name.
    pub(super) fn text(&self) -> String {
        let (Self::Text(text) | Self::File(File { name: text, .. })) = self;
        (text.replace("\r\n", "\n")).replace(['\r', '\n'], "\r\n")
    }
}

pub(super) fn url_encoded<'a>(pairs: impl Iterator<Item = (&'a str, String)>) -> String {
    let mut serializer = form_urlencoded::Serializer::new(String::new());
    serializer.extend_pairs(pairs).finish()
}

/// The content type and the body.
pub(super) fn multipart(entries: &[(String, Entry)]) -> (String, Vec<u8>) {
    let quoted = |name: &str| (name.replace('"', "%22").replace('\r', "%0D")).replace('\n', "%0A");
    let part = |(name, entry): &(String, Entry)| {
        let head = format!("Content-Disposition: form-data; name=\"{}\"", quoted(name));
        match entry {
            Entry::Text(_) => format!("{head}\r\n\r\n{}", entry.text()).into_bytes(),
            Entry::File(File { name, bytes }) => {
                let kind = mime_guess::from_path(name).first_or_octet_stream();
                let name = quoted(name);
                let head = format!("{head}; filename=\"{name}\"\r\nContent-Type: {kind}\r\n\r\n");
                [head.as_bytes(), bytes].concat()
            }
        }
    };
    let parts: Vec<_> = entries.iter().map(part).collect();

    let mut boundary = String::from("oriel-test-boundary");
    while (parts.iter()).any(|part| String::from_utf8_lossy(part).contains(&boundary)) {
        boundary.push('x');
    }
    let mut body = Vec::new();
    for part in parts {
        body.extend([format!("--{boundary}\r\n").as_bytes(), &part, b"\r\n"].concat());
    }
    body.extend(format!("--{boundary}--\r\n").bytes());
    (format!("multipart/form-data; boundary={boundary}"), body)
}
