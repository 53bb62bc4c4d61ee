use super::Answer;
use crate::base::error::Error;
use crate::base::wording::table;
use crate::camera::{self, Flags};
use crate::language::derivation::library::{self, BuiltIn};

pub fn run() -> Result<Answer, Error> {
    let convention = camera::convention(&Flags::default())?;
    let rows = |group: Vec<&BuiltIn>| -> Result<String, Error> {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for built_in in group {
            let derivation = camera::reference(&built_in.source(), &convention, None)?;
            let wholes = derivation.context.grouped(&derivation.main_export()?.arguments);
            let arguments: Vec<String> =
                wholes.iter().map(|whole| whole.alias.clone() + &whole.size()).collect();
            rows.push(vec![
                built_in.name.to_owned(),
                library::title(built_in.text).unwrap_or("").to_owned(),
            ]);
            rows.push(vec![String::new(), format!("({})", arguments.join(", "))]);
        }
        Ok(table(&rows, "  "))
    };

    Ok(format!(
        "Camera families, in any convention:\n{}\nWorked derivations, for OpenGL:\n{}",
        rows(camera::families())?,
        rows(camera::tutorials())?
    )
    .into())
}
