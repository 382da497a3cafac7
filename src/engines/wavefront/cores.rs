//! The knots of a graph with no degree above 3, from the first levels of the search by ears.
//!
//! `knots` needs only the knots that are joined. Such a knot C of cost k can be put in an order of
//! moves and of knots up to k/2. So, by the argument for ears, its cover lies within a state K of
//! cost at most k, and a forest of splits with no event. No forcer of C is among those splits. The
//! deepest would have two private vertices, which one closed neighbourhood holds only if the split
//! is on a triangle or a square, and here both are events.
//!
//! Let C be a knot at m that leaves m's neighbour z uncovered. Start from the vertices outside N[z]
//! that have no neighbour outside K, and drop any with a private vertex outside N[m]. No forcer of C
//! is ever dropped, so a *core* is left. The first state with that core covers C for no more than
//! C costs, and serves in its place.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ears::Ears;
use super::exact::Exact;
use super::journal::Journal;
use super::knots::Knot;
use super::level::Stop;
use super::levels::Levels;
use super::space::{Pruning, Space};
use super::trace;
use crate::config::wavefront::MOST_CORES;
use crate::graph::Vertex;
use crate::graph::bits::{Bits, with_words};
use crate::run::Run;

/// Every knot that a set below the run's upper bound may need, by increasing price. `None` if there
/// are too many, or the run ends.
pub(super) fn knots(plain: &Space, journal: Option<&Journal>, run: &Run) -> Option<Vec<Knot>> {
    let (mut knots, mut most_cost) = (Vec::new(), 0);
    loop {
        let wanted = run.upper().saturating_sub(1) / 2;
        if most_cost >= wanted {
            return Some(knots);
        }
        most_cost = wanted.min(2 * most_cost + 1);

        let ears = Ears::new(plain.graph, &knots, None, true);
        let mut space = Space { pruning: Pruning::Ears(ears), ..plain.clone() };
        space.restrict_to(knots);
        let mut exact = Exact::new(&space, journal, run);
        exact.search_until(|levels| levels.next_cost() > most_cost)?;
        knots = with_words!(plain.graph.order(), WORDS in 4..=256 => among::<WORDS>(&space, &exact.levels, run))?;
    }
}

fn among<const WORDS: usize>(space: &Space, levels: &Levels, run: &Run) -> Option<Vec<Knot>> {
    let (graph, words) = (space.graph, space.words);
    let (open, closed) =
        (Bits::<WORDS>::neighbourhoods(graph), Bits::<WORDS>::closed_neighbourhoods(graph));
    let all = Bits::<WORDS>::below(graph.order());

    // For each core, its first state and its triggers.
    let mut cores = IndexMap::<Bits<WORDS>, (Stop, Bits<WORDS>), FxBuildHasher>::default();
    for (level, states) in levels.stored.iter().enumerate() {
        for state in states.records(words) {
            let white = Bits::<WORDS>::from_words(words, |word| state[word]);
            let inner: Bits<WORDS> =
                (all - white).iter().filter(|&v| !open[v].meets(white)).collect();
            for m in inner.around(&closed).around(&closed).iter() {
                let loose = core(inner, closed[m], &open);
                let leaving_out = |&z: &Vertex| core(loose - closed[z], closed[m], &open);
                let found = graph.neighbours(m).iter().map(leaving_out);
                for core in found.filter(|core| !core.is_empty()) {
                    let first = || (Stop { level, state: state.to_vec() }, Bits::<WORDS>::EMPTY);
                    let (_, triggers) = cores.entry(core).or_insert_with(first);
                    *triggers = *triggers | closed[m];
                }
            }
            if cores.len() > MOST_CORES || run.stopped() {
                return None;
            }
        }
    }

    let knot = |(core, (stop, triggers)): (Bits<WORDS>, (Stop, Bits<WORDS>))| {
        Some(Knot {
            price: stop.level,
            covered: (all - Bits::<WORDS>::from_words(words, |word| stop.state[word]))
                .iter()
                .collect(),
            seeds: trace::solution(space, &levels.stored, vec![stop], run)?,
            triggers: triggers.iter().collect(),
            hosts: Vec::new(),
            core: core.iter().collect(),
        })
    };
    cores.into_iter().map(knot).collect()
}

/// The most of `forcers` that have no private vertex outside `spared`.
fn core<const WORDS: usize>(
    mut forcers: Bits<WORDS>,
    spared: Bits<WORDS>,
    open: &[Bits<WORDS>],
) -> Bits<WORDS> {
    loop {
        let (mut once, mut twice) = (forcers, forcers);
        forcers.for_each(|v| {
            twice = twice | (once & open[v]);
            once = once | open[v];
        });
        let private = once - twice - spared;
        if private.is_empty() {
            return forcers;
        }
        forcers = forcers - private.around(open);
    }
}
