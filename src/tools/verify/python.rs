//! Runs Python with python3, assertions on.

use super::Unit;
use super::process::{Tool, Workshop};
use crate::base::error::Error;
use crate::kernel::Shape;
use serde_json::{Value as Json, json};

const PYTHON: Tool = Tool { program: "python3", variable: "PYTHON", install: "Python 3.9 or later" };

pub fn defined(code: &str, names: &[String], workshop: &Workshop) -> Result<Vec<bool>, Error> {
    const PROBE: &str = "import json, runpy; json.dump(list(runpy.run_path('kernel0.py')), open('names.json', 'w'))";
    workshop.write("kernel0.py", code)?;
    workshop.write("names.json", "[]")?;
    workshop.compile(&PYTHON, &["-E", "-c", PROBE])?;
    let found: Vec<String> = serde_json::from_slice(&workshop.read("names.json")?).unwrap_or_default();
    Ok(names.iter().map(|name| found.contains(name)).collect())
}

pub fn run(units: &[Unit<'_>], workshop: &Workshop) -> Result<Vec<f64>, Error> {
    let mut plan: Vec<Json> = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let file: String = format!("kernel{index}.py");
        workshop.write(&file, &unit.code)?;
        plan.extend(unit.calls.iter().map(|call| {
            let shape: Vec<usize> = match call.kernel.shape() {
                Shape::Scalar => vec![],
                Shape::Vector(length) => vec![length],
                Shape::Matrix { rows, columns } => vec![rows, columns],
            };
            json!([file, call.name, call.samples.len(), call.kernel.export.arguments.len(), shape])
        }));
    }
    workshop.write("plan.json", Json::from(plan).to_string())?;
    workshop.write("harness.py", include_str!("harness/python.txt"))?;
    workshop.compile(&PYTHON, &["-E", "harness.py", "--load-only"])?;
    workshop.measure(units, workshop.command(&PYTHON).args(["-E", "harness.py"]), Some(&PYTHON))
}
