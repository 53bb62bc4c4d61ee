"""The jobs of benches/jobs for wrenfold, with the same arguments in the same order."""

from wrenfold import FloatScalar as F
from wrenfold import Matrix4, Vector3, sym


def perspective(fov_y, aspect, near, far):
    focal = 1 / sym.tan(fov_y / 2)
    depth = [0, 0, (near + far) / (near - far), 2 * near * far / (near - far)]
    return sym.matrix([[focal / aspect, 0, 0, 0], [0, focal, 0, 0], depth, [0, 0, -1, 0]])


def inverse_perspective(fov_y, aspect, near, far):
    top = sym.tan(fov_y / 2)
    depth = [0, 0, (near - far) / (2 * near * far), (near + far) / (2 * near * far)]
    return sym.matrix([[aspect * top, 0, 0, 0], [0, top, 0, 0], [0, 0, 0, -1], depth])


def cross(a, b):
    return sym.vector(*(a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)))


def normalize(a):
    return a / sym.sqrt(a.squared_norm())


def look_at(eye, target, up):
    ahead = normalize(target - eye)
    right = normalize(cross(ahead, up))
    rotation = sym.hstack([right, cross(right, ahead), -ahead]).T
    return sym.vstack([sym.hstack([rotation, -rotation * eye]), sym.row_vector(0, 0, 0, 1)])


def shift(x):
    return sym.matrix([[1, 0, 0, x], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


def cube_face(eye: Vector3, near: F, far: F):
    view = look_at(eye, eye + sym.vector(1, 0, 0), sym.vector(0, -1, 0))
    return perspective(sym.pi / 2, 1, near, far) * view


def view_projection(fov_y: F, aspect: F, near: F, far: F, eye: Vector3, at: Vector3, up: Vector3):
    return perspective(fov_y, aspect, near, far) * look_at(eye, at, up)


def light_box(centre: Vector3, direction: Vector3, up: Vector3, radius: F):
    s = 1 / radius
    box = sym.matrix([[s, 0, 0, 0], [0, s, 0, 0], [0, 0, -s, -1], [0, 0, 0, 1]])
    return box * look_at(centre - radius * direction, centre, up)


def reprojection(fov_y: F, aspect: F, near: F, far: F, motion: Matrix4):
    camera = (fov_y, aspect, near, far)
    return perspective(*camera) * motion * inverse_perspective(*camera)


def velocity(fov_y: F, aspect: F, near: F, far: F, motion: Matrix4, u: F, v: F, depth: F):
    ndc = sym.vector(2 * u - 1, 2 * v - 1, 2 * depth - 1, 1)
    clip = reprojection(fov_y, aspect, near, far, motion) * ndc
    return sym.vector(u - (clip[0] / clip[3] + 1) / 2, v - (clip[1] / clip[3] + 1) / 2)


def distortion(fx: F, fy: F, cx: F, cy: F, k1: F, k2: F, k3: F, p1: F, p2: F, point: Vector3):
    x, y = point[0] / point[2], point[1] / point[2]
    r2 = x**2 + y**2
    radial = 1 + k1 * r2 + k2 * r2**2 + k3 * r2**3
    xd = x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x**2)
    yd = y * radial + p1 * (r2 + 2 * y**2) + 2 * p2 * x * y
    return sym.vector(fx * xd + cx, fy * yd + cy)


def point_jacobian(fx: F, fy: F, k1: F, k2: F, k3: F, p1: F, p2: F, point: Vector3):
    return distortion(fx, fy, 0, 0, k1, k2, k3, p1, p2, point).jacobian(point)


def lens_jacobian(fx: F, fy: F, point: Vector3):
    k1, k2, p1, p2, k3 = lens = sym.symbols(["k1", "k2", "p1", "p2", "k3"])
    return distortion(fx, fy, 0, 0, k1, k2, k3, p1, p2, point).jacobian(lens)


def quaternion(x: F, y: F, z: F, w: F):
    u, v = sym.vector(x, y, z), sym.vector(*sym.symbols(["v0", "v1", "v2"]))
    return (v + 2 * w * cross(u, v) + 2 * cross(u, cross(u, v))).jacobian(v)


def stereo(fov_y: F, aspect: F, near: F, far: F, offset: F, convergence: F):
    camera = perspective(fov_y, aspect, near, far)
    return shift(camera[0, 0] * offset / convergence) * camera * shift(-offset)


def rgb_to_xyz(xr: F, yr: F, xg: F, yg: F, xb: F, yb: F, xw: F, yw: F):
    columns = [sym.vector(x, y, 1 - x - y) for x, y in [(xr, yr), (xg, yg), (xb, yb)]]
    white = sym.vector(xw / yw, 1, (1 - xw - yw) / yw)
    # Cramer's rule, by triple products.
    normals = [cross(columns[i - 2], columns[i - 1]) for i in range(3)]
    volume = (normals[0].T * columns[0])[0]
    return sym.hstack([c * ((n.T * white)[0] / volume) for c, n in zip(columns, normals)])
