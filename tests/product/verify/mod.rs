//! `verify`: its verdicts, and the programs that it runs.

mod equations;
mod generated_code;
mod own_code;
mod poles;
#[cfg(unix)]
mod programs;
mod unjudged;

use crate::support::*;
use serde_json::Value as Json;

#[track_caller]
fn verdict(folder: &Folder, arguments: &str) -> String {
    let run = folder.frusta(&format!("verify {arguments} --json"));
    let report = run.json();
    let verdict = report["verdict"].as_str().unwrap();
    run.exits(i32::from(verdict != "right"));
    assert!(
        report["exports"].as_object().unwrap().values().any(|export| export["verdict"] == verdict)
    );
    verdict.to_owned()
}

pub fn failed_entries(report: &Json) -> Vec<[u64; 2]> {
    let entries = report["exports"]["matrix"]["entries"].as_array().unwrap().iter();
    entries
        .filter(|entry| entry["passed"] == false)
        .map(|entry| ["row", "column"].map(|key| entry[key].as_u64().unwrap()))
        .collect()
}
