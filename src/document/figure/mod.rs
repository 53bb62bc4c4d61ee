//! Pictures as a few kinds of mark, drawn from numbers. SVG and LaTeX each spell the marks.

mod depth;
pub mod latex;
pub mod plot;
mod rays;
mod section;
pub mod svg;

use crate::base::error::Error;
use crate::camera::Convention;
use crate::language::derivation::{Illustration, View};
use rays::Rays;

/// In CSS pixels from a panel's top left corner.
pub type Pixel = [f64; 2];

const TEXT_SIZE: f64 = 12.0;
/// Side by side, panels wrap past this width.
const ROW_WIDTH: f64 = 720.0;

#[derive(Clone, Debug)]
pub struct Panel {
    pub size: Pixel,
    pub marks: Vec<Mark>,
    /// For a reader who cannot see it.
    pub description: String,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Line {
        points: Vec<Pixel>,
        colour: Colour,
        width: f64,
        dashed: bool,
    },
    Shade(Vec<Pixel>),
    /// `at` is on the baseline.
    Text {
        at: Pixel,
        anchor: Anchor,
        colour: Colour,
        text: String,
        subscript: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Faint,
    Rule,
    Shade,
    Blue,
    Orange,
    Green,
}

impl Colour {
    /// The page's CSS variable, and the colour on white paper.
    fn variable_and_rgb(self) -> (&'static str, u32) {
        match self {
            Self::Plain => ("ink", 0x1c1e21),
            Self::Faint => ("faint", 0x5d646d),
            Self::Rule => ("rule", 0xd8dce1),
            Self::Shade => ("shade", 0xf4f5f7),
            Self::Blue => ("link", 0x1558b0),
            Self::Orange => ("accent", 0xc25400),
            Self::Green => ("proved", 0x1a7038),
        }
    }
}

impl Mark {
    pub fn line(points: impl IntoIterator<Item = Pixel>, colour: Colour, width: f64) -> Self {
        Self::Line { points: points.into_iter().collect(), colour, width, dashed: false }
    }

    pub fn dashes(points: impl IntoIterator<Item = Pixel>, colour: Colour, width: f64) -> Self {
        Self::Line { points: points.into_iter().collect(), colour, width, dashed: true }
    }

    pub fn text(at: Pixel, anchor: Anchor, colour: Colour, text: impl Into<String>) -> Self {
        Self::Text { at, anchor, colour, text: text.into(), subscript: String::new() }
    }
}

/// To a tenth of a pixel. It prints several times faster than a float with a fixed number of
/// decimals.
fn rounded(spot: Pixel) -> Pixel {
    spot.map(|coordinate| (coordinate * 10.0).round() / 10.0 + 0.0)
}

/// The size of the whole, and each panel's top left corner.
fn arranged(panels: &[Panel]) -> (Pixel, Vec<Pixel>) {
    let (mut whole, mut next, mut corners): (Pixel, Pixel, Vec<Pixel>) =
        ([0.0; 2], [0.0; 2], Vec::new());
    for Panel { size, .. } in panels {
        if next[0] + size[0] > ROW_WIDTH {
            next = [0.0, whole[1]];
        }
        corners.push(next);
        next[0] += size[0];
        whole = [whole[0].max(next[0]), whole[1].max(next[1] + size[1])];
    }
    (whole, corners)
}

pub fn has_far_face(illustration: &Illustration, convention: &Convention) -> bool {
    Rays::through(illustration, convention)
        .and_then(|rays| rays.ends(0.0))
        .is_some_and(|ends| ends.1)
}

pub fn draw(illustration: &Illustration, convention: &Convention) -> Result<Vec<Panel>, Error> {
    let drawn: Option<Vec<Panel>> =
        Rays::through(illustration, convention).and_then(|rays| match illustration.view {
            View::Section => section::draw(&rays),
            View::Depth => depth::draw(&rays).map(|panel| vec![panel]),
        });
    drawn.ok_or_else(|| {
        Error::input("these matrices see no volume that can be drawn").at(illustration.place.clone()).hint(
            "list them in the order that they act; their product must be an invertible projection \
             into this convention's NDC",
        )
    })
}
