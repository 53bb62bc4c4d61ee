//! C++: plain, with GLM and with Eigen.

use super::{including_all, verify_everything, verify_flavor};
use crate::support::*;

const STRICT: &str = "-std=c++17 -isystem /usr/include/eigen3 -Wall -Wextra -Wpedantic -Wshadow \
     -Wconversion -Wdouble-promotion -Wold-style-cast -Werror";

#[test]
#[ignore = "needs c++, GLM and Eigen"]
fn each_flavor_runs() {
    verify_everything("cpp", &[]);
    for options in ["glm", "glm --precise", "eigen", "eigen --scalar f64"] {
        verify_flavor(&format!("--lang cpp --flavor {options}"), &[]);
    }
}

#[test]
#[ignore = "needs c++ and GLM"]
fn a_transpose_in_a_file_of_ones_own_is_caught() {
    let verify = |call: &str| {
        let code = format!(
            "#include <glm/gtc/matrix_transform.hpp>\nnamespace frustum {{\ninline glm::mat4 \
             matrix(float l, float r, float b, float t, float n, float f) {{ return {call}; \
             }}\n}}"
        );
        Folder::with("own.hpp", code)
            .frusta("verify frustum --kernel own.hpp --lang cpp --flavor glm --samples 100")
    };
    verify("glm::frustumRH_NO(l, r, b, t, n, f)").exits(0).says("Not checked");
    verify("glm::transpose(glm::frustumRH_NO(l, r, b, t, n, f))").exits(1).says("WRONG");
}

#[test]
#[ignore = "needs c++, GLM and Eigen"]
fn headers_share_a_program_with_windows_macros_and_no_warning() {
    let folder = Folder::new();
    for (options, define) in [
        ("array", ""),
        ("array --precise", "-DNDEBUG"),
        ("glm", "-DNDEBUG"),
        ("eigen --scalar f64", ""),
    ] {
        let program = including_all(&folder, &format!("--emit cpp --uniforms --flavor {options}"));
        folder.write("main.cpp", program);
        folder.run("c++", &format!("{STRICT} {define} -fsyntax-only main.cpp")).exits(0);
    }
}

const BESIDE_THE_LIBRARIES: &str = r#"
#include "array.hpp"
#include "eigen.hpp"
#include "glm.hpp"
#include "view.hpp"
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

static bool same(const glm::mat4& expected, const float* found) {
    return Eigen::Matrix4f(glm::value_ptr(expected)).isApprox(Eigen::Matrix4f(found));
}

int main() {
    const glm::mat4 expected = glm::frustumRH_ZO(-1.0f, 2.0f, -3.0f, 4.0f, 5.0f, 60.0f);
    const Eigen::Matrix4f matrix = with_eigen::matrix(-1, 2, -3, 4, 5, 60);
    const glm::vec3 eye(1, 2, 3), target(-4, 0, 1), up(0, 1, 0);

    assert(same(expected, plain::matrix(-1, 2, -3, 4, 5, 60).data()));
    assert(same(expected, glm::value_ptr(with_glm::matrix(-1, 2, -3, 4, 5, 60))));
    assert(same(expected, matrix.data()) && !same(glm::transpose(expected), matrix.data()));
    assert(same(glm::lookAtRH(eye, target, up), glm::value_ptr(look_at::matrix(eye, target, up))));
    assert(matrix.inverse().isApprox(with_eigen::inverse(-1, 2, -3, 4, 5, 60)));
    assert((matrix * Eigen::Vector4f(2, 4, -5, 1)).hnormalized().isApprox(Eigen::Vector3f(1, 1, 0)));
}"#;

#[test]
#[ignore = "needs c++, GLM and Eigen"]
fn the_results_are_glms_and_eigens() {
    let folder = Folder::with("main.cpp", format!("#include <Eigen/Dense>{BESIDE_THE_LIBRARIES}"));
    for (flavor, name) in [("array", "plain"), ("glm", "with_glm"), ("eigen", "with_eigen")] {
        folder.frusta(&format!("derive frustum --api d3d --emit cpp --flavor {flavor} --name {name} -o {flavor}.hpp")).exits(0);
    }
    folder.frusta("derive look_at --emit cpp --flavor glm -o view.hpp").exits(0);
    folder.run("c++", &format!("{STRICT} main.cpp -o main")).exits(0);
    folder.run("./main", "").exits(0);
}

#[test]
fn an_hpp_file_stays_c() {
    let folder = Folder::new();
    folder.frusta("derive perspective -o camera.hpp").exits(0);
    assert!(folder.read("camera.hpp").contains("static inline void perspective_matrix("));
}
