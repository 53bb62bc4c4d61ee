//! Marks as SVG. Inside a page they take its light or dark colours, and on their own they lie on
//! white.

use super::{Anchor, Colour, Mark, Panel, Pixel, TEXT_SIZE, arranged, rounded};
use crate::base::escape;

pub fn write(panels: &[Panel]) -> String {
    let ([width, height], corners) = arranged(panels);
    let group = |(panel, [x, y]): (&Panel, Pixel)| {
        format!(
            "<g transform=\"translate({x} {y})\">\n{}</g>\n",
            panel.marks.iter().map(mark).collect::<String>()
        )
    };

    let descriptions: Vec<&str> = panels.iter().map(|panel| panel.description.as_str()).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" \
         font-size=\"{TEXT_SIZE}\">\n<title>{}</title>\n<rect width=\"{width}\" \
         height=\"{height}\" style=\"fill:var(--paper,#fff)\"/>\n{}</svg>\n",
        escape::html(&descriptions.join(". ")),
        panels.iter().zip(corners).map(group).collect::<String>()
    )
}

fn paint(colour: Colour) -> String {
    let (variable, rgb) = colour.variable_and_rgb();
    format!("var(--{variable},#{rgb:06x})")
}

fn mark(mark: &Mark) -> String {
    let listed = |points: &[Pixel]| {
        points
            .iter()
            .copied()
            .map(rounded)
            .map(|[x, y]| format!("{x},{y}"))
            .collect::<Vec<String>>()
            .join(" ")
    };
    match mark {
        Mark::Line { points, colour, width, dashed } => format!(
            "<polyline points=\"{}\" fill=\"none\" stroke-width=\"{width}\"{} \
             style=\"stroke:{}\"/>\n",
            listed(points),
            if *dashed { " stroke-dasharray=\"4 3\"" } else { "" },
            paint(*colour)
        ),
        Mark::Shade(points) => {
            format!(
                "<polygon points=\"{}\" style=\"fill:{}\"/>\n",
                listed(points),
                paint(Colour::Shade)
            )
        }
        Mark::Text { at, anchor, colour, text, subscript } => {
            let [x, y] = rounded(*at);
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let lowered = if subscript.is_empty() {
                String::new()
            } else {
                format!("<tspan dy=\"3\" font-size=\"9\">{}</tspan>", escape::html(subscript))
            };
            format!(
                "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" \
                 style=\"fill:{}\">{}{lowered}</text>\n",
                paint(*colour),
                escape::html(text)
            )
        }
    }
}
