//! The manual's examples run, and its links lead somewhere.

use crate::support::*;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::path::{Path, PathBuf};

fn pages() -> impl Iterator<Item = PathBuf> {
    files_in(&repository("docs")).into_iter().filter(|path| path.is_file()).chain([repository("README.md")])
}

pub fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap();
    let events: Vec<Event> = Parser::new(&text).collect();
    let block = |pair: &[Event]| match pair {
        [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))), Event::Text(code)] if &**tag == language => {
            Some(code.to_string())
        }
        _ => None,
    };
    events.windows(2).filter_map(block).collect()
}

fn first_block(page: &str, language: &str) -> String {
    blocks(&repository(page), language).remove(0)
}

#[test]
fn every_derivation_holds_and_the_manifest_builds() {
    for example in pages().flat_map(|page| blocks(&page, "frusta")) {
        assert_eq!(Folder::with("a.frusta", example).frusta("derive a.frusta").exits(0).err, "");
    }
    Folder::with("frusta.toml", first_block("docs/build.md", "toml")).frusta("build").exits(0);
}

#[test]
fn the_readme_shows_what_its_example_gives() {
    let folder = Folder::with("a.frusta", first_block("README.md", "frusta"));
    folder.frusta("derive a.frusta --emit rust").says(&first_block("README.md", "rust"));
    folder.frusta("derive a.frusta --emit markdown").says(first_block("README.md", "math").trim());
}

#[test]
#[cfg(unix)]
fn each_transcript_is_what_the_command_prints() {
    let folder = Folder::with("mine.frusta", first_block("docs/audit.md", "frusta"));
    for transcript in blocks(&repository("docs/audit.md"), "console") {
        let (line, expected) = transcript.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        let line = line.replacen("frusta ", &format!("'{FRUSTA}' "), 1);
        assert_eq!(Run::of(folder.command("sh", "-c").arg(line)).out, expected);
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        for event in Parser::new(&std::fs::read_to_string(&page).unwrap()) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event else { continue };
            let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .to_lowercase()
                    .contains(&format!("# {}\n", anchor.replace('-', " ")))
            };
            assert!(target.exists() && (anchor.is_empty() || has_heading()), "{} links to {dest_url}", page.display());
        }
    }
}
