//! Runs a module with Node.js. TypeScript goes through `tsc --strict` first.

use super::Script;
use crate::base::error::Error;
use crate::kernel::FloatType;
use crate::target::Style;
use crate::target::probe::{Prober, interpreted};
use crate::target::run::{BuildDir, Progress, Results, Runner, Tool, Unit};
use serde_json::json;

const NODE: Tool =
    Tool { program: "node", others: &[], variable: "NODE", install: "Node.js 18 or later" };

pub const PROBER: Prober = Prober {
    extensions: &["js", "mjs", "cjs"],
    build: |request, build_dir| {
        interpreted(request, build_dir, &NODE, ["frusta_probe.mjs", include_str!("probe.txt")])
    },
};
/// Node.js runs TypeScript as it is from 22.18.
pub const TYPED_PROBER: Prober = Prober { extensions: &["ts", "mts"], ..PROBER };
const TSC: Tool = Tool {
    program: "tsc",
    others: &[],
    variable: "TSC",
    install: "TypeScript with `npm install --global typescript`",
};

pub struct Node<'a> {
    pub script: Script,
    pub style: &'a Style,
    pub build_dir: BuildDir,
}

impl Node<'_> {
    /// Leaves each as `kernelN.mjs`.
    fn write<'c>(&self, codes: impl Iterator<Item = &'c str>) -> Result<(), Error> {
        let extension = if self.script == Script::Typed { "mts" } else { "mjs" };
        let mut files: Vec<String> = Vec::new();
        for (index, code) in codes.enumerate() {
            files.push(format!("kernel{index}.{extension}"));
            self.build_dir.write(&files[index], code)?;
        }
        if self.script == Script::Plain {
            return Ok(());
        }

        let options = [
            "--strict",
            "--target",
            "es2020",
            "--lib",
            "es2020",
            "--module",
            "node16",
            "--skipLibCheck",
        ];

        self.build_dir.compile(
            &TSC,
            &Vec::from_iter(options.into_iter().chain(files.iter().map(String::as_str))),
        )
    }
}

impl Runner for Node<'_> {
    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        const LIST: &str = "import { writeFileSync } from 'node:fs';\nimport * as kernel from \
             './kernel0.mjs';\nwriteFileSync('names.json', \
             JSON.stringify(Object.keys(kernel)));";
        self.write([code].into_iter())?;
        self.build_dir.write("names.mjs", LIST)?;
        self.build_dir.write("names.json", "[]")?;
        self.build_dir.compile(&NODE, &["names.mjs"])?;
        let found: Vec<String> =
            serde_json::from_slice(&self.build_dir.read("names.json")?).unwrap_or_default();
        Ok(names.iter().map(|name| found.contains(name)).collect())
    }

    fn run(&self, units: &[Unit], _: Progress<'_>) -> Result<Results, Error> {
        let build_dir = &self.build_dir;
        self.write(units.iter().map(|unit| unit.code.as_str()))?;
        let calls = units.iter().enumerate().flat_map(|(index, unit)| {
            unit.calls.iter().map(move |call| {
                let sizes = Vec::from_iter(call.parameters.iter().map(|shape| shape.len()));
                json!([
                    format!("./kernel{index}.mjs"),
                    call.name,
                    call.samples.len(),
                    sizes,
                    call.shape.len()
                ])
            })
        });

        build_dir.write(
            "plan.json",
            json!({"single": self.style.scalar == FloatType::F32, "calls": Vec::from_iter(calls)})
                .to_string(),
        )?;
        build_dir.write("harness.mjs", include_str!("harness.txt"))?;
        build_dir.measure(units, build_dir.command(&NODE).arg("harness.mjs"), Some(&NODE))
    }
}
