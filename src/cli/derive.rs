use super::options::{CodeArguments, ConventionArguments, choice};
use super::{Answer, load, terminal};
use crate::base::error::Error;
use crate::base::files;
use crate::project;
use crate::project::emit::{Emitted, Format, emit};
use crate::target::CodeOptions;
use std::path::{Path, PathBuf};

/// Solve a derivation, and write it as a document or as code
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  frusta derive opengl_factored
  frusta derive opengl_factored -o derivation.html
  frusta derive perspective --api vulkan --reverse-z --infinite-far --emit rust --flavor glam")]
pub struct Arguments {
    /// A .frusta file, a name from `frusta list`, or - for stdin
    source: String,
    /// What to write [default: by the extension of -o, or else text]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = choice::<Format>())]
    emit: Option<Format>,
    /// Write to this file, not to stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    code: CodeArguments,
    #[command(flatten)]
    convention: ConventionArguments,
}

pub fn run(arguments: Arguments) -> Result<Answer, Error> {
    let flags = arguments.convention.flags();
    let output: Option<PathBuf> = arguments.output.filter(|path| path.as_os_str() != "-");
    let format: Format = match (arguments.emit, &output) {
        (None, Some(path)) => Format::promised_by(path)?,
        (chosen, _) => chosen,
    }
    .unwrap_or(Format::Text);
    let code: CodeOptions = arguments.code.options();
    let convention = super::convention(&flags)?;
    let derivation = load(&arguments.source, &convention)?;
    derivation.require_follows(&convention)?;
    terminal::warn(&format.ignored(&code));

    if let (None, Some(path)) = (arguments.emit, &output)
        && path.extension().is_some()
        && Format::of_path(path).is_none()
    {
        terminal::warn(&[Error::input(format!(
            "`{}` names no format, so it gets text",
            path.display()
        ))
        .hint("choose one with `--emit`")]);
    }

    // A device such as /dev/stdout has no folder for figures.
    let file: Option<&Path> = output.as_deref().filter(|path| !path.exists() || path.is_file());
    let Emitted { text, images } = emit(&derivation, format, &code, file)?;
    let Some(path) = output else { return Ok(text.into()) };
    files::require_not_input(&path, derivation.files.iter().chain(&flags.convention))?;
    project::write_images(images, &derivation)?;
    files::write_atomically(&path, text.as_bytes())?;
    Ok(String::new().into())
}
