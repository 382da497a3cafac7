//! The pruned searches against the bare one.

use fastrand::Rng;

use super::super::levels::Levels;
use super::super::*;
use super::{chorded_cycle, solve, value};
use crate::forcing::check;
use crate::graph::Vertex;
use crate::graph::families::Family;
use crate::oracle;
use crate::run::{Bounds, Budget};
use crate::testing::{
    assert_exact, covered_cases, geng, graph6, in_parallel, lift, lumpy, open_run, shuffled,
    subcubic,
};

/// Runs `engine` from a set that is `excess` too large, and gives the size that it ends with.
fn size_from(graph: &Graph, best: &[Vertex], excess: usize, engine: impl FnOnce(&Run)) -> usize {
    let others = graph.vertices().filter(|v| !best.contains(v)).take(excess);
    let mut set: Vec<_> = best.iter().copied().chain(others).collect();
    set.sort_unstable();
    let run = Run::new(&Budget::new(None, None, Some(1)), &Bounds::new(set), "test");
    engine(&run);
    assert!(check(graph, &Problem::new(), &run.best()).unwrap().is_valid(), "{graph:?}");
    run.upper()
}

/// Each pruning that applies must find the value, with and without symmetry. A set that is one too
/// large leaves the fewest knots, and two or more put the goal on a level that is stored.
fn assert_pruning_keeps_the_value(graph: &Graph, excess: usize) {
    let problem = &Problem::new();
    let (best, size) = value(graph, problem, |run| solve(graph, problem, false, run));
    let agrees = |engine: &dyn Fn(Space, &Run)| {
        let found = size_from(graph, &best, excess, |run| {
            engine(Space::new(graph, problem, run).unwrap(), run)
        });
        assert_eq!(found, size, "{graph:?}");
    };

    agrees(&|_, run| solve(graph, problem, true, run));
    agrees(&|mut space, run| {
        space.pruning = Pruning::Sleep(Sleep::new(graph, problem).unwrap());
        knots::find(graph, problem, run, |_| ())
            .into_iter()
            .for_each(|(knots, _)| space.restrict_to(knots));
        Exact::new(&space, None, run).search();
    });
    agrees(&|mut space, run| {
        space.symmetry = Symmetry::listing(1, graph, run);
        if space.symmetry.is_some() {
            Exact::new(&space, None, run).search()
        } else {
            run.offer(&best);
        }
    });
    for is_symmetric in [false, true].into_iter().filter(|_| ears::fit(graph, problem)) {
        agrees(&|mut space, run| {
            let Some(knots) = cores::knots(&space, None, run) else {
                return solve(graph, problem, false, run);
            };
            space.symmetry = Symmetry::of(graph, run).filter(|_| is_symmetric);
            space.pruning = Pruning::Ears(Ears::new(graph, &knots, space.symmetry.as_ref(), false));
            space.restrict_to(knots);
            Exact::new(&space, None, run).search();
        });
    }
}

fn small_world(rng: &mut Rng, order: usize) -> Graph {
    let (reach, rewiring) = (rng.usize(2..5), 0.4 * rng.f64());
    let edges = (0..order * reach).map(|index| {
        let (v, step) = (index / reach, 1 + index % reach);
        (v, if rng.f64() < rewiring { rng.usize(..order) } else { (v + step) % order })
    });
    Graph::from_edges(order, edges.filter(|(u, v)| u != v)).unwrap()
}

fn assert_on_random_graphs(seed: u64, count: usize, orders: std::ops::Range<usize>) {
    let mut rng = Rng::with_seed(seed);
    let cases = (0..count).map(|case| {
        let order = rng.usize(orders.clone());
        let graph = match case % 8 {
            0 => chorded_cycle(&mut rng, order, order / 2),
            1 => small_world(&mut rng, order),
            2 => oracle::random_graph(&mut rng, order.min(22)),
            // The bare search is slow on these.
            3 | 4 => lumpy(&mut rng, order.min(28)),
            5 => {
                let base = subcubic(&mut rng, (order / 3).max(orders.start.div_ceil(2)));
                lift(&mut rng, &base)
            }
            _ => subcubic(&mut rng, order),
        };
        (graph, [1, 1, 2, 4][rng.usize(..4)])
    });
    in_parallel(cases, |(graph, excess)| assert_pruning_keeps_the_value(&graph, excess));
}

fn assert_on_all(arguments: &str, count: usize) {
    let graphs = Vec::from_iter(geng(&format!("-c {arguments}"), count));
    in_parallel(graphs.into_iter(), |graph| assert_pruning_keeps_the_value(&graph, 1));
}

#[test]
fn pruning_keeps_the_value() {
    assert_on_random_graphs(80, 2400, 8..26);
    assert_on_all("7", 853);
    assert_on_all("-d3 -D3 14", 509);
}

/// A few long paths take the place of edges. They are swept at once, so the bare search stays quick.
#[test]
fn pruning_keeps_the_value_at_every_width() {
    let mut rng = Rng::with_seed(87);
    let cases = (0..24).map(|case| {
        let core = if case % 2 == 0 { subcubic(&mut rng, 12) } else { lumpy(&mut rng, 8) };
        let (mut edges, order) = (Vec::from_iter(core.edges()), [200, 260][case / 2 % 2]);
        let (u, v) = edges.swap_remove(rng.usize(..edges.len()));
        let path = Vec::from_iter([u].into_iter().chain(core.order()..order).chain([v]));
        edges.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
        shuffled(&Graph::build(order, &edges), &mut rng)
    });
    in_parallel(cases, |graph| assert_pruning_keeps_the_value(&graph, 1));
}

#[test]
fn long_petersen_graphs_have_the_value_of_shorter_ones() {
    let (mut rng, problem) = (Rng::with_seed(88), &Problem::new());
    for (step, lengths) in [(3.0, [40.0, 129.0, 600.0]), (5.0, [61.0, 130.0, 257.0])] {
        let [short, long @ ..] = lengths.map(|length| {
            shuffled(&Family::Petersen.generate(&[length, step], 0).unwrap(), &mut rng)
        });
        let (_, size) = value(&short, problem, |run| solve(&short, problem, true, run));
        for graph in &long {
            let engine = |run: &Run| {
                crate::engines::greedy::search(graph, problem, run);
                solve(graph, problem, true, run)
            };
            assert_eq!(value(graph, problem, engine).1, size);
        }
    }
}

#[test]
#[ignore = "takes minutes: `make test-long` runs it"]
fn pruning_keeps_the_value_on_all_small_graphs() {
    assert_on_all("9", 261_080);
    assert_on_all("-D3 13", 69_322);
    for (order, count) in [(4, 1), (6, 2), (8, 5), (10, 19), (12, 85), (16, 4060), (18, 41_301)] {
        assert_on_all(&format!("-d3 -D3 {order}"), count);
    }
}

#[test]
#[ignore = "takes minutes: `make test-long` runs it"]
fn pruning_keeps_the_value_on_many_random_graphs() {
    assert_on_random_graphs(81, 20_000, 20..51);
}

/// A search by ears that pays no heed to knots misses the value of these.
#[test]
fn ears_have_their_knots() {
    for (text, size) in [("O???E?oBEAWOKGK_@o?W_", 8), ("J??CB@OiCH?", 2)] {
        let (graph, problem) = (graph6(text).next().unwrap(), Problem::new());
        assert_eq!(value(&graph, &problem, |run| solve(&graph, &problem, true, run)).1, size);
        assert_pruning_keeps_the_value(&graph, 1);
    }
}

/// The random graphs would show little if none of them needed a knot.
#[test]
fn ears_alone_miss_the_value_of_some_random_graphs() {
    let (mut rng, problem) = (Rng::with_seed(86), Problem::new());
    let graphs =
        (0..400).map(|_| subcubic(&mut rng, 20)).filter(|graph| ears::fit(graph, &problem));
    let is_missed = |graph: &Graph| {
        let (best, size) = value(graph, &problem, |run| solve(graph, &problem, false, run));
        size < size_from(graph, &best, 1, |run| {
            let pruning = Pruning::Ears(Ears::new(graph, &[], None, false));
            let space = Space { pruning, ..Space::new(graph, &problem, run).unwrap() };
            Exact::new(&space, None, run).search();
        })
    };
    assert!(graphs.filter(is_missed).count() >= 4);
}

/// The chain is to merge all that the listed group does.
#[test]
fn a_chain_of_stabilisers_keeps_one_state_for_each_orbit() {
    for (family, sizes) in [
        (Family::Hypercube, &[5.0][..]),
        (Family::Kneser, &[6.0, 2.0]),
        (Family::Petersen, &[10.0, 3.0]),
    ] {
        let (graph, problem, run) =
            (family.generate(sizes, 0).unwrap(), Problem::new(), open_run());
        let states = |most_listed| {
            let symmetry = Symmetry::listing(most_listed, &graph, &run);
            let space = Space { symmetry, ..Space::new(&graph, &problem, &run).unwrap() };
            let mut levels = Levels::new(&space, Vec::new(), &run);
            (0..13).for_each(|_| levels.extend(None).unwrap());
            levels.stored.iter().map(|level| level.len(1)).sum::<usize>()
        };
        let (chained, listed) = (states(1), states(10_000));
        assert!(
            listed <= chained && chained <= listed + listed / 10,
            "{family:?} {chained} {listed}"
        );
    }
}

/// Each state is to be in its level, and not only those of one solution.
#[test]
fn sleep_sets_lose_no_state() {
    let mut rng = Rng::with_seed(82);
    for case in 0..300 {
        let (order, count) = if case % 50 < 2 {
            (rng.usize(193..270), 2 + 2 * (1 - case % 2))
        } else {
            (rng.usize(8..24), 8)
        };
        let graph =
            if case % 2 == 0 { small_world(&mut rng, order) } else { lumpy(&mut rng, order) };
        let (problem, run) = (Problem::new(), open_run());
        let least_costs = |pruning: Pruning| {
            let space = &Space { pruning, ..Space::new(&graph, &problem, &run).unwrap() };
            let mut levels = Levels::new(space, Vec::new(), &run);
            (0..count).for_each(|_| levels.extend(None).unwrap());
            let levels = levels.stored.iter().enumerate().rev();
            let states = levels.flat_map(|(cost, level)| {
                level
                    .records(space.stride())
                    .map(move |record| (record[..space.words].to_vec(), cost))
            });
            states.fold(std::collections::BTreeMap::new(), |mut least, (state, cost)| {
                least.insert(state, cost);
                least
            })
        };
        let sleep = Pruning::Sleep(Sleep::new(&graph, &problem).unwrap());
        assert_eq!(least_costs(sleep), least_costs(Pruning::None), "{graph:?}");
    }
}

#[test]
fn a_dive_from_any_level_finds_the_value() {
    let dive = |space: &Space, run: &Run, rng: &mut Rng| {
        let (mut exact, count) = (Exact::new(space, None, run), rng.usize(1..5));
        if exact.search_until(|levels| levels.stored.len() >= count).is_some() {
            exact.dive(1 << rng.usize(2..7));
        }
    };
    for (graph, problem, mut rng) in covered_cases(Features::BY_CLOSURE, 83, 400, 10) {
        assert_exact(&graph, &problem, |run| {
            dive(&Space::new(&graph, &problem, run).unwrap(), run, &mut rng)
        });
    }

    let (mut rng, problem) = (Rng::with_seed(84), Problem::new());
    for case in 0..40 {
        let graph =
            if case % 2 == 0 { small_world(&mut rng, 14) } else { chorded_cycle(&mut rng, 24, 12) };
        let (best, size) = value(&graph, &problem, |run| solve(&graph, &problem, false, run));
        let found = size_from(&graph, &best, 1 + case % 3, |run| {
            dive(&pruned(Space::new(&graph, &problem, run).unwrap(), None, run), run, &mut rng);
            assert_eq!(run.lower(), run.upper());
        });
        assert_eq!(found, size, "{graph:?}");
    }
}
