//! What a convention means for a renderer: the APIs that have it, and the state to set.

use crate::base::named::Named;
use crate::language::convention::{Api, Convention, Flags};

/// One line, which names every API that has these ranges.
pub fn in_brief(convention: &Convention) -> String {
    let shares_ranges = |api: &Api| {
        super::convention(&Flags { api: Some(*api), ..Flags::default() }).is_ok_and(|usual| {
            usual.depth_range() == convention.depth_range() && usual.ndc_top == convention.ndc_top
        })
    };
    let apis: Vec<&str> = Api::all().into_iter().filter(shares_ranges).map(Api::name).collect();
    let [depth, y, view, direction] = convention.choices();
    let users = if apis.is_empty() { String::new() } else { format!(" ({})", apis.join(", ")) };
    format!("{depth}, {y}{users}; {view}; {direction}")
}

/// What the renderer must set, a sentence each.
pub fn render_state(convention: &Convention) -> [String; 2] {
    let (clear, test) = if convention.is_reversed() { (0, "greater") } else { (1, "less") };
    let front = if convention.is_right_handed() { "counter-clockwise" } else { "clockwise" };
    let y = if convention.ndc_top.is_negative() { "top" } else { "bottom" };
    [
        format!("Depth buffer: clear to {clear}, and keep the fragment whose depth is {test}."),
        format!(
            "Winding: a triangle whose normal (b - a) x (c - a) faces the camera is {front} on \
             screen, when the viewport shows NDC y = -1 at the {y}. The opposite viewport \
             turns the image over and reverses the winding."
        ),
    ]
}
