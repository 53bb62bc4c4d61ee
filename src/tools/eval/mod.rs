//! An export's numbers, and the path of one point from view space to the window.

pub mod arguments;

use crate::algebra::{Point, Ratio, Rational, exact, nearest_f64};
use crate::base::error::Error;
use crate::base::wording::{figures, labelled, list, table, tuple};
use crate::camera::{Api, Convention};
use crate::document::json::{Numbers, rows_of};
use crate::language::derivation::Export;
use crate::language::formula::Context;
use indexmap::IndexMap;
use serde::Serialize;

const DIGITS: usize = 9;

#[derive(Serialize)]
pub struct Evaluated {
    export: String,
    arguments: IndexMap<String, Numbers>,
    pub rows: Vec<Vec<f64>>,
    point: Option<PointTrace>,
    /// The matrix moves a point from one frame to another, so nothing clips it.
    #[serde(skip)]
    pub is_rigid: bool,
    #[serde(skip)]
    exact_rows: Vec<Vec<Rational>>,
}

/// A point at each stage. Where w is zero, it has no NDC position, pixel or depth.
#[derive(Serialize)]
struct PointTrace {
    view: Vec<f64>,
    clip: Vec<f64>,
    clipped: bool,
    /// The planes that the point is beyond.
    clipped_by: Vec<&'static str>,
    ndc: Option<Vec<f64>>,
    window: Option<Vec<f64>>,
    window_origin: &'static str,
    depth: Option<f64>,
    #[serde(skip)]
    has_positive_w: bool,
}

fn no_value(entry: &Ratio, context: &Context, point: &mut Point) -> Error {
    let divisor = Ratio::from(entry.denominator().clone());
    if point.evaluate(&divisor, &context.symbols).is_some_and(|value| value.is_zero()) {
        let message = format!("the divisor `{}` is zero here", context.aliased(&divisor));
        return Error::refuted(message).hint("choose an input at which it is not");
    }
    Error::refuted(format!("frusta finds no finite value of `{}` here", context.aliased(entry)))
        .hint("a denominator is zero, or the number or an angle in it is too large")
}

pub fn evaluate(export: &Export, context: &Context, mut point: Point) -> Result<Evaluated, Error> {
    arguments::require_all(&point, export.arguments.iter().copied(), context)?;
    let mut rows: Vec<Vec<Rational>> = Vec::new();
    for row in export.value.entries().chunks(export.value.columns()) {
        let numbers = row.iter().map(|entry| {
            point
                .evaluate(entry, &context.symbols)
                .filter(|number| nearest_f64(number).is_finite())
                .ok_or_else(|| no_value(entry, context, &mut point))
        });
        rows.push(numbers.collect::<Result<_, Error>>()?);
    }

    let arguments = context.grouped(&export.arguments).into_iter().map(|whole| {
        let entries = floats(whole.vars.iter().filter_map(|&var| point.get(var)));
        let numbers = match (whole.rows, whole.columns) {
            (1, 1) => Numbers::Scalar(entries[0]),
            (_, 1) => Numbers::Vector(entries),
            (rows, _) => Numbers::Matrix(rows_of(&entries, rows)),
        };
        (whole.alias, numbers)
    });
    Ok(Evaluated {
        export: export.name.clone(),
        arguments: arguments.collect(),
        rows: rows.iter().map(floats).collect(),
        point: None,
        is_rigid: false,
        exact_rows: rows,
    })
}

/// pi and `tan` are taken to 256 bits, so two numbers that agree in most of those are equal.
fn difference(a: &Rational, b: &Rational) -> Rational {
    Some(a - b).filter(|gap| gap.abs() > a.abs() * exact(1e-60)).unwrap_or_else(Rational::zero)
}

fn floats<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Vec<f64> {
    numbers.into_iter().map(nearest_f64).collect()
}

fn spell(number: f64) -> String {
    figures(number, DIGITS)
}

impl Evaluated {
    pub fn follow(
        &mut self,
        view: Vec<Rational>,
        viewport: Option<[Rational; 2]>,
        convention: &Convention,
    ) -> Result<(), Error> {
        if (self.rows.len(), self.rows[0].len()) != (4, 4) {
            return Err(Error::input(format!(
                "`--point` needs a 4x4 projection, and `{}` is not one",
                self.export
            ))
            .hint("choose another with `--export`"));
        }

        let one = Rational::one();
        let clip: Vec<Rational> = self
            .exact_rows
            .iter()
            .map(|row| {
                row.iter()
                    .zip(view.iter().chain([&one]))
                    .fold(Rational::zero(), |sum, (a, b)| difference(&sum, &-(a * b)))
            })
            .collect();
        let w: &Rational = &clip[3];
        let (low, high) = convention.depth_range();
        let ordered =
            |flipped: bool, a: &'static str, b: &'static str| if flipped { [b, a] } else { [a, b] };

        let bounds = [
            (&one.neg(), &one, ordered(convention.ndc_right.is_negative(), "left", "right")),
            (&one.neg(), &one, ordered(convention.ndc_top.is_negative(), "bottom", "top")),
            (low, high, ordered(convention.is_reversed(), "near", "far")),
        ];
        let beyond = bounds.into_iter().zip(&clip).flat_map(|((low, high, names), coordinate)| {
            [
                difference(coordinate, &(low * w)).is_negative().then_some(names[0]),
                difference(&(high * w), coordinate).is_negative().then_some(names[1]),
            ]
        });

        let mut clipped_by: Vec<&'static str> = beyond.flatten().collect();
        if w.is_zero() && clipped_by.is_empty() {
            clipped_by.push("near");
        }

        // OpenGL counts rows from the bottom. The other APIs count them from the top.
        let from_below = convention.flags.api.is_none_or(|api| api == Api::Opengl)
            && !convention.ndc_top.is_negative();
        let ndc = (!w.is_zero()).then(|| Vec::from_iter(clip[..3].iter().map(|each| each / w)));
        let window = ndc.as_ref().zip(viewport).map(|(ndc, [width, height])| {
            let along_rows =
                if from_below { ndc[1].clone() } else { -(&ndc[1] * &convention.ndc_top) };
            let across =
                |coordinate: Rational, size| (&coordinate + &one) * size / Rational::from(2);
            floats(&[across(&ndc[0] * &convention.ndc_right, width), across(along_rows, height)])
        });

        self.point = Some(PointTrace {
            view: floats(&view),
            clip: floats(&clip),
            clipped: !clipped_by.is_empty(),
            clipped_by,
            ndc: ndc.as_ref().map(floats),
            window,
            window_origin: if from_below { "lower left" } else { "upper left" },
            depth: ndc.map(|ndc| nearest_f64(&((&ndc[2] - low) / (high - low)))),
            has_positive_w: !w.is_zero() && !w.is_negative(),
        });
        Ok(())
    }

    pub fn text(&self) -> String {
        let given = self.arguments.iter().map(|(name, numbers)| match numbers {
            Numbers::Scalar(only) => format!("{name} = {}", spell(*only)),
            Numbers::Vector(entries) => format!("{name} = {}", tuple(entries, spell)),
            Numbers::Matrix(rows) => format!("{name} = {}", tuple(&rows.concat(), spell)),
        });
        let cells = self.rows.iter().map(|row| row.iter().copied().map(spell).collect());
        format!(
            "{}({})\n\n{}{}",
            self.export,
            Vec::from_iter(given).join(", "),
            table(&Vec::from_iter(cells), "    "),
            self.point
                .as_ref()
                .map_or(String::new(), |point| format!("\n{}", point.text(self.is_rigid)))
        )
    }
}

impl PointTrace {
    fn text(&self, is_rigid: bool) -> String {
        if is_rigid {
            let ends = [("point", &self.view[..]), ("goes to", &self.clip[..3])];
            return labelled(Vec::from(ends.map(|(label, at)| (label, tuple(at, spell)))), "");
        }

        let clipping = match (self.clipped, self.has_positive_w) {
            (false, _) => "kept: inside all six planes".to_owned(),
            (true, true) => format!("clipped: outside {}", list(&self.clipped_by)),
            _ => "clipped: w is not positive, so the point is beside or behind the eye".to_owned(),
        };

        let mut stages = vec![
            ("view", tuple(&self.view, spell)),
            ("clip", tuple(&self.clip, spell)),
            ("clipping", clipping),
        ];
        match self.ndc.as_ref().zip(self.depth) {
            None => stages.push(("NDC", "none, because w is zero".to_owned())),
            Some((ndc, depth)) => {
                let pixel = match &self.window {
                    Some(pixel) => {
                        format!("{} from the {}", tuple(pixel, spell), self.window_origin)
                    }
                    None => "pass --viewport WxH for the pixel".to_owned(),
                };
                stages.extend([
                    ("NDC", tuple(ndc, spell)),
                    ("window", pixel),
                    ("depth", spell(depth)),
                ]);
            }
        }
        labelled(stages, "")
    }
}
