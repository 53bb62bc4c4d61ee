use super::options::ConventionArguments;
use super::{Answer, load, terminal};
use crate::base::error::Error;
use crate::base::files;
use crate::camera::{self, Convention, Derivation, Flags};
use crate::document::figure::svg;
use crate::document::json::{pretty, versioned};
use crate::tools::precision::{Precision, precision};
use std::path::PathBuf;

/// Tell how far apart two surfaces must be, at each distance, not to z-fight
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  frusta precision perspective near=0.1 far=1000 --api vulkan
  frusta precision perspective near=0.1 --api d3d --infinite-far --plot gaps.svg

Forward depth and reverse-Z are both shown, so --reverse-z changes nothing.")]
pub struct Arguments {
    /// A .frusta file, a name from `frusta list`, or - for stdin
    source: String,
    /// near, far, and any other argument that depth depends on
    #[arg(value_name = "NAME=VALUE")]
    values: Vec<String>,
    /// Also draw the plot, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    convention: ConventionArguments,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Error> {
    let flags = arguments.convention.flags();
    let asked: Convention = super::convention(&flags)?;
    let mut cameras: Vec<(Derivation, Convention)> = Vec::new();
    for reverse_z in [false, true] {
        let convention = camera::convention(&Flags { reverse_z, ..flags.clone() })?;
        let derivation = load(&arguments.source, &convention)?;
        // A fixed matrix has one direction, and the flags say which.
        if derivation.convention.is_none() {
            cameras = vec![(derivation, asked)];
            break;
        }
        cameras.push((derivation, convention));
    }

    let found: Precision = precision(&cameras, &arguments.values)?;
    if let Some(path) = &arguments.plot {
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            return Err(Error::input("the plot is SVG")
                .hint(format!("write `--plot {}`", path.with_extension("svg").display())));
        }
        files::require_not_input(path, cameras[0].0.files.iter().chain(&flags.convention))?;
        let panel = found.panel().ok_or_else(|| {
            Error::input("there is nothing to plot").hint("move near and far apart")
        })?;
        files::write_atomically(path, svg::write(&[panel]).as_bytes())?;
    }
    terminal::warn(&found.warnings);
    Ok(if arguments.json { pretty(&versioned(found)) } else { found.text() }.into())
}
