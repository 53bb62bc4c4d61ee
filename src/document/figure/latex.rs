//! Marks for pdflatex. Lines are PDF's own path operators, so the document needs no drawing
//! package.

use super::{Anchor, Colour, Mark, Panel, Pixel, arranged, rounded};
use crate::document::latex::escaped;

/// Big points to a pixel. A full row of panels then fits the line.
const UNIT: &str = "0.65";
const TENTH: &str = "0.065";

pub fn write(panels: &[Panel]) -> String {
    let ([width, height], corners) = arranged(panels);
    let mut body = String::new();
    for (panel, [left, top]) in panels.iter().zip(corners) {
        // TeX and PDF both count y from the bottom.
        let placed = |[x, y]: Pixel| rounded([left + x, height - top - y]);
        body.extend(panel.marks.iter().map(|each| mark(each, &placed) + "\n"));
    }
    format!(
        "{{\\setlength{{\\unitlength}}{{{UNIT}bp}}\\sffamily\\scriptsize\\begin{{picture}}({width},{height})\n\
         {body}\\end{{picture}}}}"
    )
}

fn mark(mark: &Mark, placed: &dyn Fn(Pixel) -> Pixel) -> String {
    let rgb = |colour: Colour| {
        [16, 8, 0]
            .map(|shift| {
                format!(".{:02}", (colour.variable_and_rgb().1 >> shift & 0xff) * 100 / 256)
            })
            .join(" ")
    };

    let path = |state: String, points: &[Pixel], finish: &str| {
        let step = |(index, &point): (usize, &Pixel)| {
            // Whole tenths of a pixel print much faster than floats do.
            let [x, y] = placed(point).map(|coordinate| (coordinate * 10.0).round() as i64);
            format!("{x} {y} {} ", if index == 0 { 'm' } else { 'l' })
        };
        format!(
            "\\put(0,0){{\\pdfliteral{{q {TENTH} 0 0 {TENTH} 0 0 cm {state} {}{finish} Q}}}}",
            points.iter().enumerate().map(step).collect::<String>()
        )
    };

    match mark {
        Mark::Line { points, colour, width, dashed } => path(
            format!(
                "{} RG {} w [{}] 0 d",
                rgb(*colour),
                (width * 10.0).round() as i64,
                if *dashed { "40 30" } else { "" }
            ),
            points,
            "S",
        ),
        Mark::Shade(points) => path(format!("{} rg", rgb(Colour::Shade)), points, "f"),
        Mark::Text { at, anchor, text, subscript, .. } => {
            let [x, y] = placed(*at);
            let side: char = match anchor {
                Anchor::Start => 'l',
                Anchor::Middle => 'c',
                Anchor::End => 'r',
            };
            let lowered = if subscript.is_empty() {
                String::new()
            } else {
                format!("\\textsubscript{{{}}}", escaped(subscript))
            };
            format!("\\put({x},{y}){{\\makebox[0pt][{side}]{{{}{lowered}}}}}", escaped(text))
        }
    }
}
