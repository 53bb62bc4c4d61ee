//! An asymmetric scene, and what a camera must see of it.

use crate::support::*;
use glam::DVec3;

pub const WIDTH: usize = 96;
pub const HEIGHT: usize = 64;
pub const VERTICES: usize = 3 * TRIANGLES.len();

/// Left, right, bottom and top, as `Convention::camera` has them.
const EXTENTS: [f64; 4] = [-0.3, 0.5, -0.1, 0.4];
const NEAR: f64 = 0.5;
const FAR: f64 = 40.0;

/// In drawing order. A corner is its place across and up the image, from 0 to 1, and its distance
/// ahead.
const TRIANGLES: [[[f64; 3]; 3]; 7] = [
    [[0.05, 0.55, 5.0], [0.45, 0.6, 5.0], [0.1, 0.95, 5.0]],
    // Nearer than the first, and then farther than both.
    [[0.2, 0.5, 3.0], [0.5, 0.7, 3.0], [0.2, 0.8, 3.0]],
    [[0.0, 0.4, 8.0], [0.7, 0.55, 8.0], [0.25, 0.9, 8.0]],
    // It would hide the others, but it faces away.
    [[0.0, 0.0, 2.0], [0.1, 1.0, 2.0], [0.9, 0.5, 2.0]],
    // Through the near plane, through the far plane, and far beyond it.
    [[0.05, 0.05, 0.3], [0.45, 0.1, 1.5], [0.1, 0.4, 0.3]],
    [[0.55, 0.05, 25.0], [0.95, 0.1, 90.0], [0.6, 0.45, 25.0]],
    [[0.7, 0.6, 500.0], [0.95, 0.65, 500.0], [0.8, 0.95, 500.0]],
];

/// Right, up and ahead.
fn position([across, up, ahead]: [f64; 3]) -> DVec3 {
    let [left, right, bottom, top] = EXTENTS;
    DVec3::new(left + across * (right - left), bottom + up * (top - bottom), NEAR) * ahead / NEAR
}

pub struct Setup {
    pub flags: String,
    convention: Convention,
    /// In view space.
    pub corners: Vec<DVec3>,
    pub vertex_shader: String,
    pub clear_depth: f32,
    pub keeps_greater: bool,
    pub front_is_clockwise: bool,
}

pub const FRAGMENT_SHADER: &str = "#version 450
layout(location = 0) flat in float id;
layout(location = 0) out float colour;
void main() { colour = id; }";

/// Rows from the top of the image as it is displayed. A pixel holds its triangle's number, or 0.
pub struct Frame {
    pub triangles: Vec<f32>,
    pub depths: Vec<f32>,
}

impl Setup {
    /// The scene is in the view space of `convention`, and the code is generated for `flags`.
    pub fn new(flags: &str, convention: Convention) -> Self {
        let code = frusta(&format!("derive frustum {flags} --emit glsl")).exits(0).out;
        let in_view =
            |corner: &[f64; 3]| DVec3::from(convention.point(position(*corner).to_array()));
        let mut corners: Vec<DVec3> = Vec::new();
        for triangle in TRIANGLES {
            // The header's rule is about normals in view space, whose handedness decides the order.
            let ([a, b, c], own) = (triangle.each_ref().map(in_view), triangle.map(position));
            let keeps_order = (b - a).cross(c - a).dot(a).signum()
                == -(own[1] - own[0]).cross(own[2] - own[0]).dot(own[0]).signum();
            corners.extend(if keeps_order { [a, b, c] } else { [a, c, b] });
        }

        let far = if convention.infinite { String::new() } else { format!(", {FAR:?}") };
        let header = code.replace("\n// ", " ");
        Self {
            flags: flags.to_owned(),
            convention,
            clear_depth: if header.contains("clear to 0,") { 0.0 } else { 1.0 },
            keeps_greater: header.contains("depth is greater"),
            front_is_clockwise: header.contains("camera is clockwise"),
            vertex_shader: format!(
                "#version 450\n#ifdef VULKAN\n#define INDEX gl_VertexIndex\n#else\n#define INDEX gl_VertexID\n#endif\n{code}
                layout(location = 0) flat out float id;
                const vec3 corners[] = vec3[]({});
                void main() {{
                    id = float(INDEX / 3 + 1);
                    gl_Position = frustum_matrix({}, {NEAR:?}{far}) * vec4(corners[INDEX], 1.0);
                }}",
                Vec::from_iter(corners.iter().map(|corner| format!("vec3{:?}", (corner.x, corner.y, corner.z)))).join(", "),
                EXTENTS.map(|extent| format!("{extent:?}")).join(", "),
            ),
            corners,
        }
    }

    /// Those of `frustum`.
    pub fn arguments(&self) -> Vec<f64> {
        EXTENTS
            .into_iter()
            .chain([NEAR])
            .chain((!self.convention.infinite).then_some(FAR))
            .collect()
    }

    fn view_depth(&self, stored: f32) -> Option<f64> {
        let far = if self.convention.infinite { String::new() } else { format!("far={FAR}") };
        let run = frusta(&format!(
            "eval frustum {} l=0 r=1 b=0 t=1 near={NEAR} {far} depth={stored:e} --export \
             view_depth --json",
            self.flags
        ));
        (run.code == 0).then(|| numbers(&run.json()["rows"])[0])
    }
}

/// The number of the nearest visible triangle along a ray, or 0.
fn cast(column: f64, row: f64, infinite: bool) -> usize {
    let ray = position([column / WIDTH as f64, 1.0 - row / HEIGHT as f64, 1.0]);
    let distance = |triangle: &[[f64; 3]; 3]| {
        let [a, b, c] = triangle.map(position);
        // The ray is inside just when it is on the same side of all three edges, and that side
        // tells the facing.
        let hits_front =
            [(a, b), (b, c), (c, a)].iter().all(|(from, to)| from.cross(*to).dot(ray) > 0.0);
        let normal = (b - a).cross(c - a);
        Some(normal.dot(a) / normal.dot(ray))
            .filter(|&ahead| hits_front && ahead > NEAR && (infinite || ahead < FAR))
    };

    let hits = TRIANGLES
        .iter()
        .zip(1..)
        .filter_map(|(triangle, number)| Some((distance(triangle)?, number)));
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |hit| hit.1)
}

pub fn compare(frame: &Frame, setup: &Setup) -> Result<(), String> {
    let mut seen: [Vec<usize>; TRIANGLES.len() + 1] = Default::default();
    for (pixel, &found) in frame.triangles.iter().enumerate() {
        let (column, row) = (pixel % WIDTH, pixel / WIDTH);
        // A pixel whose centre is within a tenth of an edge may go either way.
        let expected = [(0.4, 0.4), (0.4, 0.6), (0.6, 0.4), (0.6, 0.6)]
            .map(|(x, y)| cast(column as f64 + x, row as f64 + y, setup.convention.infinite));
        if !expected.contains(&(found as usize)) {
            return Err(format!(
                "pixel ({column}, {row}) shows triangle {found}, not {}",
                expected[0]
            ));
        }
        seen[found as usize].push(pixel);
    }

    let visible: Vec<usize> = (1..seen.len()).filter(|&number| seen[number].len() > 20).collect();
    assert_eq!(
        visible,
        [1, 2, 3, 5, 6, 7][..if setup.convention.infinite { 6 } else { 5 }],
        "the scene does not exercise every case"
    );

    for number in visible.into_iter().filter(|number| ![5, 6].contains(number)) {
        let (expected, found) =
            (TRIANGLES[number - 1][0][2], setup.view_depth(frame.depths[seen[number][0]]));
        if !found.is_some_and(|found| close(&[found], &[expected], 1e-3)) {
            return Err(format!("view_depth gives {found:?} for a triangle at {expected}"));
        }
    }
    Ok(())
}

/// Each pixel's point in view space, for the triangles that face the camera squarely.
pub fn compare_positions(frame: &Frame, positions: &[f64], setup: &Setup) -> Result<(), String> {
    for (pixel, (&number, found)) in frame.triangles.iter().zip(positions.chunks(3)).enumerate() {
        if [0, 5, 6].contains(&(number as usize)) {
            continue;
        }
        let (column, row) = ((pixel % WIDTH) as f64 + 0.5, (pixel / WIDTH) as f64 + 0.5);
        let ahead = TRIANGLES[number as usize - 1][0][2];
        let expected = setup
            .convention
            .point(position([column / WIDTH as f64, 1.0 - row / HEIGHT as f64, ahead]).to_array());
        if !close(found, &expected, 1e-3) {
            return Err(format!("view_position gives {found:?} for {expected:?}"));
        }
    }
    Ok(())
}
