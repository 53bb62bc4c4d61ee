//! Text to statements. The grammar is `grammar/frusta.pest`.

mod ast;
mod greek;
mod hints;
mod lines;
mod number;
mod parse;

pub use ast::*;
pub use greek::{GREEK, greek_name, spell_out};
pub use hints::{corrected, without_decimal_commas};
pub use number::parse_number;
pub use parse::{parse, parse_expression, parse_only};
