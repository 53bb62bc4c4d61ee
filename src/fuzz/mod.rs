//! What the fuzzers run: the seeded ones in `tests`, and the coverage-guided ones in `fuzz/`.
//!
//! Any input must end in a result, or in an error with a hint. Each function panics on a finding,
//! and otherwise says whether the input was accepted.

mod generate;

use crate::base::error::Error;
use crate::base::limits;
use crate::base::named::Named;
use crate::base::source::{self, Source};
use crate::camera::{self, Flags};
use crate::language::derivation::derive;
use crate::project::emit::{Format, emit};
use crate::target::CodeOptions;
use crate::tools::identify::{Known, identify};

fn is_accepted(bytes: &[u8], run: impl FnOnce(&str) -> Result<(), Error>) -> bool {
    let outcome =
        limits::caught(|| run(&source::read("fuzz", bytes)?)).map_err(|error| error.to_string());
    assert!(outcome.as_ref().err().is_none_or(|message| message.contains("hint: ")), "{outcome:?}");
    outcome.is_ok()
}

/// A `.frusta` file, written in every format and flavor, with its functions split too.
pub fn file(bytes: &[u8]) -> bool {
    is_accepted(bytes, |text| {
        // A path would make the outcome depend on the files around it.
        let source = Source::new("fuzz", text);
        if source.text.lines().any(|line| line.contains("use") && line.contains(['"', '“'])) {
            return Ok(());
        }

        let derivation = derive(source, &camera::convention(&Flags::default())?)?;
        let has_code = !derivation.exports.is_empty();
        // A format that refuses the file must not keep it from the others.
        let mut outcome: Result<(), Error> = Ok(());
        for format in Format::all().into_iter().filter(|format| {
            has_code || format.language().is_none() && !matches!(format, Format::Samples)
        }) {
            let flavors = format.language().map_or(&[][..], |each| each.profile().flavors);
            for flavor in flavors.iter().copied().map(Some).chain([None]) {
                let options = CodeOptions { flavor, uniforms: true, ..CodeOptions::default() };
                outcome = outcome.and(emit(&derivation, format, &options, None).map(drop));
            }
        }
        outcome?;
        if has_code {
            let functions = crate::tools::verify::without_compiling(&derivation, 5)?;
            assert!(
                functions.iter().all(|function| function.holds()),
                "a kernel differs from its algebra:\n{text}"
            );
        }
        Ok(())
    })
}

/// A well-formed derivation, in which each byte makes one choice.
pub fn choices(bytes: &[u8]) -> bool {
    let mut bytes = bytes.iter();
    file(
        generate::statements(&mut |count| {
            bytes.next().map_or(0, |&byte| usize::from(byte) % count)
        })
        .as_bytes(),
    )
}

/// Text in which `identify` looks for a matrix.
pub fn paste(bytes: &[u8]) -> bool {
    is_accepted(bytes, |text| {
        let found = identify(&Source::new("fuzz", text), &Known::default(), &Flags::default())?;
        assert_eq!(found.report().reason.is_none(), found.text().contains("frusta eval"));
        Ok(())
    })
}
