//! Python for NumPy and PyTorch: batches, types and gradients.

use super::{all_in_one, verify_flavor};
use crate::support::*;

const FLAVORS: [&str; 2] = ["numpy", "torch"];

fn run(flavor: &str, script: &str) -> Run {
    let folder = Folder::with("main.py", script);
    for source in
        ["intrinsics_skew --view opencv", "perspective", "look_at", "extrinsics --view opencv"]
    {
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
for kind in np.float32, np.float64:
    assert look_at.matrix(*np.eye(3, dtype=kind)).dtype == kind
    for function in perspective.matrix, perspective.planes, perspective.corners:
        assert function(np.array(1, kind), 2, 3, 4).dtype == kind
    assert perspective.view_depth(1, 2, 3, 4, np.array(0.5, kind)).dtype == kind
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

#[test]
#[ignore = "needs NumPy, PyTorch and OpenCV"]
fn shapes_and_half_precision() {
    let script = "
import cv2, numpy as np, extrinsics, intrinsics_skew, perspective
rvec, tvec, point = np.array([[0.3], [-0.2], [0.5]]), np.array([[1.0], [2.0], [9.0]]), np.array([0.5, -1.0, 2.0])
rotation = cv2.Rodrigues(rvec)[0]
pixel = cv2.projectPoints(point[None], rvec, tvec, np.eye(3), None)[0].ravel()
for translation, batch in [(tvec, ()), (tvec.ravel(), ()), (np.stack([tvec] * 3), (3,))]:
    view = np.asarray(extrinsics.matrix(array(rotation), array(translation)))
    assert view.shape == (*batch, 4, 4)
    seen = view @ [*point, 1]
    assert np.allclose(seen[..., :2] / seen[..., 2:3], pixel)

for arguments, name in [((rotation, np.ones(4)), 'translation'), ((rotation, 1.0), 'translation'), ((np.eye(4), tvec), 'rotation')]:
    try:
        extrinsics.matrix(*arguments)
    except ValueError as error:
        assert f'{name} must have the shape (..., 3' in str(error)
    else:
        raise AssertionError(name)

# The far plane is past the largest float16.
depth = np.array([0.0, 0.5, 0.75], np.float16)
found = np.asarray(perspective.view_depth(1.0, 1.5, 0.1, 1e5, array(depth)))
assert found.dtype == np.float32 and np.allclose(found, 0.1 / (1 - depth.astype(float)), rtol=1e-4)

# Only a precondition reads the field of view, and nothing reads the principal point.
assert perspective.view_depth(array(np.ones((5, 1))), 1.5, 0.1, 9, array(depth)).shape == (5, 3)
assert intrinsics_skew.view_depth(9, 9, array(np.ones(7)), 2, 0, 64, 48, 1, 9, 0.5).shape == (7,)
";
    run("numpy", &format!("from numpy import asarray as array{script}")).exits(0);
    run("torch", &format!("from torch import as_tensor as array{script}")).exits(0);
}

#[test]
#[ignore = "needs PyTorch"]
fn torch_keeps_gradients_types_and_devices() {
    let script = "
import numpy, torch, look_at, perspective
x = torch.tensor(1.0, dtype=torch.float64, requires_grad=True)
assert look_at.matrix([x, 2.0, 3.0], [0, 0, 0], [0, 1, 0]).requires_grad
assert torch.autograd.gradcheck(lambda x: look_at.matrix([x, 2.0, 3.0], [0, 0, 0], [0, 1, 0]), x)
assert perspective.matrix(1, 2, 3, 4).dtype == torch.float32
eye = numpy.array([500000.12, 4649776.22, 100.5])
assert look_at.matrix(eye, [*eye[:2], 0.0], [0, 1, 0])[1, 3] == -4649776.22
assert perspective.matrix(numpy.float32(1), numpy.arange(1, 3), 3, 4).dtype == torch.float32
torch.set_default_dtype(torch.float64)
assert perspective.matrix(1, 2, 3, 4).dtype == torch.float64

# A tensor on this device has no values to assert anything of.
exec(compile(open('perspective.py').read(), 'perspective.py', 'exec', optimize=1))
assert matrix(torch.tensor(1.0), torch.ones(2, device='meta'), 3, 4).device.type == 'meta'
";
    run("torch", script).exits(0);
}

#[test]
#[ignore = "needs PyTorch"]
fn verify_runs_torch_with_its_default_type() {
    let source =
        "param a[3]\nexport along(a) = cross(a, (1/3, 1/7, 1/9))\nexport third() = (1/3, sqrt(2))";
    let folder = Folder::with("a.frusta", source);
    let code = folder.frusta("derive a.frusta --emit python --flavor torch").exits(0).out;
    let checked = "def _floats(*values, own=_floats):
    assert torch.get_default_dtype() == torch.float32
    return own(*values)\n";
    folder.write("a.py", code + checked);
    let mut command =
        folder.command(FRUSTA, "verify a.frusta --flavor torch --kernel a.py --samples 20");
    Run::of(command.env("PYTHON", peer("python/bin/python"))).exits(0);
}

#[test]
#[ignore = "needs Python"]
fn verify_keeps_the_search_path_and_the_assertions() {
    let folder = Folder::with("a.frusta", "param x\nexport twice(x) = 2*x");
    folder.write("library/factors.py", "TWO = 2");
    folder
        .write("a.py", "from factors import TWO\ndef twice(x): return TWO * x if __debug__ else 0");
    let verify = |path: &str| {
        let mut command = folder.command(FRUSTA, "verify a.frusta --kernel a.py --samples 20");
        Run::of(command.env("PYTHONPATH", path).env("PYTHONOPTIMIZE", "1"))
    };
    verify("library").exits(0);
    verify("").exits(2).says("factors");
}

#[test]
#[ignore = "needs NumPy and PyTorch"]
fn an_export_hides_no_built_in_that_the_helpers_use() {
    let names = ["tuple", "int", "float", "list", "str", "len", "isinstance", "ValueError"];
    let exports = names.map(|name| format!("export {name}(v) = v[0]\n")).concat();
    let folder = Folder::with("a.frusta", format!("param v[3]\n{exports}export twice(v) = 2*v"));
    for flavor in FLAVORS {
        let verify = format!("verify a.frusta --lang python --flavor {flavor} --samples 9");
        Run::of(folder.command(FRUSTA, &verify).env("PYTHON", peer("python/bin/python"))).exits(0);
    }
}

#[test]
#[ignore = "needs NumPy and PyTorch"]
fn a_result_shares_no_memory_with_an_argument() {
    for flavor in FLAVORS {
        let folder = Folder::with("a.frusta", "param d\nexport same(d) = d");
        folder.frusta(&format!("derive a.frusta --flavor {flavor} -o a.py")).exits(0);
        let script = format!("import a, {flavor}\nd = {flavor}.ones(3)\na.same(d)[:] = 5\n");
        folder.write("main.py", script + "assert d.sum() == 3");
        folder.run(&peer("python/bin/python"), "main.py").exits(0);
    }
}
