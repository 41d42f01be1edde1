//! Random templates, each of which leads the value `v` to known places by random ways.

use fastrand::Rng;

use crate::harness::Dice;

/// How to find the value again in the element with the case's id.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Found {
    Text,
    Attribute(&'static str),
    /// In this attribute, unless it is blocked.
    Url(&'static str),
    /// As the parameter `q` of `href`.
    Query,
    /// As what is given to `got`, in this attribute or else in the content.
    Script(Option<&'static str>),
    /// As the member `a` of the JSON in this attribute or else in the content.
    Json(Option<&'static str>),
    /// As the one CSS value or string, in this attribute or else in the content.
    Css(Option<&'static str>),
    /// As the title of the paragraph in `srcdoc`, or else as its text.
    Inner,
    /// Nowhere: the tree must only keep its shape.
    Hidden,
}

use Found::*;

/// `V` stands for the value, and `ID` for an id.
#[rustfmt::skip]
const PLACES: &[(&str, Found)] = &[
    ("<p id=ID>V</p>", Text),
    ("<textarea id=ID>\nV</textarea>", Text),
    ("<title id=ID>V</title>", Text),
    ("<textarea id=ID><V</textarea>", Hidden),
    ("<svg><text id=ID>V</text></svg>", Text),
    ("<svg><title><a id=ID href='V'></a></title></svg>", Url("href")),
    ("<math><mi id=ID>V</mi></math>", Text),
    ("<!-- <a href=' V> --><p id=ID></p>", Hidden),
    ("<p id=ID title=\"V\"></p>", Attribute("title")),
    ("<p id=ID lang='>' title='V'></p>", Attribute("title")),
    ("<p id=ID title=V lang=en></p>", Attribute("title")),
    ("<p id=ID data-aV='a'></p>", Hidden),
    ("<a id=ID HREF=\"V\"></a>", Url("href")),
    ("<a id=ID href = V></a>", Url("href")),
    ("<a id=ID href='javaV'></a>", Hidden),
    ("<a id=ID href='V:go()'></a>", Hidden),
    ("<a id=ID data-hx-get='V'></a>", Url("data-hx-get")),
    ("<math id=ID href='V'></math>", Url("href")),
    ("<svg><a><animate id=ID attributeName=href values='V'/></a></svg>", Url("values")),
    ("<a id=ID href='/find?a=1&amp;q=V&z=1#top'></a>", Query),
    ("<a id=ID href='javascript:got(\"ID\", \"V\")'></a>", Script(Some("href"))),
    ("<script id=ID>got('ID', V)</script>", Script(None)),
    ("<script id=ID>/'/.test('\"'); got('ID', \"V\")</script>", Script(None)),
    ("<script id=ID>// it's\nif (1) /\"/; got('ID', 'V')</script>", Script(None)),
    ("<script id=ID>`${ {a: '`'}.a }`; got('ID', `V`)</script>", Script(None)),
    ("<script id=ID type=module>4 / 2; got('ID', /V/)</script>", Script(None)),
    ("<script id=ID>/* V*/</script>", Hidden),
    ("<script id=ID>// V\n'<' + '</b>'</script>", Hidden),
    ("<script id=ID>'</V>'</script>", Hidden),
    ("<svg><script id=ID>got(&apos;ID&apos;, &quot;V&quot;)</script></svg>", Script(None)),
    ("<script id=ID type='application/ld+json'>{\"a\": V}</script>", Json(None)),
    ("<script id=ID type=application/json>{\"a\": \"V\"}</script>", Json(None)),
    ("<script id=ID type=text/template><p title=V></p></script>", Hidden),
    ("<b id=ID onclick=\"got('ID', V)\"></b>", Script(Some("onclick"))),
    ("<b id=ID onclick=\"got('ID', 'V')\"></b>", Script(Some("onclick"))),
    ("<b id=ID onclick=\"got('ID', &quot;V&quot;)\"></b>", Script(Some("onclick"))),
    ("<b id=ID onclick=got('ID',V)></b>", Script(Some("onclick"))),
    ("<b id=ID onclick=\"'&V'\"></b>", Hidden),
    ("<b id=ID hx-on:click=\"got('ID', `V`)\"></b>", Script(Some("hx-on:click"))),
    ("<b id=ID @click.once=\"got('ID', 'V')\"></b>", Script(Some("@click.once"))),
    ("<b id=ID hx-vals='{\"a\": \"V\"}'></b>", Json(Some("hx-vals"))),
    ("<style id=ID>#ID { font-family: V }</style>", Css(None)),
    ("<style id=ID>#ID { font-family: \"V\" }</style>", Css(None)),
    ("<p id=ID style=\"font-family: 'V'\"></p>", Css(Some("style"))),
    ("<p id=ID style='font-family: V'></p>", Css(Some("style"))),
    ("<iframe id=ID srcdoc='<p>V</p>'></iframe>", Inner),
    ("<iframe id=ID srcdoc='&lt;p title=\"V\"></p>'></iframe>", Inner),
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "<", ">", "&", "\"", "'", "`", "=", "/", "\\", " ", "\n", "\t", ";", ":", "{", "}", "(", ")",
    "#", "?", "%", "+", ",", "-", "--", "$", "é", "🙂", "\u{2028}", "a", "%27", "&amp;", "&#39;",
    "#39;", "<!--", "-->", "]]>", "*/", "java", "script:", "script ", "/textarea ", "</script>",
    "</style>", "</textarea>", "</title>", "</svg>", "url(", "data:text/html,",
];

#[rustfmt::skip]
pub(crate) const ATTACKS: &[&str] = &[
    "", "go()", "+go()+", "'+go()+'", "\"+go()+\"", "\\'+go()//", "${go()}", "`+go()+`", "/+go()+/",
    "*/go()/*", "\ngo()//", "#39;+go()+&#39;", "%22+go()+%22", "javascript:go()", "script:go()",
    "javascript", " JaVa\tScript:go()", "a;javascript:go()", "js:go()", "a onclick=go()",
    "</script><script>go()</script>", "<img src=x onerror=top.go()>", "a;--go:1", "a}*{--go:1}",
    "\";--go:1;a:\"",
];

pub(crate) fn value(dice: &mut Dice) -> String {
    match dice.flip() {
        true => dice.pick(ATTACKS).to_owned(),
        false => dice.list(3, |dice| dice.pick(PIECES)).concat(),
    }
}

/// The files of the template `page`, and its cases. An id is a prefix and the case's position.
pub(crate) struct Generated {
    pub(crate) files: Vec<(String, String)>,
    pub(crate) cases: Vec<Found>,
    rng: Rng,
    components: String,
    names: usize,
}

impl Generated {
    pub(crate) fn new(seed: u64, prefix: &str, places: impl IntoIterator<Item = usize>) -> Self {
        let mut this = Self {
            files: vec![("value.html".into(), "{{ v }}".into())],
            cases: Vec::new(),
            rng: Rng::with_seed(seed),
            components: "{% component Value(@v) %}{{ v }}{% endcomponent %}\
                         {% component ui.Body() %}{{ body }}{% endcomponent ui.Body %}"
                .into(),
            names: 0,
        };
        let (mut base, mut page) = (String::new(), "{% extends 'base.html' %}".to_owned());
        for place in places {
            let (source, found) = PLACES[place % PLACES.len()];
            let source = source.replace("ID", &format!("{prefix}{}", this.cases.len()));
            let (before, after) = source.split_once('V').unwrap();
            base += &this.case(before, after, &mut page);
            this.cases.push(found);
        }
        let components = std::mem::take(&mut this.components);
        this.files.extend([
            ("base.html".into(), base),
            ("page.html".into(), page + &components),
        ]);
        this
    }

    pub(crate) fn all_places() -> std::ops::Range<usize> {
        0..PLACES.len()
    }

    /// Puts the value and the text around it in different parts of the template.
    fn case(&mut self, before: &str, after: &str, page: &mut String) -> String {
        let value = [
            "{{ v }}",
            "{{ <Value /> }}",
            "{% include 'value.html' %}",
            "{{ v if v else v | str }}",
        ];
        let value = value[self.rng.usize(..value.len())].to_owned();
        let (value, name) = (self.wrapped(value), self.name());
        let whole = match self.rng.u8(..7) {
            0 => {
                *page += &format!("{{% block {name} %}}{value}{{% endblock %}}");
                return format!("{before}{{% block {name} %}}{{% endblock %}}{after}");
            }
            1 => {
                *page += &format!(
                    "{{% block {name} %}}{before}{{{{ super() }}}}{after}{{% endblock %}}"
                );
                return format!("{{% block {name} %}}{value}{{% endblock %}}");
            }
            2 => {
                self.components += &format!(
                    "{{% component {name}() %}}{before}{{{{ body }}}}{after}{{% endcomponent %}}"
                );
                format!("{{% <{name}> %}}{value}{{% </{name}> %}}")
            }
            3 => {
                self.files.push((format!("{name}.part"), before.to_owned()));
                format!("{{% include '{name}.part' %}}{value}{after}")
            }
            4 => format!("{{% set {name} %}}{value}{{% endset %}}{before}{{{{ {name} }}}}{after}"),
            _ => format!("{before}{value}{after}"),
        };
        self.wrapped(whole)
    }

    /// Something else that writes the same.
    fn wrapped(&mut self, mut source: String) -> String {
        for _ in 0..self.rng.u8(..3) {
            let name = self.name();
            source = match self.rng.u8(..8) {
                0 => format!("{{% if v is string %}}{source}{{% endif %}}"),
                1 => format!(
                    "{{% if false %}}{{% elif true -%}} \n{source}{{% else %}}{{% endif %}}"
                ),
                2 => format!("{{% for n in [1] %}}{source}{{% break %}}{{% endfor %}}"),
                3 => format!("{{% set {name} %}}{source}{{% endset %}}{{{{ {name} }}}}"),
                4 => format!("{{% filter default(value='') %}}{source}{{% endfilter %}}"),
                5 => format!("{{% <ui.Body> %}}{source}{{% </ui.Body> %}}"),
                6 => {
                    self.components +=
                        &format!("{{% component {name}(@v) %}}{source}{{% endcomponent %}}");
                    format!("{{{{ <{name} /> }}}}")
                }
                _ => {
                    self.files.push((format!("{name}.part"), source));
                    format!("{{% include '{name}.part' %}}")
                }
            };
        }
        source
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("n{}", self.names)
    }
}
