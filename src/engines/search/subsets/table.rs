//! Every subset of a tiny graph at once, with one bit for each. A census under any rule or
//! condition runs on this.

use super::super::vector::{Isa, LANES, Lanes};
use super::kernel::Kernel;
use crate::forcing::truth_table::{self, OF_SIZE, mark_supersets};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::{Graph, Vertex};

const COVERS: Features = Features::ONE_RUN.and(&[Tolerate, Control]);
/// Where a set survives its leaks exactly when it meets each set that no more rows can force into.
const COVERS_LEAKS: Features =
    Features::ROWS.union(Features::SHAPES).and(&[Tolerate, Control, Leaks]);
const MOST_VERTICES: usize = 12;

/// The vertices that vary within a page of 512 subsets, and within a word.
const PAGE_VERTICES: usize = LANES.ilog2() as usize;
const WORD_VERTICES: usize = u64::BITS.ilog2() as usize;
const MOST_PAGES: usize = 1 << (MOST_VERTICES - PAGE_VERTICES);

/// For each vertex, the subsets on a page that hold it.
static HOLDS: [Lanes; PAGE_VERTICES] = {
    let (mut holds, mut v) = ([Lanes::NONE; PAGE_VERTICES], 0);
    while v < PAGE_VERTICES {
        holds[v] = Lanes(*truth_table::HOLDS[v].first_chunk().unwrap());
        v += 1;
    }
    holds
};

/// A bit for each subset.
type Table = [Lanes; MOST_PAGES];

pub(crate) fn fits(graph: &Graph, problem: &Problem) -> bool {
    graph.order() <= MOST_VERTICES && (COVERS.covers(problem) || COVERS_LEAKS.covers(problem))
}

/// Runs a kernel on all the subsets.
struct Pages<'a> {
    kernel: Kernel<'a>,
    order: usize,
}

impl<'a> Pages<'a> {
    fn new(graph: &'a Graph, problem: &'a Problem) -> Self {
        Self { kernel: Kernel::new(graph, problem, Isa::widest()), order: graph.order() }
    }

    /// What `judge` makes of each page, given its number and the lanes that are subsets.
    fn map(&mut self, mut judge: impl FnMut(&mut Kernel, usize, Lanes) -> Lanes) -> Table {
        let (order, varied) = (self.order, self.order.min(PAGE_VERTICES));
        let exists = HOLDS[varied..].iter().fold(Lanes::ALL, |exists, &holds| exists & !holds);
        let mut table = [Lanes::NONE; MOST_PAGES];
        for (page, lanes) in table[..1 << (order - varied)].iter_mut().enumerate() {
            let later = (PAGE_VERTICES..order).filter(|v| page << PAGE_VERTICES >> v & 1 == 1);
            self.kernel.load(&HOLDS[..varied], later.collect());
            *lanes = judge(&mut self.kernel, page, exists);
        }
        table
    }

    fn shaped(&mut self, problem: &Problem) -> Table {
        self.map(|kernel, page, exists| {
            let holds = |v: Vertex| match HOLDS.get(v) {
                Some(&holds) => holds,
                None if page << PAGE_VERTICES >> v & 1 == 1 => Lanes::ALL,
                None => Lanes::NONE,
            };
            let included = problem.include.iter().map(|&v| holds(v));
            let restrained = included.chain(problem.exclude.iter().map(|&v| !holds(v)));
            kernel.well_shaped(restrained.fold(exists, |all, lanes| all & lanes), problem.total)
        })
    }

    /// Clears those of the `solutions` that fail in the kernel's closure, under a mishap of `problem`.
    fn keep_finishing(&mut self, problem: &Problem, solutions: &mut Table) {
        let order = self.order;
        // A round of the PSD rule is slow. With no limit, a set finishes if it meets every connected
        // fort.
        let mut finishing = if problem.has(WhiteComponents) && problem.rounds.is_none() {
            meeting_every_fort(self.map(|kernel, _, all| !kernel.connected_forts(all)), order)
        } else {
            self.map(|kernel, page, all| {
                kernel.finishing(
                    if problem.tolerate > 0 { all } else { solutions[page] },
                    problem.rounds,
                )
            })
        };
        for _ in 0..problem.tolerate.min(order) {
            finishing = surviving_a_loss(&finishing, order);
        }
        solutions.iter_mut().zip(finishing).for_each(|(own, lanes)| *own &= lanes);

        if problem.leaks > 0 {
            let clear =
                self.map(|kernel, _, all| !kernel.leaky_forts(all, problem.leaks.min(order)));
            let meeting = meeting_every_fort(clear, order);
            solutions.iter_mut().zip(meeting).for_each(|(own, lanes)| *own &= lanes);
        }
    }
}

/// A smallest solution of a problem that [`fits`], if there is any.
pub(crate) fn smallest_set(graph: &Graph, problem: &Problem) -> Option<Vec<Vertex>> {
    if problem.connected && !graph.is_connected() {
        return None;
    }
    let mut pages = Pages::new(graph, problem);
    let mut solutions = pages.shaped(problem);
    pages.keep_finishing(problem, &mut solutions);
    if let Some(second) = problem.second_closure() {
        Pages::new(graph, &second).keep_finishing(problem, &mut solutions);
    }

    let smallest_in = |index: usize| {
        let solutions = solutions[index / 8].0[index % 8];
        let smallest = OF_SIZE.iter().map(|of_size| of_size & solutions).find(|&bits| bits != 0)?;
        Some(64 * index + smallest.trailing_zeros() as usize)
    };
    let words = 1 << graph.order().saturating_sub(WORD_VERTICES);
    let set = (0..words).filter_map(smallest_in).min_by_key(|set| set.count_ones())?;
    Some(graph.vertices().filter(|v| set >> v & 1 == 1).collect())
}

/// The subsets whose complements hold no fort, given those that are no forts.
fn meeting_every_fort(mut clear: Table, order: usize) -> Table {
    let (mut forts, words) = ([0; 8 * MOST_PAGES], 1 << order.saturating_sub(WORD_VERTICES));
    (0..words).for_each(|index| forts[index] = !clear[index / 8].0[index % 8]);
    forts[0] &= !1;
    mark_supersets(&mut forts[..words], 0..order);

    let unused = 64_usize.saturating_sub(1 << order);
    (0..words).for_each(|index| {
        clear[index / 8].0[index % 8] = (!forts[words - 1 - index]).reverse_bits() >> unused
    });
    clear
}

/// The marked subsets that stay marked whichever member is lost.
fn surviving_a_loss(marked: &Table, order: usize) -> Table {
    let (mut surviving, word) = (*marked, |index: usize| marked[index / 8].0[index % 8]);
    for index in 0..1 << order.saturating_sub(WORD_VERTICES) {
        let within = (0..WORD_VERTICES).map(|v| word(index) << (1 << v) | !HOLDS[v].0[0]);
        let across = (0..order.saturating_sub(WORD_VERTICES)).map(|bit| word(index & !(1 << bit)));
        surviving[index / 8].0[index % 8] &= within.chain(across).fold(!0, |all, bits| all & bits);
    }
    surviving
}

#[cfg(test)]
mod tests {
    use crate::oracle;

    #[test]
    fn agrees_with_the_oracle() {
        let cases = |seed, count, order| {
            oracle::all_cases(seed, usize::MAX, order)
                .filter(|case| super::fits(&case.0, &case.1))
                .take(count)
        };
        for (graph, problem, _) in cases(74, 4000, 9).chain(cases(75, 600, super::MOST_VERTICES)) {
            let set = super::smallest_set(&graph, &problem);
            assert_eq!(
                set.as_ref().map(Vec::len),
                oracle::minimum(&graph, &problem),
                "{graph:?} {problem:?}"
            );
            assert!(
                set.is_none_or(|set| oracle::solves(&graph, &problem, &set)),
                "{graph:?} {problem:?}"
            );
        }
    }
}
