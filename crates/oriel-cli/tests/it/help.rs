use crate::support::{Folder, assert_has};

const COMMANDS: &str = "new generate dev serve export check render completions";

#[test]
fn every_command_has_an_example_and_completes() {
    let folder = Folder::with(&[]);
    let scripts = ["bash", "zsh", "fish"].map(|sh| folder.output(&format!("completions {sh}")));
    for command in COMMANDS.split(' ') {
        let help = folder.output(&format!("{command} --help"));
        assert_has(&help, &format!("\n  oriel {command}"));
        (scripts.iter()).for_each(|script| assert_has(script, command));
    }
}
