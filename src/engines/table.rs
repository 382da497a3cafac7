//! Every engine. `auto`, `--method`, `compare`, the provers and the help all read this table.
//!
//! The weights are first guesses from the graph's shape. The race corrects them as it goes.

use super::engine::Role::{Bound, Exact, Heuristic, Presolve, Relaxation};
use super::engine::{Engine, Memory, Prover, Spread};
use super::hitting::Prover::{Cores, Highs};
use super::method::Method;
use super::search::{
    anneal, branch_and_bound, brute_force, fort_branching, greedy, psd, shaped, skeleton, subsets,
    timed, wavefront,
};
use super::weights::{
    diagram_weight, favours_wavefront, forts_weight, has_clock, has_diagram, has_few_rounds,
    has_local_forts, has_mishaps, hitting_weight, levels_weight, only_if, packing_weight,
    proof_weight,
};
use super::{hitting, mip, sat, schedules};
use crate::bounds::{cliques, disjoint_forts, matching, minor, nullity, packing, pathwidth};
use crate::config::plan::{HOPELESS_SECONDS, QUICK_SUBSETS};
use crate::error::Error;
use crate::forcing::{Feature::*, Features, Problem};

/// Among equals, an earlier engine gets a thread first.
pub(crate) static ENGINES: &[Engine] = &[
    Engine {
        weight: |task| only_if(!has_local_forts(task), 1000.0),
        ..Engine::new("presolve", Presolve, greedy::COVERS, |task, run| {
            greedy::search(task.graph, task.problem, run)
        })
    },
    Engine {
        weight: |task| {
            only_if(task.problem.has(Directed) || task.problem.has(WhiteForcers), 1000.0)
        },
        evidence: Some(Prover::new(matching::COVERS, |task, run| {
            matching::prove(task.graph, task.problem, run)
        })),
        ..Engine::new("presolve", Presolve, matching::COVERS, |task, run| {
            matching::raise(task.graph, task.problem, run)
        })
    },
    Engine {
        weight: |_| 1000.0,
        ..lemma_engine!("presolve", Presolve, minor::COVERS, minor::prove)
    },
    Engine {
        evidence: Some(
            Prover::new(disjoint_forts::COVERS, |task, run| {
                disjoint_forts::prove(task.graph, task.problem, run)
            })
            .weighing(forts_weight),
        ),
        ..Engine::new("presolve", Presolve, disjoint_forts::COVERS, |task, run| {
            disjoint_forts::prove(task.graph, task.problem, run);
        })
    },
    Engine {
        is_parallel: true,
        memory: Memory::Exponential,
        weight: |task| {
            only_if(task.is_in_wavefronts_reach(), if favours_wavefront(task) { 4.0 } else { 1.0 })
        },
        evidence: Some(
            Prover::new(wavefront::PROVES, schedules::levels).complete().weighing(levels_weight),
        ),
        spread: Spread::Shards,
        ..Engine::of(Method::Wavefront, Exact, wavefront::COVERS, |task, run| {
            wavefront::search(task.graph, task.problem, !task.settings.is_bare, run);
        })
    },
    Engine {
        requires: Features::of(&[WhiteComponents]),
        is_parallel: true,
        memory: Memory::Exponential,
        weight: |task| only_if(task.is_in_wavefronts_reach(), 4.0),
        evidence: Some(
            Prover::new(psd::COVERS, |task, run| psd::prove(task.graph, task.problem, run))
                .complete()
                .by_lemma(),
        ),
        ..Engine::of(Method::Wavefront, Exact, psd::COVERS, |task, run| {
            psd::search(task.graph, task.problem, run)
        })
    },
    Engine {
        weight: |task| {
            let is_restrained = task.problem.has(Include) || task.problem.has(Exclude);
            let is_needed =
                !Method::Wavefront.serves(task.problem) && !is_restrained && !has_diagram(task);
            only_if(
                is_needed && task.is_in_wavefronts_reach(),
                if has_clock(task) { 3.0 } else { 0.5 },
            )
        },
        ..Engine::new(
            "wavefront",
            Relaxation,
            Features::RULES.union(Features::CONDITIONS).and(&[Control]),
            schedules::rule_alone,
        )
    },
    Engine {
        is_parallel: true,
        weight: |task| only_if(task.is_in_wavefronts_reach(), 1.0),
        ..Engine::of(Method::Beam, Heuristic, wavefront::COVERS, schedules::beam)
    },
    Engine {
        is_parallel: true,
        weight: |task| {
            if subsets::seconds_between(task.graph, task.problem, task.lower..task.upper)
                <= QUICK_SUBSETS
            {
                return if Method::Wavefront.serves(task.problem) { 4.0 } else { 12.0 };
            }
            let seconds = subsets::seconds(task.graph, task.problem, task.lower);
            let is_needed = !Method::Wavefront.serves(task.problem) && seconds <= HOPELESS_SECONDS;
            only_if(is_needed, if task.is_tree_like() || seconds > 300.0 { 2.0 } else { 12.0 })
        },
        ..Engine::new("brute-force", Exact, subsets::COVERS, |task, run| {
            subsets::search(task.graph, task.problem, run)
        })
    },
    Engine {
        requires: Features::of(&[Rounds]),
        is_parallel: true,
        weight: |task| {
            let is_tight = task.problem.rounds <= Some(task.graph.order() / 4);
            let leads = has_clock(task) && task.has_even_degrees() && is_tight;
            only_if(timed::fits(task.graph), if leads { 16.0 } else { 2.0 })
        },
        evidence: Some(
            Prover::new(timed::REVERSIBLE, |task, run| timed::prove(task.graph, task.problem, run))
                .by_lemma(),
        ),
        spread: Spread::Subtrees,
        ..Engine::new("timed", Exact, timed::COVERS, |task, run| {
            timed::search(task.graph, task.problem, run)
        })
    },
    Engine {
        requires: Features::of(&[Connected]),
        is_parallel: true,
        weight: |task| {
            only_if(skeleton::fits(task.graph), if task.is_tree_like() { 4.0 } else { 100.0 })
        },
        evidence: Some(
            Prover::new(skeleton::PROVES, |task, run| {
                skeleton::prove(task.graph, task.problem, run)
            })
            .by_lemma(),
        ),
        spread: Spread::Subtrees,
        // It is exact, but only on the graphs that it fits.
        ..Engine::new("skeleton", Relaxation, skeleton::COVERS, |task, run| {
            skeleton::search(task.graph, task.problem, run)
        })
    },
    Engine {
        is_parallel: true,
        memory: Memory::Exponential,
        weight: diagram_weight,
        evidence: Some(
            Prover::new(shaped::COVERS, |task, run| shaped::prove(task.graph, task.problem, run))
                .by_lemma(),
        ),
        ..Engine::new("diagram", Exact, shaped::COVERS, |task, run| {
            shaped::search(task.graph, task.problem, run)
        })
    },
    Engine {
        weight: diagram_weight,
        ..Engine::new("diagram", Heuristic, shaped::COVERS, |task, run| {
            shaped::beam(task.graph, task.problem, wavefront::beam_widths().skip(3), run)
        })
    },
    Engine {
        memory: Memory::Unmetered,
        weight: hitting_weight,
        evidence: Some(
            Prover::new(Cores.covers(), |task, run| {
                hitting::prove(task.graph, task.problem, Cores, run)
            })
            .complete()
            .by_lemma(),
        ),
        ..Engine::of(Method::HittingSet, Exact, Cores.covers(), |task, run| {
            hitting::solve(task.graph, task.problem, Cores, !task.settings.is_bare, run)
        })
    },
    Engine {
        memory: Memory::Unmetered,
        obstacle: mip::obstacle,
        weight: |task| {
            only_if(has_local_forts(task), if task.problem.has(Costs) { 8.0 } else { 1.0 })
        },
        evidence: Some(
            Prover::new(Highs.covers(), |task, run| {
                hitting::prove(task.graph, task.problem, Highs, run)
            })
            .complete()
            .by_lemma(),
        ),
        ..Engine::of(Method::MipHittingSet, Exact, Highs.covers(), |task, run| {
            hitting::solve(task.graph, task.problem, Highs, !task.settings.is_bare, run)
        })
    },
    Engine {
        weight: |task| {
            let is_wanted =
                has_mishaps(task) && task.graph.order() <= fort_branching::MOST_VERTICES;
            only_if(
                is_wanted && !has_local_forts(task),
                if task.is_tree_like() { 2.0 } else { 16.0 },
            )
        },
        evidence: Some(Prover::new(fort_branching::COVERS, |task, run| {
            fort_branching::prove(task.graph, task.problem, run)
        })),
        ..Engine::new("fort-branching", Exact, fort_branching::COVERS, |task, run| {
            fort_branching::search(task.graph, task.problem, run)
        })
    },
    Engine::of(Method::BruteForce, Exact, brute_force::COVERS, |task, run| {
        brute_force::search(task.graph, task.problem, run)
    }),
    Engine {
        memory: Memory::Unmetered,
        weight: |task| {
            only_if(!has_local_forts(task), if favours_wavefront(task) { 1.0 } else { 4.0 })
        },
        ..Engine::new("sat", Exact, sat::Model::Forts.covers(), |task, run| {
            sat::solve_tuned(task.graph, task.problem, task.settings, run);
        })
    },
    Engine {
        memory: Memory::Unmetered,
        weight: |task| {
            let is_wanted =
                !has_local_forts(task) && sat::trial_rows(task.graph, task.problem).is_some();
            only_if(is_wanted, if favours_wavefront(task) { 1.0 } else { 4.0 })
        },
        ..Engine::new("sat", Relaxation, sat::Model::Forts.covers(), |task, run| {
            sat::try_forts(task.graph, task.problem, task.settings, run);
        })
    },
    Engine {
        requires: Features::of(&[Directed]),
        memory: Memory::Unmetered,
        weight: |task| only_if(!task.is_small() && task.is_in_wavefronts_reach(), 4.0),
        ..Engine::new("sat", Relaxation, matching::COVERS, schedules::reversed)
    },
    Engine {
        requires: Features::of(&[Rounds]),
        memory: Memory::Unmetered,
        weight: |task| {
            let is_wanted = !task.is_tree_like() && has_few_rounds(task);
            only_if(is_wanted, if task.is_small() && task.has_even_degrees() { 8.0 } else { 1.0 })
        },
        ..Engine::new("sat-idle", Exact, sat::idle::COVERS, |task, run| {
            sat::idle::solve(task.graph, task.problem, task.settings, run);
        })
    },
    sat_engine!(SatForts, Forts),
    sat_engine!(SatTimestep, Timestep),
    sat_engine!(SatOrder, Order),
    Engine {
        requires: Features::of(&[Connected]),
        // It raises no bound until it ends, so it always lags, and needs weight to make up for that.
        weight: |task| {
            let is_favoured = task.has_few_connected_sets() && !has_diagram(task);
            only_if(task.is_small(), if is_favoured { 200.0 } else { 0.5 })
        },
        ..Engine::of(Method::BranchAndBound, Exact, branch_and_bound::COVERS, |task, run| {
            branch_and_bound::search(task.graph, task.problem, run);
        })
    },
    Engine {
        weight: |task| only_if(!task.is_small(), if task.is_tree_like() { 4.0 } else { 1.0 }),
        ..Engine::new(
            "sat-neighbourhood",
            Heuristic,
            sat::neighbourhood_search::COVERS,
            |task, run| {
                sat::neighbourhood_search::search(task.graph, task.problem, run);
            },
        )
    },
    Engine {
        weight: |task| match favours_wavefront(task) {
            true => 0.3,
            false if has_clock(task) && task.has_even_degrees() && has_few_rounds(task) => 60.0,
            false if has_clock(task) => 4.0,
            false if task.problem.connected && !task.is_small() && !task.is_tree_like() => {
                if skeleton::fits(task.graph) {
                    300.0
                } else {
                    24.0
                }
            }
            false => 1.5,
        },
        ..Engine::of(Method::Anneal, Heuristic, anneal::COVERS, schedules::anneal)
    },
    Engine {
        weight: |task| if task.graph.is_regular() { 2.0 } else { 0.2 },
        ..lemma_engine!("nullity", Bound, nullity::COVERS, nullity::prove)
    },
    // Each of these two gives up at once on most graphs.
    Engine {
        weight: |task| if task.is_small() { 1.0 } else { 100.0 },
        ..lemma_engine!("nullity", Bound, nullity::COVERS, nullity::product::prove)
    },
    Engine {
        weight: |task| only_if(!task.is_tree_like(), if task.is_small() { 0.5 } else { 30.0 }),
        evidence: Some(Prover::new(cliques::COVERS, |task, run| cliques::prove(task.graph, run))),
        ..Engine::new("cliques", Bound, cliques::COVERS, |task, run| {
            drop(cliques::prove(task.graph, run))
        })
    },
    Engine {
        weight: |task| match task.is_tree_like() && task.graph.size() < 2 * task.graph.order() {
            true => 0.1,
            false if task.is_small() => 0.3,
            false => 1.0,
        },
        evidence: Some(
            Prover::new(pathwidth::COVERS, |task, run| pathwidth::prove(task.graph, run))
                .by_lemma(),
        ),
        ..Engine::new("pathwidth", Relaxation, pathwidth::COVERS, |task, run| {
            pathwidth::raise(task.graph, run)
        })
    },
    mip_engine!(MipInfection, Infection),
    mip_engine!(MipForts, Forts),
    mip_engine!(MipExtended, Extended),
    mip_engine!(MipMtz, Mtz),
    mip_engine!(MipSeparators, Separators),
    Engine {
        evidence: Some(
            Prover::new(packing::COVERS, |task, run| packing::prove(task.graph, run))
                .by_lemma()
                .weighing(packing_weight),
        ),
        ..mip_engine!(MipPacking, Packing)
    },
];

/// A bound whose witness costs nothing more, and needs a lemma.
macro_rules! lemma_engine {
    ($name:literal, $role:ident, $covers:expr, $prove:path) => {
        Engine {
            evidence: Some(Prover::new($covers, |task, run| $prove(task.graph, run)).by_lemma()),
            ..Engine::new($name, $role, $covers, |task, run| drop($prove(task.graph, run)))
        }
    };
}

macro_rules! sat_engine {
    ($method:ident, $model:ident) => {
        Engine {
            memory: Memory::Unmetered,
            evidence: Some(
                Prover::new(sat::Model::$model.covers(), |task, run| {
                    sat::prove(task.graph, task.problem, sat::Model::$model, run)
                })
                .complete()
                .weighing(|task| proof_weight(task, sat::Model::$model)),
            ),
            ..Engine::of(Method::$method, Exact, sat::Model::$model.covers(), |task, run| {
                sat::solve(task.graph, task.problem, sat::Model::$model, task.settings, run);
            })
        }
    };
}

macro_rules! mip_engine {
    ($method:ident, $model:ident) => {
        Engine {
            requires: mip::Model::$model.requires(),
            memory: Memory::Unmetered,
            obstacle: mip::obstacle,
            ..Engine::of(Method::$method, Exact, mip::Model::$model.covers(), |task, run| {
                mip::solve(task.graph, task.problem, mip::Model::$model, task.settings, run);
            })
        }
    };
}
use {lemma_engine, mip_engine, sat_engine};

impl Method {
    pub(crate) fn engines(self) -> impl Iterator<Item = &'static Engine> {
        ENGINES.iter().filter(move |engine| engine.method == Some(self))
    }

    /// What the help says of it: the features that it can take, and those that it must.
    pub(crate) fn coverage(self) -> String {
        let listed = |features: Features| features.names().collect::<Vec<_>>().join(", ");
        let describe = |engine: &Engine| {
            let covers = match engine.covers {
                Features::PLAIN => "plain Z".into(),
                Features::PRICED => "any problem".into(),
                Features::MONOTONE => "any problem without costs".into(),
                covers if covers == Features::MONOTONE.and(&[Costs]) => {
                    "any problem whose costs have few digits".into()
                }
                covers => listed(covers),
            };
            match engine.requires {
                Features::PLAIN => covers,
                requires => format!("{covers} (only with {})", listed(requires)),
            }
        };
        let engines: Vec<_> = self.engines().map(describe).collect();
        if engines.is_empty() { "any problem".into() } else { engines.join("; or ") }
    }

    /// Whether this method, in this build, can solve `problem`.
    pub fn serves(self, problem: &Problem) -> bool {
        self == Self::Auto || self.engines().any(|engine| engine.serves(problem))
    }

    /// As [`Self::serves`], with the reason and the methods to use instead.
    ///
    /// # Errors
    /// [`Error::Unsupported`] if the method cannot solve `problem`.
    pub fn require(self, problem: &Problem) -> Result<(), Error> {
        if self.serves(problem) {
            return Ok(());
        }
        let reason = self
            .engines()
            .find_map(|engine| (engine.obstacle)())
            .unwrap_or("cannot solve this problem");
        let able = Self::ALL.iter().filter(|method| method.serves(problem));
        let able: Vec<_> = able.map(|method| method.name()).collect();
        Err(Error::Unsupported(format!("{self} {reason}; these methods can: {}", able.join(", "))))
    }
}
