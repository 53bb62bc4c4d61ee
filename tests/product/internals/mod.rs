//! Tests of single stages, through `frusta::internals`. As unit tests in `src` they would have the
//! whole crate compiled a second time.

mod algebra;
mod checker;
mod fuzz;
mod mutation;
mod round_trip;
