// Time and worst error in f32, by the method of kernels.rs. The exact values are GLM's in f64.

#include "frustum_array.hpp"
#include "frustum_glm.hpp"
#include "look_at_array.hpp"
#include "look_at_glm.hpp"
#include "orthographic_array.hpp"
#include "orthographic_glm.hpp"
#include "perspective_array.hpp"
#include "perspective_glm.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <random>
#include <vector>

// Left, right, bottom, top, near and far, and then the eye. A view looks at the first three.
template <class T> using Camera = std::array<T, 9>;
constexpr int ROUNDS = 500, TIMED = 256, PASSES = 40, MEASURED = 2'000'000;

static std::vector<Camera<float>> cameras() {
    std::mt19937 random(1);
    const auto between = [&](double low, double high) { return float(low * std::pow(high / low, random() / 0x1p32)); };
    std::vector<Camera<float>> all(MEASURED);
    for (auto& each : all) {
        const float near = between(1e-3, 10);
        each = {-between(0.01, 3), between(0.01, 3), -between(0.01, 3), between(0.01, 3), near, near * between(1.1, 1e7),
                between(1, 1e5), between(1, 1e5), -between(4, 1e5)};
    }
    return all;
}

template <class Build> [[gnu::noinline]] static double seconds(const Camera<float>* all, Build build) {
    static decltype(build(*all)) results[TIMED];
    const auto start = std::chrono::steady_clock::now();
    for (int pass = 0; pass < PASSES; pass++) {
        for (int index = 0; index < TIMED; index++) results[index] = build(all[index]);
        asm volatile("" : : "r"(results), "r"(all) : "memory");
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

static glm::dmat4 widened(const glm::mat4& matrix) { return matrix; }
static glm::dmat4 widened(const std::array<float, 16>& matrix) { return glm::make_mat4(matrix.data()); }

// An entry of a view may be near zero by chance, so there the unit is that of its column's length.
static double error(const glm::dmat4& found, const glm::dmat4& exact, bool is_view) {
    double worst = 0;
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            const double size = exact[column][row];
            const double unit = is_view ? glm::length(exact[column]) : size == 0 ? 1 : std::exp2(std::ilogb(size));
            worst = std::max(worst, std::abs(found[column][row] - size) / (unit * 0x1p-23));
        }
    }
    return worst;
}

template <class Ours, class Theirs> static void compare(const char* name, Ours ours, Theirs theirs, bool is_view = false) {
    static const auto all = cameras();
    double times[2] = {1e9, 1e9}, errors[2] = {};
    for (int round = 0; round < ROUNDS; round++) {
        times[0] = std::min(times[0], seconds(all.data(), ours) * 1e9 / (TIMED * PASSES));
        times[1] = std::min(times[1], seconds(all.data(), theirs) * 1e9 / (TIMED * PASSES));
    }
    for (const auto& camera : all) {
        Camera<double> wide;
        std::copy(camera.begin(), camera.end(), wide.begin());
        errors[0] = std::max(errors[0], error(widened(ours(camera)), theirs(wide), is_view));
        errors[1] = std::max(errors[1], error(widened(theirs(camera)), theirs(wide), is_view));
    }
    std::printf("%-24s %9.2f %9.2f %6.2f %9.2f %9.2f\n", name, times[0], times[1], times[0] / times[1], errors[0], errors[1]);
}

template <class T> static glm::vec<3, T> vec(T x, T y, T z) { return {x, y, z}; }

#define CALL(...) [](const auto& c) { return __VA_ARGS__; }
#define EXTENTS(function) CALL(function(c[0], c[1], c[2], c[3], c[4], c[5]))
#define ANGLE(function) CALL(function(c[1], c[3], c[4], c[5]))
#define VIEW(function) CALL(function({c[6], c[7], c[8]}, {c[0], c[1], c[2]}, {0, c[3], 0}))

int main() {
    const auto look_at = CALL(glm::lookAtRH(vec(c[6], c[7], c[8]), vec(c[0], c[1], c[2]), vec<decltype(+c[3])>(0, c[3], 0)));
    compare("C++ frustum", EXTENTS(frustum_array::matrix), EXTENTS(glm::frustumRH_NO));
    compare("C++ orthographic", EXTENTS(orthographic_array::matrix), EXTENTS(glm::orthoRH_NO));
    compare("C++ perspective", ANGLE(perspective_array::matrix), ANGLE(glm::perspectiveRH_NO));
    compare("C++ look_at", VIEW(look_at_array::matrix), look_at, true);
    compare("C++ frustum, glm", EXTENTS(frustum_glm::matrix), EXTENTS(glm::frustumRH_NO));
    compare("C++ orthographic, glm", EXTENTS(orthographic_glm::matrix), EXTENTS(glm::orthoRH_NO));
    compare("C++ perspective, glm", ANGLE(perspective_glm::matrix), ANGLE(glm::perspectiveRH_NO));
    compare("C++ look_at, glm", VIEW(look_at_glm::matrix), look_at, true);
}
