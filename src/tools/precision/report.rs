//! The gaps as a table, a plot in characters and a drawn plot.

use super::pipeline::Buffer;
use super::{Precision, Series};
use crate::base::named::Named;
use crate::base::wording::{figures, pad, table};
use crate::document::figure::plot::{Axis, Plot};
use crate::document::figure::{Anchor, Colour, Mark, Panel, Pixel};

const SIZE: Pixel = [560.0, 380.0];
const KEY_WIDTH: f64 = 160.0;
const COLUMNS: usize = 64;
const LINES: usize = 19;

impl Series {
    fn direction(&self) -> &'static str {
        if self.reverse_z { "reverse-Z" } else { "forward" }
    }

    fn name(&self) -> String {
        format!("{} {}", self.buffer.name(), self.direction())
    }

    fn letter(&self) -> char {
        let letter: char = ['a', 'b', 'c'][self.buffer as usize];
        if self.reverse_z { letter.to_ascii_uppercase() } else { letter }
    }
}

impl Precision {
    fn points(&self, series: &Series) -> Vec<Pixel> {
        self.distances
            .iter()
            .zip(&series.gaps)
            .filter(|(_, gap)| gap.is_normal())
            .map(|(&distance, &gap)| [distance, gap])
            .collect()
    }

    fn axes(&self) -> Option<(Axis, Axis)> {
        let gaps: Vec<f64> = self
            .series
            .iter()
            .flat_map(|series| self.points(series))
            .map(|point| point[1])
            .collect();
        Some((
            Axis::by_decades("distance", self.distances.iter().copied())?,
            Axis::by_decades("least gap", gaps.into_iter())?,
        ))
    }

    pub fn text(&self) -> String {
        let [near, far] = [self.near, self.far].map(|distance| {
            if distance.is_finite() { figures(distance, 7) } else { "infinite".to_owned() }
        });
        let header = |first: &'static str, of: &dyn Fn(&Series) -> &'static str| {
            [first].into_iter().chain(self.series.iter().map(of)).map(str::to_owned).collect()
        };

        let mut rows = vec![
            header("", &|series| series.buffer.name()),
            header("distance", &Series::direction),
        ];
        for (index, &distance) in self.distances.iter().enumerate() {
            let gaps = self.series.iter().map(|series| {
                if series.gaps[index].is_finite() {
                    figures(series.gaps[index], 3)
                } else {
                    "infinite".to_owned()
                }
            });
            rows.push([figures(distance, 6)].into_iter().chain(gaps).collect());
        }

        let notes = [
            (
                rows.iter().flatten().any(|cell| cell == "infinite"),
                "Where the gap is infinite, a surface cannot be told from the horizon.",
            ),
            (
                self.convention.depth_range().0.is_negative(),
                "With -1..1 depth, the viewport transform rounds away what reverse-Z would \
                 gain.\nTo see 0..1 depth, add `--depth zero-to-one`.",
            ),
        ];

        format!(
            "{} with {}, near {near} and far {far}.\nThe least gap between two surfaces that \
             keeps them from z-fighting, in the units of near:\n\n{}{}{}",
            self.source,
            self.convention.depth_in_words(),
            table(&rows, "  "),
            self.characters().unwrap_or_default(),
            notes
                .iter()
                .filter(|note| note.0)
                .map(|note| format!("\n{}\n", note.1))
                .collect::<String>()
        )
    }

    fn characters(&self) -> Option<String> {
        let (across, upward) = self.axes()?;
        let cell = |fraction: f64, cells: usize| {
            (fraction.clamp(0.0, 1.0) * (cells - 1) as f64).round() as usize
        };

        let mut grid: Vec<Vec<char>> = vec![vec![' '; COLUMNS]; LINES];
        for series in self.series.iter().rev() {
            let places = self.points(series).into_iter().map(|[distance, gap]| {
                (cell(across.fraction(distance), COLUMNS), upward.fraction(gap))
            });
            for pair in places.collect::<Vec<(usize, f64)>>().windows(2) {
                let ((from, low), (to, high)) = (pair[0], pair[1]);
                for step in 0..=to - from {
                    let height = low + (high - low) * step as f64 / (to - from).max(1) as f64;
                    grid[cell(height, LINES)][from + step] = series.letter();
                }
            }
        }

        let line = |(index, cells): (usize, &Vec<char>)| {
            let tick =
                upward.ticks.iter().find(|&&tick| cell(upward.fraction(tick), LINES) == index);
            format!(
                "{:>8} |{}\n",
                tick.map_or(String::new(), |&tick| upward.spell(tick)),
                cells.iter().collect::<String>().trim_end()
            )
        };
        let ticks = across.ticks.iter().fold(String::new(), |line, &tick| {
            pad(&(line + " "), 10 + cell(across.fraction(tick), COLUMNS)) + &across.spell(tick)
        });

        let key: Vec<String> = self
            .series
            .iter()
            .map(|series| format!("{} {}", series.letter(), series.name()))
            .collect();
        Some(format!(
            "\n     gap\n{}         +{} distance\n{ticks}\n\n{}  Where curves coincide, the one \
             listed first shows.\n",
            grid.iter().enumerate().rev().map(line).collect::<String>(),
            "-".repeat(COLUMNS),
            table(
                &key.chunks(key.len() / Buffer::all().len())
                    .map(<[String]>::to_vec)
                    .collect::<Vec<Vec<String>>>(),
                "  "
            )
        ))
    }

    pub fn panel(&self) -> Option<Panel> {
        let (across, upward) = self.axes()?;
        let plot = Plot::new([SIZE[0] - KEY_WIDTH, SIZE[1]], across, upward);
        let mut marks = plot.axes(true);
        for (series, row) in self.series.iter().zip(0..) {
            let colour = [Colour::Orange, Colour::Green, Colour::Blue][series.buffer as usize];
            let line = |points: Vec<Pixel>| {
                if series.reverse_z {
                    Mark::line(points, colour, 1.4)
                } else {
                    Mark::dashes(points, colour, 2.6)
                }
            };

            let [x, y]: Pixel = [SIZE[0] - KEY_WIDTH + 6.0, 40.0 + 20.0 * f64::from(row)];
            marks.extend([
                line(plot.spots(&self.points(series))),
                line(vec![[x, y], [x + 25.0, y]]),
                Mark::text([x + 32.0, y + 4.0], Anchor::Start, Colour::Plain, series.name()),
            ]);
        }

        Some(Panel {
            size: SIZE,
            marks,
            description: "The least gap that keeps two surfaces from z-fighting, against distance"
                .to_owned(),
        })
    }
}
