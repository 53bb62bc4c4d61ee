//! What a convention means for a renderer: the APIs that have it, and the state to set.

use super::{Api, Convention, Derivation, Flags};
use crate::base::named::Named;

/// One line, which names every API that has these ranges.
pub fn in_brief(convention: &Convention) -> String {
    let shares_ranges = |api: &Api| {
        super::convention(&Flags { api: Some(*api), ..Flags::default() }).is_ok_and(|usual| {
            usual.depth_range() == convention.depth_range()
                && usual.ndc_top == convention.ndc_top
                && usual.ndc_right == convention.ndc_right
        })
    };
    let apis: Vec<&str> = Api::all().into_iter().filter(shares_ranges).map(Api::name).collect();
    let [depth, y, view, direction] = convention.choices();
    let users = if apis.is_empty() { String::new() } else { format!(" ({})", apis.join(", ")) };
    format!("{depth}, {y}{users}; {view}; {direction}")
}

/// What the renderer must set, a sentence each.
fn render_state(convention: &Convention) -> [String; 2] {
    let (clear, test) = if convention.is_reversed() { (0, "greater") } else { (1, "less") };
    let front = if convention.is_right_handed() { "counter-clockwise" } else { "clockwise" };
    let x = if convention.ndc_right.is_negative() { "NDC x = -1 at the right and " } else { "" };
    let y = if convention.ndc_top.is_negative() { "top" } else { "bottom" };
    [
        format!("Depth buffer: clear to {clear}, and keep the fragment whose depth is {test}."),
        format!(
            "Winding: a triangle whose normal (b - a) x (c - a) faces the camera is {front} on \
             screen, when the viewport shows {x}NDC y = -1 at the {y}. The opposite viewport \
             turns the image over and reverses the winding."
        ),
    ]
}

/// All that a page or a file of code says of its convention, a sentence each.
pub fn facts(derivation: &Derivation) -> Vec<String> {
    let Some(convention) = &derivation.convention else { return Vec::new() };
    let mut facts: Vec<String> = convention.spaces().into();
    if derivation.is_view_only() {
        facts.truncate(1);
        return facts;
    }

    if derivation.convention_names.contains(&"uv_top") {
        facts.push(format!(
            "Texture coordinates: u = 0 at the left, and v = {} at the top.",
            convention.uv_top
        ));
    }
    facts.extend(render_state(convention));
    facts
}
