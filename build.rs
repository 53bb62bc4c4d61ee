//! Lists the built-in derivations, and picks the one font that HTML pages need.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=derivations");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let write = |name: &str, content: &[u8]| {
        fs::write(out.join(name), content).expect("OUT_DIR is writable")
    };

    write("built_ins.rs", format!("[{}]", built_ins(Path::new("derivations"), false)).as_bytes());
    #[cfg(feature = "html")]
    write("math.otf", math_font());
}

/// An expression for each `.frusta` file under a folder, in the order of their paths.
fn built_ins(folder: &Path, is_part: bool) -> String {
    let entries = fs::read_dir(folder).expect("the package has its derivations").flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();

    let mut list = String::new();
    for path in paths {
        if path.is_dir() {
            list += &built_ins(&path, true);
        } else if let Some(name) =
            path.file_name().and_then(|name| name.to_str()?.strip_suffix(".frusta"))
        {
            // Git may check a file out with CRLF.
            let text =
                fs::read_to_string(&path).expect("a built-in is UTF-8").replace("\r\n", "\n");
            list += &format!("BuiltIn {{ name: {name:?}, text: {text:?}, is_part: {is_part} }},\n");
        }
    }
    list
}

/// The binary need not carry the crate's other sixteen fonts.
#[cfg(feature = "html")]
fn math_font() -> &'static [u8] {
    const POSTSCRIPT_NAME: &[u8] = b"NewCMMath-Book";
    typst_assets::fonts()
        .find(|font| font.windows(POSTSCRIPT_NAME.len()).any(|bytes| bytes == POSTSCRIPT_NAME))
        .expect("typst-assets ships New Computer Modern Math")
}
