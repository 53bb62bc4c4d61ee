//! The stated limits on input, and the message for passing one. The algebra's own are in its
//! budget.

use super::budget::{self, Exceeded};
use crate::base::error::Error;
use std::panic::resume_unwind;
use std::thread;

pub const FILE_BYTES: usize = 2 << 20;
pub const STATEMENT_BYTES: usize = 256 << 10;
pub const NESTING: usize = 64;
pub const POWER_TOWER: usize = 4;
pub const NUMBER_DIGITS: usize = 1_000;
pub const MATRIX_SIDE: usize = 64;
pub const CALL_DEPTH: usize = 32;
pub const USE_DEPTH: usize = 32;
pub const TOTAL_SOURCE_BYTES: usize = FILE_BYTES;
pub const STATEMENTS: usize = 100_000;
pub const TOTAL_WORK: u64 = 12_000_000;
pub const FIGURES: usize = 100;
pub const ASSUMPTIONS: usize = 256;
pub const EXPORT_ARGUMENTS: usize = 256;
pub const STORED_TERMS: usize = 300_000;
#[cfg(feature = "html")]
pub const HTML_SYMBOLS: usize = 150_000;
pub const INCLUDES: usize = 256;
pub const PASTED_MATRICES: usize = 32;
pub const SAMPLES: usize = 1_000_000;
/// The limits on nesting fit in 8 MiB. Unoptimised code, as in a build script, has larger frames.
pub const STACK_BYTES: usize = 64 << 20;

pub fn passed(what: impl std::fmt::Display, hint: &str) -> Error {
    Error::limit(format!("limit passed: {what}")).hint(hint)
}

impl From<Exceeded> for Error {
    fn from(exceeded: Exceeded) -> Self {
        const SMALLER: &str = "give numbers for some of the symbols, or keep a large part whole \
             with `let S as name = ...`";
        match exceeded {
            Exceeded::Terms => {
                passed(format!("a polynomial may have {} terms", budget::MAX_TERMS), SMALLER)
            }
            Exceeded::Degree => passed(
                format!("an exponent may be at most {}", budget::MAX_DEGREE),
                "use a smaller power",
            ),
            Exceeded::Bits => passed(
                format!("a number may have {} bits", budget::MAX_BITS),
                "use smaller numbers or powers",
            ),
            Exceeded::Symbols => passed(
                format!("a derivation may have {} symbols", budget::MAX_SYMBOLS),
                "split it into separate files",
            ),
            Exceeded::FunctionDepth => passed(
                format!(
                    "functions and kept names may be nested {} deep",
                    budget::MAX_FUNCTION_DEPTH
                ),
                "make an inner part a `param`",
            ),
            Exceeded::Work => passed(
                format!("one step may take {} operations on terms", budget::MAX_WORK),
                SMALLER,
            ),
        }
    }
}

/// Runs one step of algebra under the limits.
pub fn bounded<T>(job: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    budget::within(budget::MAX_WORK, job)?
}

/// Runs a whole command. A limit that is passed between its steps is an error too, and never a
/// panic.
pub fn caught<T>(job: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    budget::within(u64::MAX, job)?
}

/// Runs `job` with enough stack, however little its caller has. Where no thread can be started, it
/// runs on this one.
pub fn on_own_stack<T: Send>(job: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &job) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => job(),
        }
    })
}
