//! Two axes with ticks, and the map from their values to a panel.

use super::{Anchor, Colour, Mark, Pixel};
use crate::base::wording::figures;

const LEFT: f64 = 46.0;
const RIGHT: f64 = 14.0;
const TOP: f64 = 28.0;
const BOTTOM: f64 = 40.0;
const MOST_TICKS: f64 = 5.0;
const MOST_DECADES: f64 = 7.0;

pub struct Axis {
    label: String,
    pub low: f64,
    pub high: f64,
    /// If so, `low` and `high` are powers of ten.
    logarithmic: bool,
    pub ticks: Vec<f64>,
}

fn extremes(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    (high - low > 1e-9 * high.abs().max(low.abs()) && (high - low).is_normal())
        .then_some((low, high))
}

/// The exponent of a positive number's leading digit. Printing finds it the same way on every
/// platform.
pub fn decade(value: f64) -> i32 {
    format!("{value:.6e}")
        .rsplit('e')
        .next()
        .and_then(|exponent| exponent.parse().ok())
        .unwrap_or(0)
}

pub fn power_of_ten(exponent: i32) -> f64 {
    format!("1e{exponent}").parse().expect("this is a number")
}

impl Axis {
    /// A little wider than the values. `None` if they are all one.
    pub fn around(label: &str, values: impl Iterator<Item = f64>) -> Option<Self> {
        let (low, high) = extremes(values)?;
        let (span, margin): (f64, f64) = (high - low, 0.06 * (high - low));
        let mut steps = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|digit| digit * power_of_ten(decade(span / MOST_TICKS)));
        let step = steps.find(|step| span / step <= MOST_TICKS * 1.001)?;
        let (low, high): (f64, f64) = (low - margin, high + margin);
        let ticks = ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(|index| index as f64 * step);
        Some(Self {
            label: label.to_owned(),
            low,
            high,
            logarithmic: false,
            ticks: ticks.collect(),
        })
    }

    /// Logarithmic where the values are all positive.
    pub fn by_decades(label: &str, values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let (low, high) = extremes(values.clone())?;
        if low <= 0.0 {
            return Self::around(label, values);
        }

        let (low, high): (i32, i32) = (decade(low), -decade(1.0 / high).min(-decade(low) - 1));
        let ticks = (low..=high)
            .step_by((f64::from(high - low) / MOST_DECADES).ceil() as usize)
            .map(power_of_ten);
        Some(Self {
            label: label.to_owned(),
            low: low.into(),
            high: high.into(),
            logarithmic: true,
            ticks: ticks.collect(),
        })
    }

    /// From 0 at the axis's start to 1 at its end.
    pub fn fraction(&self, value: f64) -> f64 {
        (if self.logarithmic { value.log10() } else { value } - self.low) / (self.high - self.low)
    }

    pub fn spell(&self, tick: f64) -> String {
        if self.logarithmic && !(0.01..=1000.0).contains(&tick) {
            format!("{tick:e}")
        } else {
            figures(tick, 6)
        }
    }
}

pub struct Plot {
    size: Pixel,
    pub across: Axis,
    pub upward: Axis,
}

impl Plot {
    pub fn new(size: Pixel, across: Axis, upward: Axis) -> Self {
        Self { size, across, upward }
    }

    fn x(&self, value: f64) -> f64 {
        LEFT + self.across.fraction(value) * (self.size[0] - LEFT - RIGHT)
    }

    fn y(&self, value: f64) -> f64 {
        TOP + (1.0 - self.upward.fraction(value)) * (self.size[1] - TOP - BOTTOM)
    }

    pub fn spots(&self, values: &[Pixel]) -> Vec<Pixel> {
        values.iter().map(|&[x, y]| [self.x(x), self.y(y)]).collect()
    }

    pub fn axes(&self, grid: bool) -> Vec<Mark> {
        let (right, bottom): (f64, f64) = (self.size[0] - RIGHT, self.size[1] - BOTTOM);
        let tick_text = |axis: &Axis, tick: f64| axis.spell(tick).replace('-', "−");
        let mut marks: Vec<Mark> = Vec::new();
        for &tick in &self.across.ticks {
            let x: f64 = self.x(tick);
            marks.push(Mark::line(
                [[x, bottom + 4.0], [x, if grid { TOP } else { bottom }]],
                Colour::Rule,
                1.0,
            ));
            marks.push(Mark::text(
                [x, bottom + 17.0],
                Anchor::Middle,
                Colour::Faint,
                tick_text(&self.across, tick),
            ));
        }

        for &tick in &self.upward.ticks {
            let y: f64 = self.y(tick);
            marks.push(Mark::line(
                [[LEFT - 4.0, y], [if grid { right } else { LEFT }, y]],
                Colour::Rule,
                1.0,
            ));
            marks.push(Mark::text(
                [LEFT - 7.0, y + 4.0],
                Anchor::End,
                Colour::Faint,
                tick_text(&self.upward, tick),
            ));
        }

        marks.extend([
            Mark::line([[LEFT, TOP], [LEFT, bottom], [right, bottom]], Colour::Faint, 0.8),
            Mark::text(
                [(LEFT + right) / 2.0, bottom + 33.0],
                Anchor::Middle,
                Colour::Faint,
                &self.across.label,
            ),
            Mark::text([LEFT - 24.0, 16.0], Anchor::Start, Colour::Faint, &self.upward.label),
        ]);
        marks
    }
}
