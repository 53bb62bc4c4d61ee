//! `audit`, on formulas and on code.

mod code;
mod formulas;
