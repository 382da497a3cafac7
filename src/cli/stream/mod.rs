//! Runs a task on every input graph in parallel, and hands over the results in input order.
//!
//! One thread reads, workers take batches from its queue, and the calling thread prints. Each
//! batch has a slot that its worker fills graph by graph, and that the printer empties when the
//! batch ends or a tick passes, so a hard graph holds back nothing before it. The queue and the
//! row of slots are bounded, which keeps memory constant.

mod progress;
mod queue;
mod shard;

use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};
use parking_lot::{Condvar, Mutex};

use super::exit::{Exit, Failure, catching_panics, interrupt, report_bugs};
use super::input::{Input, Source};
use super::messages;
use crate::solve::{Options, Solution};
pub use progress::ProgressLine;
pub use queue::Jobs;
use queue::Queue;
pub use shard::Shard;

/// The longest that a finished result waits to be printed.
const TICK: Duration = Duration::from_millis(50);
/// Batches grow until they take this long, which makes their overhead negligible.
const BATCH_TIME: Duration = Duration::from_millis(4);
const LARGEST_BATCH: usize = 1024;
/// How many batches each worker may be ahead of a hard graph.
const SLOTS_PER_WORKER: usize = 64;

/// What a task leaves for the printer.
#[derive(Default)]
pub struct Results<T> {
    pub value: T,
    /// Lines for standard error.
    pub notes: Vec<String>,
}

impl<T> Results<T> {
    /// Passes on what a solve has to say besides its result.
    pub fn remark(&mut self, input: &Input, solution: &Solution) {
        self.notes.extend(input.about(&solution.notes));
        report_bugs(input.about(&solution.bugs));

        // A table or a count has no place for this, and a census must not say it for each graph.
        static INEXACT: Once = Once::new();
        if solution.exact_lower < solution.lower {
            let note =
                "a lower bound relies on HiGHS's floating point: see `exact_lower` in --json";
            INEXACT.call_once(|| self.notes.push(note.into()));
        }
    }
}

#[derive(Default)]
struct Batch<T> {
    results: Results<T>,
    failures: Vec<Failure>,
    exit: Exit,
    graphs: u64,
    done: bool,
}

/// Results of consecutive graphs that can be joined.
pub trait Append: Default + Send {
    /// Moves `later` to the end of `self`, and leaves it empty.
    fn append(&mut self, later: &mut Self);
}

impl<T: Send> Append for Vec<T> {
    fn append(&mut self, later: &mut Self) {
        Vec::append(self, later);
    }
}

#[derive(Default)]
struct Slot<T> {
    batch: Mutex<Batch<T>>,
    finished: Condvar,
}

/// Runs `task` on each graph, with `options` and a share of the `threads`, and passes the results
/// to `emit` in input order. A graph that fails is reported, and the rest still run. For a task
/// that renders bytes, `emit` is `|bytes: Vec<u8>| output::print(&bytes)`.
pub fn run<T: Append>(
    jobs: Jobs,
    options: &Options,
    threads: usize,
    task: impl Fn(&Input, &Options, &mut Results<T>) -> Result<Exit, Failure> + Sync,
    emit: impl FnMut(T) -> Result<(), Failure>,
) -> Result<Exit, Failure> {
    run_showing(ProgressLine::logging(None, false), jobs, options, threads, task, emit)
}

/// As [`run`], with this line of progress.
pub fn run_showing<T: Append>(
    line: ProgressLine,
    jobs: Jobs,
    options: &Options,
    threads: usize,
    task: impl Fn(&Input, &Options, &mut Results<T>) -> Result<Exit, Failure> + Sync,
    emit: impl FnMut(T) -> Result<(), Failure>,
) -> Result<Exit, Failure> {
    let sources = jobs.sources();
    let options = line.observe(options.clone());
    let queue = Queue::start(jobs, threads);
    let (sender, slots) = crossbeam_channel::bounded(threads * SLOTS_PER_WORKER);
    let exit = std::thread::scope(|scope| {
        for _ in 0..threads {
            let worker = Worker { queue: &queue, sources: &sources, options: &options };
            let (sender, task) = (sender.clone(), &task);
            // Searches recurse, so a worker gets the stack that a main thread would have.
            let builder = std::thread::Builder::new().stack_size(8 << 20);
            if let Err(error) = builder.spawn_scoped(scope, move || worker.run(&sender, task)) {
                interrupt().trigger();
                drop(slots);
                return Err(Failure::new(error).about("cannot start a thread"));
            }
        }
        drop(sender);
        // Nobody wants the results any more, so the workers must stop.
        print_in_order(slots, line, emit).inspect_err(|_| interrupt().trigger())
    })?;
    Ok(if interrupt().is_triggered() { Exit::Interrupted } else { exit })
}

struct Worker<'a> {
    queue: &'a Queue,
    sources: &'a [Source],
    options: &'a Options,
}

impl Worker<'_> {
    fn run<T: Append>(
        &self,
        slots: &crossbeam_channel::Sender<Arc<Slot<T>>>,
        task: impl Fn(&Input, &Options, &mut Results<T>) -> Result<Exit, Failure>,
    ) {
        let mut size = 1;
        let mut results = Results::default();
        loop {
            let slot = Arc::new(Slot::default());
            let Some((jobs, threads)) = self.queue.take(size, || slots.send(slot.clone()).is_ok())
            else {
                return;
            };
            let (start, count) = (Instant::now(), jobs.len());
            let options = self.options.clone().threads(threads);
            for job in jobs {
                let outcome = job.and_then(|(source, pending)| {
                    let input = self.sources[source].decode(pending, &mut results.notes)?;
                    // A bug on one graph must not cost the results of the others.
                    catching_panics(|| task(&input, &options, &mut results))
                        .map_err(|failure| failure.about(&input.name))
                });
                // Only an unproved result may come before a gap: `--resume` relies on it.
                let cut = matches!(outcome, Ok(Exit::Bounded)) && interrupt().is_triggered();
                slot.add(&mut results, outcome);
                if cut {
                    break;
                }
            }
            slot.batch.lock().done = true;
            slot.finished.notify_one();
            self.queue.release(threads);
            let fitting = BATCH_TIME.div_duration_f64(start.elapsed()) * count as f64;
            size = (fitting as usize).clamp(1, (2 * size).min(LARGEST_BATCH));
        }
    }
}

impl<T: Append> Slot<T> {
    fn add(&self, results: &mut Results<T>, outcome: Result<Exit, Failure>) {
        let mut batch = self.batch.lock();
        batch.results.value.append(&mut results.value);
        batch.results.notes.append(&mut results.notes);
        batch.graphs += 1;
        match outcome {
            Ok(exit) => batch.exit = batch.exit.max(exit),
            Err(failure) => batch.failures.push(failure),
        }
    }

    /// What the slot holds once it is full, or after a tick.
    fn take(&self) -> Batch<T> {
        let mut batch = self.batch.lock();
        self.finished.wait_while_for(&mut batch, |batch| !batch.done, TICK);
        std::mem::take(&mut batch)
    }
}

fn print_in_order<T: Append>(
    slots: Receiver<Arc<Slot<T>>>,
    mut line: ProgressLine,
    mut emit: impl FnMut(T) -> Result<(), Failure>,
) -> Result<Exit, Failure> {
    let mut exit = Exit::Proved;
    loop {
        let slot = match slots.recv_timeout(TICK) {
            Ok(slot) => slot,
            Err(RecvTimeoutError::Disconnected) => return Ok(exit),
            Err(RecvTimeoutError::Timeout) => {
                line.draw();
                continue;
            }
        };
        let mut done = false;
        while !done {
            let batch = slot.take();
            done = batch.done;
            if batch.graphs > 0 {
                line.advance(batch.graphs);
                batch.results.notes.iter().for_each(messages::note);
                emit(batch.results.value)?;
                let failed = batch.failures.into_iter().map(Failure::report);
                exit = failed.fold(exit.max(batch.exit), Exit::max);
            }
            line.draw();
        }
    }
}
