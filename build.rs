//! Picks the one font that HTML pages need, so that the binary does not carry the other sixteen.

use std::{env, fs, path::PathBuf};

const POSTSCRIPT_NAME: &[u8] = b"NewCMMath-Book";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let font: &[u8] = typst_assets::fonts()
        .find(|font| font.windows(POSTSCRIPT_NAME.len()).any(|bytes| bytes == POSTSCRIPT_NAME))
        .expect("typst-assets ships New Computer Modern Math");
    let folder: PathBuf = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR").into();
    fs::write(folder.join("math.otf"), font).expect("OUT_DIR is writable");
}
