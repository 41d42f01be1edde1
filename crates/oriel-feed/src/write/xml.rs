use oriel_view::escape;

/// Writes the two formats that no crate does. Names are literals; values are escaped.
pub(super) struct Xml(String);

impl Xml {
    pub(super) fn new() -> Self {
        Self("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n".into())
    }

    pub(super) fn open(&mut self, name: &'static str, attributes: &[(&'static str, &str)]) {
        self.start(name, attributes);
        self.0.push_str(">\n");
    }

    pub(super) fn empty(&mut self, name: &'static str, attributes: &[(&'static str, &str)]) {
        self.start(name, attributes);
        self.0.push_str("/>\n");
    }

    pub(super) fn close(&mut self, name: &'static str) {
        self.0.extend(["</", name, ">\n"]);
    }

    pub(super) fn text(&mut self, name: &'static str, text: &str) {
        self.0.extend(["<", name, ">"]);
        escape::xml(text, &mut self.0);
        self.close(name);
    }

    /// An element for each text: none or one for an `Option`.
    pub(super) fn each(&mut self, name: &'static str, texts: impl IntoIterator<Item: AsRef<str>>) {
        for text in texts {
            self.text(name, text.as_ref());
        }
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.0.into_bytes()
    }

    fn start(&mut self, name: &'static str, attributes: &[(&'static str, &str)]) {
        self.0.extend(["<", name]);
        for (name, value) in attributes {
            self.0.extend([" ", name, "=\""]);
            escape::xml(value, &mut self.0);
            self.0.push('"');
        }
    }
}
