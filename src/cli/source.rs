use super::Answer;
use crate::base::error::Error;
use crate::language::derivation::library;

/// Print a built-in derivation, to start your own from
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  frusta source perspective > camera.frusta
  frusta source frustum_matrix
  frusta source look_at | frusta derive -")]
pub struct Arguments {
    /// A name from `frusta list`, or a part that one of them uses
    name: String,
}

pub fn run(Arguments { name }: &Arguments) -> Result<Answer, Error> {
    let stem = name.trim_end_matches(".frusta");
    let source = library::built_in(stem).ok_or_else(|| {
        let hint = library::similar_built_in(stem)
            .map_or("`frusta list` names them".to_owned(), |similar| format!("write `{similar}`"));
        Error::input(format!("`{name}` is not a built-in derivation")).hint(hint)
    })?;
    Ok(source.text.clone().into())
}
