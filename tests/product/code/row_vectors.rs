//! `--vectors row`: where points land under `v * M`, and what the comments claim.

use crate::language::vectors::SHAPES;
use crate::support::*;

const MAP: &str = "param a, x, y\nassume 1 < a < 2, 1 < x < 2, 1 < y < 2\nlet M = [a, 2; 16, 4*a]
export matrix(a) = M\nexport landed(a, x, y) = (M*(x, y))[1]";

/// `landed` is written by hand, as a user of row vectors would write it.
fn lands(options: &str, file: &str, landed: &str, is_an_array: bool) {
    for (vectors, is_right) in [("row", true), ("column", is_an_array)] {
        let folder = Folder::with("m.frusta", MAP);
        let derive =
            format!("derive m.frusta {options} --export matrix --vectors {vectors} -o {file}");
        folder.frusta(&derive).exits(0);
        folder.write(file, folder.read(file) + landed);
        let options = options.replace("--emit", "--lang");
        let verify =
            format!("verify m.frusta {options} --export landed --kernel {file} --samples 9");
        let tools = [("PYTHON", peer("python/bin/python")), ("TSC", peer("node_modules/.bin/tsc"))];
        Run::of(folder.command(FRUSTA, &verify).envs(tools)).exits(i32::from(!is_right));
    }
}

#[test]
#[ignore = "needs C and C++ compilers, GLM, Eigen, Node, tsc, NumPy and PyTorch"]
fn points_land_on_the_cpu() {
    let rust = "pub fn landed(a: f32, x: f32, y: f32) -> f32 { let m = matrix(a); x * m[0][1] + y * m[1][1] }";
    lands("", "m.rs", rust, true);
    for (flavor, product) in [
        ("glam", "matrix(a).mul_transpose_vec2(glam::vec2(x, y)).y"),
        ("nalgebra", "(nalgebra::RowVector2::new(x, y) * matrix(a))[1]"),
    ] {
        let rust = format!("pub fn landed(a: f32, x: f32, y: f32) -> f32 {{ {product} }}");
        lands(&format!("--flavor {flavor}"), "m.rs", &rust, false);
    }
    let c = "float m_landed(float a, float x, float y) { float m[4]; m_matrix(m, a); return x * m[1] + y * m[3]; }";
    lands("", "m.h", c, true);
    let script =
        "export function landed(a, x, y) { const m = matrix(a); return x * m[1] + y * m[3]; }";
    lands("--scalar f64", "m.js", script, true);
    let typed = script.replace("(a, x, y)", "(a: number, x: number, y: number)");
    lands("--scalar f64", "m.ts", &typed, true);
    for (flavor, product) in [
        ("glm", "(glm::vec2(x, y) * matrix(a)).y"),
        ("eigen", "(Eigen::RowVector2f(x, y) * matrix(a))(1)"),
    ] {
        let cpp = format!(
            "namespace m {{ float landed(float a, float x, float y) {{ return {product}; }} }}"
        );
        lands(&format!("--emit cpp --flavor {flavor}"), "m.hpp", &cpp, false);
    }
    for (flavor, product) in [
        ("array", "x * matrix(a)[0][1] + y * matrix(a)[1][1]"),
        ("numpy", "(np.stack([x, y], -1)[:, None] @ matrix(a))[:, 0, 1]"),
        ("torch", "(torch.stack([x, y], -1)[:, None] @ matrix(a))[:, 0, 1]"),
    ] {
        lands(
            &format!("--flavor {flavor}"),
            "m.py",
            &format!("def landed(a, x, y): return {product}"),
            false,
        );
    }
}

#[test]
#[ignore = "needs the shader compilers and a Vulkan driver"]
fn points_land_in_shaders() {
    for (file, landed) in [
        (
            "m.glsl",
            "float m_landed(float a, float x, float y) { return (vec2(x, y) * m_matrix(a)).y; }",
        ),
        (
            "m.hlsl",
            "float m_landed(float a, float x, float y) { return mul(float2(x, y), m_matrix(a)).y; }",
        ),
        (
            "m.wgsl",
            "fn m_landed(a: f32, x: f32, y: f32) -> f32 { return (vec2(x, y) * m_matrix(a)).y; }",
        ),
    ] {
        lands("", file, landed, false);
    }
}

#[test]
#[ignore = "needs NumPy and OpenCV"]
fn a_pose_its_planes_and_its_samples_are_for_rows() {
    let script = "
import json, cv2, numpy as np, extrinsics, perspective
rvec, tvec, point = np.array([0.3, -0.2, 0.5]), np.array([1.0, 2.0, 9.0]), np.array([0.5, -1.0, 2.0])
seen = [*point, 1] @ extrinsics.matrix(cv2.Rodrigues(rvec)[0].T, tvec)
assert np.allclose(seen[:2] / seen[2], cv2.projectPoints(point[None], rvec, tvec, np.eye(3), None)[0].ravel())

camera = (np.pi / 2, 2, 1, 9)
clip = [2, -1, 1, 1] @ perspective.matrix(*camera)
assert np.allclose(clip / clip[3], [1, 1, -1, 1])
assert np.allclose(perspective.planes(*camera)[4], [0, 0, 1, -1])
assert np.allclose(perspective.corners(*camera)[0], [-2, 1, 1])
for sample in json.load(open('samples.json'))['exports']['matrix']['samples']:
    assert np.all(abs(extrinsics.matrix(**sample['input']) - sample['rows']) <= sample['tolerances'])
";
    let folder = Folder::with("main.py", script);
    for arguments in [
        "extrinsics --flavor numpy -o extrinsics.py",
        "perspective --flavor numpy -o perspective.py",
        "extrinsics --export matrix --emit samples -o samples.json",
    ] {
        folder.frusta(&format!("derive {arguments} --view opencv --vectors row")).exits(0);
    }
    folder.run(&peer("python/bin/python"), "main.py").exits(0);
}

#[test]
#[ignore = "needs a C compiler, Python, the shader compilers and a Vulkan driver"]
fn every_shape_verifies() {
    let source = format!("{SHAPES}\nexport scaled(N, p) = N*p[0]\nexport wide(W, p) = W*p[1]");
    for language in ["c", "python", "glsl", "hlsl"] {
        let arguments = format!("verify --lang {language} --vectors row --uniforms --samples 9");
        on_text(&source, &arguments).exits(0).says("row vectors");
    }
}

#[test]
fn comments_claim_only_what_is_known() {
    let built_in = |options: &str| frusta(&format!("derive perspective {options}")).exits(0);
    built_in("--export matrix --emit hlsl --vectors row")
        .says("`mul(v, M)`")
        .never_says("mul(M, v)");
    built_in("--export matrix --emit c --vectors row").says("row-major").never_says("column-major");
    built_in("--export planes --emit cpp --flavor eigen").never_says("m * v");
    let transpose = "param a\nexport m(a) = transpose([1, a; 0, 1])";
    for language in
        ["rust", "c", "cpp", "python", "typescript", "javascript", "glsl", "wgsl", "hlsl"]
    {
        on_text(transpose, &format!("derive --emit {language}")).exits(0).never_says("ectors are");
    }
}

#[test]
fn the_manifest_and_the_library_take_the_option() {
    let manifest = "[[output]]\nsource = 'look_at'\npath = 'a.glsl'\nvectors = 'row'";
    let folder = Folder::with("frusta.toml", manifest);
    folder.frusta("build").exits(0);
    let code = frusta::Derive::built_in("look_at").option("vectors", "row").emit("glsl").unwrap();
    assert!(code.contains("`v * M`"));
    assert_eq!(folder.read("a.glsl"), code);
}
