//! C, Python and the shaders: each is compiled and run.

use super::{all_in_one, including_all, verify_everything};
use crate::support::*;
use crate::verify::failed_entries;

const SHADERS: [&str; 3] = ["glsl", "wgsl", "hlsl"];
/// Somebody's glFrustum, typed row by row. That is right for Python and HLSL, and a transpose
/// elsewhere.
fn typed_as_rows(language: &str) -> (String, String) {
    let rows = [
        "2.0 * n / (r - l), 0.0, (r + l) / (r - l), 0.0",
        "0.0, 2.0 * n / (t - b), (t + b) / (t - b), 0.0",
        "0.0, 0.0, (f + n) / (n - f), 2.0 * f * n / (n - f)",
        "0.0, 0.0, -1.0, 0.0",
    ];
    let (flat, floats) = (rows.join(", "), "float l, float r, float b, float t, float n, float f");

    let code = |turn: &str| match (language, turn) {
        ("c", _) => format!(
            "static inline void frustum_matrix(float out[16], {floats}) {{ float m[] = \
             {{{flat}}}; for (int i = 0; i < 16; i++) out[i] = m[{}]; }}",
            if turn.is_empty() { "i" } else { "i % 4 * 4 + i / 4" }
        ),
        ("py", "") => {
            format!("def matrix(l, r, b, t, n, f):\n    return [[{}]]", rows.join("], ["))
        }
        ("py", _) => {
            format!("def matrix(l, r, b, t, n, f):\n    return list(zip([{}]))", rows.join("], ["))
        }
        ("glsl", _) => format!(
            "#version 330\nmat4 frustum_matrix({floats}) {{ return {turn}(mat4({flat})); }}"
        ),
        ("hlsl", _) => {
            format!("float4x4 frustum_matrix({floats}) {{ return {turn}(float4x4({flat})); }}")
        }
        _ => format!(
            "fn frustum_matrix(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> mat4x4f {{ \
             return {turn}(mat4x4f({flat})); }}"
        ),
    };

    if matches!(language, "py" | "hlsl") {
        (code(""), code("transpose"))
    } else {
        (code("transpose"), code(""))
    }
}

fn catch_faults(extension: &str) {
    let verify = |code: &str| {
        Folder::with(&format!("own.{extension}"), code)
            .frusta(&format!("verify frustum --kernel own.{extension} --samples 100 --json"))
    };
    let (right, transposed) = typed_as_rows(extension);
    verify(&right).exits(0);

    assert_eq!(
        failed_entries(&verify(&transposed).exits(1).json()),
        [[0, 2], [1, 2], [2, 0], [2, 1], [2, 3], [3, 2]]
    );
    assert_eq!(
        failed_entries(&verify(&right.replace("2.0 * f", "2.0001 * f")).exits(1).json()),
        [[2, 3]]
    );
    verify(&right.replace("(r - l)", "(r - l")).exits(2).says("did not accept");
}

#[test]
#[ignore = "needs cc"]
fn c_runs_and_its_faults_are_caught() {
    verify_everything("c", &[]);
    frusta("verify oblique --lang c --precise --samples 100").exits(0);
    frusta("verify xr_fov --lang c --scalar f64 --samples 100").exits(0);
    catch_faults("c");
}

#[test]
#[ignore = "needs python3"]
fn python_runs_and_its_faults_are_caught() {
    verify_everything("python", &[]);
    catch_faults("py");
}

#[test]
#[ignore = "needs glslangValidator, naga and a Vulkan device"]
fn shaders_run_and_their_faults_are_caught() {
    for language in SHADERS {
        verify_everything(language, &[]);
        catch_faults(language);
        let folder = Folder::new();
        let code = frusta(&format!("derive perspective --emit {language}")).exits(0).out;
        folder.write(&format!("own.{language}"), code.replace("0.5 * fov_y", "0.51 * fov_y"));
        folder
            .frusta(&format!("verify perspective --kernel own.{language} --samples 100"))
            .exits(1);
    }
}

#[test]
#[ignore = "needs cc and c++"]
fn headers_share_a_program_with_windows_macros_and_no_warning() {
    let folder = Folder::new();
    for options in ["", "--precise", "--scalar f64"] {
        let program = including_all(&folder, &format!("--emit c --uniforms {options}"));
        folder.write("main.c", program);
        let warnings =
            "-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Werror -c main.c";
        folder.run("cc", &format!("-std=c99 {warnings}")).exits(0);
        folder.run("cc", &format!("-std=c99 -DNDEBUG {warnings}")).exits(0);
        folder.run("c++", &format!("-x c++ {warnings}")).exits(0);
    }
}

#[test]
#[ignore = "needs glslangValidator and naga"]
fn shaders_share_a_program_with_no_warning() {
    let folder = Folder::new();
    let all =
        |language: &str| all_in_one(&folder, &format!("--emit {language} --uniforms")).concat();
    for version in ["330 core", "300 es", "460"] {
        folder.write("all.vert", format!("#version {version}\n{}void main() {{}}", all("glsl")));
        folder.run("glslangValidator", "all.vert").exits(0).never_says("WARNING");
        // An OpenGL ES fragment shader has no default precision.
        folder.write("all.frag", folder.read("all.vert"));
        folder.run("glslangValidator", "all.frag").exits(0).never_says("WARNING");
    }
    folder.write("all.hlsl", format!("{}void main() {{}}", all("hlsl")));
    folder.run("glslangValidator", "-V -D -S vert -e main all.hlsl").exits(0).never_says("WARNING");
    folder.write("all.wgsl", all("wgsl"));
    folder.run("naga", "all.wgsl").exits(0).never_says("warning");
}

#[test]
fn webgl_keeps_its_prefix() {
    on_text("param webgl_x\nexport f(webgl_x) = 2*webgl_x", "derive --emit glsl --name webgl")
        .exits(0)
        .says("webglf(highp float webglx)");
}

#[test]
fn a_comment_orders_arguments_whose_names_differ_only_in_case() {
    let of = |second: &str| {
        let text = format!("param R, {second}\nexport area(R, {second}) = R^2 - {second}^2");
        on_text(&text, "derive --emit python").exits(0)
    };
    of("r").says("def area(r: float, r_2: float)").says("arguments are the formula's `R` and `r`");
    of("s").never_says("In order");
}

#[test]
fn a_comment_keeps_the_items_of_a_list() {
    let text = "param a\n/// First:\n///\n/// - use radians\n/// - stay small\nexport f(a) = 2*a";
    on_text(text, "derive --emit glsl").exits(0).says("// use radians\n//\n// stay small\n");
}
