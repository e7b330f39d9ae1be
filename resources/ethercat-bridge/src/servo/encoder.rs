//! A drive's position, which wraps at 32 bits, as a count that does not.

/// Long enough for a slow drift to show above an encoder's flicker.
const WINDOW_SECONDS: f64 = 0.02;
const FLICKER_COUNTS: f64 = 2.0;
/// A motor that is slower than this share of its top speed stands still.
const STILL_SHARE: f64 = 0.001;

pub struct Encoder {
    top_counts_per_second: f64,
    /// Its low 32 bits are the drive's own number.
    pub counts: i64,
    /// Since the reading before.
    pub step: i64,
    time: Option<f64>,
    window_start: (f64, i64),
    /// When the latest window started, if the motor stood still through it.
    still_from: Option<f64>,
    /// The step is more than the motor can have turned: the drive has renumbered its position.
    pub has_leapt: bool,
}

impl Encoder {
    pub fn new(top_counts_per_second: f64) -> Self {
        let window_start = (0.0, 0);
        Self { top_counts_per_second, counts: 0, step: 0, time: None, window_start, still_from: None, has_leapt: false }
    }

    /// The count nearest the present one that the drive would give this number.
    pub fn nearest(&self, number: u32) -> i64 {
        self.counts + i64::from(number.wrapping_sub(self.counts as u32) as i32)
    }

    /// The count at which the drive's own number is zero.
    pub fn drive_zero(&self) -> i64 {
        self.counts - i64::from(self.counts as i32)
    }

    pub fn take(&mut self, number: u32, time: f64) {
        let before = self.counts;
        self.counts = self.nearest(number);
        let Some(earlier) = self.time.replace(time) else {
            self.window_start = (time, self.counts);
            return;
        };
        self.step = self.counts - before;
        self.has_leapt = self.step.abs() as f64 > 2.0 * self.top_counts_per_second * (time - earlier) + FLICKER_COUNTS;
        let (start, counts) = self.window_start;
        if time - start >= WINDOW_SECONDS {
            let allowed = FLICKER_COUNTS.max(STILL_SHARE * self.top_counts_per_second * (time - start));
            self.still_from = ((self.counts - counts).abs() as f64 <= allowed).then_some(start);
            self.window_start = (time, self.counts);
        }
    }

    /// Whether the motor stands still, judged only by what it has done since `time`.
    pub fn is_still_after(&self, time: f64) -> bool {
        self.still_from.is_some_and(|start| start >= time)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_go_on_through_the_wrap_both_ways() {
        for step in [1_000_000, -1_000_000] {
            let mut encoder = Encoder::new(2e9);
            for cycle in 0..10_000 {
                encoder.take((cycle * step) as u32, cycle as f64 / 1000.0);
                assert_eq!((encoder.counts, encoder.has_leapt), (cycle * step, false));
            }
        }
    }

    #[test]
    fn standing_still_before_an_order_does_not_count() {
        let mut encoder = Encoder::new(1e6);
        (0..100).for_each(|cycle| encoder.take(cycle % 2, f64::from(cycle) / 1000.0));
        assert!(encoder.is_still_after(0.0) && !encoder.is_still_after(0.099));
        (100..200).for_each(|cycle| encoder.take(2 * cycle, f64::from(cycle) / 1000.0));
        assert!(!encoder.is_still_after(0.0));
    }
}
