//! The levels of each search, written as soon as they are complete, with what excuses their gaps.

use parking_lot::Mutex;

use super::knots::Knot;
use super::level::Level;
use super::space::{Pruning, Space};
use super::stabilisers::Chain;
use crate::evidence::lines::{Evidence, Knots, Stage, StandIn};
use crate::evidence::{Proof, Spool, write_level};
use crate::graph::Graph;
use crate::run::Run;

#[derive(Default)]
pub(super) struct Journal {
    stages: Mutex<Vec<(Stage, Vec<Spool>)>>,
    /// The forcers of the sequences in which the last stage's knots were found.
    sequences: Mutex<Option<Spool>>,
}

impl Journal {
    pub(super) fn add_sequences(&self, graph: &Graph, sequences: Vec<u64>, run: &Run) {
        let mut list =
            write_level(0, (&[sequences], graph.order().div_ceil(64)), graph.order(), run);
        list.end_list();
        *self.sequences.lock() = Some(list);
    }

    pub(super) fn open_stage(&self, space: &Space) {
        let stand_in = |knot: &Knot| {
            let Knot { core, price, covered, triggers, .. } = knot.clone();
            StandIn { core, price, covered, triggers }
        };
        let knots = match &space.knots {
            None => Knots::Unused,
            Some(_) if self.sequences.lock().is_some() => Knots::Sequences,
            Some(knots) => Knots::Cores(knots.iter().map(stand_in).collect()),
        };

        let chain = space.symmetry.as_ref().and_then(|group| group.whole_chain(space.graph));
        let symmetry = chain.map(Chain::into_maps).unwrap_or_default();
        let ears =
            if let Pruning::Ears(ears) = &space.pruning { Some(ears.events.clone()) } else { None };
        self.stages
            .lock()
            .push((Stage { lower: 0, whole: true, symmetry, knots, ears }, Vec::new()));
    }

    pub(super) fn add_level(&self, space: &Space, level: &Level, run: &Run) {
        let mut stages = self.stages.lock();
        let (_, levels) = stages.last_mut().expect("a stage is open");
        levels.push(write_level(
            levels.len(),
            (&level.0, space.stride()),
            space.graph.order(),
            run,
        ));
    }

    /// The first stage that got furthest, after those that its cores come from.
    pub(super) fn into_proof(self, included: usize) -> Option<Proof> {
        let (mut stages, sequences) = (self.stages.into_inner(), self.sequences.into_inner());
        let count = stages.iter().map(|(_, levels)| levels.len()).max().filter(|&most| most > 0)?;
        stages.truncate(1 + stages.iter().position(|(_, levels)| levels.len() == count)?);
        if !matches!(stages.last()?.0.knots, Knots::Cores(_)) || count <= 2 {
            stages.drain(..stages.len() - 1);
        }

        // The last level is not listed, so it does not matter if the run ended while it was written.
        stages.iter_mut().for_each(|(stage, levels)| stage.lower = levels.len());
        let (last, levels) = stages.last_mut()?;
        last.whole = false;
        levels.truncate((count - 1).max(1));

        // A run that ended while the sequences were written has no level but the first.
        if count == 1 {
            (last.knots, last.ears, last.symmetry) = (Knots::Unused, None, Vec::new());
        }
        let is_plain = matches!(last.knots, Knots::Unused) && last.symmetry.is_empty();
        let mut sequences = sequences.filter(|_| matches!(last.knots, Knots::Sequences));

        let evidence = if is_plain { Evidence::Levels } else { Evidence::Pruned };
        Some(Proof::listed(included + count, evidence, move |spool| {
            for (stage, levels) in stages {
                if !is_plain {
                    spool.line(&stage);
                }
                sequences.take().into_iter().chain(levels).for_each(|list| spool.append(list));
                spool.end_list();
            }
            if !is_plain {
                spool.end_list();
            }
        }))
    }
}
