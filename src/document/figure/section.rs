//! The view volume from the side, and the same rays and slices after each factor.

use super::plot::{Axis, Plot};
use super::rays::{Position, Rays, between};
use super::{Anchor, Colour, Mark, Panel, Pixel};
use crate::algebra::numeric::dot;
use crate::language::formula::Formula;

const SIZE: Pixel = [240.0, 250.0];
const HEIGHTS: [f64; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];
const SLICES: u32 = 4;
const LONGEST_NAME: usize = 14;

pub fn draw(rays: &Rays<'_>) -> Option<Vec<Panel>> {
    let (ends, bounded): (Vec<[Position; 2]>, Vec<bool>) =
        HEIGHTS.into_iter().map(|height| rays.ends(height)).collect::<Option<_>>()?;
    let last = rays.illustration.factors.len();
    let [_, up, ahead] = rays.convention.axis_vectors();
    let flat = |position: Position, stage: usize| {
        rays.forward(position, stage).map(|moved| {
            if stage == last {
                [moved[2], moved[1]]
            } else {
                [dot(&moved, &ahead), dot(&moved, &up)]
            }
        })
    };

    let slice = |index: u32, stage: usize| -> Option<Vec<Pixel>> {
        ends.iter()
            .map(|&ray| flat(between(ray, f64::from(index) / f64::from(SLICES)), stage))
            .collect()
    };
    let stages: Vec<Vec<Vec<Pixel>>> = (0..=last)
        .map(|stage| (0..=SLICES).map(|index| slice(index, stage)).collect())
        .collect::<Option<_>>()?;
    let eye: Option<Pixel> = rays.eye().and_then(|eye| flat(eye, 0));
    let [low, high] = rays.convention.depth_range_floats();
    let cube = vec![[low, -1.0], [high, -1.0], [high, 1.0], [low, 1.0]];

    // The stages before the last share their axes, so that what a factor leaves alone stays put.
    let in_space: Vec<Pixel> =
        stages[..last].iter().flatten().flatten().copied().chain(eye).chain([[0.0; 2]]).collect();

    let panel = |(stage, slices): (usize, &Vec<Vec<Pixel>>)| -> Option<Panel> {
        let (shown, labels): (&[Pixel], [&str; 2]) = if stage == last {
            (&cube, ["NDC depth", "NDC y"])
        } else {
            (&in_space, ["ahead", "up"])
        };
        let [across, upward] =
            [0, 1].map(|axis| Axis::around(labels[axis], shown.iter().map(|spot| spot[axis])));
        let plot = Plot::new(SIZE, across?, upward?);
        let (near, far): (&[Pixel], &[Pixel]) = (slices.first()?, slices.last()?);
        let outline: Vec<Pixel> = if stage == last {
            cube.clone()
        } else {
            near.iter().chain(far.iter().rev()).copied().collect()
        };
        let mut marks = vec![Mark::Shade(plot.spots(&outline))];
        marks.extend(plot.axes(false));
        marks.extend(
            slices[1..].iter().map(|slice| Mark::dashes(plot.spots(slice), Colour::Faint, 0.8)),
        );
        for (index, (&start, &end)) in near.iter().zip(far).enumerate() {
            let (colour, width): (Colour, f64) = if index + 1 == HEIGHTS.len() {
                (Colour::Green, 2.2)
            } else {
                (Colour::Plain, 0.8)
            };
            if stage == 0
                && let Some(eye) = eye
            {
                marks.push(Mark::dashes(plot.spots(&[eye, start]), Colour::Faint, 0.6));
            }
            marks.push(Mark::line(plot.spots(&[start, end]), colour, width));
        }
        marks.push(Mark::line(plot.spots(near), Colour::Blue, 2.6));
        if bounded.iter().all(|&reached| reached) {
            marks.push(Mark::line(plot.spots(far), Colour::Orange, 2.6));
        }
        let (text, subscript): (String, String) = title(rays, stage);
        let description =
            format!("The view volume from the side: {text} {subscript}").trim_end().to_owned();
        marks.push(Mark::Text {
            at: [SIZE[0] - 14.0, 16.0],
            anchor: Anchor::End,
            colour: Colour::Plain,
            text,
            subscript,
        });
        Some(Panel { size: SIZE, marks, description })
    };
    stages.iter().enumerate().map(panel).collect()
}

/// With the subscript of a factor's name apart.
fn title(rays: &Rays<'_>, stage: usize) -> (String, String) {
    match stage.checked_sub(1).map(|index| &rays.illustration.factors[index].0) {
        None => ("view space".to_owned(), String::new()),
        Some(Formula::Name(name)) if name.len() <= LONGEST_NAME => {
            let (base, subscript) = name.split_once('_').unwrap_or((name, ""));
            (format!("after {base}"), subscript.to_owned())
        }
        Some(_) => (format!("after factor {stage}"), String::new()),
    }
}
