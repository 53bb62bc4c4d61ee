//! NDC depth against distance, along the middle ray.

use super::plot::{Axis, Plot};
use super::rays::{Rays, between};
use super::{Colour, Mark, Panel, Pixel};

const SIZE: Pixel = [360.0, 250.0];
const STEPS: u32 = 48;
const MARKED_STEPS: u32 = 4;

pub fn draw(rays: &Rays<'_>) -> Option<Panel> {
    let (ends, _) = rays.ends(0.0)?;
    let at = |fraction: f64| -> Option<Pixel> {
        let position = between(ends, fraction);
        Some([rays.ahead(position), rays.forward(position, rays.illustration.factors.len())?[2]])
    };

    // The curve bends most near the eye, so the steps are shorter there.
    let curve: Vec<Pixel> = (0..=STEPS)
        .map(|step| at((f64::from(step) / f64::from(STEPS)).powi(2)))
        .collect::<Option<_>>()?;
    let depths = rays.convention.depth_range_floats();
    let distances = curve.iter().map(|spot| spot[0]).chain([0.0]);
    let plot = Plot::new(
        SIZE,
        Axis::around("distance ahead", distances)?,
        Axis::around("NDC depth", depths.into_iter())?,
    );

    let mut marks = plot.axes(true);
    for step in 0..=MARKED_STEPS {
        let [distance, depth] = at(f64::from(step) / f64::from(MARKED_STEPS))?;
        let corner: [Pixel; 3] =
            [[plot.across.low, depth], [distance, depth], [distance, plot.upward.low]];
        marks.push(Mark::dashes(plot.spots(&corner), Colour::Faint, 0.8));
    }
    marks.push(Mark::line(plot.spots(&curve), Colour::Blue, 2.2));
    Some(Panel { size: SIZE, marks, description: "NDC depth against distance".to_owned() })
}
