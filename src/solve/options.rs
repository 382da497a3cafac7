//! How to solve: the method, its settings and the limits.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::engines::{Backend, Facets, Method, Settings, Strategy};
use crate::forcing::FortFinder;
use crate::graph::Cost;
use crate::run::{Budget, Interrupt};

/// The state of a solve that is under way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// No solution is smaller than this.
    pub lower: usize,
    /// The size of the best set so far.
    pub upper: usize,
    /// What both bounds count. It is 1 without costs.
    pub unit: Cost,
    /// The engines that hold a thread.
    pub engines: Vec<&'static str>,
    /// The time since the solve began.
    pub elapsed: Duration,
}

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The method and the limits of a solve. The defaults choose the engines, use every core, and
/// run until the value is proved.
///
/// ```
/// use std::time::Duration;
/// use zeroforce::{Method, Options};
///
/// let options = Options::new().method(Method::Wavefront).time_limit(Duration::from_secs(5));
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) settings: Settings,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) seed: u64,
    pub(crate) interrupt: Option<Interrupt>,
    pub(crate) observer: Option<Observer>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engine.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { settings: Settings { method, ..self.settings }, ..self }
    }

    /// Chooses the SAT solver.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { settings: Settings { backend, ..self.settings }, ..self }
    }

    /// Chooses how the SAT engines optimise.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { settings: Settings { strategy, ..self.settings }, ..self }
    }

    /// Chooses how the lazy models find forts.
    #[must_use]
    pub fn forts(self, forts: FortFinder) -> Self {
        Self { settings: Settings { forts, ..self.settings }, ..self }
    }

    /// Chooses the facet check of the fort-cover programs.
    #[must_use]
    pub fn facets(self, facets: Facets) -> Self {
        Self { settings: Settings { facets, ..self.settings }, ..self }
    }

    /// With `false`, the method runs bare: no reductions, and no bounds from another method.
    #[must_use]
    pub fn presolve(self, presolve: bool) -> Self {
        Self { settings: Settings { is_bare: !presolve, ..self.settings }, ..self }
    }

    /// With `false`, a [certificate](crate::certificate) rests on the definition alone: none is
    /// written, or accepted, that needs a lemma. It is often far slower.
    #[must_use]
    pub fn lemmas(self, lemmas: bool) -> Self {
        Self { settings: Settings { avoids_lemmas: !lemmas, ..self.settings }, ..self }
    }

    pub(crate) fn allows_lemmas(&self) -> bool {
        !self.settings.avoids_lemmas
    }

    /// Ends the solve, with its bounds, after this long.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Retires engines to keep the whole process within this many bytes. The default is three
    /// quarters of what the machine or its control group allows.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Keeps at most this many threads busy.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends the solve, with its bounds, when `interrupt` is triggered.
    #[must_use]
    pub fn interrupt(self, interrupt: Interrupt) -> Self {
        Self { interrupt: Some(interrupt), ..self }
    }

    /// Calls `observer` about ten times a second during a long solve, on the calling thread.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// The limits, with the clock starting now.
    pub(crate) fn budget(&self) -> Budget {
        Budget {
            interrupt: self.interrupt.clone(),
            seed: self.seed,
            ..Budget::new(self.time_limit, self.memory_limit, self.threads)
        }
    }
}

/// Tells the observer of a solve how it stands, about ten times a second.
pub(crate) struct Reporter<'a> {
    observer: Option<&'a Observer>,
    unit: Cost,
    start: Instant,
    next: Duration,
}

impl<'a> Reporter<'a> {
    const INTERVAL: Duration = Duration::from_millis(100);

    pub(crate) fn new(options: &'a Options, unit: Cost, start: Instant) -> Self {
        Self { observer: options.observer.as_ref(), unit, start, next: Self::INTERVAL }
    }

    pub(crate) fn report(
        &mut self,
        engines: Vec<&'static str>,
        bounds: impl FnOnce() -> (usize, usize),
    ) {
        let elapsed = self.start.elapsed();
        if let Some(observer) = self.observer.filter(|_| elapsed >= self.next) {
            self.next = elapsed + Self::INTERVAL;
            let (lower, upper) = bounds();
            observer(&Progress { lower, upper, unit: self.unit, engines, elapsed });
        }
    }
}
