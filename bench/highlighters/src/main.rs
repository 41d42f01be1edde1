//! Prints the table in `docs/markdown.md`, for the Rust blocks in a folder of Markdown.
//!
//! Each run is a process of its own, so that a highlighter's start-up and memory count. It reads its
//! figures from `/proc`, and so needs Linux.

use std::error::Error;
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::{env, fs};

use oriel_markdown::pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use oriel_view::{Home, escape};
use synoptic::TokOpt;
use syntect::html::{ClassStyle, ClassedHTMLGenerator};
use syntect::parsing::SyntaxSet;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Highlighter = fn(&[&str]) -> Result<String>;

const RUNS: usize = 5;
const HIGHLIGHTERS: [(&str, Highlighter); 3] = [
    ("Oriel", oriel),
    ("synoptic", synoptic),
    ("syntect", syntect),
];

fn main() -> Result<()> {
    let argument = env::args().nth(1).ok_or("name a folder of Markdown")?;
    if let Some((_, highlighter)) = HIGHLIGHTERS.iter().find(|(name, _)| *name == argument) {
        return measure(*highlighter);
    }
    let blocks = rust_blocks(&argument)?;
    println!(
        "{} blocks, {} kB\n",
        blocks.len(),
        blocks.concat().len() / 1000
    );
    println!("| Highlighter | CPU time | Peak memory | HTML |\n|---|---|---|---|");
    for (name, _) in HIGHLIGHTERS {
        let runs = (0..RUNS).map(|_| run(name, &blocks.join("\0")));
        let mut runs = runs.collect::<Result<Vec<_>>>()?;
        runs.sort_unstable();
        let [nanoseconds, kibibytes, bytes] = runs[RUNS / 2];
        let (time, memory, html) = (nanoseconds / 1_000_000, kibibytes / 1024, bytes / 1000);
        println!("| {name} | {time} ms | {memory} MiB | {html} kB |");
    }
    Ok(())
}

fn rust_blocks(folder: &str) -> Result<Vec<String>> {
    let (files, mut blocks) = (Home::default().files(folder), Vec::new());
    for name in files.list()?.iter().filter(|name| name.ends_with(".md")) {
        let (source, mut open) = (files.source(name)?, None);
        for event in Parser::new(source.text()) {
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    open = info.starts_with("rust").then(String::new);
                }
                Event::Text(code) => open.iter_mut().for_each(|open| open.push_str(&code)),
                Event::End(TagEnd::CodeBlock) => blocks.extend(open.take()),
                _ => {}
            }
        }
    }
    Ok(blocks)
}

fn run(name: &str, blocks: &str) -> Result<[u64; 3]> {
    let mut command = Command::new(env::current_exe()?);
    let mut child = (command
        .arg(name)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped()))
    .spawn()?;
    (child.stdin.take().ok_or("no pipe")?).write_all(blocks.as_bytes())?;
    let output = String::from_utf8(child.wait_with_output()?.stdout)?;
    let figures: Vec<u64> = output.split_whitespace().flat_map(str::parse).collect();
    Ok(figures.try_into().map_err(|_| format!("{name} failed"))?)
}

/// Prints the nanoseconds on a core, the peak of memory in KiB, and the bytes of HTML.
fn measure(highlighter: Highlighter) -> Result<()> {
    let blocks = io::read_to_string(io::stdin())?;
    let html = highlighter(&blocks.split('\0').collect::<Vec<_>>())?;
    // The kernel brings a thread's time up to date when it gives way.
    std::thread::yield_now();
    let number_after = |file: &str, label: &str| -> Result<String> {
        let text = fs::read_to_string(file)?;
        let rest = text.split_once(label).map_or("", |(_, rest)| rest);
        Ok(rest.split_whitespace().next().unwrap_or("").to_owned())
    };
    let time = number_after("/proc/self/schedstat", "")?;
    let memory = number_after("/proc/self/status", "VmHWM:")?;
    println!("{time} {memory} {}", html.len());
    Ok(())
}

fn oriel(blocks: &[&str]) -> Result<String> {
    let html = blocks
        .iter()
        .map(|code| oriel_markdown::highlighted("rust", code));
    Ok(html.collect::<Option<String>>().ok_or("no Rust")?)
}

fn synoptic(blocks: &[&str]) -> Result<String> {
    let mut highlighter = synoptic::from_extension("rs", 4).ok_or("no Rust")?;
    let mut html = String::new();
    for code in blocks {
        let lines: Vec<_> = code.lines().map(str::to_owned).collect();
        highlighter.run(&lines);
        for (number, line) in lines.iter().enumerate() {
            for token in highlighter.line(number, line) {
                match token {
                    TokOpt::Some(text, class) => {
                        html.extend(["<span class=\"hl-", &class, "\">"]);
                        escape::html(&text, &mut html);
                        html.push_str("</span>");
                    }
                    TokOpt::None(text) => escape::html(&text, &mut html),
                }
            }
            html.push('\n');
        }
    }
    Ok(html)
}

fn syntect(blocks: &[&str]) -> Result<String> {
    let syntaxes = SyntaxSet::load_defaults_newlines();
    let rust = syntaxes.find_syntax_by_extension("rs").ok_or("no Rust")?;
    let mut html = String::new();
    for code in blocks {
        let mut writer =
            ClassedHTMLGenerator::new_with_class_style(rust, &syntaxes, ClassStyle::Spaced);
        for line in code.split_inclusive('\n') {
            writer.parse_html_for_line_which_includes_newline(line)?;
        }
        html.push_str(&writer.finalize());
    }
    Ok(html)
}
