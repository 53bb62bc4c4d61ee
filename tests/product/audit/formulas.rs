use crate::snapshots::snapshot;
use crate::support::*;
use serde_json::{Value as Json, json};

/// Direct3D's left-handed off-centre matrix, for column vectors.
const FRUSTUM: &str = "param l, r, b, t, n, f\nexport matrix(l, r, b, t, n, f) = [2*n/(r - l), \
     0, (l + r)/(l - r), 0; 0, 2*n/(t - b), (t + b)/(b - t), 0; 0, 0, f/(f - n), n*f/(n - \
     f); 0, 0, 1, 0]";
const LEFT_HANDED: &str = "frustum --api d3d --view lh";

fn perspective(y_sign: &str, last_rows: &str) -> String {
    let arguments = if last_rows.contains('f') { "v, k, n, f" } else { "v, k, n" };
    format!(
        "param v, k, n, f\nlet c = 1/tan(v/2)\nexport matrix({arguments}) = [c/k, 0, 0, 0; 0, \
         {y_sign}c, 0, 0; {last_rows}]"
    )
}

fn webgpu() -> String {
    perspective("", "0, 0, f/(n - f), n*f/(n - f); 0, 0, -1, 0")
}

fn audit(text: &str, against: &str) -> Run {
    Folder::with("mine.frusta", text).frusta(&format!("audit mine.frusta --against {against}"))
}

/// Returns the text report.
#[track_caller]
fn assert_fault(text: &str, against: &str, entries: Json, causes: &[&str]) -> Run {
    let report = audit(text, &format!("{against} --json")).exits(1).json();
    assert_eq!((&report["matches"], &report["wrong_entries"]), (&json!(false), &entries));
    let kinds: Vec<&str> = report["causes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|cause| cause["kind"].as_str().unwrap())
        .collect();
    assert_eq!(kinds, causes);
    audit(text, against).exits(1)
}

#[test]
fn off_centre_terms_with_the_other_hands_sign() {
    let text = FRUSTUM.replace("(l - r)", "(r - l)").replace("(b - t)", "(t - b)");
    let run = assert_fault(
        &text,
        LEFT_HANDED,
        json!([[0, 2], [1, 2]]),
        &["flipped_signs", "mixed_conventions", "symmetric_only"],
    );
    snapshot("audit", &run.says("l = -r and b = -t").says("right-handed").out);
}

#[test]
fn reverse_depth_with_one_entry_left_forward() {
    let text = perspective("-", "0, 0, f/(n - f), n*f/(f - n); 0, 0, -1, 0");
    assert_fault(
        &text,
        "perspective --api vulkan --reverse-z",
        json!([[2, 2]]),
        &["mixed_conventions"],
    )
    .says("should be n/(f - n)")
    .says("depth = 2*f/(f - n), not 1");
}

#[test]
fn a_limit_that_lost_its_depth() {
    let text = perspective("", "0, 0, 0, 0; 0, 0, 1, 0");
    assert_fault(
        &text,
        "perspective --api d3d --view lh --reverse-z --infinite-far",
        json!([[2, 3]]),
        &["singular"],
    )
    .says("should be n\n");
}

#[test]
fn the_other_depth_range() {
    assert_fault(
        &webgpu(),
        "perspective --api opengl",
        json!([[2, 2], [2, 3]]),
        &["other_convention"],
    )
    .says("0..1 depth");
}

#[test]
fn columns_typed_as_rows() {
    let text = perspective("", "0, 0, f/(n - f), -1; 0, 0, n*f/(n - f), 0");
    assert_fault(&text, "perspective --api webgpu", json!([[2, 3], [3, 2]]), &["transposed"]);
    assert_fault(
        &text,
        "perspective --api vulkan",
        json!([[1, 1], [2, 3], [3, 2]]),
        &["transposed_other_convention"],
    );
    audit(&text, "perspective").exits(1).says("closest is perspective --api d3d.");
}

#[test]
fn an_equal_formula_written_differently_is_right() {
    let text = "param x0, x1, y0, y1, z0, z1\nexport matrix(x0, x1, y0, y1, z0, z1) = \
        scale(2/(x1 - x0), 2/(y1 - y0), 1/(z0 - z1)) * translate(-(x0 + x1)/2, -(y0 + y1)/2, z0)";
    let report = audit(text, "orthographic --api d3d --json").exits(0).json();
    assert_eq!((&report["matches"], &report["wrong_entries"]), (&json!(true), &json!([])));
    audit(&webgpu().replace("1/tan(v/2)", "tan(pi/2 - v/2)"), "perspective --api metal").exits(0);
}

#[test]
fn faults_that_a_lucky_test_hides() {
    let text = FRUSTUM.replace("2*n/", "2/");
    assert_fault(&text, LEFT_HANDED, json!([[0, 0], [1, 1]]), &["special_case"])
        .says("only at near = 1");
    let text = webgpu().replace("[c/k", "[c");
    assert_fault(&text, "perspective --api d3d", json!([[0, 0]]), &["special_case"])
        .says("only at aspect = 1");
    let text = FRUSTUM.replace("(t + b)/(b - t)", "0");
    assert_fault(&text, LEFT_HANDED, json!([[1, 2]]), &["symmetric_only"]).says("b = -t");
    let text = webgpu().replace("0, f/(n - f)", "0, -1");
    assert_fault(&text, "perspective --api d3d", json!([[2, 2]]), &["infinite_only"]);
}

#[test]
fn arguments_taken_another_way() {
    let both = json!([[0, 0], [1, 1]]);
    for (right, wrong, words) in [("v/2", "v", "`fov_y` is 2*v"), ("v/2", "v*pi/360", "pi*v/180")] {
        assert_fault(
            &webgpu().replace(right, wrong),
            "perspective --api d3d",
            both.clone(),
            &["misread_arguments"],
        )
        .says(words);
    }
    assert_fault(&webgpu(), "perspective_x --api d3d", both, &["other_family"])
        .says("`perspective`");
}

#[test]
fn a_negated_matrix_divides_right_but_is_clipped() {
    let all = json!([[0, 0], [1, 1], [2, 2], [2, 3], [3, 2]]);
    assert_fault(&webgpu().replace("= [", "= -["), "perspective --api d3d", all, &["multiple"])
        .says("w is negative");
    audit(&webgpu().replace("= [", "= -["), "perspective").exits(1).says("times -1");
}

#[test]
fn a_fault_that_meets_the_stated_conditions_shows_at_a_corner() {
    assert_fault(
        &webgpu().replace("[c/k, 0", "[c/k, 1"),
        "perspective --api d3d",
        json!([[0, 1]]),
        &[],
    )
    .says("near_corner");
}

#[test]
fn what_is_not_proved_is_not_called_right_or_wrong() {
    let report = audit(
        &webgpu().replace("1/tan(v/2)", "(4*cos(pi/12)/(sqrt(6) + sqrt(2)))/tan(v/2)"),
        "perspective --api d3d --json",
    )
    .exits(1)
    .json();
    assert_eq!(
        (&report["wrong_entries"], &report["unproved_entries"]),
        (&json!([]), &json!([[0, 0], [1, 1]]))
    );
}

#[test]
fn without_flags_it_finds_the_convention_of_any_family() {
    for (index, convention) in Convention::every().enumerate() {
        let family = FAMILIES[index % FAMILIES.len()];
        let Some(_) = convention.camera(family) else { continue };
        let derived =
            frusta(&format!("derive {family} {} --emit json", convention.flags())).exits(0).json();
        let joined = |list: &Json| {
            list.as_array()
                .unwrap()
                .iter()
                .map(|item| item.as_str().unwrap())
                .collect::<Vec<_>>()
                .join(", ")
        };

        let (export, key) = (&derived["exports"]["matrix"], "params");
        let rows: Vec<String> = export["rows"].as_array().unwrap().iter().map(joined).collect();
        let text =
            format!("param {0}\nexport matrix({0}) = [{1}]", joined(&export[key]), rows.join("; "));
        let fits = audit(&text, &format!("{family} --json")).exits(0).json()["fits"].take();
        let describes = |flags: &Json| {
            let found =
                frusta(&format!("derive {family} {} --emit json", joined(flags).replace(',', "")))
                    .json();
            ["view_up", "view_ahead", "ndc_near", "ndc_far", "ndc_top"]
                .iter()
                .all(|key| found["convention"][key] == derived["convention"][key])
        };
        assert!(fits.as_array().unwrap().iter().any(describes), "{family} {convention:?}: {fits}");
    }
}

#[test]
fn a_companion_can_be_audited() {
    let text = "param n, f, d\nexport view_depth(n, f, d) = n*f/(f - d*(f - n))";
    audit(text, "perspective --api d3d --export view_depth").exits(0);
    audit(text, "perspective --api d3d --reverse-z --export view_depth")
        .exits(1)
        .says("forward depth");
}

#[test]
fn arguments_that_do_not_pair_are_exit_2() {
    audit(&perspective("", "0, 0, 0, n; 0, 0, -1, 0"), "perspective --api d3d")
        .exits(2)
        .says("add `--infinite-far`");
    audit(FRUSTUM, "perspective").exits(2).says("(fov_y, aspect, near, far)");
    audit("param n\nexport matrix(n) = [n, 0; 0, 1]", "frustum").exits(2).says("2x2");
}

#[test]
fn a_far_distance_that_is_never_read_counts_as_infinite() {
    let text = perspective("", "0, 0, 0, n; 0, 0, -1, 0*f");
    audit(&text, "perspective").exits(0).says("--api d3d --reverse-z --infinite-far");
    audit(&text, "perspective --api d3d --reverse-z")
        .exits(1)
        .says("another convention: no far plane");
}

#[test]
fn arguments_pair_by_name_and_then_in_any_order() {
    let (text, against) =
        (case("audit/argument_order.frusta"), "perspective --export view_depth --api opengl");
    audit(&text, against).exits(0).says("pair by name");
    let unnamed = text
        .replace("depth,", "p,")
        .replace("*depth", "*p")
        .replace("near", "q")
        .replace("far", "s");
    audit(&unnamed, against).exits(0).says("another order").says("`p` is depth");
    audit(&webgpu().replace("matrix(v, k", "matrix(k, v"), "perspective --api d3d")
        .exits(0)
        .says("`k` is aspect");

    // A name says what was meant, so no other order may excuse the fault.
    let swapped = text.replace("(far - near)", "(near - far)");
    audit(&swapped, against).exits(1).says("pair by name");
}

#[test]
fn causes_combine() {
    let text = case("audit/degrees_and_horizontal.frusta");
    let both = json!([[0, 0], [1, 1]]);
    assert_fault(&text, "perspective", both, &["other_family", "misread_arguments"])
        .says("`perspective_x`")
        .says("in degrees");
}

#[test]
fn fewer_arguments_are_a_special_case() {
    let report = audit(&case("audit/pixel_ortho.frusta"), "orthographic --json").exits(0).json();
    let fixed = json!({"left": "0", "right": "width", "bottom": "height", "top": "0", "near": "-1", "far": "1"});
    assert_eq!(report["pairing"]["fixed"], fixed);

    let (text, against) = (
        case("audit/normalised_intrinsics.frusta"),
        "intrinsics_colmap --view opencv --api vulkan",
    );
    let report = audit(&text, &format!("{against} --json")).exits(1).json();
    assert_eq!(report["pairing"]["fixed"], json!({"width": "1", "height": "1"}));
    assert_eq!(report["wrong_entries"], json!([[1, 2]]));
    audit(&text, against).says("sign is flipped");
    audit(&text.replace("1 - 2*cy", "2*cy - 1"), against).exits(0);
}
