use super::Answer;
use super::terminal::{self, Progress};
use crate::base::error::Error;
use crate::base::wording::count;
use crate::project::{Build, Report};
use std::path::{Path, PathBuf};

const MANIFEST: &str = "frusta.toml";

/// Regenerate the files that frusta.toml lists
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  frusta build
  frusta build --check
  frusta build --watch

A frusta.toml:
  [conventions.renderer]
  api = \"vulkan\"
  reverse-z = true

  [[output]]
  source = \"perspective\"
  convention = \"renderer\"
  path = \"src/camera.rs\"")]
pub struct Arguments {
    /// Write nothing: show what differs, and exit 1 if anything does
    #[arg(long)]
    check: bool,
    /// Build again whenever an input is saved, until you interrupt it
    #[arg(long, conflicts_with = "check")]
    watch: bool,
    /// The manifest [default: frusta.toml in this folder or the nearest above it]
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Error> {
    let manifest: PathBuf =
        arguments.manifest.clone().or_else(nearest_manifest).ok_or_else(|| {
            Error::input(format!("there is no {MANIFEST} in this folder or above it"))
                .hint("`frusta build --help` shows one to start from")
        })?;
    if arguments.watch {
        return super::watch::watch(&manifest, |report| once(&manifest, false, report));
    }
    once(&manifest, arguments.check, &mut Report::default())
}

/// The report has the inputs that were read, even after a failure.
fn once(manifest: &Path, checks: bool, report: &mut Report) -> Result<Answer, Error> {
    let progress = Progress::start();
    Build::new(manifest).run(!checks, report, &|status| progress.show(status))?;
    drop(progress);

    terminal::warn(&report.warnings);
    let (changed, current) = (count(report.changed().len(), "file"), count(report.current, "file"));

    let text: String = match (report.changed(), checks) {
        ([], _) => format!("{current} up to date.\n"),
        (_, true) => format!(
            "{}\n{changed} out of date. Run `frusta build` to regenerate.\n",
            report.differences
        ),
        (paths, false) => paths
            .iter()
            .map(|path| format!("wrote {}\n", path.display()))
            .chain([format!("{changed} written, {} up to date.\n", report.current)])
            .collect(),
    };
    Ok(Answer { text, holds: !checks || report.changed().is_empty() })
}

/// Relative to the working folder, so that messages name no more of the machine than they need.
fn nearest_manifest() -> Option<PathBuf> {
    let levels = std::env::current_dir().ok()?.ancestors().count();
    (0..levels)
        .map(|level| Path::new(&"../".repeat(level)).join(MANIFEST))
        .find(|path| path.is_file())
}
