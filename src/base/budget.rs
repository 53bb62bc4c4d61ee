//! Bounds on the size and cost of a computation.
//!
//! numerica's `Field` operations cannot fail, so an exhausted budget unwinds to the nearest
//! [`within`]. Work is counted, not timed, so the outcome is the same on every machine.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

pub const MAX_TERMS: usize = 20_000;
pub const MAX_DEGREE: u32 = 1_000;
pub const MAX_BITS: u64 = 16_384;
pub const MAX_SYMBOLS: usize = 50_000;
pub const MAX_FUNCTION_DEPTH: usize = 32;
pub const MAX_WORK: u64 = 6_000_000;
/// For all the proof searches of a derivation: room for about twenty that fail.
pub const MAX_SEARCH_WORK: u64 = 40_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    Terms,
    Degree,
    Bits,
    Symbols,
    FunctionDepth,
    Work,
}

thread_local! {
    static REMAINING: Cell<Option<u64>> = const { Cell::new(None) };
    static SPENT: Cell<u64> = const { Cell::new(0) };
}

/// Runs `job` with at most `work` term operations, which also count against any enclosing call.
pub fn within<T>(work: u64, job: impl FnOnce() -> T) -> Result<T, Exceeded> {
    let outer: Option<u64> = REMAINING.get();
    let granted: u64 = outer.map_or(work, |left| left.min(work));
    REMAINING.set(Some(granted));
    let outcome = catch_unwind(AssertUnwindSafe(job));
    let spent: u64 = granted - REMAINING.get().unwrap_or(0);
    REMAINING.set(outer.map(|left| left - spent));
    outcome.map_err(|payload| match payload.downcast::<Exceeded>() {
        Ok(exceeded) => *exceeded,
        Err(panic) => resume_unwind(panic),
    })
}

/// The work of a derivation's proof searches, which its copies share. It is counted apart from all
/// other work, since a search that gives up is no error.
#[derive(Clone, Debug, Default)]
pub struct SearchWork(Rc<Cell<u64>>);

impl SearchWork {
    /// `None` if `job` takes more than `work`, or than is left for searches.
    pub fn within<T>(&self, work: u64, job: impl FnOnce() -> T) -> Option<T> {
        let outer = REMAINING.replace(Some(MAX_SEARCH_WORK.saturating_sub(self.0.get())));
        let before: u64 = SPENT.get();
        let outcome = within(work, job);
        self.0.set(self.0.get() + SPENT.replace(before) - before);
        REMAINING.set(outer);
        outcome.ok()
    }
}

/// All the work that this thread has done, but for the searches that have ended.
pub fn spent() -> u64 {
    SPENT.get()
}

pub fn spend(work: usize) {
    SPENT.set(SPENT.get() + work as u64);
    if let Some(left) = REMAINING.get() {
        REMAINING.set(Some(left.saturating_sub(work as u64)));
        ensure(work as u64 <= left, Exceeded::Work);
    }
}

pub fn ensure(holds: bool, otherwise: Exceeded) {
    if !holds {
        if cfg!(panic = "abort") {
            panic!(
                "frusta passed its limit on {otherwise:?}, and needs `panic = \"unwind\"` to \
                 recover"
            );
        }
        // Unlike `panic!`, this skips the panic hook and prints nothing.
        resume_unwind(Box::new(otherwise));
    }
}
