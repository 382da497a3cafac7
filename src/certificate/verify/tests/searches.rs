//! The lemmas that excuse part of a search. A forger claims 1 more than the value, and lists just
//! what the verifier asks for. If a lemma were false, nothing would lead it to a solution.

use std::collections::BTreeSet;
use std::time::Duration;

use super::super::grounds::Names;
use super::super::sets::{Set, Table};
use super::super::{Checked, VerifyError, haste, regions, skeletons, stages, width};
use super::*;
use crate::engines::{Settings, Task as EngineTask};
use crate::evidence::lines::{Events, Knots, Stage};
use crate::evidence::write_level;
use crate::forcing::Rule;
use crate::graph::bits::pack;
use crate::graph::families::Family;
use crate::run::Budget;
use crate::testing::{fresh_run, lift, lumpy, open_run, subcubic};

/// Sets of vertices, each with its level.
type States = BTreeSet<(usize, Vec<Vertex>)>;

fn write(states: &States, order: usize, spool: &mut Spool) {
    for level in Vec::from_iter(states).chunk_by(|a, b| a.0 == b.0) {
        let words = level.iter().flat_map(|(_, set)| pack(1, set.iter().copied())).collect();
        spool.append(write_level(level[0].0, (&[words], 1), order, &open_run()));
    }
    spool.end_list();
}

/// Adds each state that `check` misses, and returns its first other verdict.
fn complete<T>(states: &mut States, check: impl Fn(&States) -> Checked<T>) -> Result<T, String> {
    loop {
        let reason = match check(states) {
            Err(VerifyError::Rejected(reason)) => reason,
            verdict => return Ok(verdict.unwrap()),
        };
        let Some((level, state)) = reason.split_once(" lacks a state: ") else {
            return Err(reason);
        };
        let level = level.trim_start_matches("level ").parse().unwrap();
        assert!(states.insert((level, serde_json::from_str(state).unwrap())), "{reason}");
    }
}

fn value(graph: &Graph) -> usize {
    let run = fresh_run(graph, &Problem::new()).unwrap();
    let (problem, settings) = (Problem::new(), Settings { is_bare: true, ..Settings::default() });
    let task = EngineTask { settings, ..crate::testing::task(graph, &problem, &run) };
    (crate::testing::engine("wavefront").search)(&task, &run);
    run.upper()
}

/// The forcers of every sequence that costs at most so much.
fn sequences(graph: &Graph, most_cost: usize) -> States {
    let (mut found, mut waiting) = (States::new(), vec![Vec::new()]);
    while let Some(forcers) = waiting.pop() {
        let covered = BTreeSet::from_iter(forcers.iter().flat_map(|&v| graph.closed_neighbours(v)));
        if covered.len() - forcers.len() <= most_cost && found.insert((0, forcers.clone())) {
            let adds = |&v: &Vertex| graph.neighbours(v).iter().any(|w| !covered.contains(w));
            let longer = |v| super::super::sorted([&forcers[..], &[v]].concat());
            waiting.extend(graph.vertices().filter(adds).map(longer));
        }
    }
    found
}

#[test]
fn knots_ears_and_symmetry_lead_to_a_solution() {
    let (mut rng, mut ends) = (Rng::with_seed(68), [0; 3]);
    let hard = crate::testing::graph6("O???E?oBEAWOKGK_@o?W_\nJ??CB@OiCH?\n");
    let random = (0..500).map(|case| match (case % 3, rng.usize(6..19)) {
        (0, order) => lumpy(&mut rng, order.min(13)),
        (1, order) => subcubic(&mut rng, order),
        (_, order) => {
            let base = subcubic(&mut rng, order / 3);
            lift(&mut rng, &base)
        }
    });

    for graph in
        hard.chain(random).filter(|graph| graph.is_connected() && graph.order() > value(graph))
    {
        let (stated, lower, order) =
            (Stated::new(&graph, &Problem::new()), value(&graph) + 1, graph.order());
        let generators = graph.automorphism_generators(&mut || false);
        let identity = Vec::from_iter(graph.vertices());
        let next = |power: &Vec<Vertex>| {
            let map = &generators.last()?.map;
            Some(Vec::from_iter(power.iter().map(|&v| map[v]))).filter(|own| *own != identity)
        };
        let cyclic_group = Vec::from_iter(std::iter::successors(Some(identity.clone()), next));
        let sequences = sequences(&graph, (lower - 1) / 2);
        let forge = |landmarks: Option<&[Vertex]>, symmetric: bool| {
            let stage = Stage {
                lower,
                whole: false,
                symmetry: Vec::from_iter(symmetric.then(|| (0, cyclic_group.clone()))),
                knots: Knots::Sequences,
                ears: landmarks
                    .map(|list| Events { landmarks: list.to_vec(), squares: order % 2 == 0 }),
            };
            complete(&mut States::from([(0, graph.vertices().collect())]), |states| {
                let source = &mut stated.source(|spool| {
                    spool.line(&stage);
                    write(&sequences, order, spool);
                    write(states, order, spool);
                    spool.end_list();
                });
                stages::bound(stated.task(), source, &mut Names::new())
            })
            .unwrap_err()
        };

        // The fewest landmarks that will do.
        let mut landmarks: Vec<_> = graph.vertices().collect();
        for v in graph.vertices().filter(|_| graph.max_degree() <= 3) {
            let fewer = Vec::from_iter(landmarks.iter().copied().filter(|&w| w != v));
            landmarks =
                if forge(Some(&fewer), false).contains("landmark") { landmarks } else { fewer };
        }
        let reasons = [forge(None, false), forge(None, true), forge(Some(&landmarks), true)];
        for (count, reason) in ends.iter_mut().zip(reasons) {
            *count += usize::from(reason.contains("lead to a solution"));
        }
    }
    assert!(ends.iter().all(|&count| count > 150), "{ends:?}");
}

#[test]
fn no_width_passes_the_value() {
    let mut tight = 0;
    for (graph, _, mut rng) in cases(69, 600, 9).filter(|case| case.0.order() > 0) {
        let stated = Stated::new(&graph, &Problem::new());
        let mut branches = Vec::from_iter(graph.vertices().map(|v| vec![v]));
        if let Some((u, v)) = rng.choice(Vec::from_iter(graph.edges())).filter(|_| rng.bool()) {
            branches[u].push(v);
            branches.remove(v);
        }
        let is_accepted = |lower| {
            let check = |states: &States| {
                let source = &mut stated.source(|spool| write(states, branches.len(), spool));
                width::check(stated.task(), &branches, lower, source)
            };
            complete(&mut States::from([(0, Vec::new())]), check).is_ok()
        };
        assert!(!is_accepted(value(&graph) + 1), "{graph:?}");
        tight += usize::from(is_accepted(value(&graph)));
    }
    assert!(tight > 50, "{tight}");
}

/// Each connected set, from the smallest, gets the highest level that is accepted.
#[test]
fn the_dearest_regions_give_the_value() {
    for (graph, other, _) in cases(70, 250, 7).filter(|case| case.0.order() > 0) {
        let problem = Problem::new().rule(Rule::Psd).include(other.include);
        let stated = Stated::new(&graph, &problem);
        let bound = |states: &States| {
            regions::bound(
                stated.task(),
                &mut stated.source(|spool| write(states, graph.order(), spool)),
            )
        };

        let mut sets: Vec<_> =
            oracle::subsets(&graph).filter(|set| graph.induced(set).is_connected()).collect();
        sets.sort_by_key(Vec::len);
        let mut states = States::new();
        for set in sets {
            let with = |level| &states | &States::from([(level, set.clone())]);
            states = (2..=set.len())
                .map(with)
                .take_while(|more| bound(more).is_ok())
                .last()
                .unwrap_or(states);
        }
        assert_eq!(bound(&states).ok(), oracle::minimum(&graph, &problem), "{graph:?} {problem:?}");
    }
}

type Lemma = fn(Task, usize, &Meter) -> Checked;

fn assert_value(graph: &Graph, problem: &Problem, value: usize, check: Lemma) {
    let (stated, meter) =
        (Stated::new(graph, problem), Meter::new(Budget::new(None, None, Some(2))));
    let verdicts =
        [0, value, value + 1, usize::MAX].map(|lower| check(stated.task(), lower, &meter));
    let is_exact = matches!(
        verdicts,
        [Ok(()), Ok(()), Err(VerifyError::Rejected(_)), Err(VerifyError::Rejected(_))]
    );
    assert!(is_exact, "{verdicts:?} {graph:?} {problem:?}");
}

fn assert_exact(graph: &Graph, problem: &Problem, check: Lemma) {
    assert_value(graph, problem, oracle::minimum(graph, problem).unwrap(), check);
}

#[test]
fn skeletons_give_the_value() {
    let mut rng = Rng::with_seed(71);
    for order in (0..3000).map(|case| 2 + case % 16) {
        let problem = Problem::new().connected(true).total(rng.u8(..4) == 0);
        assert_exact(&subcubic(&mut rng, order), &problem, skeletons::check);
    }
}

#[test]
fn haste_gives_the_value() {
    for (graph, _, mut rng) in cases(72, 2000, 11).filter(|case| case.0.order() > 0) {
        let rounds = if rng.u8(..16) == 0 { usize::MAX } else { rng.usize(..7) };
        assert_exact(&graph, &Problem::new().rounds(Some(rounds)), haste::check);
    }
}

#[test]
fn wide_sets_agree_with_narrow_ones() {
    fn results<const WORDS: usize>(graph: &Graph, lists: &[Vec<Vertex>; 2]) -> [Vec<Vertex>; 3] {
        let [neighbours, _] = &Table::<WORDS>::neighbourhoods(graph);
        let [set, seeds] = lists.clone().map(Set::of);
        let (once, twice) = set.once_and_twice(neighbours);
        [once, twice, set.part_of(seeds, neighbours)].map(|own| own.iter().collect())
    }
    for (graph, _, mut rng) in cases(74, 200, 256) {
        let lists = &[2, 30].map(|one_in| some(&graph, one_in, &mut rng));
        assert_eq!(results::<4>(&graph, lists), results::<16>(&graph, lists));
    }
}

/// A prism needs a square, and a path needs one chain for each T + 1 vertices.
#[test]
fn skeletons_and_haste_take_every_width() {
    for order in [64, 66, 128, 130, 256, 258, 1026] {
        let prism = Family::Petersen.generate(&[(order / 2) as f64, 1.0], 0).unwrap();
        assert_value(&prism, &Problem::new().connected(true), 4, skeletons::check);
        let path = Family::Path.generate(&[order as f64], 0).unwrap();
        assert_value(&path, &Problem::new().rounds(Some(order / 2 - 1)), 2, haste::check);
    }
}

#[test]
fn skeletons_and_haste_refuse_other_problems_and_keep_the_time_limit() {
    let cubic = Family::Cubic.generate(&[200.0], 1).unwrap();
    let verdict = |graph: &Graph, problem: &Problem, lower, check: Lemma| {
        let meter = Meter::new(Budget::new(Some(Duration::from_millis(20)), None, Some(2)));
        check(Stated::new(graph, problem).task(), lower, &meter)
    };

    let both = Problem::new().connected(true).rounds(Some(4));
    for (check, lower) in [(skeletons::check as Lemma, 25), (haste::check, 48)] {
        for other in [Problem::new(), both.clone().k(2), both.clone().rule(Rule::Psd)] {
            assert!(matches!(verdict(&cubic, &other, 1, check), Err(VerifyError::Rejected(_))));
        }
        assert!(matches!(verdict(&cubic, &both, lower, check), Err(VerifyError::Undecided(_))));
    }

    let complete = Family::Complete.generate(&[5.0], 0).unwrap();
    assert!(matches!(
        verdict(&complete, &both, 1, skeletons::check),
        Err(VerifyError::Rejected(_))
    ));
}
