//! Files as editors and web pages leave them give the same result as plain UTF-8.

use crate::support::*;

fn as_saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let latin = |text: &str| {
        text.chars()
            .map(|character| if character == '–' { 0x96 } else { u8::try_from(character).unwrap() })
            .collect()
    };

    let code_only = |change: fn(&str) -> String| {
        text.lines()
            .map(|line| if line.contains('é') { format!("{line}\n") } else { change(line) + "\n" })
            .collect::<String>()
    };
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        (
            "Windows-1252",
            latin(&code_only(|line| {
                line.replace('-', "–").replace('*', "·").replace(' ', "\u{a0}")
            })),
        ),
        ("an accent apart from its letter", text.replace('é', "e\u{301}").into()),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        (
            "pasted signs",
            code_only(|line| line.replace('-', "−").replace('*', "×").replace("theta", "θ")).into(),
        ),
    ]
}

fn assert_all_alike(name: &str, text: &str, outcome: impl Fn(&Folder) -> String) {
    let expected = outcome(&Folder::with(name, text));
    for (variant, bytes) in as_saved(text) {
        println!("{variant}");
        assert_eq!(outcome(&Folder::with(name, bytes)), expected);
    }
}

#[test]
fn a_derivation() {
    let text = "/// Café noir\nparam theta, n as near\nassume n > 0\nunknown A\nrequire A*n = \
         -1e-2*tan(theta)\nsolve A\nexport m(theta, n) = [A, -1;\n 0, n]\n";
    assert_all_alike("a.frusta", text, |folder| {
        folder.frusta("derive a.frusta --emit markdown").exits(0).says("Café").out
    });
}

#[test]
fn a_manifest() {
    let text = "[conventions.a]\nreverse-z = true\n\n[[output]]\nsource = \"frustum\"\nconvention \
         = \"a\"\npath = \"café.rs\"\n";
    assert_all_alike("frusta.toml", text, |folder| {
        folder.frusta("build").exits(0).out + &folder.read("café.rs")
    });
}

#[test]
fn a_pasted_matrix() {
    let text = "caméra\n1.5 0 0 0\n0 2 0 0\n0 0 -1.002 -2.002e-1\n0 0 -1 0\n";
    assert_all_alike("matrix.txt", text, |folder| {
        folder.frusta("identify matrix.txt").exits(0).out
    });
}

#[test]
fn a_stray_byte_spoils_nothing_else_and_an_empty_file_is_named() {
    Folder::with("a.frusta", ["/// é θ é ".as_bytes(), b"Zo\xeb"].concat())
        .frusta("derive a.frusta")
        .exits(0)
        .says("é θ é Zoë");
    Folder::with("a.frusta", "").frusta("derive a.frusta").exits(2).says("is empty");
}
