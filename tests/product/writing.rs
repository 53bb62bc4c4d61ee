//! What makes a derivation quick to write: `source`, standard input and `build --watch`.

use crate::support::*;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

#[test]
fn a_built_in_is_printed_and_comes_back_through_stdin() {
    for name in ["perspective", "look_at"] {
        let folder = Folder::with("copy.frusta", frusta(&format!("source {name}")).exits(0).out);
        let piped = |arguments: &str| {
            Run::of(
                folder
                    .command(FRUSTA, arguments)
                    .stdin(std::fs::File::open(folder.path("copy.frusta")).unwrap()),
            )
        };

        let exports = |run: Run| run.exits(0).json()["exports"].take();
        assert_eq!(
            exports(piped("derive - --api vulkan --emit json")),
            exports(frusta(&format!("derive {name} --api vulkan --emit json")))
        );
        piped(&format!("audit - --against {name} --view lh")).exits(0);
    }

    frusta("source perspectiv").exits(2).says("write `perspective`");
}

#[test]
fn watch_rebuilds_on_save_and_survives_an_error() {
    let folder = Folder::with("frusta.toml", "[[output]]\nsource = 'a.frusta'\npath = 'a.json'");
    folder.write("a.frusta", "use \"part.frusta\"\nexport value() = k");
    let (reader, writer) = std::io::pipe().unwrap();
    let mut child = folder
        .command(FRUSTA, "build --watch")
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .stdin(Stdio::null())
        .spawn()
        .unwrap();
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });

    let hears = |text: &str| {
        std::iter::from_fn(|| lines.recv_timeout(Duration::from_secs(60)).ok())
            .any(|line| line.contains(text))
    };

    let saves =
        [("let k = 41", "file written"), ("let k = (", "error"), ("let k = 4242", "file written")];
    let heard = hears("there is no file")
        && saves.into_iter().all(|(text, answer)| {
            std::thread::sleep(Duration::from_millis(50));
            folder.write("part.frusta", text);
            hears(answer)
        });
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(heard && folder.read("a.json").contains("4242"));
}
