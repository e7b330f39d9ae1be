//! How well the bridge has kept the beat.

use crate::protocol::Notice;
use crate::system::allocations;
use crate::system::clock::{MICROSECOND, SECOND};

/// Under 1 µs, under 2 µs and so on to 65 ms, and then all the rest.
const BINS: usize = 18;

pub struct Lateness {
    counts: [u64; BINS],
    worst_nanoseconds: i64,
    pub missed_cycles: u64,
    allocations_before: u64,
}

impl Lateness {
    pub fn from_now() -> Self {
        Self { counts: [0; BINS], worst_nanoseconds: 0, missed_cycles: 0, allocations_before: allocations::count() }
    }

    pub fn record(&mut self, nanoseconds: i64) {
        let binary_digits = (i64::BITS - (nanoseconds.max(0) / MICROSECOND).leading_zeros()) as usize;
        self.counts[binary_digits.min(BINS - 1)] += 1;
        self.worst_nanoseconds = self.worst_nanoseconds.max(nanoseconds);
    }

    pub fn notice(&self) -> Notice<'_> {
        Notice::Statistics {
            cycles: self.counts.iter().sum(),
            missed_cycles: self.missed_cycles,
            lateness: &self.counts,
            worst_lateness: self.worst_nanoseconds as f64 / SECOND as f64,
            allocations: allocations::count() - self.allocations_before,
        }
    }
}

#[test]
fn each_bin_ends_at_a_power_of_two() {
    let mut lateness = Lateness::from_now();
    [-5, 999, 1000, 1999, 2000, 65_535_999, 65_536_000, SECOND].into_iter().for_each(|late| lateness.record(late));
    assert_eq!(lateness.counts, [2, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2]);
}
