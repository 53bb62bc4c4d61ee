//! Python for NumPy and PyTorch: batches, types and gradients.

use super::{all_in_one, verify_flavor};
use crate::support::*;

const FLAVORS: [&str; 2] = ["numpy", "torch"];

fn run(flavor: &str, script: &str) -> Run {
    let folder = Folder::with("main.py", script);
    for source in ["intrinsics_skew --view opencv", "perspective", "look_at"] {
        let name = source.split(' ').next().unwrap();
        folder.frusta(&format!("derive {source} --flavor {flavor} -o {name}.py")).exits(0);
    }
    folder.run(&peer("python/bin/python"), "-W error main.py")
}

#[test]
#[ignore = "needs NumPy and PyTorch"]
fn each_flavor_runs() {
    for flavor in FLAVORS {
        verify_flavor(
            &format!("--lang python --flavor {flavor}"),
            &[("PYTHON", &peer("python/bin/python"))],
        );
    }
}

#[test]
#[ignore = "needs mypy, NumPy and PyTorch"]
fn every_module_passes_the_strict_checker() {
    // Under mypy, the `Tensor` of Debian's PyTorch 1.13 passes for any type, so `0.5 * x` is a
    // float.
    let for_old_torch = ["call-overload", "arg-type", "index", "no-any-return", "assignment"]
        .map(|code| format!("--disable-error-code {code}"));
    for (flavor, options) in
        [("array", String::new()), ("numpy", String::new()), ("torch", for_old_torch.join(" "))]
    {
        let folder = Folder::new();
        for (index, code) in
            all_in_one(&folder, &format!("--emit python --uniforms --flavor {flavor}"))
                .iter()
                .enumerate()
        {
            folder.write(&format!("camera{index}.py"), code);
        }
        folder.run(&peer("python/bin/python"), &format!("-m mypy --strict {options} .")).exits(0);
    }
}

#[test]
#[ignore = "needs NumPy and pyrr"]
fn numpy_broadcasts_and_keeps_its_type() {
    let script = "
import numpy as np, pyrr, look_at, perspective
angles, fars = np.array([[30.0], [60.0], [100.0]]), np.array([10.0, 500.0])
batch = perspective.matrix(np.radians(angles), 1.5, 0.1, fars)
assert batch.shape == (3, 2, 4, 4)
for i, j in np.ndindex(3, 2):
    assert np.allclose(batch[i, j].T, pyrr.matrix44.create_perspective_projection(angles[i, 0], 1.5, 0.1, fars[j]))

eyes = np.random.default_rng(1).normal(size=(5, 3))
for eye, view in zip(eyes, look_at.matrix(eyes, [1, 2, 3], [0, 1, 0]), strict=True):
    assert np.allclose(view.T, pyrr.matrix44.create_look_at(eye, [1, 2, 3], [0, 1, 0]))

assert perspective.matrix(1, 2, 3, 4).shape == (4, 4)
assert perspective.matrix(np.ones(2, np.float32), 2, 3, 4).dtype == np.float32
assert perspective.view_depth(1, 2, 3, 4, np.zeros((7, 5))).shape == (7, 5)
";
    run("numpy", script).exits(0);
    run("numpy", "import perspective\nperspective.matrix(1, 1, [1, 9], 5)")
        .exits(1)
        .says("near < far");
}

#[test]
#[ignore = "needs PyTorch"]
fn gradients_are_autograds_of_the_calibration_itself() {
    let script = "
import torch, intrinsics_skew, look_at, perspective
torch.manual_seed(1)
def leaf(*shape, plus=0.0):
    return (torch.rand(shape, dtype=torch.float64) + plus).requires_grad_()

fx, fy, cx, cy, skew = leaves = [leaf(6, plus=each) for each in (500, 520, 300, 250, 7)]
x, y, z = point = leaf(3, 6, plus=1.0)
matrix = intrinsics_skew.matrix(*leaves, 640, 480, 0.1, 100)
assert matrix.shape == (6, 4, 4) and matrix.dtype == torch.float64
clip = (matrix @ torch.stack([x, y, z, torch.ones(6)], dim=-1)[..., None])[..., 0]
found = torch.stack([(clip[:, 0] / clip[:, 3] + 1) * 320 - 0.5, (1 - clip[:, 1] / clip[:, 3]) * 240 - 0.5])
expected = torch.stack([(fx * x + skew * y) / z + cx, fy * y / z + cy])
assert torch.allclose(found, expected)
gradients = [torch.autograd.grad(each.square().sum(), [*leaves, point], retain_graph=True) for each in (found, expected)]
assert all(torch.allclose(a, b) for a, b in zip(*gradients))

assert torch.autograd.gradcheck(look_at.matrix, (leaf(2, 3), leaf(3, plus=2.0), leaf(3)))
assert torch.autograd.gradcheck(perspective.planes, (leaf(2, plus=0.5), leaf(plus=1.0), leaf(plus=0.1), leaf(3, 1, plus=9.0)))
assert perspective.matrix(torch.ones(2), 2, 3, 4).dtype == torch.float32
";
    run("torch", script).exits(0);
}
