//! The graphs that wait for a worker, and the threads that wait for a graph.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::{Condvar, Mutex};

use super::{LARGEST_BATCH, Shard, TICK};
use crate::cli::exit::{Failure, catching_panics, interrupt, while_idle};
use crate::cli::input::{Input, Pending, Records, Source};

/// With no more graphs than this in sight, each is solved with every thread.
const FEW: usize = 8;
/// The reader pauses when the waiting graphs take about this much memory.
const QUEUE_BYTES: usize = 4 << 20;

/// A graph with the index of its source.
type Job = Result<(usize, Pending), Failure>;

/// The graphs of all the sources, in order.
pub struct Jobs {
    sources: Arc<[Source]>,
    opened: usize,
    records: Option<Records>,
    shard: Shard,
    position: u64,
    /// What has been read ahead.
    ahead: VecDeque<Job>,
}

impl Jobs {
    pub fn new(sources: Vec<Source>) -> Self {
        Self {
            sources: sources.into(),
            opened: 0,
            records: None,
            shard: Shard::WHOLE,
            position: 0,
            ahead: VecDeque::new(),
        }
    }

    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// As [`Source::for_stored`].
    pub fn for_stored(self) -> Self {
        Self { sources: self.sources.iter().cloned().map(Source::for_stored).collect(), ..self }
    }

    pub(super) fn sources(&self) -> Arc<[Source]> {
        self.sources.clone()
    }

    /// Whether the next graph can be had without waiting for a producer.
    pub fn is_ready(&self) -> bool {
        self.records.as_ref().is_some_and(Records::is_ready)
    }

    /// The next graph, decoded on this thread.
    pub fn next_input(&mut self, notes: &mut Vec<String>) -> Option<Result<Input, Failure>> {
        let job = while_idle(|| self.next_job(|| {}))?;
        Some(job.and_then(|(source, pending)| self.sources[source].decode(pending, notes)))
    }

    /// Calls `before_waiting` ahead of each read that may block.
    fn next_job(&mut self, before_waiting: impl FnMut()) -> Option<Job> {
        self.ahead.pop_front().or_else(|| self.read_job(before_waiting))
    }

    /// Whether two or more graphs are still to come.
    pub fn has_several(&mut self) -> bool {
        let next: Vec<_> =
            while_idle(|| std::iter::from_fn(|| self.next_job(|| {})).take(2).collect());
        let is_several = next.len() == 2 && next[1].is_ok();
        self.ahead.extend(next);
        is_several
    }

    fn read_job(&mut self, mut before_waiting: impl FnMut()) -> Option<Job> {
        loop {
            let Some(records) = &mut self.records else {
                before_waiting();
                let opened = self.sources.get(self.opened)?.open();
                self.opened += 1;
                match opened {
                    Ok(records) => self.records = Some(records),
                    Err(failure) => return Some(Err(failure)),
                }
                continue;
            };
            if !records.is_ready() {
                before_waiting();
            }
            match records.next() {
                None => self.records = None,
                Some(Err(failure)) => return Some(Err(failure)),
                Some(Ok(mut pending)) => {
                    pending.position = self.position;
                    self.position += 1;
                    if self.shard.has(pending.position) {
                        return Some(Ok((self.opened - 1, pending)));
                    }
                }
            }
        }
    }
}

pub struct Queue {
    state: Mutex<State>,
    changed: Condvar,
    /// Held from taking a batch until it has its place in the output.
    turn: Mutex<()>,
    threads: usize,
}

struct State {
    jobs: VecDeque<Job>,
    bytes: usize,
    ended: bool,
    idle_threads: usize,
}

fn bytes_of(jobs: &[Job]) -> usize {
    size_of_val(jobs) + jobs.iter().flatten().map(|(_, pending)| pending.bytes()).sum::<usize>()
}

impl Queue {
    /// Starts to read. The reading thread is never joined, since it may be stuck on its input.
    pub fn start(jobs: Jobs, threads: usize) -> Arc<Self> {
        let state = State { jobs: VecDeque::new(), bytes: 0, ended: false, idle_threads: threads };
        let queue = Arc::new(Self {
            state: Mutex::new(state),
            changed: Condvar::new(),
            turn: Mutex::new(()),
            threads,
        });
        let shared = queue.clone();
        std::thread::spawn(move || {
            let filling = || {
                shared.fill(jobs);
                Ok(())
            };
            if let Err(failure) = catching_panics(filling) {
                shared.push(&mut vec![Err(failure)]);
            }
            shared.state.lock().ended = true;
            shared.changed.notify_all();
        });
        queue
    }

    fn fill(&self, mut jobs: Jobs) {
        let mut read = Vec::new();
        while let Some(job) = jobs.next_job(|| self.push(&mut read)) {
            read.push(job);
            if read.len() == LARGEST_BATCH {
                self.push(&mut read);
            }
        }
    }

    fn push(&self, read: &mut Vec<Job>) {
        if read.is_empty() {
            return;
        }
        let mut state = self.state.lock();
        state.bytes += bytes_of(read);
        state.jobs.extend(read.drain(..));
        self.changed.notify_all();
        if state.bytes > QUEUE_BYTES {
            self.changed.wait_while(&mut state, |state| state.bytes > QUEUE_BYTES / 2);
        }
    }

    /// Up to `most` graphs, and the threads to spend on each until [`Self::release`].
    /// `enrol` gives the batch its place in the output, or says that none is wanted.
    pub fn take(&self, most: usize, enrol: impl FnOnce() -> bool) -> Option<(Vec<Job>, usize)> {
        let _turn = self.turn.lock();
        let mut state = self.state.lock();
        while state.jobs.is_empty() || state.idle_threads == 0 {
            if (state.jobs.is_empty() && state.ended) || interrupt().is_triggered() {
                return None;
            }
            self.changed.wait_for(&mut state, TICK);
        }
        if interrupt().is_triggered() {
            return None;
        }
        let waiting = state.jobs.len();
        let threads = (FEW * self.threads / waiting).clamp(1, state.idle_threads);
        state.idle_threads -= threads;
        let jobs: Vec<_> = state.jobs.drain(..most.min(waiting.div_ceil(self.threads))).collect();
        state.bytes -= bytes_of(&jobs);
        if state.bytes <= QUEUE_BYTES / 2 {
            self.changed.notify_all();
        }
        drop(state);
        enrol().then_some((jobs, threads))
    }

    pub fn release(&self, threads: usize) {
        let mut state = self.state.lock();
        state.idle_threads += threads;
        if state.idle_threads == threads {
            self.changed.notify_all();
        }
    }
}
