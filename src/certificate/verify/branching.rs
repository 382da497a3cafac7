//! Evidence of the kind `branching`: constraints that every solution meets, and a tree that decides one
//! vertex after another, in and then out, until they cannot be met below the bound.
//!
//! The last two choices are not listed. Each vertex of one constraint is tried for them.

use super::meter::Meter;
use super::sets::{Set, deeper, with_words};
use super::solutions::read_constraints;
use super::source::Source;
use super::task::Task;
use super::threads::{self, Jobs};
use super::tree::Tree;
use super::{Checked, lanes, rejected};
use crate::evidence::lines::{Covering, LEAST_LISTED};
use crate::graph::Vertex;

/// The threads share the subtrees below so many choices.
const SPLIT_DEPTH: usize = 5;
const NODES_PER_THREAD: usize = 256;

pub(super) fn check(task: Task, lower: usize, source: &mut Source) -> Checked {
    let order = task.graph.order();
    let left = lower.checked_sub(1 + task.problem.include.len());
    let left = left.ok_or_else(|| rejected("the branching ends before it begins"))?;

    let (constraints, tree) = (read_constraints(task, source)?, Tree::read(order, source)?);

    threads::share(&source.meter, tree.len() / NODES_PER_THREAD, |jobs, meter| {
        let split = left.saturating_sub(SPLIT_DEPTH).max(LEAST_LISTED);
        let walk = Walk { tree: Tree::new(&tree), split, jobs, meter };
        with_words!(order, WORDS in [1, 2, 4, 16, 64] => walk.start::<WORDS>(task, &constraints, left))
    })
}

/// A constraint that is not met yet. Of the choices that are left, at most `misses` may fall outside
/// `among`. That is negative if it asks for more vertices than there are choices.
#[derive(Clone, Copy)]
struct Need<const WORDS: usize> {
    among: Set<WORDS>,
    misses: isize,
}

impl<const WORDS: usize> Need<WORDS> {
    #[inline(always)]
    fn after(self, chosen: Vertex) -> Self {
        Self { misses: self.misses - isize::from(!self.among.contains(chosen)), ..self }
    }
}

struct Walk<'a> {
    tree: Tree<'a>,
    split: usize,
    jobs: Jobs<'a>,
    meter: &'a Meter,
}

impl Walk<'_> {
    fn start<const WORDS: usize>(
        mut self,
        task: Task,
        constraints: &[Covering],
        left: usize,
    ) -> Checked {
        let [included, excluded] = [&task.problem.include, &task.problem.exclude]
            .map(|list| Set::<WORDS>::of(list.iter().copied()));
        let need = |Covering { among, times }: &Covering| {
            let among = Set::of(among.iter().copied());
            Need { among, misses: (left + (among & included).len()) as isize - *times as isize }
        };

        self.meter.reserve(constraints.len(), 2 * size_of::<Need<WORDS>>())?;
        let mut needs = vec![Vec::new(); left + 1];
        needs[left] =
            constraints.iter().map(need).filter(|need| need.misses < left as isize).collect();
        self.refute(&mut needs, Set::of(task.graph.vertices()) - included - excluded)?;
        self.tree.finish()
    }

    fn skip(&mut self, left: usize) -> Checked {
        while left >= LEAST_LISTED && self.tree.next()?.is_some() {
            self.meter.spend(1)?;
            self.skip(left - 1)?;
        }
        Ok(())
    }

    /// Checks that the last of `needs` cannot be met by as many `open` vertices as there are others.
    fn refute<const WORDS: usize>(
        &mut self,
        needs: &mut [Vec<Need<WORDS>>],
        mut open: Set<WORDS>,
    ) -> Checked {
        let (own, later) = needs.split_last_mut().expect("there is one for each depth");
        let left = later.len();
        if left == self.split && !self.jobs.takes_subtree() {
            return self.skip(left);
        }

        loop {
            self.meter.spend(WORDS * (1 + own.len()))?;
            let listed = if left >= LEAST_LISTED { self.tree.next()? } else { None };
            let v = if let Some(v) = listed {
                v
            } else {
                let tightest = lanes::vectorised(
                    #[inline(always)]
                    || tightest(own, &mut open, left),
                );
                let Some(mut among) = tightest else { return Ok(()) };
                let v = among.pop().filter(|_| left < LEAST_LISTED);
                v.ok_or_else(|| rejected("the constraints may be met below the bound"))?
            };

            open = open - Set::only(v);
            let child = &mut later[left - 1];
            child.clear();
            if child.capacity() < own.len() {
                self.meter.reserve(own.len(), 2 * size_of::<Need<WORDS>>())?;
                child.reserve(own.len());
            }
            // A need that every later choice may miss is met.
            let unmet =
                own.iter().map(|need| need.after(v)).filter(|need| need.misses < left as isize - 1);
            if candidates(unmet.inspect(|&need| child.push(need)), open).is_some() {
                deeper::<WORDS>(self.meter, || self.refute(later, open))?;
            } else {
                self.skip(left - 1)?;
            }
        }
    }
}

/// The `open` vertices that lie in every need that allows no miss. `None` if those needs leave no
/// vertex, or if one has been missed too often.
#[inline(always)]
fn candidates<const WORDS: usize>(
    mut needs: impl Iterator<Item = Need<WORDS>>,
    open: Set<WORDS>,
) -> Option<Set<WORDS>> {
    needs.try_fold(open, |open, need| match need.misses {
        1.. => Some(open),
        0 => open.meets(need.among).then_some(open & need.among),
        _ => None,
    })
}

/// Narrows `open` to the candidates, and gives those of the need that has the fewest to spare. `None`
/// if a need cannot be met.
#[inline(always)]
fn tightest<const WORDS: usize>(
    needs: &[Need<WORDS>],
    open: &mut Set<WORDS>,
    left: usize,
) -> Option<Set<WORDS>> {
    *open = candidates(needs.iter().copied(), *open)?;
    let mut least = (usize::MAX, Set::EMPTY);
    for &Need { among, misses } in needs {
        let spare = ((among & *open).len() + misses as usize).checked_sub(left)?;
        least = if spare < least.0 { (spare, among & *open) } else { least };
    }
    Some(least.1)
}
