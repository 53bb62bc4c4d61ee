//! What a depth buffer stores for a surface at a distance, with every step in f32 as on a GPU.

use crate::algebra::nearest_f64;
use crate::algebra::numeric::{Matrix, dot};
use crate::base::named::named_enum;
use crate::camera::Convention;

/// The surfaces that count as being at a distance are within this fraction of it.
const NEIGHBOURHOOD: f64 = 0.01;
/// Every f32 in a window is tried while there are no more than this. Past it, they are sampled
/// evenly.
const MOST_SAMPLES: f64 = 524_288.0;

named_enum! {
    pub enum Buffer {
        Fixed16 = "16-bit",
        Fixed24 = "24-bit",
        Float = "float",
    }
}

impl Buffer {
    fn store(self, depth: f32) -> f32 {
        let steps = |most: u32| (f64::from(depth) * f64::from(most) + 0.5) as u32 as f32;
        match self {
            Self::Fixed16 => steps(0xffff),
            Self::Fixed24 => steps(0xff_ffff),
            Self::Float => depth,
        }
    }
}

pub struct Pipeline {
    pub reversed: bool,
    /// Clip z and clip w on the view axis: each a slope and an offset.
    clip: [[f32; 2]; 2],
    /// The scale and offset from NDC depth to 0..1.
    viewport: [f32; 2],
    ndc_far: f64,
}

impl Pipeline {
    /// `entries` are as the f32 kernel computes them.
    pub fn new(entries: &Matrix, convention: &Convention) -> Self {
        let [low, high] = convention.depth_range_floats();
        Self {
            reversed: convention.is_reversed(),
            clip: [2, 3].map(|row| {
                [dot(&entries[row], &convention.axis_vectors()[2]) as f32, entries[row][3] as f32]
            }),
            viewport: [1.0 / (high - low), -low / (high - low)].map(|number| number as f32),
            ndc_far: nearest_f64(&convention.ndc_far),
        }
    }

    pub fn is_finite(&self) -> bool {
        self.clip.as_flattened().iter().all(|number| number.is_finite())
    }

    /// Where the rounded matrix puts the far plane. `None` if it is nowhere ahead.
    pub fn far_plane(&self) -> Option<f64> {
        let [z, w] = self.clip.map(|row| row.map(f64::from));
        let distance = (self.ndc_far * w[1] - z[1]) / (z[0] - self.ndc_far * w[0]);
        (distance.is_finite() && w[0] * distance + w[1] > 0.0).then_some(distance)
    }

    /// The stored value, signed so that the depth test keeps the smaller.
    fn rank(&self, distance: f32, buffer: Buffer) -> f32 {
        let [z, w] = self.clip.map(|[slope, offset]| slope * distance + offset);
        let stored = buffer.store((z / w * self.viewport[0] + self.viewport[1]).clamp(0.0, 1.0));
        if self.reversed { -stored } else { stored }
    }

    /// The least gap at which the nearer of any two surfaces about `distance` wins the depth test.
    pub fn separation(&self, distance: f64, buffer: Buffer, [near, far]: [f64; 2]) -> f64 {
        let reach = NEIGHBOURHOOD
            * if near > 0.0 { distance } else { distance.abs().max(NEIGHBOURHOOD * (far - near)) };
        let around: [f64; 2] = [distance - reach, distance + reach];
        if far.is_infinite()
            && self.rank(f32::MAX / 4.0, buffer) <= self.rank(around[1] as f32, buffer)
        {
            return f64::INFINITY;
        }

        let mut margin = reach / 4.0;
        loop {
            let window: [f64; 2] = [(around[0] - margin).max(near), (around[1] + margin).min(far)];
            let gap: f64 = self.widest_fight(window, around, buffer);
            if gap < margin / 2.0 || window == [near, far] || !margin.is_finite() {
                return gap;
            }
            margin = 4.0 * margin.max(gap);
        }
    }

    /// One step more than the widest pair in `window` that touches `around` and is not told apart.
    fn widest_fight(&self, window: [f64; 2], around: [f64; 2], buffer: Buffer) -> f64 {
        let smallest = window[0].max(0.0) as f32;
        let step =
            f64::from(smallest.next_up() - smallest).max((window[1] - window[0]) / MOST_SAMPLES);
        let distances: Vec<f32> = (0..=((window[1] - window[0]) / step) as u32)
            .map(|index| (window[0] + f64::from(index) * step) as f32)
            .collect();
        let ranks: Vec<f32> =
            distances.iter().map(|&distance| self.rank(distance, buffer)).collect();

        let mut least_from: Vec<f32> = ranks.clone();
        for index in (1..ranks.len()).rev() {
            least_from[index - 1] = least_from[index - 1].min(least_from[index]);
        }

        // `last` only moves on, since a later start is wider only if it reaches farther.
        let (mut widest, mut last): (f64, usize) = (0.0, 0);
        for (first, &start) in
            distances.iter().enumerate().take_while(|(_, start)| f64::from(**start) <= around[1])
        {
            while last < first
                || least_from.get(last + 1).is_some_and(|&least| least <= ranks[first])
            {
                last += 1;
            }
            let end: f32 = distances[last];
            if f64::from(end) >= around[0] {
                widest = widest.max(
                    f64::from(end) - f64::from(start) + step.max(f64::from(end.next_up() - end)),
                );
            }
        }

        widest
    }
}
