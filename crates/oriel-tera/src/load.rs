//! Hands files to Tera, which takes a batch only if all of it is sound.

use oriel_view::{Error, ErrorKind, Result, did_you_mean};
use tera::{ErrorKind as TeraKind, Tera};

use crate::file::Library;
use crate::report::{between, sentence};

/// How deep `extends` and `include` may nest.
const MAX_DEPTH: usize = 64;

/// Adds every file that can be added, and notes on each of the others why it cannot.
pub(crate) fn add_sound_files(tera: &mut Tera, library: &mut Library) -> Result<()> {
    (tera.set_fallback_prefixes(library.prefixes.clone())).map_err(Error::other)?;
    loop {
        spread_faults(library);
        let sound = (library.files.iter()).filter(|(_, file)| file.fault.is_none());
        let sound = sound.map(|(key, file)| (key, file.source.text()));
        let Err(refusal) = tera.add_raw_templates(sound) else {
            return Ok(());
        };
        let mut progress = false;
        for (key, fault) in blame(&refusal, library) {
            if let Some(file) = (library.files.get_mut(&key)).filter(|file| file.fault.is_none()) {
                file.fault = Some(fault);
                progress = true;
            }
        }
        if !progress {
            return Err(Error::new(ErrorKind::Syntax, refusal));
        }
    }
}

/// Gives each file the fault of any that it needs.
fn spread_faults(library: &mut Library) {
    let fault_of = |key: &String| {
        let tiers = library.tiers(key);
        let inherited = tiers.iter().flatten().find_map(|file| file.fault.clone());
        inherited.or_else(|| {
            let (first, last) = (tiers[0][0], tiers.get(MAX_DEPTH)?[0]);
            let (from, to) = (&first.name, &last.name);
            let message = format!("templates nest more than {MAX_DEPTH} deep: {from} → … → {to}");
            let (_, offset) = first.outline.needs.first()?;
            Some(Error::new(ErrorKind::Limit, message).at(first.source.place(*offset)))
        })
    };
    let faults: Vec<_> = library.files.keys().map(fault_of).collect();
    for (file, fault) in library.files.values_mut().zip(faults) {
        file.fault = fault;
    }
}

/// The files that a refusal is about, each with its fault.
fn blame(refusal: &tera::Error, library: &Library) -> Vec<(String, Error)> {
    let fault = match refusal.kind() {
        TeraKind::SyntaxError(report) => {
            let place = library.place(report.filename(), report.span().range.start);
            let fault = Error::new(ErrorKind::Syntax, sentence(report.message())).at(place);
            Some((report.filename().to_owned(), fault))
        }
        TeraKind::MissingParent { current, parent } => {
            let place = library.place(current, offset_of_need(library, current, parent));
            Some((current.clone(), missing(parent, library).at(place)))
        }
        TeraKind::CircularExtend {
            tpl,
            inheritance_chain,
        } => cycle(
            &[std::slice::from_ref(tpl), inheritance_chain].concat(),
            library,
        ),
        TeraKind::CircularInclude { include_chain, .. } => cycle(include_chain, library),
        TeraKind::Msg(message) if message.starts_with("error: ") => {
            let reports = message["error: ".len()..].split("\n\nerror: ");
            return (reports.filter_map(|report| unknown_name(report, library))).collect();
        }
        TeraKind::Msg(message) => defined_twice(message, library),
        _ => None,
    };
    fault.into_iter().collect()
}

fn offset_of_need(library: &Library, key: &str, needed: &str) -> usize {
    let resolved = |name| library.resolve(name).map_or(name, |(key, _)| key);
    let mut needs = (library.files.get(key).into_iter()).flat_map(|file| &file.outline.needs);
    (needs.find(|(name, _)| resolved(name) == needed)).map_or(0, |(_, offset)| *offset)
}

fn missing(name: &str, library: &Library) -> Error {
    let names = || library.files.values().map(|file| &file.name);
    let hint = match names().find(|known| known.starts_with(&format!("{name}."))) {
        Some(longer) => format!(" (did you mean `{longer}`?)"),
        None => did_you_mean(name, names()),
    };
    let message = format!("there is no Tera file `{name}`{hint}");
    Error::new(ErrorKind::NotFound, message)
}

fn cycle(chain: &[String], library: &Library) -> Option<(String, Error)> {
    let [.., from, to] = chain else { return None };
    let start = chain.iter().position(|key| key == to)?;
    let message = format!("templates form a cycle: {}", chain[start..].join(" → "));
    let place = library.place(from, offset_of_need(library, from, to));
    Some((
        from.clone(),
        Error::new(ErrorKind::Limit, message).at(place),
    ))
}

/// Reads one of the reports that Tera gives only as text: a message, then `--> file:line:column`.
fn unknown_name(report: &str, library: &Library) -> Option<(String, Error)> {
    let mut lines = report.lines();
    let message = lines.next()?;
    let (_, locus) = lines.next()?.split_once("--> ")?;
    let (locus, column) = locus.rsplit_once(':')?;
    let (key, line) = locus.rsplit_once(':')?;
    let place = library.files.get(key)?.source.line(line.parse().ok()?);
    let place = place.in_column(column.parse().ok()?);

    let fault = if let Some(name) = between(message, "Unknown template `", "`") {
        missing(name, library)
    } else if let Some(name) = between(message, "Unknown component `", "`") {
        let defined = || {
            (library.files.values()).flat_map(|file| {
                (file.outline.components.iter()).map(move |(name, _)| (name, file))
            })
        };
        let cause =
            defined().find_map(|(known, file)| file.fault.clone().filter(|_| known == name));
        cause.unwrap_or_else(|| {
            let hint = did_you_mean(name, defined().map(|(known, _)| known));
            Error::new(ErrorKind::Syntax, sentence(message) + &hint)
        })
    } else {
        Error::new(ErrorKind::Syntax, sentence(message))
    };
    Some((key.to_owned(), fault.at(place)))
}

fn defined_twice(message: &str, library: &Library) -> Option<(String, Error)> {
    let name = between(message, "Component `", "`")?;
    let key = between(message, "` and `", "`")?;
    let components = &library.files.get(key)?.outline.components;
    let (_, offset) = components.iter().find(|(known, _)| known == name)?;
    let fault = Error::new(ErrorKind::Syntax, sentence(message));
    Some((key.to_owned(), fault.at(library.place(key, *offset))))
}
