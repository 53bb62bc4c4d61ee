//! JavaScript.

use super::probe::{Prober, interpreted};
use super::run::Tool;

pub const NODE: Tool =
    Tool { program: "node", others: &[], variable: "NODE", install: "Node.js 18 or later" };

pub const PROBER: Prober = Prober {
    extensions: &["js", "mjs", "cjs"],
    build: |request, build_dir| {
        interpreted(request, build_dir, &NODE, ["frusta_probe.mjs", include_str!("probe.txt")])
    },
};
