//! Makes inputs, tries properties on them, and measures growth.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `FUZZ_SECONDS` | How long each test goes on. Without it, each tries its own number of cases. |
//! | `FUZZ_SEED` | The seed, which is otherwise fresh in a long run and fixed in a short one. |

mod dice;
mod grammar;
mod growth;
mod property;
mod trial;

use std::io::{self, Write};
use std::time::Duration;
use std::{env, thread};

pub(crate) use self::dice::Dice;
pub(crate) use self::grammar::{Grammar, printable};
pub(crate) use self::growth::grows_linearly;
pub(crate) use self::property::holds;

fn variable(name: &str) -> Option<u64> {
    let value = env::var(name).ok().filter(|value| !value.is_empty())?;
    let number = value.parse();
    Some(number.unwrap_or_else(|_| panic!("{name} is `{value}`, which is no whole number")))
}

fn time() -> Duration {
    Duration::from_secs(variable("FUZZ_SECONDS").unwrap_or(0))
}

fn seed() -> u64 {
    variable("FUZZ_SEED").unwrap_or_else(|| match time().is_zero() {
        true => 1,
        false => fastrand::u32(..).into(),
    })
}

fn test_name() -> String {
    thread::current().name().unwrap_or("test").to_owned()
}

/// In a long run, adds a few words to the test's line. `eprint!` would be captured.
fn tell(words: &str) {
    if !time().is_zero() {
        write!(io::stderr(), "{words} ").ok();
    }
}
