//! Short certificates that take very long, or very much memory, to find false.
//!
//! The long work is on one line, which ends in the rejection. So a check that looked at its limits
//! only between lines would give a verdict, and nothing here has to be timed.

use std::io::Read;
use std::time::Duration;

use serde_json::{Value, json};
use zeroforce::certificate::{Reader, VerifyError};
use zeroforce::{Graph, Interrupt, Options};

use super::lines::{Lines, pack, unpack};
use super::programs::Folder;

const LONG: usize = 20_000;
/// The largest graph that levels and matrices serve.
const WIDE: usize = 4096;

fn path(order: usize) -> Graph {
    Graph::from_edges(order, (1..order).map(|v| (v - 1, v))).unwrap()
}

fn star(order: usize) -> Graph {
    Graph::from_edges(order, (1..order).map(|v| (0, v))).unwrap()
}

/// A certificate that claims the order as the bound, with this evidence and these further lines.
fn boast(graph: &Graph, evidence: Value, more: impl IntoIterator<Item = Value>) -> Lines {
    let mut lines = Lines::opening(graph, graph.order());
    lines.0.push(json!({"root": 0, "lower": graph.order(), "evidence": evidence}));
    lines.0.extend(more);
    lines
}

fn all(graph: &Graph) -> Vec<usize> {
    graph.vertices().collect()
}

/// Each inner vertex separates the included ends, and under this rule it takes a pass over the whole
/// graph to see that.
fn slow_forts() -> (Graph, Lines) {
    let graph = path(LONG);
    let forts: Vec<_> = graph.vertices().map(|v| [v]).collect();
    let mut lines = boast(&graph, json!({"forts": forts}), []);
    let claim = lines.claim();
    (claim["k"], claim["connected"]) = (json!(2), json!(true));
    claim["include"] = json!([0, LONG - 1]);
    (graph, lines)
}

fn slow_elimination() -> (Graph, Lines) {
    let graph = path(LONG);
    let mut lines = boast(&graph, json!({"elimination": all(&graph)}), []);
    lines.claim()["rounds"] = json!(60);
    (graph, lines)
}

/// Each leaf is tried as a connected set, and only the last two, which are adjacent, will do.
fn slow_infeasibility() -> (Graph, Lines) {
    let graph = Graph::from_edges(LONG, star(LONG).edges().chain([(LONG - 2, LONG - 1)])).unwrap();
    let mut lines = Lines::opening(&graph, 0);
    let claim = lines.claim();
    (claim["set"], claim["k"]) = (Value::Null, json!(LONG - 3));
    (claim["connected"], claim["exclude"]) = (json!(true), json!([0]));
    (graph, lines)
}

fn slow_nullity() -> (Graph, Lines) {
    let mut rng = fastrand::Rng::with_seed(6);
    let chords = (0..10 * WIDE).map(|_| (rng.usize(..WIDE), rng.usize(..WIDE)));
    let graph = Graph::from_edges(WIDE, path(WIDE).edges().chain(chords)).unwrap();
    let lines = boast(&graph, json!({"nullity": {"prime": 251, "diagonal": vec![1; WIDE]}}), []);
    (graph, lines)
}

/// The Laplacian of a star is semidefinite, and its nullity is 1.
fn slow_eigenvalues() -> (Graph, Lines) {
    let graph = star(LONG);
    let diagonal: Vec<_> = graph.vertices().map(|v| graph.degree(v)).collect();
    let entries = vec![-1; 2 * graph.size()];
    let matrix = json!({"diagonal": diagonal, "entries": entries, "eigenvalues": [1, LONG]});
    let lines = boast(&graph, json!({"semidefinite": matrix}), []);
    (graph, lines)
}

fn block(graph: &Graph) -> Value {
    json!({"block": {"heads": all(graph), "depth": 0, "mirrored": false, "weight": 1}})
}

fn slow_packing() -> (Graph, Lines) {
    let graph = path(LONG);
    let rows = [vec![0; LONG], vec![1]].concat();
    let half = json!({"half": {"rows": rows, "weight": 1}});
    let lines = boast(&graph, json!("packing"), [block(&graph), half]);
    (graph, lines)
}

/// The move at the last vertex forces the path against the order in which closures sweep it.
fn slow_levels() -> (Graph, Lines) {
    let graph = path(WIDE);
    let state = json!({"level": 0, "state": vec![255; WIDE / 8]});
    let mut lines = boast(&graph, json!("levels"), [state, Value::Null]);
    lines.claim()["exclude"] = json!(all(&graph)[..WIDE - 1]);
    let forces: Vec<_> = (1..WIDE).map(|round| [WIDE - round, WIDE - round - 1, round]).collect();
    let claim = lines.claim();
    (claim["set"], claim["forces"], claim["lower"]) = (json!([WIDE - 1]), json!(forces), json!(1));
    (graph, lines)
}

/// A proof whose one axiom has every vertex.
fn wide_proof(steps: impl IntoIterator<Item = Value>) -> (Graph, Lines) {
    let graph = path(LONG);
    let axioms = [json!({"meets": [[], all(&graph)]}), Value::Null];
    let lines = boast(&graph, json!("proof"), axioms.into_iter().chain(steps));
    (graph, lines)
}

fn slow_cases() -> [(Graph, Lines); 9] {
    [
        slow_forts(),
        slow_infeasibility(),
        slow_nullity(),
        slow_eigenvalues(),
        slow_packing(),
        slow_levels(),
        slow_elimination(),
        wide_proof([json!({"rup": [[], vec![1; 10 * LONG]]})]),
        wide_proof([json!({"sum": [vec![[1, 1]; 5 * LONG], [], 0]})]),
    ]
}

/// Starts a timer at the end of the file, when all that is left is the long work.
struct Impatient<'a>(&'a [u8], Interrupt);

impl Read for Impatient<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> std::io::Result<usize> {
        let length = self.0.read(bytes)?;
        if length > 0 && self.0.is_empty() {
            let interrupt = self.1.clone();
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(100));
                interrupt.trigger();
            });
        }
        Ok(length)
    }
}

#[test]
fn every_kind_of_evidence_stops_for_ctrl_c_and_for_the_clock() {
    for (case, (graph, lines)) in slow_cases().into_iter().enumerate() {
        let (file, interrupt) = (lines.file(), Interrupt::new());
        let mut reader = Reader::new(Impatient(&file, interrupt.clone()));
        let interrupted = reader.verify(&graph, &Options::new().interrupt(interrupt));
        let brief = Options::new().time_limit(Duration::from_millis(100));

        for verdict in [interrupted, Reader::new(&file[..]).verify(&graph, &brief)] {
            let has_stopped =
                matches!(&verdict, Err(VerifyError::Undecided(why)) if why.contains("stopped"));
            assert!(has_stopped, "{case}: {verdict:?}");
        }
    }
}

/// Each would take more than 64 MB.
fn large_cases() -> [(Graph, Vec<u8>); 5] {
    let copies = wide_proof(vec![json!({"sum": [[[1, 1]], [], 1]}); 1000]);
    let halves = vec![json!({"half": {"rows": [0, 0], "weight": 1}}); 200];
    let halves = [block(&path(LONG))].into_iter().chain(halves);
    let forts = json!({"forts": vec![[0]; 1_000_000]});

    // The file ends before the states do.
    let count = json!({"level": 0, "count": 500_001});
    let mut states = unpack(&boast(&path(WIDE), json!("levels"), [count]).file());
    states.extend([0; 1 + WIDE / 8]);
    states.extend([[255].as_slice(), &[0; WIDE / 8 - 255]].concat().repeat(200_000));

    let (long, rounds) = slow_elimination();
    let rounds = rounds.with(|lines| lines.claim()["rounds"] = json!(LONG - 1));

    [
        (long, rounds.file()),
        (copies.0, copies.1.file()),
        (path(LONG), boast(&path(LONG), json!("packing"), halves).file()),
        (path(9), boast(&path(9), forts, []).file()),
        (path(WIDE), pack(&states)),
    ]
}

#[test]
fn every_kind_of_evidence_keeps_to_the_memory_limit() {
    let folder = Folder::with(&[]);
    for (graph, file) in large_cases() {
        folder.write(
            "g.edgelist",
            String::from_iter(graph.edges().map(|(u, v)| format!("{u} {v}\n"))),
        );
        folder.write("c", file);
        folder.zf("verify g.edgelist c --memory-limit 64M").refuses("more memory than the limit");
    }
}

#[test]
fn the_psd_number_of_a_long_path_is_verified() {
    let graph = path(2 * LONG);
    let mut lines = Lines::opening(&graph, 1);
    let forces: Vec<_> = (1..graph.order()).map(|v| [v - 1, v, v]).collect();
    let claim = lines.claim();
    (claim["rule"], claim["set"], claim["forces"]) = (json!("psd"), json!([0]), json!(forces));
    lines.0.extend([json!({"root": 0, "lower": 1, "evidence": "count"}), Value::Null]);
    assert_eq!(super::verify(&graph, &lines.file()).unwrap().set, Some(vec![0]));
}
