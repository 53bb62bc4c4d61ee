//! Calls a function in a Python file.

use super::run::PYTHON;
use crate::target::probe::{Prober, interpreted};

pub const PROBER: Prober = Prober {
    extensions: &["py"],
    build: |request, build_dir| {
        interpreted(request, build_dir, &PYTHON, ["frusta_probe.py", include_str!("probe.txt")])
    },
};
