//! What a core-guided search has proved, apart from any solver.
//!
//! The value of a solution is always `lower` plus the weight of the soft constraints that it breaks,
//! counting the open ones, the waiting ones and the later allowances that they stand for. No literal
//! is named here, so one solver can go on where another stopped.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use zeroforce_encodings::Lit;

use super::solver::{CoreCounter, Solver};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) enum Soft {
    /// A term of the objective.
    Term(usize),
    /// At most `most` of the softs of this core break.
    Allowance { core: usize, most: usize },
}

#[derive(Serialize, Deserialize)]
pub(super) struct Reformulation {
    lower: isize,
    pub open: BTreeSet<Soft>,
    pub waiting: Vec<Soft>,
    /// Each with the weight that it moved to the bound.
    pub cores: Vec<(Vec<Soft>, usize)>,
    /// Of each soft that is open or waiting.
    #[serde(serialize_with = "as_pairs", deserialize_with = "of_pairs")]
    weights: FxHashMap<Soft, usize>,
    /// Lighter softs wait, so that each core is worth much (stratification).
    least_open: usize,
}

/// JSON has no keys but strings.
fn as_pairs<S: Serializer>(weights: &FxHashMap<Soft, usize>, to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(weights)
}

fn of_pairs<'de, D: Deserializer<'de>>(from: D) -> Result<FxHashMap<Soft, usize>, D::Error> {
    Vec::deserialize(from).map(|pairs: Vec<(Soft, usize)>| pairs.into_iter().collect())
}

impl Reformulation {
    /// For a size that is `offset` plus the number of broken terms.
    pub(super) fn new(offset: isize, terms: usize) -> Self {
        Self { lower: offset, ..Self::weighted(std::iter::repeat_n(1, terms)) }
    }

    /// For a cost that is the weight of the broken terms.
    pub(super) fn weighted(weights: impl Iterator<Item = usize>) -> Self {
        Self::packed(weights.collect(), &[])
    }

    /// The same, after these cores of terms have each taken their weight from them.
    pub(super) fn packed(mut left: Vec<usize>, packing: &[(Vec<usize>, usize)]) -> Self {
        let (mut cores, mut softs) = (Vec::new(), Vec::new());
        for (terms, weight) in packing.iter().filter(|core| core.1 > 0) {
            terms.iter().for_each(|&term| left[term] -= weight);
            softs.extend(
                (terms.len() > 1)
                    .then_some((Soft::Allowance { core: cores.len(), most: 1 }, *weight)),
            );
            cores.push((terms.iter().copied().map(Soft::Term).collect(), *weight));
        }
        softs.extend((0..).map(Soft::Term).zip(left).filter(|&(_, weight)| weight > 0));
        let mut new = Self {
            lower: packing.iter().map(|core| core.1 as isize).sum(),
            open: BTreeSet::new(),
            waiting: softs.iter().map(|&(soft, _)| soft).collect(),
            cores,
            weights: softs.into_iter().collect(),
            least_open: usize::MAX,
        };
        new.admit();
        new
    }

    pub(super) fn lower(&self) -> usize {
        self.lower.max(0) as usize
    }

    pub(super) fn weight(&self, soft: Soft) -> usize {
        self.weights[&soft]
    }

    /// Records that one of the open softs in `core` breaks. The least of their weights moves from
    /// each of them to the bound, and to their successors, which wait. Returns the softs that are no
    /// longer open.
    pub(super) fn relax(&mut self, core: Vec<Soft>) -> FxHashSet<Soft> {
        let least = core.iter().map(|soft| self.weights[soft]).min().unwrap_or(0);
        self.lower += least as isize;

        let (mut closed, mut allowances) = (FxHashSet::default(), vec![(self.cores.len(), 1)]);
        for &soft in &core {
            let left = self.weights.remove(&soft).unwrap_or(least) - least;
            self.weights.extend((left > 0).then_some((soft, left)));
            if left < self.least_open {
                closed.insert(soft);
                self.waiting.extend((left > 0).then_some(soft));
            }
            if let Soft::Allowance { core, most } = soft {
                allowances.push((core, most + 1));
            }
        }
        closed.iter().for_each(|soft| _ = self.open.remove(soft));
        self.cores.push((core, least));

        allowances.retain(|&(core, most)| most < self.cores[core].0.len());
        for soft in allowances.into_iter().map(|(core, most)| Soft::Allowance { core, most }) {
            let weight = self.weights.entry(soft).or_default();
            self.waiting.extend((*weight == 0).then_some(soft));
            *weight += least;
        }
        closed
    }

    /// Opens the heavier of the waiting softs, and returns them.
    pub(super) fn admit(&mut self) -> Vec<Soft> {
        let heaviest =
            self.waiting.iter().map(|soft| self.weights[soft]).max().unwrap_or(usize::MAX);
        if heaviest < self.least_open {
            self.least_open = heaviest / 2 + 1;
        }
        let is_heavy = |soft: &mut Soft| self.weights[soft] >= self.least_open;
        let admitted: Vec<_> = self.waiting.extract_if(.., is_heavy).collect();
        self.open.extend(&admitted);
        admitted
    }
}

/// The softs as literals of one solver, which may know only some of the terms.
pub(super) struct Literals<'a> {
    terms: &'a dyn Fn(usize) -> Option<Lit>,
    /// For each core that it has been told of, if the solver knows all its terms.
    counters: FxHashMap<usize, CoreCounter>,
    allowances: FxHashMap<Soft, Option<Lit>>,
}

impl<'a> Literals<'a> {
    pub(super) fn new(terms: &'a dyn Fn(usize) -> Option<Lit>) -> Self {
        Self { terms, counters: FxHashMap::default(), allowances: FxHashMap::default() }
    }

    /// Tells the solver of a core, after the earlier ones that it rests on.
    pub(super) fn add_core(
        &mut self,
        index: usize,
        (core, weight): &(Vec<Soft>, usize),
        solver: &mut Solver,
    ) {
        let broken: Option<Vec<Lit>> =
            core.iter().map(|&soft| Some(!self.of(soft, solver)?)).collect();
        self.counters
            .extend(broken.map(|broken| (index, solver.add_core(index, *weight, &broken))));
    }

    /// A literal that implies `soft`.
    pub(super) fn of(&mut self, soft: Soft, solver: &mut Solver) -> Option<Lit> {
        match soft {
            Soft::Term(term) => (self.terms)(term),
            Soft::Allowance { core, most } => *self
                .allowances
                .entry(soft)
                .or_insert_with(|| solver.at_most(most, self.counters.get_mut(&core)?)),
        }
    }
}
