//! What the engines' unit tests share.

use std::process::Command;

use fastrand::Rng;
use parking_lot::Mutex;

use crate::engines::{Engine, Method, Settings, Task};
use crate::forcing::{Features, Problem, largest_set};
use crate::formats::Reader;
use crate::graph::{Graph, Vertex};
use crate::oracle;
use crate::run::{Bounds, Budget, RecordedBounds, Records, Run};

/// A run with no limits that starts from the largest solution, or `None` if there is no solution.
pub(crate) fn fresh_run(graph: &Graph, problem: &Problem) -> Option<Run> {
    let set = largest_set(graph, problem).ok()?;
    Some(Run::new(&Budget::unlimited(), &Bounds::priced(problem.prices(), set), "test"))
}

/// As [`fresh_run`] for a feasible problem, on this many threads.
pub(crate) fn threaded_run(graph: &Graph, problem: &Problem, threads: usize) -> Run {
    let bounds = Bounds::priced(problem.prices(), largest_set(graph, problem).unwrap());
    Run::new(&Budget::new(None, None, Some(threads)), &bounds, "test")
}

/// The bounds that `records` have, and go on keeping. At first they are those of [`fresh_run`].
pub(crate) fn recalled_bounds(graph: &Graph, problem: &Problem, records: &Records) -> Bounds {
    let RecordedBounds { best, lower } = RecordedBounds::recall(records);
    let best = best.unwrap_or_else(|| largest_set(graph, problem).unwrap());
    let bounds = Bounds::priced(problem.prices(), best);
    bounds.raise(lower.map_or(0, |kept| kept.0), true, "test");
    bounds.keep_in(records.clone());
    bounds
}

pub(crate) fn engine(name: &str) -> &'static Engine {
    name.parse::<Method>().unwrap().engine().unwrap()
}

/// A task that starts from the bounds of `run`.
pub(crate) fn task<'a>(graph: &'a Graph, problem: &'a Problem, run: &Run) -> Task<'a> {
    let task = Task::new(graph, problem, Settings::default(), &Bounds::new(Vec::new()));
    Task { lower: run.lower(), upper: run.upper(), ..task }
}

/// Runs the engine of this name by itself.
pub(crate) fn search(name: &str, graph: &Graph, problem: &Problem, run: &Run) {
    (engine(name).search)(&task(graph, problem, run), run);
}

/// Tests each of `cases`, on all the cores.
pub(crate) fn in_parallel<T>(cases: impl Iterator<Item = T> + Send, test: impl Fn(T) + Sync) {
    let cases = Mutex::new(cases);
    std::thread::scope(|scope| {
        for _ in 0..Budget::new(None, None, None).threads {
            scope.spawn(|| std::iter::from_fn(|| cases.lock().next()).for_each(&test));
        }
    });
}

/// Asserts that `engine` leaves a valid set and bounds that hold, and says whether they meet.
pub(crate) fn assert_sound(graph: &Graph, problem: &Problem, engine: impl FnOnce(&Run)) -> bool {
    let Some(run) = fresh_run(graph, problem) else { return true };
    engine(&run);
    let best = run.best();
    assert!(oracle::solves(graph, problem, &best), "{best:?} fails {problem:?} on {graph:?}");
    let minimum = oracle::minimum(graph, problem).unwrap();
    assert!(run.lower() <= minimum, "{} > {minimum} for {problem:?} on {graph:?}", run.lower());
    run.lower() == run.upper()
}

/// Asserts that `engine` proves the value that brute force finds.
pub(crate) fn assert_exact(graph: &Graph, problem: &Problem, engine: impl FnOnce(&Run)) {
    assert!(assert_sound(graph, problem, engine), "no proof for {problem:?} on {graph:?}");
}

/// A run that never ends by itself.
pub(crate) fn open_run() -> Run {
    Run::open(&Budget::unlimited(), "test")
}

/// `count` of the oracle's cases that have no feature but `features`.
pub(crate) fn covered_cases(
    features: Features,
    seed: u64,
    count: usize,
    most_vertices: usize,
) -> impl Iterator<Item = (Graph, Problem, Rng)> {
    oracle::all_cases(seed, usize::MAX, most_vertices)
        .filter(move |case| features.covers(&case.1))
        .take(count)
}

/// Any problem on a random tree of this order with a few more edges, most of them short, and some loops.
pub(crate) fn network(rng: &mut Rng, order: usize, chords: usize) -> (Graph, Problem, Rng) {
    let reach = rng.usize(2..12);
    let mut edges = Vec::from_iter((1..order).map(|v| (v - 1 - rng.usize(..v.min(reach)), v)));
    for _ in 0..chords {
        let (v, far) = (rng.usize(..order), if rng.u8(..8) == 0 { order } else { 6 });
        edges.push((v.saturating_sub(rng.usize(2..far.max(3))), v));
    }
    let share = [0.0, 0.5, 1.0][rng.usize(..3)];
    edges.extend((0..order).filter(|_| rng.f64() < share).map(|v| (v, v)));
    let graph = Graph::from_edges(order, edges).unwrap();
    let problem = oracle::random_problem(rng, &graph);
    let (graph, problem, rng) = oracle::mixed((graph, problem, rng.fork()));
    (graph, problem.normalised(), rng)
}

/// A budget under which even a graph for brute force has many windows.
pub(crate) fn with_tiny_windows(mut budget: Budget) -> Budget {
    let sizes = ["sat.window", "hitting-set.window", "swaps.window"];
    sizes.into_iter().for_each(|name| budget.tuning.set(name, 2.0));
    budget.tuning.set("sat.windows", 1.0);
    budget
}

/// The graphs of a text in graph6.
pub(crate) fn graph6(text: impl Into<Vec<u8>>) -> impl Iterator<Item = Graph> {
    let reader = Reader::new(std::io::Cursor::new(text.into()), "test.g6", &Default::default());
    reader.unwrap().map(|entry| entry.unwrap().decode().unwrap().graph)
}

/// What `nauty-geng` lists with these arguments, which must be `count` graphs.
pub(crate) fn geng(arguments: &str, count: usize) -> impl Iterator<Item = Graph> {
    let output = Command::new("nauty-geng").args(arguments.split(' ')).output();
    let listed = output.expect("nauty is installed").stdout;
    assert_eq!(listed.iter().filter(|&&byte| byte == b'\n').count(), count, "{arguments}");
    graph6(listed)
}

/// The Cartesian product, with its vertices in a random order.
pub(crate) fn shuffled_product(factors: &[Graph], rng: &mut Rng) -> Graph {
    let order = factors.iter().map(Graph::order).product();
    let (mut edges, mut step) = (Vec::new(), 1);
    for factor in factors {
        for v in 0..order {
            let own = v / step % factor.order();
            edges.extend(
                factor.neighbours(own).iter().map(|other| (v, v - own * step + other * step)),
            );
        }
        step *= factor.order();
    }

    shuffled(&Graph::build(order, &edges), rng)
}

/// Dense little parts joined by a few edges: the graphs that are best started in several places.
pub(crate) fn lumpy(rng: &mut Rng, order: usize) -> Graph {
    let (mut edges, mut start) = (Vec::new(), 0);
    while start < order {
        let end = order.min(start + rng.usize(1..7));
        let density = 0.4 + 0.6 * rng.f64();
        for v in start + 1..end {
            edges.push((rng.usize(start..v), v));
            edges.extend((start..v).filter(|_| rng.f64() < density).map(|u| (u, v)));
        }
        for _ in 0..rng.usize(1..5) * start.min(1) {
            edges.push((rng.usize(..start), rng.usize(start..end)));
        }
        start = end;
    }
    Graph::from_edges(order, edges).unwrap()
}

/// Little parts with no degree above 3, joined by a few edges, so that knots are common.
pub(crate) fn subcubic(rng: &mut Rng, order: usize) -> Graph {
    let (mut edges, mut degrees) = (Vec::new(), vec![0; order]);
    let (part, tries) = (rng.usize(4..=order.max(4)), rng.usize(order..8 * order));
    let within =
        |rng: &mut Rng, v: Vertex| rng.usize(v / part * part..order.min(v / part * part + part));
    for index in 1..order + tries {
        let v = if index < order { index } else { rng.usize(..order) };
        let u = match index < order {
            true => (0..v).rev().filter(|&u| degrees[u] < 3).take(rng.usize(1..4)).last().unwrap(),
            false if rng.u8(..8) == 0 => rng.usize(..order),
            false => within(rng, v),
        };
        if u != v && degrees[u].max(degrees[v]) < 3 && !edges.contains(&(u.min(v), u.max(v))) {
            edges.push((u.min(v), u.max(v)));
            degrees[u] += 1;
            degrees[v] += 1;
        }
    }
    Graph::from_edges(order, edges).unwrap()
}

/// Two or three copies of a graph, with the edges permuted among them, so that it is symmetric.
pub(crate) fn lift(rng: &mut Rng, base: &Graph) -> Graph {
    let (order, copies) = (base.order(), rng.usize(2..4));
    let edges = base.edges().flat_map(|(u, v)| {
        let shift = if rng.bool() { 0 } else { rng.usize(..copies) };
        (0..copies).map(move |copy| (u + order * copy, v + order * ((copy + shift) % copies)))
    });
    Graph::from_edges(order * copies, edges).unwrap()
}

pub(crate) fn shuffled(graph: &Graph, rng: &mut Rng) -> Graph {
    let mut places = Vec::from_iter(graph.vertices());
    rng.shuffle(&mut places);
    graph.renumbered(&places)
}

/// A grid with one diagonal in each square, which leans by its row. A column forces it.
pub(crate) fn triangular(rows: usize, columns: usize) -> Graph {
    let edges = (0..rows * columns).flat_map(move |v| {
        let (row, column) = (v / columns, v % columns);
        let leaning = if row % 2 == 0 { column.wrapping_sub(1) } else { column + 1 };
        let ends = [(row, column + 1), (row + 1, column), (row + 1, leaning)].into_iter();
        let inside = ends.filter(move |&(row, column)| row < rows && column < columns);
        inside.map(move |(row, column)| (v, row * columns + column))
    });
    Graph::from_edges(rows * columns, edges).unwrap()
}

/// A wall of bricks. A column forces it.
pub(crate) fn hexagonal(rows: usize, columns: usize) -> Graph {
    let along = (0..rows * columns).filter(move |v| v % columns > 0).map(|v| (v - 1, v));
    let across =
        (columns..rows * columns).filter(move |v| (v / columns + v % columns).is_multiple_of(2));
    Graph::from_edges(rows * columns, along.chain(across.map(move |v| (v - columns, v)))).unwrap()
}
