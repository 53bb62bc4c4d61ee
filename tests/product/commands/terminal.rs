use crate::support::*;
use std::process::Stdio;

const COMMANDS: [&str; 8] =
    ["derive", "verify", "eval", "audit", "identify", "precision", "build", "completions"];

#[test]
fn a_closed_pipe_is_not_a_panic() {
    for arguments in ["derive oblique --emit html", "list", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Run::of(Folder::new().command(FRUSTA, arguments).stdout(Stdio::from(writer)))
                .exits(0)
                .err,
            ""
        );
    }
}

#[test]
fn each_command_has_examples_and_completes() {
    for command in COMMANDS {
        frusta(&format!("{command} --help"))
            .exits(0)
            .says(&format!("Examples:\n  frusta {command}"));
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        COMMANDS
            .into_iter()
            .chain(["reverse-z"])
            .fold(frusta(&format!("completions {shell}")).exits(0), |run, word| run.says(word));
    }
}

#[test]
#[ignore = "needs util-linux's script, for a terminal"]
fn colour_and_progress_are_only_for_a_terminal() {
    let folder = Folder::with("a.frusta", "let a = b");
    let on_terminal = |arguments: &str, no_color: &str| {
        let line = format!("'{FRUSTA}' {arguments}");
        Run::of(
            folder
                .command("script", "--quiet --return /dev/null --command")
                .arg(line)
                .env("TERM", "xterm")
                .env("NO_COLOR", no_color),
        )
    };
    on_terminal("derive a.frusta", "").exits(2).says("\x1b[");
    on_terminal("derive a.frusta", "1").exits(2).never_says("\x1b[");
    on_terminal("verify frustum", "").exits(0).says("compiling and running");
    folder.frusta("derive a.frusta").exits(2).never_says("\x1b[");
    assert_eq!(folder.frusta("verify frustum --samples 100").exits(0).err, "");
}
