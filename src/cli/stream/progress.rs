//! The line on a terminal that shows how a long run is going.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::cli::messages;
use crate::solve::{Options, Progress};

/// A run that ends sooner than this shows no line.
const DELAY: Duration = Duration::from_millis(300);
const REFRESH: Duration = Duration::from_millis(100);

pub struct ProgressLine {
    enabled: bool,
    start: Instant,
    next_draw: Duration,
    graphs: u64,
    /// The latest word from any solve that is under way.
    latest: Arc<Mutex<Option<Progress>>>,
}

impl ProgressLine {
    pub fn new() -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        Self {
            enabled: io::stderr().is_terminal() && !is_dumb,
            start: Instant::now(),
            next_draw: DELAY,
            graphs: 0,
            latest: Arc::default(),
        }
    }

    /// The options, set to report to this line.
    pub fn observe(&self, options: Options) -> Options {
        if !self.enabled {
            return options;
        }
        let latest = self.latest.clone();
        options.on_progress(move |progress| *latest.lock() = Some(progress.clone()))
    }

    /// Counts finished graphs, whose results are about to be printed.
    pub fn advance(&mut self, graphs: u64) {
        self.graphs += graphs;
        *self.latest.lock() = None;
    }

    pub fn draw(&mut self) {
        let elapsed = self.start.elapsed();
        if !self.enabled || elapsed < self.next_draw {
            return;
        }
        self.next_draw = elapsed + REFRESH;
        let seconds = elapsed.as_secs_f64();
        let mut parts = vec![format!("{seconds:.1} s")];
        if self.graphs > 0 {
            let rate = self.graphs as f64 / seconds;
            let digits = usize::from(rate < 10.0);
            parts.push(format!("{} done, {rate:.digits$} a second", self.graphs));
        }
        if let Some(Progress { lower, upper, unit, engines, .. }) = &*self.latest.lock() {
            parts.push(format!("bounds {}..{}", unit.times(*lower), unit.times(*upper)));
            parts.push(engines.join(", "));
        }
        messages::show_status(&parts.join("  "));
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        messages::clear_status();
    }
}
