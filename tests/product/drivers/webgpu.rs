//! Draws the scene in Chromium. JavaScript makes the matrix and the uniforms, and WGSL reads them.

use super::scene::{Frame, HEIGHT, Setup, WIDTH};
use crate::support::*;
use serde_json::{Value as Json, json};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

/// Each frame, with the view-space position of each of its pixels.
pub fn draw(setups: &[Setup]) -> Vec<(Frame, Vec<f64>)> {
    let describe = |setup: &Setup| {
        let code = |language: &str| {
            let exports = "--uniforms --export matrix --export view_position";
            frusta(&format!("derive frustum {} --emit {language} {exports}", setup.flags))
                .exits(0)
                .out
        };
        json!({
            "javascript": code("javascript"),
            "wgsl": code("wgsl"),
            "camera": setup.arguments(),
            "corners": Vec::from_iter(setup.corners.iter().flat_map(|corner| corner.to_array())),
            "depthClearValue": setup.clear_depth,
            "depthCompare": if setup.keeps_greater { "greater" } else { "less" },
            "frontFace": if setup.front_is_clockwise { "cw" } else { "ccw" },
        })
    };
    let given = json!({"width": WIDTH, "height": HEIGHT, "setups": Vec::from_iter(setups.iter().map(describe))});

    let page = format!(
        "<script type=module>const {{ width, height, setups }} = {given};\n{}</script>",
        include_str!("webgpu.js")
    );

    let frame = |pixels: Json| {
        let singles =
            |key: &str| numbers(&pixels[key]).into_iter().map(|each| each as f32).collect();
        (
            Frame { triangles: singles("triangles"), depths: singles("depths") },
            numbers(&pixels["positions"]),
        )
    };
    logged(&page, setups.len()).into_iter().map(frame).collect()
}

/// The first `count` values that a page logs between `@@` marks.
fn logged(page: &str, count: usize) -> Vec<Json> {
    let folder = Folder::with("page.html", page);
    let options = format!(
        "600 chromium {} --enable-logging=stderr --enable-unsafe-webgpu \
         --use-webgpu-adapter=swiftshader --enable-unsafe-swiftshader",
        chromium_options()
    );

    let mut browser = folder
        .command("timeout", &options)
        .arg(folder.path("page.html"))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    let lines = BufReader::new(browser.stderr.take().unwrap()).lines().map(Result::unwrap);
    let values = lines.filter_map(|line| {
        line.split("@@").nth(1).map(|text| serde_json::from_str(text).map_err(|_| text.to_owned()))
    });
    let values: Result<Vec<Json>, String> = values.take(count).collect();

    // `timeout` passes this signal on to the browser.
    Command::new("sh").args(["-c", &format!("kill {}", browser.id())]).status().unwrap();
    browser.wait().unwrap();

    let values = values.unwrap();
    assert_eq!(values.len(), count, "Chromium stopped early");
    values
}
