//! The line, on a terminal or in a log, that shows how a long run is going.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::cli::messages;
use crate::solve::{Options, Progress};

/// A run that ends sooner than this shows no line.
const DELAY: Duration = Duration::from_millis(300);
const REFRESH: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(60);

pub struct ProgressLine {
    enabled: bool,
    /// With this, each line stays, and they come so far apart.
    log_interval: Option<Duration>,
    start: Instant,
    next_draw: Duration,
    graphs: u64,
    /// The latest word from any solve that is under way.
    latest: Arc<Mutex<Option<Progress>>>,
}

impl ProgressLine {
    /// A log if there is an `interval`, or if the run `is_long` and there is no terminal.
    pub fn logging(interval: Option<Duration>, is_long: bool) -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let has_terminal = io::stderr().is_terminal() && !is_dumb;
        let log_interval = interval.or((is_long && !has_terminal).then_some(LOG_INTERVAL));
        Self {
            enabled: has_terminal || log_interval.is_some(),
            log_interval,
            start: Instant::now(),
            next_draw: log_interval.unwrap_or(DELAY),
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
        self.next_draw = elapsed.saturating_add(self.log_interval.unwrap_or(REFRESH));
        let seconds = elapsed.as_secs_f64();
        let mut parts = vec![format!("{seconds:.1} s")];
        if self.graphs > 0 {
            let rate = self.graphs as f64 / seconds;
            let digits = usize::from(rate < 10.0);
            parts.push(format!("{} done, {rate:.digits$} a second", self.graphs));
        }
        parts.extend(self.latest.lock().as_ref().map(Progress::to_string));
        match self.log_interval {
            Some(_) => messages::tell("progress", parts.join("  ")),
            None => messages::show_status(&messages::printable(&parts.join("  "))),
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        messages::clear_status();
    }
}
