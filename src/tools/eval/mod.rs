//! An export's numbers, and the path of one point from view space to the window.

pub mod arguments;

use crate::algebra::{Point, Rational, exact, nearest_f64};
use crate::base::error::Error;
use crate::base::wording::{figures, list, table};
use crate::camera::{Api, Convention};
use crate::language::derivation::Export;
use crate::language::formula::{Context, Whole};
use serde_json::{Map, Value as Json, json};

const DIGITS: usize = 9;

pub struct Evaluated<'a> {
    export: &'a Export,
    /// Each with its entries, row by row.
    arguments: Vec<(Whole, Vec<Rational>)>,
    pub rows: Vec<Vec<Rational>>,
    trace: Option<PointTrace>,
}

struct PointTrace {
    view: Vec<Rational>,
    clip: Vec<Rational>,
    /// The planes that the point is beyond.
    clipped_by: Vec<&'static str>,
    /// `None` where w is zero.
    landing: Option<Landing>,
    origin: &'static str,
}

struct Landing {
    ndc: Vec<Rational>,
    depth: Rational,
    pixel: Option<[Rational; 2]>,
}

pub fn evaluate<'a>(
    export: &'a Export,
    context: &'a Context,
    mut point: Point,
) -> Result<Evaluated<'a>, Error> {
    arguments::require_all(&point, export.arguments.iter().copied(), context)?;
    let mut rows: Vec<Vec<Rational>> = Vec::new();
    for row in export.value.entries().chunks(export.value.columns()) {
        let numbers = row.iter().map(|entry| {
            point
                .evaluate(entry, &context.symbols)
                .filter(|number| nearest_f64(number).is_finite())
                .ok_or_else(|| {
                    Error::refuted(format!("`{}` has no finite value here", context.aliased(entry)))
                        .hint(
                            "a denominator is zero, a function is out of its range, or the \
                         number is too large for f64",
                        )
                })
        });
        rows.push(numbers.collect::<Result<_, Error>>()?);
    }

    let arguments = context.grouped(&export.arguments).into_iter().map(|whole| {
        let by_rows =
            (0..whole.rows).flat_map(|row| whole.vars.iter().skip(row).step_by(whole.rows));
        let entries: Vec<Rational> = by_rows.filter_map(|&var| point.get(var).cloned()).collect();
        (whole, entries)
    });
    Ok(Evaluated { export, arguments: arguments.collect(), rows, trace: None })
}

/// pi and `tan` are taken to 256 bits, so two numbers that agree in most of those are equal.
fn difference(a: &Rational, b: &Rational) -> Rational {
    Some(a - b).filter(|gap| gap.abs() > a.abs() * exact(1e-60)).unwrap_or_else(Rational::zero)
}

fn floats<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Vec<f64> {
    numbers.into_iter().map(nearest_f64).collect()
}

fn tuple<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> String {
    format!(
        "({})",
        floats(numbers)
            .into_iter()
            .map(|number| figures(number, DIGITS))
            .collect::<Vec<String>>()
            .join(", ")
    )
}

impl Evaluated<'_> {
    pub fn follow(
        &mut self,
        view: Vec<Rational>,
        viewport: Option<[Rational; 2]>,
        convention: &Convention,
    ) -> Result<(), Error> {
        if self.export.value.shape() != (4, 4) {
            return Err(Error::input(format!(
                "`--point` needs a 4x4 projection, and `{}` is not one",
                self.export.name
            ))
            .hint("choose another with `--export`"));
        }

        let one = Rational::one();
        let clip: Vec<Rational> = self
            .rows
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
        let landing: Option<Landing> = (!w.is_zero()).then(|| {
            let ndc: Vec<Rational> = clip[..3].iter().map(|coordinate| coordinate / w).collect();
            let along_rows: Rational =
                if from_below { ndc[1].clone() } else { -(&ndc[1] * &convention.ndc_top) };
            let across = |coordinate: &Rational, size: &Rational| {
                (coordinate + &one) * size / Rational::from(2)
            };
            let pixel = viewport.map(|[width, height]| {
                [across(&(&ndc[0] * &convention.ndc_right), &width), across(&along_rows, &height)]
            });
            Landing { depth: (&ndc[2] - low) / (high - low), ndc, pixel }
        });

        self.trace = Some(PointTrace {
            view,
            clip,
            clipped_by,
            landing,
            origin: if from_below { "lower left" } else { "upper left" },
        });
        Ok(())
    }

    pub fn text(&self) -> String {
        let given: Vec<String> = self
            .arguments
            .iter()
            .map(|(whole, entries)| match &entries[..] {
                [only] => format!("{} = {}", whole.alias, figures(nearest_f64(only), DIGITS)),
                _ => format!("{} = {}", whole.alias, tuple(entries)),
            })
            .collect();
        let cells: Vec<Vec<String>> = self
            .rows
            .iter()
            .map(|row| floats(row).into_iter().map(|number| figures(number, DIGITS)).collect())
            .collect();

        let mut text =
            format!("{}({})\n\n{}", self.export.name, given.join(", "), table(&cells, "    "));
        if let Some(trace) = &self.trace {
            text += &format!("\n{}", trace.text());
        }
        text
    }

    pub fn json(&self) -> Json {
        let argument = |(whole, entries): &(Whole, Vec<Rational>)| match (whole.rows, whole.columns)
        {
            (1, 1) => (whole.alias.clone(), Json::from(nearest_f64(&entries[0]))),
            (_, 1) => (whole.alias.clone(), floats(entries).into()),
            (_, columns) => (whole.alias.clone(), entries.chunks(columns).map(floats).collect()),
        };
        json!({
            "format": 1,
            "export": self.export.name,
            "arguments": self.arguments.iter().map(argument).collect::<Map<String, Json>>(),
            "rows": self.rows.iter().map(floats).collect::<Vec<Vec<f64>>>(),
            "point": self.trace.as_ref().map(PointTrace::json),
        })
    }
}

impl PointTrace {
    fn text(&self) -> String {
        let clipping = match self.clipped_by.len() {
            0 => "kept: inside all six planes".to_owned(),
            _ if !self.clip[3].is_zero() && !self.clip[3].is_negative() => {
                format!("clipped: outside {}", list(&self.clipped_by))
            }
            _ => "clipped: w is not positive, so the point is beside or behind the eye".to_owned(),
        };

        let mut stages =
            vec![("view", tuple(&self.view)), ("clip", tuple(&self.clip)), ("clipping", clipping)];
        match &self.landing {
            None => stages.push(("NDC", "none, because w is zero".to_owned())),
            Some(landing) => {
                let pixel = landing
                    .pixel
                    .as_ref()
                    .map_or("pass --viewport WxH for the pixel".to_owned(), |pixel| {
                        format!("{} from the {}", tuple(pixel), self.origin)
                    });
                stages.extend([
                    ("NDC", tuple(&landing.ndc)),
                    ("window", pixel),
                    ("depth", figures(nearest_f64(&landing.depth), DIGITS)),
                ]);
            }
        }

        table(
            &stages
                .into_iter()
                .map(|(stage, text)| vec![stage.to_owned(), text])
                .collect::<Vec<Vec<String>>>(),
            "",
        )
    }

    fn json(&self) -> Json {
        let landing = self.landing.as_ref();
        json!({
            "view": floats(&self.view),
            "clip": floats(&self.clip),
            "clipped": !self.clipped_by.is_empty(),
            "clipped_by": self.clipped_by,
            "ndc": landing.map(|landing| floats(&landing.ndc)),
            "window": landing.and_then(|landing| landing.pixel.as_ref()).map(floats),
            "window_origin": self.origin,
            "depth": landing.map(|landing| nearest_f64(&landing.depth)),
        })
    }
}
