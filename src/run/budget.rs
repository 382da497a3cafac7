//! The limits of one solve.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use super::memory::MemoryLimit;

/// A flag that stops a solve from another thread or a signal handler. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>, #[cfg(test)] Option<Arc<std::sync::atomic::AtomicIsize>>);

impl Interrupt {
    /// A flag that is not yet set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every solve that holds this flag to stop, and to report its bounds.
    pub fn trigger(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether the flag is set.
    pub fn is_triggered(&self) -> bool {
        #[cfg(test)]
        if self.1.as_ref().is_some_and(|polls| polls.fetch_sub(1, Relaxed) <= 0) {
            self.trigger();
        }
        self.0.load(Relaxed)
    }

    /// A flag that sets itself when it has been polled so often.
    #[cfg(test)]
    pub(crate) fn after(polls: isize) -> Self {
        Self(Arc::default(), Some(Arc::new(polls.into())))
    }
}

#[derive(Clone)]
pub(crate) struct Budget {
    pub deadline: Option<Instant>,
    pub interrupt: Option<Interrupt>,
    pub memory: MemoryLimit,
    pub threads: usize,
    pub seed: u64,
}

/// Asked once, since the answer is read from several files.
pub(crate) static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

impl Budget {
    /// A budget whose clock starts now. Memory and threads default to what the machine has.
    pub(crate) fn new(time: Option<Duration>, memory: Option<u64>, threads: Option<usize>) -> Self {
        Self {
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
            interrupt: None,
            memory: MemoryLimit::new(memory),
            threads: threads.unwrap_or(*CORES).max(1),
            seed: 0,
        }
    }

    /// One thread, and no limit but the machine's.
    pub(crate) fn unlimited() -> Self {
        Self::new(None, None, Some(1))
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.interrupt.as_ref().is_some_and(Interrupt::is_triggered)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// An equal share of the time that is left.
    pub(crate) fn shared_among(&self, sharers: usize) -> Self {
        let sharers = u32::try_from(sharers).unwrap_or(u32::MAX);
        self.remaining().map_or_else(|| self.clone(), |left| self.at_most(left / sharers))
    }

    /// The same budget, ending after `time` at the latest.
    pub(crate) fn at_most(&self, time: Duration) -> Self {
        let end = Instant::now().checked_add(time);
        Self { deadline: [self.deadline, end].into_iter().flatten().min(), ..self.clone() }
    }
}
