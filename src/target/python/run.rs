//! Runs Python with python3, assertions on.

use crate::base::error::Error;
use crate::base::named::Named;
use crate::target::Flavor;
use crate::target::run::{BuildDir, Progress, Results, Runner, Tool, Unit, dimensions};
use serde_json::{Value as Json, json};

pub const PYTHON: Tool = Tool {
    program: "python3",
    others: &["python", "py"],
    variable: "PYTHON",
    install: "Python 3.9 or later",
};

pub struct Interpreter {
    pub flavor: Flavor,
    pub build_dir: BuildDir,
}

impl Runner for Interpreter {
    fn library(&self) -> Option<String> {
        (self.flavor != Flavor::ARRAY).then(|| self.flavor.name().to_owned())
    }

    fn defined(&self, code: &str, names: &[String]) -> Result<Vec<bool>, Error> {
        const PROBE: &str = "import json, runpy; json.dump(list(runpy.run_path('kernel0.py')), \
             open('names.json', 'w'))";
        let build_dir = &self.build_dir;
        build_dir.write("kernel0.py", code)?;
        build_dir.write("names.json", "[]")?;
        build_dir.compile(&PYTHON, &["-E", "-c", PROBE])?;
        let found: Vec<String> =
            serde_json::from_slice(&build_dir.read("names.json")?).unwrap_or_default();
        Ok(names.iter().map(|name| found.contains(name)).collect())
    }

    fn run(&self, units: &[Unit], _: Progress<'_>) -> Result<Results, Error> {
        let build_dir = &self.build_dir;
        let mut plan: Vec<Json> = Vec::new();
        for (index, unit) in units.iter().enumerate() {
            let file = format!("kernel{index}.py");
            build_dir.write(&file, &unit.code)?;
            plan.extend(unit.calls.iter().map(|call| {
                let parameters = Vec::from_iter(call.parameters.iter().copied().map(dimensions));
                json!([file, call.name, call.samples.len(), parameters, dimensions(call.shape)])
            }));
        }

        build_dir.write("plan.json", Json::from(plan).to_string())?;
        build_dir.write("harness.py", include_str!("harness.txt"))?;
        build_dir
            .compile(&PYTHON, &["-E", "harness.py", self.flavor.name(), "--load-only"])
            .map_err(|error| match self.library() {
                Some(library) => {
                    error.note(format!("it needs {library}; name a Python that has it in PYTHON"))
                }
                None => error,
            })?;
        build_dir.measure(
            units,
            build_dir.command(&PYTHON).args(["-E", "harness.py", self.flavor.name()]),
            Some(&PYTHON),
        )
    }
}
