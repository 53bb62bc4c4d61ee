//! Has Cargo build the library whose types a Rust flavor returns.

use super::flavor::{GLAM, NALGEBRA};
use crate::target::Flavor;
use crate::target::run::{BuildDir, Tool};
use serde_json::Value as Json;
use std::env;
use std::path::{Path, PathBuf};

pub const CARGO: Tool =
    Tool { program: "cargo", others: &[], variable: "CARGO", install: "Rust with rustup" };

pub struct Crate {
    pub name: &'static str,
    pub version: String,
    pub library: PathBuf,
}

/// The crate's name, and its entry in a manifest.
fn dependency(flavor: Flavor) -> Option<(&'static str, &'static str)> {
    match flavor {
        GLAM => Some(("glam", r#""0.34""#)),
        NALGEBRA => Some((
            "nalgebra",
            r#"{ version = "0.35", default-features = false, features = ["std"] }"#,
        )),
        _ => None,
    }
}

/// Builds are kept between runs, since nalgebra's takes most of a minute.
fn cache() -> Option<PathBuf> {
    let folder =
        |variable: &str| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let user = || {
        folder("XDG_CACHE_HOME")
            .or_else(|| folder("LOCALAPPDATA"))
            .or_else(|| Some(folder("HOME")?.join(".cache")))
    };
    folder("FRUSTA_CACHE")
        .or_else(|| Some(user()?.join("frusta")))
        .filter(|path| std::fs::create_dir_all(path).is_ok())
}

/// `None` if the flavor has no crate, or Cargo cannot supply it.
pub fn build(flavor: Flavor, build_dir: &BuildDir) -> Option<Crate> {
    let (name, entry) = dependency(flavor)?;
    let manifest = format!(
        "[package]\nname = \"frusta-{name}\"\nedition = \"2021\"\nresolver = \"3\"\n[lib]\npath \
         = \"empty.rs\"\n[dependencies]\n{name} = {entry}\n[profile.dev]\ndebug = false\n\
         [workspace]\n"
    );
    build_dir.write("Cargo.toml", manifest).and_then(|()| build_dir.write("empty.rs", "")).ok()?;
    let target: PathBuf = cache().unwrap_or_else(|| build_dir.path("target"));

    // What is on this machine already comes first, so that the network is needed at most once.
    ["--offline", "--config=net.retry=0"].into_iter().find_map(|mode| {
        let mut command = build_dir.command(&CARGO);
        command
            .args(["build", "--quiet", "--message-format=json", mode, "--target-dir"])
            .arg(&target);
        artifact(&build_dir.output(&mut command, &CARGO).ok()??, name)
    })
}

fn artifact(messages: &str, name: &'static str) -> Option<Crate> {
    let mut messages = messages.lines().filter_map(|line| serde_json::from_str::<Json>(line).ok());
    let built: Json = messages
        .find(|each| each["reason"] == "compiler-artifact" && each["target"]["name"] == name)?;
    let mut files = built["filenames"].as_array()?.iter().filter_map(Json::as_str).map(Path::new);
    Some(Crate {
        name,
        version: built["package_id"].as_str()?.rsplit(['@', '#']).next()?.to_owned(),
        library: files
            .find(|file| file.extension().is_some_and(|extension| extension == "rlib"))?
            .to_owned(),
    })
}
