//! Code is never less accurate than the formula as it was written. Each test runs the code itself.

use crate::support::*;

const DISTANCE: &str =
    "param x1, y1, x2, y2\nexport dist(x1, y1, x2, y2) = sqrt((x1 - x2)^2 + (y1 - y2)^2)";

const LOOK_AT: &str = "param ex, ey, ez, cx, cy, cz, ux, uy, uz
let d = (cx - ex, cy - ey, cz - ez)
let f = d/sqrt(transpose(d)*d)
let X = [0, -f[2, 0], f[1, 0]; f[2, 0], 0, -f[0, 0]; -f[1, 0], f[0, 0], 0]
let s0 = X*(ux, uy, uz)
let s = s0/sqrt(transpose(s0)*s0)
let u = -X*s
let R = transpose([s, u, -f])
check R*transpose(R) = identity(3)
export look(ex, ey, ez, cx, cy, cz, ux, uy, uz) = [R, -R*(ex, ey, ez); 0, 0, 0, 1]";

/// Runs statements beside the Rust of `a.frusta`, and returns the numbers that they print.
fn printed(folder: &Folder, statements: &str) -> Vec<f64> {
    folder.frusta("derive a.frusta -o a.rs").exits(0);
    folder.write("main.rs", format!("include!(\"a.rs\");\nfn main() {{ {statements} }}"));
    folder.run("rustc", "--edition 2024 main.rs -o program").exits(0);
    let out = folder.run(folder.path("program").to_str().unwrap(), "").exits(0).out;
    out.split(|c: char| "[], \n".contains(c))
        .filter(|word| !word.is_empty())
        .map(|word| word.parse().unwrap())
        .collect()
}

#[test]
fn a_distance_keeps_its_differences() {
    let folder = Folder::with("a.frusta", DISTANCE);
    let to_itself = "let mut sum = 0.0; for i in 0..10_000 \
         { let (x, y) = ((i / 100) as f32 * 7.3, (i % 100) as f32 * 1.7); sum += dist(x, y, x, y); }";
    let found = printed(
        &folder,
        &format!("{to_itself} print!(\"{{sum}} {{}}\", dist(5000.3, 5000.1, 5000.9, 5000.9));"),
    );
    assert!(found[0] == 0.0 && (found[1] - 1.0).abs() < 1e-3, "{found:?}");
    folder.frusta("verify a.frusta").exits(0);
}

#[test]
fn the_written_factors_survive_each_way_of_passing_them_on() {
    let routes = [
        "export d(a, b) = (a - b)*(a + b)",
        "let p = a - b\nlet q = a + b\nexport d(a, b) = p*q",
        "use \"part.frusta\"\nexport d(a, b) = w",
        "export d(a, b) = [a - b, 0]*(a + b, 1)",
        "export d(a, b) = det([a - b, 0; 1, a + b])",
        "var x\nexport d(a, b) = subst(x*(a + b), x = a - b)",
        "unknown U\nrequire U = (a - b)*(a + b)\nsolve U\nexport d(a, b) = U",
        "unknown U, V\nlet W = U*V\nrequire U = a - b\nrequire V = a + b\nsolve U, V\nexport \
         d(a, b) = W",
    ];

    for route in routes {
        let folder = Folder::with("a.frusta", format!("param a, b\n{route}"));
        folder.write("part.frusta", "/// # Part\nparam a, b\nlet w = (a - b)*(a + b)");
        // Each square rounds in f32, and their difference does not.
        assert_eq!(printed(&folder, "print!(\"{}\", d(10001.0, 10000.0));"), [20001.0], "{route}");
    }
}

#[test]
fn a_look_at_far_from_the_origin_is_as_accurate_as_glams() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut vector =
        |size: f32| glam::Vec3::from_array([(); 3].map(|()| (random.f32() - 0.5) * size));
    let cameras: Vec<[glam::Vec3; 3]> = (0..200)
        .map(|_| {
            let eye = vector(20.0) + 5000.0;
            [eye, eye + vector(20.0), glam::Vec3::Y + vector(0.2)]
        })
        .collect();
    let inputs: Vec<Vec<f32>> = cameras
        .iter()
        .map(|camera| camera.iter().flat_map(|each| each.to_array()).collect())
        .collect();

    let call = format!(
        "for [a, b, c, d, e, f, g, h, i] in {inputs:?} {{ print!(\"{{:?}}\", look(a, b, c, d, \
         e, f, g, h, i).map(|c| c.map(f64::from))); }}"
    );

    let folder = Folder::with("a.frusta", LOOK_AT);
    let (mut ours, mut theirs) = (0.0, 0.0);
    for (found, [eye, target, up]) in printed(&folder, &call).chunks(16).zip(cameras) {
        let exact =
            glam::dcamera::rh::view::look_at_mat4(eye.as_dvec3(), target.as_dvec3(), up.as_dvec3())
                .to_cols_array();
        let single =
            glam::camera::rh::view::look_at_mat4(eye, target, up).as_dmat4().to_cols_array();
        let error =
            |matrix: &[f64]| matrix.iter().zip(exact).map(|(a, b)| (a - b).abs()).sum::<f64>();
        (ours, theirs) = (ours + error(found), theirs + error(&single));
    }
    assert!(ours > 0.0 && ours <= theirs, "{ours} against {theirs}");
    folder.frusta("verify a.frusta --samples 200").exits(0);
}

#[test]
fn a_comment_leaves_out_a_long_precondition_that_the_code_still_asserts() {
    let text = "param a, b, c, d\nassume a > 0
/// Not $\\cos\\theta$.\nexport f(a, b, c, d) = sqrt((a + b + c + d)^7 - 1)";
    let run = on_text(text, "derive --emit rust").exits(0);
    assert!(run.out.lines().count() < 40, "{}", run.out);
    assert_eq!(run.out.matches("debug_assert!").count(), 2);
    run.says("`a > 0`, 1 too long for a comment").says("cos theta");
}

#[test]
fn a_solution_keeps_its_differences_where_elimination_would_divide_by_too_much() {
    let text = "param p0[3], p1[3], p2[3], a[2], b[2], c[2]\nunknown T[3], B[3]
require p1 - p0 = [T, B]*(b - a)\nrequire p2 - p0 = [T, B]*(c - a)\nsolve T, B
export tangent(p0, p1, p2, a, b, c) = T";
    let folder = Folder::with("a.frusta", text);
    folder.frusta("derive a.frusta -o tangent.rs").exits(0);
    // The edges are small powers of two, so the tangent is exactly (4, 8, 12), far from the origin.
    let main = "include!(\"tangent.rs\");
fn main() {
    let (p, uv, step) = ([1000.1, 2000.3, 500.7], [50.3, 70.9], 1.0 / 256.0);
    let p1 = [p[0] + 4.0 * step, p[1] + 8.0 * step, p[2] + 12.0 * step];
    let p2 = [p1[0], p1[1], p1[2] + 1.0];
    let (b, c) = ([uv[0] + step, uv[1]], [uv[0] + step, uv[1] + step]);
    assert_eq!(tangent(p, p1, p2, uv, b, c), [4.0, 8.0, 12.0]);
}";
    folder.write("main.rs", main);
    folder.run("rustc", "main.rs -o program").exits(0);
    folder.run(folder.path("program").to_str().unwrap(), "").exits(0);
}

#[test]
fn a_solution_is_reduced_where_its_written_determinant_would_only_cancel() {
    let text = "param r[2], g[2], b[2], w[2]\nassume w[1] > 0\nunknown S[3]
let xyz(c) = (c[0], c[1], 1 - c[0] - c[1])\nlet M = [xyz(r), xyz(g), xyz(b)]*diag(S)
require M*(1, 1, 1) = xyz(w)/w[1]\nsolve S\nexport to_xyz(r, g, b, w) = M";
    on_text(text, "verify").exits(0);
}
