//! Crossing sets: a lower bound for lattices and meshes, under the standard rule and the PSD rule.
//!
//! Take two families of k disjoint connected sets, where each set of one meets each set of the other. Fewer than k
//! vertices miss a whole *cross*, which is a union of one set of each family. With so few chains, follow the white
//! component that holds a cross which their last vertices miss. After a force u → w into it, some cross misses the new
//! last vertices. That cross meets the old one, and could leave the component only by way of u and w. So it is still
//! white, and the run never ends. Hence the PSD number is at least k, and so is Z.
//!
//! Under the standard rule a *ring*, which is a set with no cut vertex, counts twice if the other family has a set to
//! spare. `docs/certificate-arguments.md` has that proof.
//!
//! One family is a run of [layers](layers) that are peeled from a *side*, and the other is a largest set of disjoint
//! [paths](paths) across them. A side is a short path that keeps to the [rim](Rim), and a local search moves its ends.

mod layers;
mod paths;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use super::common::rim::Rim;
use super::descriptor::{Engine, Prover, Role, only_if};
use crate::config::bounds::FEWEST_CROSSING_SETS;
use crate::config::plan::CORNERS;
use crate::evidence::Proof;
use crate::evidence::lines::Evidence;
use crate::forcing::{Feature::Psd, Features};
use crate::graph::{Graph, Vertex};
use crate::run::{Run, Tunable};
use layers::Layers;

const PATIENCE: Tunable = Tunable::new(
    "crossing.patience",
    4.0,
    [0.0, 1e6],
    "how many more moves of a side each start allows without a gain",
);
const STARTS: Tunable =
    Tunable::new("crossing.starts", 40.0, [1.0, 1e6], "the starts without a gain before it ends");

pub(super) const ENGINE: Engine = Engine {
    summary: "A lower bound for lattices and meshes: two families of disjoint connected sets that cross each other.",
    covers: &[Features::CONDITIONS.and(&[Psd])],
    // It gives up at once on most graphs.
    weight: |task| {
        only_if(
            !task.is_tree_like() && task.has_similar_degrees(),
            if task.is_small() {
                1.0
            } else if task.graph.is_regular() || task.is_narrow() {
                2.0
            } else {
                100.0
            },
        )
    },
    options: &[PATIENCE, STARTS],
    counters: &["sides"],
    evidence: Some(Prover::BY_LEMMA),
    ..Engine::new("crossing", Role::Bound, |task, run| {
        prove(task.graph, !task.problem.has(Psd), run)
    })
};

type Families = [Vec<Vec<Vertex>>; 2];

struct Search<'a> {
    graph: &'a Graph,
    run: &'a Run,
    rim: &'a Rim,
    seeks_rings: bool,
    /// The best bound, and its paths and layers.
    best: (usize, Families),
}

fn prove(graph: &Graph, counts_rings: bool, run: &Run) -> Option<Proof> {
    let (mut rng, mut last_gain) = (run.rng(), 0);
    let rim = &Rim::new(graph, &mut rng, run)?;
    let mut search = Search { graph, run, rim, seeks_rings: false, best: Default::default() };
    for start in (0..).take_while(|_| !run.stopped() && graph.size() > 0) {
        // Every third start is from the corners, and the others from vertices that are far apart.
        let mut ends = if start % 3 == 0 { rim.corners.clone() } else { Vec::new() };
        ends.extend(ends.is_empty().then(|| graph.farthest(&[rng.usize(graph.vertices())])));
        while ends.len() < CORNERS && !run.stopped() {
            ends.push(graph.farthest(&ends));
        }
        let before = search.best.0;
        search.seeks_rings = counts_rings && start % 2 == 1;
        search.climb(&ends, (start + 5) * run.tuned_count(&PATIENCE), &mut rng);
        last_gain = if search.best.0 > before { start } else { last_gain };
        if start >= last_gain + run.tuned_count(&STARTS)
            || start > 0 && !search.is_promising(search.best.0)
        {
            break;
        }
    }
    let (lower, families) = search.best;
    Some(Proof::listed(lower, Evidence::Crossing, move |spool| {
        families.into_iter().for_each(|sets| spool.list(sets))
    }))
}

impl Search<'_> {
    fn is_promising(&self, count: usize) -> bool {
        count >= FEWEST_CROSSING_SETS && 3 * count >= 2 * self.run.lower()
    }

    /// Tries the sides between these vertices, and then moves the ends of the best.
    fn climb(&mut self, corners: &[Vertex], patience: usize, rng: &mut Rng) {
        let (graph, run, mut count, mut ends) = (self.graph, self.run, 0, [corners[0]; 2]);
        for pair in (0..corners.len()).flat_map(|a| (0..a).map(move |b| [corners[a], corners[b]])) {
            (count, ends) = (count, ends).max((self.try_side(pair, count + 1), pair));
        }

        let mut idle = 0;
        while idle < patience && self.is_promising(count) && !run.stopped() {
            let (mut moved, end) = (ends, rng.usize(..2));
            let ball = graph.ball(
                ends[end],
                1 + (graph.order() as f64).powf(0.1 + 0.9 * rng.f64().powi(2)) as usize,
            );
            let wants_rim = rng.u8(..4) > 0;
            let near = rng.choice(Vec::from_iter(
                ball[1..].iter().filter(|&&v| wants_rim && graph.is_on_rim(v)),
            ));
            moved[end] = *near.unwrap_or(&ball[ball.len() - 1]);
            let own = self.try_side(moved, count);
            idle = if own > count { 0 } else { idle + 1 };
            if own >= count {
                (count, ends) = (own, moved);
            }
        }
    }

    /// How many crossing sets the side between these `ends` gives. It may say less if that is not `wanted`.
    fn try_side(&mut self, ends: [Vertex; 2], wanted: usize) -> usize {
        let run = self.run;
        let layers = Layers::peel(self.graph, self.rim.side(ends, run), self.seeks_rings, run);
        run.count("sides", 1);

        // The widths overstate the flow, so the most that they allow is tried first, and then a binary search.
        let counts = Vec::from_iter(1..=2 * layers.sets.len());
        let (mut count, mut most) =
            (0, counts.partition_point(|&own| layers.window(own).is_some()));
        let mut tried = most;
        while let Some(window) =
            layers.window(tried).filter(|_| most > count && most >= wanted && !run.stopped())
        {
            let paths = paths::across(
                self.graph,
                &layers,
                window.clone(),
                tried + usize::from(window.len() < tried),
                run,
            );
            let own = bound(&paths, &layers.weights[window.clone()]);
            (count, most) = (count.max(own), if own < tried { tried - 1 } else { most });
            if own > self.best.0 {
                run.raise(own);
                self.best = (own, [paths, layers.sets[window].to_vec()]);
            }
            tried = (count + most).div_ceil(2).max(wanted).min(most);
        }
        count
    }
}

/// What these paths prove across layers of these weights.
fn bound(paths: &[Vec<Vertex>], weights: &[usize]) -> usize {
    paths.len().min(weights.len()).max(paths.len().saturating_sub(1).min(weights.iter().sum()))
}
