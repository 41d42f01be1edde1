//! The search of an exported site, in Chromium.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

use fastrand::Rng;

use crate::tools::require;
use crate::{Reply, Served, folder, serve};

/// Answers one request as a static host would.
fn send_file(root: &Path, mut client: TcpStream) -> io::Result<()> {
    let lines = BufReader::new(&client).lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let path = head
        .first()
        .and_then(|line| line.split([' ', '?']).nth(1))
        .unwrap_or("/");
    let index = if path.ends_with('/') {
        "index.html"
    } else {
        ""
    };
    let body = fs::read(root.join(&path[1..]).join(index).components().as_path())?;
    write!(
        client,
        "HTTP/1.0 200 OK\r\nContent-Length: {}\r\n\r\n",
        body.len()
    )?;
    client.write_all(&body)
}

/// The document that Chromium makes of `url` in the site's export, to which `/extra.html` is added.
fn browse(site: &Served, url: &str, extra: &str) -> Option<Reply> {
    let has_browser = Command::new("chromium").arg("--version").output().is_ok();
    if !require("Chromium", has_browser) {
        return None;
    }
    let (out, profile) = (folder(&[]), folder(&[]));
    oriel_site::export(&site.app, out.path(), |_| {}).unwrap();
    fs::write(out.path().join("extra.html"), extra).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, root) = (listener.local_addr().unwrap(), out.path().to_owned());
    thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let root = root.clone();
            thread::spawn(move || send_file(&root, client));
        }
    });

    let is_root = profile.path().metadata().unwrap().uid() == 0;
    let browser = Command::new("chromium")
        .args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-quic",
            "--disable-sync",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
        ])
        .arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", profile.path().display()))
        .args([
            "--virtual-time-budget=3000000",
            "--dump-dom",
            &format!("http://{address}{url}"),
        ])
        .output()
        .unwrap();
    Some(Reply {
        body: String::from_utf8(browser.stdout).unwrap(),
        ..site.get("/")
    })
}

/// All that a visitor sees of the results in the elements that `root` selects.
fn results(reply: &Reply, root: &str) -> Vec<Vec<String>> {
    let page = dom_query::Document::from(&*reply.body);
    let shown = |root: dom_query::Selection<'_>| {
        let parts = root.select(".site-status, .site-entries li");
        parts.iter().map(|it| it.inner_html().into()).collect()
    };
    page.select(root).iter().map(shown).collect()
}

#[test]
fn the_search_page_of_an_export_finds_what_the_server_finds() {
    let site = serve(&[
        ("a.md", "green tea `<i>`"),
        ("b.md", "green tea, tea and teapots"),
        ("c.md", "# C\n## Milk\nwhite\n## Thé vert\ngreen tea, tea"),
        ("d.md", "# Tea\ngreen"),
        ("e.md", "green steam"),
    ]);
    let url = "/search/?q=Green+tea";
    let Some(shown) = browse(&site, url, "") else {
        return;
    };
    assert_eq!(
        shown.links(".site-entries a"),
        ["/d/", "/b/", "/c/#th%C3%A9-vert", "/a/"]
    );
    assert_eq!(
        results(&shown, ".site-search"),
        results(&site.get(url), ".site-search")
    );
}

#[cfg(feature = "i18n")]
#[test]
fn an_export_searches_each_language_apart_and_counts_in_its_plural() {
    let names = Vec::from_iter((0..7).map(|number| format!("ar/{number}.md")));
    let files = names.iter().map(|name| (&**name, "شاي"));
    let files = Vec::from_iter(files.chain([("a.md", "شاي")]));
    let site = crate::serve_with(&files, |site| site.languages(["en", "ar"]));
    let url = "/ar/search/?q=%D8%B4%D8%A7%D9%8A";
    let Some(shown) = browse(&site, url, "") else {
        return;
    };
    assert_eq!(shown.texts(".site-status"), ["7 صفحات مطابقة."]);
    assert_eq!(
        results(&shown, ".site-search"),
        results(&site.get(url), ".site-search")
    );
}

/// Runs the script once for each of `QUERIES`, and keeps each one's results.
const EACH_QUERY: &str = r#"<!DOCTYPE html><meta charset="utf-8"><body><script>
(async () => {
  for (const query of QUERIES) {
    history.replaceState(null, "", `?q=${encodeURIComponent(query)}`);
    const root = document.body.appendChild(document.createElement("div"));
    root.className = "site-search";
    root.innerHTML = '<input><p class="site-status"></p><ol class="site-entries"></ol>';
    await new Promise((done) => {
      const status = root.querySelector("p");
      new MutationObserver(() => status.textContent.endsWith(".") && done()).observe(status, { childList: true });
      document.head.appendChild(document.createElement("script")).src = "/oriel-search.js";
    });
    root.className = "done";
  }
})();
</script>"#;

fn word(random: &mut Rng) -> String {
    const SYLLABLES: [&str; 8] = [
        "ba ko ri tun mel sa",
        "ba ko ri tun mel sa dor fi gu pe lan ve ing ed s ation",
        "ba ko ri tun mel sa dor fi gu pe lan ve wo xi zu ne ho ja cu",
        "bé Ko rï tün ße sæ İ e\u{301} ł ﬁ \u{ad}",
        "ка ми ров ё Σ ος שָׁ كَ कि 𐌰 ﬀ Ａ",
        "土 豆 汤 の デ ｶﾞ 한 국 𠮷 ไ ง่ 🦀 ー",
        "1 2 .3 0 ½ a",
        "c ++ # _ & ' ’ ・ x",
    ];
    let syllables = Vec::from_iter(random.choice(SYLLABLES).unwrap().split(' '));
    (0..random.usize(1..5))
        .map(|_| *random.choice(&syllables).unwrap())
        .collect()
}

fn page(random: &mut Rng) -> String {
    let mut page = String::new();
    for _ in 0..random.choice([1, 1, 1, 2, 2, 3, 5, 40]).unwrap() {
        let (start, length) = match random.u8(..8) {
            0 => ("# ", 2),
            1 => ("## ", 3),
            _ => ("", random.usize(1..90)),
        };
        let words = Vec::from_iter((0..length).map(|_| word(random)));
        page += &format!("{start}{}\n\n", words.join(" "));
    }
    page
}

/// Words that follow each other in a page, some of them cut short, inflected or mistyped.
fn query(random: &mut Rng, page: &str) -> String {
    let words = Vec::from_iter(page.split_whitespace());
    let (start, count) = (
        random.usize(..words.len()),
        random.choice([1, 1, 1, 2, 3, 9]),
    );
    let altered = words[start..].iter().take(count.unwrap()).map(|word| {
        let mut letters = Vec::from_iter(word.chars());
        let at = random.usize(..letters.len());
        match random.u8(..9) {
            0 => letters.truncate(at + 1),
            1 => letters.swap(at, at.saturating_sub(1)),
            2 => letters.insert(at, 'q'),
            3 => letters[at] = 'q',
            4 if at > 0 => drop(letters.remove(at)),
            5 => letters.extend("ings".chars()),
            _ => {}
        }
        String::from_iter(letters)
    });
    Vec::from_iter(altered).join(" ")
}

#[test]
fn the_browser_and_the_server_agree_on_many_queries() {
    let random = &mut Rng::with_seed(13);
    let pages = Vec::from_iter((0..100).map(|n| (format!("p{n}.md"), page(random))));
    let site = serve(&Vec::from_iter(
        pages.iter().map(|(name, text)| (&**name, &**text)),
    ));
    let mut queries = Vec::from_iter(pages.iter().map(|(_, page)| query(random, page)));
    queries.extend(["b k r t m s d f", "b", "?", "p7", "zzzzz"].map(String::from));

    let runner = EACH_QUERY.replace("QUERIES", &serde_json::to_string(&queries).unwrap());
    let Some(shown) = browse(&site, "/extra.html", &runner) else {
        return;
    };
    let shown = results(&shown, ".done");
    assert_eq!(shown.len(), queries.len());
    for (query, shown) in queries.iter().zip(&shown) {
        let served = results(&site.search(query), ".site-search");
        assert_eq!(*shown, served[0], "{query}");
    }
    let answered = shown.iter().filter(|results| results.len() > 1).count();
    assert!(answered > queries.len() / 2, "{answered}");
}

/// Loads `/a/` in a narrow frame, and reports what axe finds there, with and without the tab stops.
const AUDIT: &str = r#"<!DOCTYPE html><meta charset="utf-8"><body><output></output>
<iframe src="/a/" width="360" height="2000"></iframe><script>
onload = async () => {
  const page = frames[0], all = (selector) => [...page.document.querySelectorAll(selector)];
  page.eval(AXE);
  const unreachable = async () => {
    const { violations } = await page.axe.run({ runOnly: ["scrollable-region-focusable", "label"] });
    return violations.flatMap((it) => it.nodes).length;
  };
  const shown = () => all(".tab").filter((tab) => tab.checkVisibility()).map((tab) => tab.innerText);
  const found = [await unreachable(), shown()];
  all("[tabindex]").forEach((it) => it.removeAttribute("tabindex"));
  found.push(await unreachable());
  const second = all(".tabs input")[1];
  second.focus();
  page.document.activeElement.click();
  document.querySelector("output").textContent = [...found, shown()].join(" ");
};
</script>"#;

#[test]
fn a_keyboard_reaches_tabs_and_all_that_scrolls() {
    let folders = env::var_os("NODE_PATH").unwrap_or_default();
    let read =
        |folder: std::path::PathBuf| fs::read_to_string(folder.join("axe-core/axe.min.js")).ok();
    let axe = env::split_paths(&folders).find_map(read);
    require("`axe-core`, under NODE_PATH,", axe.is_some());
    let Some(axe) = axe else { return };
    let (wide, columns) = ("x+".repeat(100), "|-".repeat(40));
    let text = format!(
        "```\n{wide}\n```\n\n{}\n{columns}\n\n$$ {wide}y $$\n\n=== \"A\"\n    one\n=== \"B\"\n    two",
        "|head".repeat(40)
    );
    let config = "site_name: S\nmarkdown_extensions: [pymdownx.tabbed, pymdownx.arithmatex]";
    let site = serve(&[("mkdocs.yml", config), ("docs/a.md", &text)]);
    let axe = serde_json::to_string(&axe).unwrap().replace('<', "\\u003c");
    if let Some(audit) = browse(&site, "/extra.html", &AUDIT.replace("AXE", &axe)) {
        assert_eq!(audit.texts("output"), ["0 one 3 two"]);
    }
}

#[test]
fn an_exported_redirect_passes_the_fragment_on() {
    let page = "---\naliases: [old]\n---\n<script>document.title = location.pathname + location.search + location.hash</script>";
    if let Some(shown) = browse(&serve(&[("new.md", page)]), "/old/?a=1#part", "") {
        assert_eq!(shown.texts("title"), ["/new/?a=1#part"]);
    }
}
