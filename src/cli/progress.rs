//! The line, on a terminal or in a log, that shows how any command is going.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::messages;
use crate::solve::{Options, Progress};

/// A run that ends sooner than this shows no line.
const DELAY: Duration = Duration::from_millis(300);
const REFRESH: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(60);
const SHORTEST_INTERVAL: Duration = Duration::from_millis(10);
const STACK_BYTES: usize = 128 << 10;

static IS_SHOWN: AtomicBool = AtomicBool::new(false);
static GRAPHS: AtomicU64 = AtomicU64::new(0);
/// The latest word from any solve that is under way.
static LATEST: Mutex<Option<Progress>> = Mutex::new(None);

/// It is a log, whose lines stay, if there is an `interval`, or if the run `is_long` and there is no
/// terminal.
pub fn start(interval: Option<Duration>, is_long: bool) {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let has_terminal = io::stderr().is_terminal() && !is_dumb;
    let interval = interval.or((is_long && !has_terminal).then_some(LOG_INTERVAL));
    if !has_terminal && interval.is_none() {
        return;
    }

    let start = Instant::now();
    let show = move || {
        for pause in std::iter::once(DELAY).chain(std::iter::repeat(REFRESH)) {
            std::thread::sleep(interval.unwrap_or(pause).max(SHORTEST_INTERVAL));
            match interval {
                Some(_) => messages::tell("progress", line(start.elapsed())),
                None => messages::show_status(&messages::printable(&line(start.elapsed()))),
            }
        }
    };
    IS_SHOWN
        .store(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(show).is_ok(), Relaxed);
}

/// The options, set to report to the line.
pub fn observe(options: Options) -> Options {
    if !IS_SHOWN.load(Relaxed) {
        return options;
    }
    options.on_progress(|progress| *LATEST.lock() = Some(progress.clone()))
}

/// Counts finished graphs.
pub fn advance(graphs: u64) {
    GRAPHS.fetch_add(graphs, Relaxed);
    *LATEST.lock() = None;
}

fn line(elapsed: Duration) -> String {
    let (seconds, graphs) = (elapsed.as_secs_f64(), GRAPHS.load(Relaxed));
    let mut parts = vec![format!("{seconds:.1} s")];
    if graphs > 0 {
        let rate = graphs as f64 / seconds;
        let digits = usize::from(rate < 10.0);
        parts.push(format!("{graphs} done, {rate:.digits$} a second"));
    }
    parts.extend(LATEST.lock().as_ref().map(Progress::to_string));
    parts.join("  ")
}
