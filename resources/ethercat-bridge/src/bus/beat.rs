//! Ties the computer's clock to the bus's. Slot n is the period that starts with the SYNC0 pulse at n periods.
//!
//! Invariant: the bus's clock was read between a frame's leaving and its return, so the offset between the clocks lies
//! between two bounds. The estimate creeps upwards faster than any crystal drifts, and is clamped to each frame's bounds.
//! It so follows the quickest frames, and a delayed one does not move it.

/// A frame is due this share of a period after SYNC0, which leaves the rest for lateness before the next pulse takes it.
const SHIFT_DIVISOR: i64 = 4;
/// 500 parts per million.
const CREEP_DIVISOR: i64 = 2000;
const WRAP: i64 = 1 << 32;

pub struct Beat {
    pub period: i64,
    /// The bus's time less the computer's. None before the first frame.
    offset: Option<i64>,
    bus_time: i64,
}

impl Beat {
    pub fn new(period: i64, bus_time: u64) -> Self {
        Self { period, offset: None, bus_time: bus_time as i64 }
    }

    /// The slot in which the latest answered frame passed.
    pub fn slot(&self) -> i64 {
        self.bus_time / self.period
    }

    /// Takes a frame's reading of the bus's clock. False if that is no later than the last.
    pub fn take(&mut self, reading: u64, sent: i64, returned: i64) -> bool {
        // Some devices' clocks have only 32 bits.
        let bus_time = match reading as i64 {
            low if (0..WRAP).contains(&low) => {
                self.bus_time + (low - self.bus_time + WRAP / 4).rem_euclid(WRAP) - WRAP / 4
            }
            whole => whole,
        };
        // The frame leaves with 0, and keeps that if the reference clock is gone.
        if reading == 0 || bus_time <= self.bus_time {
            return false;
        }
        let crept = self.offset.map_or(i64::MAX, |offset| offset + (bus_time - self.bus_time) / CREEP_DIVISOR);
        (self.offset, self.bus_time) = (Some(crept.clamp(bus_time - returned, bus_time - sent)), bus_time);
        true
    }

    /// When to send that slot's frame, on the computer's clock.
    pub fn due(&self, slot: i64) -> Option<i64> {
        Some(slot * self.period + self.period / SHIFT_DIVISOR - self.offset?)
    }

    pub fn slot_at(&self, computer_time: i64) -> Option<i64> {
        Some((computer_time + self.offset?) / self.period)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PERIOD: i64 = 250_000;

    /// Every frame's slot, and how far into it the frame passed. Each 97th is held up for 100 µs.
    fn run(drift: f64, clock_mask: i64) -> Vec<(i64, i64)> {
        let bus_time_at = |time: i64| 3_000_000_000 + (time as f64 * (1.0 + drift)) as i64;
        let mut beat = Beat::new(PERIOD, bus_time_at(0) as u64);
        let pass = |cycle| {
            let sent = beat.due(beat.slot() + 1).unwrap_or(1000);
            let passed = sent + if cycle % 97 == 96 { 110_000 } else { 10_000 };
            assert!(beat.take((bus_time_at(passed) & clock_mask) as u64, sent, passed + 15_000));
            (beat.slot(), bus_time_at(passed) % PERIOD)
        };
        (0..40_000).map(pass).collect()
    }

    #[test]
    fn frames_keep_their_place_through_drift_delays_and_a_32_bit_clock() {
        for (drift, clock_mask) in [(200e-6, -1), (-200e-6, -1), (50e-6, WRAP - 1)] {
            for (cycle, pair) in run(drift, clock_mask).windows(2).enumerate() {
                assert_eq!(pair[1].0, pair[0].0 + 1);
                assert!(cycle % 97 == 95 || (pair[1].1 - PERIOD / 4).abs() < 1000, "{cycle}: {pair:?}");
            }
        }
    }

    #[test]
    fn a_clock_that_has_not_advanced_is_refused() {
        let mut beat = Beat::new(PERIOD, 5_000_000);
        assert!(!beat.take(5_000_000, 0, 1) && !beat.take(4_000_000, 0, 1) && beat.take(5_000_001, 0, 1));
    }
}
