//! Every subset of one size, 512 at a time, in constant memory.
//!
//! This is for what Wavefront cannot express and SAT is slow to refute: limits on rounds, total
//! and connected sets, and lists of all solutions, on small graphs with no thin cuts. The walk
//! drops a branch that cannot finish, meet some disjoint forts, or take the right shape.

mod tails;
mod walk;

use super::common::deepening::Finding;
use super::common::vector::{Isa, LANES};
use super::wavefront;
use crate::config::plan::{HOPELESS_SECONDS, QUICK_SUBSETS, SUBSETS_ORDER, SUBSETS_SECONDS};
use crate::engines::common::kernel::Kernel;
use crate::engines::descriptor::{Engine, Lister, Role, only_if};
use crate::engines::task::Task;
use crate::forcing::{Feature, Features, Forts, Problem};
use crate::graph::bits::{Bits, MOST_VERTICES, ones, with_words};
use crate::graph::{Graph, Vertex};
use crate::run::Run;
use tails::binomial;
use walk::SubsetWalk;

/// Larger subsets are not tried.
const MOST_MEMBERS: usize = 128;
/// With no more free vertices than this, the walk has no branches worth preparing for.
const FEW_VERTICES: usize = 16;
/// The choices on this many vertices are the jobs that threads share.
const JOB_VERTICES: usize = 10;

pub(super) const COVERS: Features = Features::ONE_RUN;

pub(super) const ENGINE: Engine = Engine {
    summary: "Every subset by increasing size, 512 at a time, less the branches that cannot finish.",
    covers: &[COVERS],
    fits: ("up to 4,096 vertices", |graph, _| graph.order() <= MOST_VERTICES),
    presolves: |task| {
        task.is_auto()
            && (task.graph.order() <= SUBSETS_ORDER || seconds_left(task) <= SUBSETS_SECONDS)
    },
    weight,
    is_parallel: true,
    lister: Some(Lister {
        forecast: Some(|task| seconds(task.graph, task.problem, task.lower)),
        list: |task, run, visit| with_words!(task.graph.order(), WORDS in 2..=64 => Subsets::<WORDS>::new(task.graph, task.problem).list(task.lower, run, visit)),
    }),
    ..Engine::new("subsets", Role::Exact, |task, run| {
        search(task.graph, task.problem, run);
        None
    })
};

fn weight(task: &Task) -> f64 {
    let has_rival = wavefront::ENGINE.serves(task.problem);
    if seconds_left(task) <= QUICK_SUBSETS {
        return if has_rival { 4.0 } else { 12.0 };
    }
    let seconds = seconds(task.graph, task.problem, task.lower);
    let is_needed = !has_rival && task.is_in_reach(128) && seconds <= HOPELESS_SECONDS;
    only_if(is_needed, if task.is_tree_like() || seconds > 300.0 { 2.0 } else { 12.0 })
}

/// Roughly how long one thread takes over the subsets of `size`, if no branch is dropped. It is
/// infinite where the search does not apply.
fn seconds(graph: &Graph, problem: &Problem, size: usize) -> f64 {
    const SECONDS_PER_STEP: f64 = 1e-9;
    const UNTIMED_PASSES: usize = 6;
    const FLOODS_PER_ROUND: f64 = 10.0;
    if graph.order() > MOST_VERTICES || size > MOST_MEMBERS || !COVERS.covers(problem) {
        return f64::INFINITY;
    }
    let free = graph.order().saturating_sub(problem.include.len() + problem.exclude.len());
    let blocks = binomial(free, size.saturating_sub(problem.include.len())) / LANES as f64;
    let passes = problem.rounds.map_or(UNTIMED_PASSES, |most| most.clamp(1, 2 * UNTIMED_PASSES));
    let steps = (passes * (graph.order() + 2 * graph.size())) as f64;
    blocks
        * steps
        * SECONDS_PER_STEP
        * if problem.has(Feature::Psd) { FLOODS_PER_ROUND } else { 1.0 }
}

/// As [`seconds`], for all the sizes between the bounds.
fn seconds_left(task: &Task) -> f64 {
    (task.lower..task.upper)
        .take(MOST_MEMBERS + 2)
        .map(|size| seconds(task.graph, task.problem, size))
        .sum()
}

/// The exact search, by increasing size. It returns early from a size that is out of reach.
pub(crate) fn search(graph: &Graph, problem: &Problem, run: &Run) {
    let is_in_reach = || seconds(graph, problem, run.lower()) <= HOPELESS_SECONDS;
    if !is_in_reach() {
        return;
    }
    let find: Box<dyn Fn(usize) -> Finding> = with_words!(graph.order(), WORDS in 2..=64 => {
        let subsets = Subsets::<WORDS>::new(graph, problem);
        Box::new(move |size| subsets.find(size, run))
    });
    while !run.stopped() && is_in_reach() {
        let size = run.lower();
        match find(size) {
            Finding::Set(set) => drop(run.offer(&set)),
            Finding::Nothing => run.raise(size + 1),
            Finding::Unknown => {}
        }
    }
}

/// A feasible problem for which [`seconds`] is finite, renumbered with its free vertices first.
struct Subsets<'a, const WORDS: usize> {
    graph: Graph,
    problem: &'a Problem,
    isa: Isa,
    /// The original number of each vertex.
    names: Vec<Vertex>,
    free: usize,
    included: Bits<WORDS>,
    neighbours: Vec<Bits<WORDS>>,
    forts: Vec<Bits<WORDS>>,
}

impl<'a, const WORDS: usize> Subsets<'a, WORDS> {
    fn new(graph: &Graph, problem: &'a Problem) -> Self {
        let restrained = [problem.include.as_slice(), &problem.exclude].concat();
        let free = graph.order() - restrained.len();
        let is_worth_pruning = free > FEW_VERTICES;
        let mut names =
            if is_worth_pruning { by_region(graph) } else { graph.vertices().collect() };
        names.retain(|v| !restrained.contains(v));
        names.extend(restrained);
        let mut place = vec![0; graph.order()];
        names.iter().enumerate().for_each(|(index, &v)| place[v] = index);
        let mask =
            |vertices: &[Vertex]| vertices.iter().map(|&v| place[v]).collect::<Bits<WORDS>>();
        let mut forts = Vec::new();
        if is_worth_pruning {
            let mut rng = fastrand::Rng::with_seed(0);
            forts = Forts::new(graph, problem).disjoint(&problem.include, &mut rng, &|| false);
        }
        Self {
            graph: graph.renumbered(&place),
            problem,
            isa: Isa::widest(),
            free,
            included: mask(&problem.include),
            neighbours: names.iter().map(|&v| mask(graph.neighbours(v))).collect(),
            forts: forts.iter().map(|fort| mask(fort)).collect(),
            names,
        }
    }

    /// A solution of exactly `size`.
    fn find(&self, size: usize, run: &Run) -> Finding {
        let rounds = self.problem.rounds;
        let split = if self.free > FEW_VERTICES + JOB_VERTICES { JOB_VERTICES } else { 0 };
        let open = self.free - split;
        let found = std::sync::OnceLock::new();
        let is_moot = || found.get().is_some() || run.lower() > size;
        run.parallel(1 << split, |jobs| {
            let watch = jobs.clone();
            let visit = &mut |set| {
                found.get_or_init(|| set);
                false
            };
            let stopped = &|| watch.stopped() || is_moot();
            let kernel = self.kernel();
            let mut walk = SubsetWalk { subsets: self, kernel, size, rounds, stopped, visit };
            let last = |job: usize| ones(job as u64).map(|bit| open + bit).collect::<Bits<WORDS>>();
            if !jobs.into_iter().all(|job| walk.descend(self.included | last(job), open)) {
                watch.cancel();
            }
        });
        match found.get() {
            Some(&set) => Finding::Set(self.named(set)),
            None if is_moot() || run.is_over() => Finding::Unknown,
            None => Finding::Nothing,
        }
    }

    /// Hands `visit` each solution of exactly `size`, in a fixed order, while it returns true. Says
    /// whether the list is complete.
    fn list(&self, size: usize, run: &Run, visit: &mut dyn FnMut(&[Vertex]) -> bool) -> bool {
        let (kernel, rounds, stopped) = (self.kernel(), self.problem.rounds, &|| run.stopped());
        let visit = &mut |set| !stopped() && visit(&self.named(set));
        SubsetWalk { subsets: self, kernel, size, rounds, stopped, visit }
            .descend(self.included, self.free)
    }

    fn kernel(&self) -> Kernel<'_> {
        Kernel::new(&self.graph, self.problem, self.isa)
    }

    /// A connected set of two or more vertices is total as well.
    fn forbids_isolated(&self, size: usize) -> bool {
        self.problem.total || (self.problem.connected && size > 1)
    }

    fn named(&self, set: Bits<WORDS>) -> Vec<Vertex> {
        let mut vertices: Vec<_> = set.iter().map(|v| self.names[v]).collect();
        vertices.sort_unstable();
        vertices
    }
}

/// An order whose last vertices have few neighbours before them, so that a bad choice among them
/// shows early.
fn by_region(graph: &Graph) -> Vec<Vertex> {
    let (mut left, mut order): (Vec<_>, _) = (graph.vertices().collect(), Vec::new());
    let mut placed = vec![0; graph.order()];
    let rank = |v: Vertex, placed: &[usize]| {
        (placed[v] == 0, graph.degree(v) as isize - 2 * placed[v] as isize)
    };
    while let Some(index) = (0..left.len()).min_by_key(|&index| rank(left[index], &placed)) {
        let v = left.remove(index);
        graph.neighbours(v).iter().for_each(|&w| placed[w] += 1);
        order.push(v);
    }
    order.reverse();
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::{Backend, sat};
    use crate::forcing::check;
    use crate::run::{Bounds, Budget};
    use crate::testing::{covered_cases, fresh_run, open_run};

    /// These orders are beyond the oracle, and they are where the walk branches and prunes.
    #[test]
    fn lists_what_sat_lists_on_every_instruction_set() {
        const MOST_SETS: usize = 300;
        let open = open_run();
        let mut compared = 0;
        for (graph, problem, _) in
            covered_cases(COVERS, 73, 200, 30).filter(|case| case.0.order() > 14)
        {
            let is_sparse = graph.size() < 2 * graph.order();
            let Some(run) = fresh_run(&graph, &problem).filter(|_| is_sparse) else { continue };
            let is_timed = problem.rounds.is_some();
            let model = if is_timed { "sat-timestep" } else { "sat-forts" };
            crate::testing::search(model, &graph, &problem, &run);
            let (size, mut expected) = (run.upper(), Vec::new());
            let mut keep = |set: &[Vertex]| {
                expected.push(set.to_vec());
                expected.len() < MOST_SETS
            };
            if seconds(&graph, &problem, size) > 0.05
                || !sat::enumerate(&graph, &problem, size, Backend::Cadical, &open, &mut keep)
            {
                continue;
            }
            expected.sort();
            for isa in Isa::available() {
                let (subsets, mut sets) =
                    (Subsets { isa, ..Subsets::<2>::new(&graph, &problem) }, vec![]);
                assert!(subsets.list(size, &open, &mut |set| {
                    sets.push(set.to_vec());
                    true
                }));
                sets.sort();
                assert_eq!(sets, expected, "{graph:?} {problem:?}");
            }
            let budget = Budget::new(None, None, Some(3));
            let other = Run::new(&budget, &Bounds::new(graph.vertices().collect()), "test");
            search(&graph, &problem, &other);
            assert_eq!([other.lower(), other.upper()], [size; 2], "{graph:?} {problem:?}");
            assert!(check(&graph, &problem, &other.best()).unwrap().is_valid());
            compared += 1;
        }
        assert!(compared > 25, "{compared}");
    }
}
