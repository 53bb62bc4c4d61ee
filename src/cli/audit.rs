use super::options::ConventionArguments;
use super::{Answer, load};
use crate::base::error::Error;
use crate::camera;
use crate::document::json::pretty;
use crate::language::convention::Flags;
use crate::language::derivation::{Derivation, library};
use crate::tools::audit::{Audit, audit};
use std::path::Path;

/// Compare your formula with the derived one, and say what is wrong
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  frusta audit mine.frusta --against perspective --api vulkan --reverse-z
  frusta audit mine.frusta --against perspective     (lists the conventions that it fits)

A mine.frusta, whose arguments pair with the family's by position:
  param fov, a, n, f
  let c = 1/tan(fov/2)
  export matrix(fov, a, n, f) = [c/a, 0, 0, 0;
                                 0, c, 0, 0;
                                 0, 0, f/(n - f), n*f/(n - f);
                                 0, 0, -1, 0]")]
pub struct Arguments {
    /// A .frusta file that exports your matrix
    file: String,
    /// A family from `frusta list`, or a .frusta file
    #[arg(long, value_name = "SOURCE")]
    against: String,
    /// The export to compare, on both sides [default: matrix]
    #[arg(long, value_name = "NAME")]
    export: Option<String>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    convention: ConventionArguments,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Error> {
    let flags = arguments.convention.flags();
    let convention = super::convention(&flags)?;
    // The flags say what the formula should be. They change it only if it reads them.
    let mut own: Derivation = load(&arguments.file, &camera::convention(&Flags::default())?)?;
    if own.convention.is_some() {
        own = load(&arguments.file, &convention)?;
    }
    let against = library::locate(&arguments.against, Path::new(""))?;
    let found: Audit = audit(&own, &against, arguments.export.as_deref(), &convention)?;
    Ok(Answer {
        text: if arguments.json { pretty(&found.json()) } else { found.text() },
        holds: found.matches(),
    })
}
