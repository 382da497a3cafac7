//! How far the search for the next lower bound has come.

use std::time::{Duration, Instant};

use crate::config::checkpoint::LEAST_SHARE_TO_FORECAST;

#[derive(Clone, Copy)]
pub(crate) struct Level {
    engine: &'static str,
    /// The bound that is proved so far.
    pub(super) lower: usize,
    /// From 0 to 1.
    pub share: f64,
    /// When this process first saw it, and its share then.
    first: (Instant, f64),
}

impl Level {
    /// The level after a report. Of two engines at one bound, it follows the one that is further.
    pub(super) fn after(old: Option<Self>, engine: &'static str, lower: usize, share: f64) -> Self {
        match old.filter(|old| old.lower == lower) {
            Some(old) if old.engine == engine && share >= old.first.1 => Self { share, ..old },
            Some(old) if old.engine != engine && share <= old.share => old,
            _ => Self { engine, lower, share, first: (Instant::now(), share) },
        }
    }

    /// At the pace so far, once there is one.
    pub(crate) fn remaining(&self) -> Option<Duration> {
        let (start, done) = (self.first.0, self.share - self.first.1);
        (done >= LEAST_SHARE_TO_FORECAST)
            .then(|| start.elapsed().mul_f64((1.0 - self.share) / done))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sliver_of_a_level_gives_no_estimate() {
        let first = Some(Level::after(None, "test", 5, 0.0));
        let has_estimate = |share| Level::after(first, "test", 5, share).remaining().is_some();
        assert_eq!([0.0, f64::EPSILON, 0.1, 1.0].map(has_estimate), [false, false, true, true]);
    }
}
