//! Draws a figure, and writes its caption.

use super::Block;
use super::compose::listed;
use crate::base::error::Error;
use crate::camera::{self, Derivation, Flags};
use crate::document::figure;
use crate::language::derivation::{Illustration, View};
use crate::language::formula::{Context, EQUALS, Formula};
use crate::language::prose::Inline;

pub fn illustrate(
    illustration: &Illustration,
    derivation: &Derivation,
    context: &Context,
    number: usize,
) -> Result<Block, Error> {
    let convention =
        derivation.convention.clone().map_or_else(|| camera::convention(&Flags::default()), Ok)?;
    let (subject, key): (&str, &str) = match illustration.view {
        View::Section if !figure::has_far_face(illustration, &convention) => (
            "The view volume from the side",
            "The near face is blue and the top ray green. The dashed slices are evenly spaced \
             in view space, and the rays go on beyond the last.",
        ),
        View::Section => (
            "The view volume from the side",
            "The near face is blue, the far face orange and the top ray green. The dashed \
             slices are evenly spaced in view space.",
        ),
        View::Depth => (
            "Depth against distance",
            "The dashed lines follow evenly spaced distances to their depths.",
        ),
    };

    let value = |(var, value): &(_, _)| {
        vec![Formula::name(context.name(*var)).then(EQUALS, context.formula(value)).into()]
    };
    let values: Vec<Inline> = listed(illustration.values.iter().map(value).collect());
    let opening =
        format!("Figure {number}. {subject}{}", if values.is_empty() { "" } else { ", for " });
    let caption: Vec<Inline> =
        [vec![opening.into()], values, vec![format!(". {key}").into()]].concat();
    Ok(Block::Figure { number, panels: figure::draw(illustration, &convention)?, caption })
}
