//! Whole files: those that `write_samples.py` had the real programs write, and typed ones that use
//! all of their format.

use std::fs;

use crate::programs::{source, zf};
use crate::support::{buses, read, shape};

const HOUSE: &str = "Zoe-c&d Zoe-door Zoe-roof c&d-east c&d-roof door-east shed";
const GRID: &str = "10-20 20-30 30-* 40-* 50-60 50-* 60-70";
const UNFUSED: &str = "10-20 20-30 30-* 40-* 50-60 50-* 60-70 70-80";
const MESH: &str = "10-20 20-30 30-40 30-50 40-50 50-60 60-70 70-80";

/// The name and the content of each sample whose name starts so.
fn samples(start: &str, count: usize) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(source("tests/structured/samples")).unwrap().map(Result::unwrap);
    let all = entries.map(|e| (e.file_name().into_string().unwrap(), fs::read(e.path()).unwrap()));
    let found: Vec<_> = all.filter(|(name, _)| name.starts_with(start)).collect();
    assert_eq!(found.len(), count, "{start}");
    found
}

#[test]
fn every_spelling_of_the_house_has_its_labels() {
    for (name, bytes) in samples("house.", 19) {
        let windows =
            format!("\u{feff}\r\n{}", String::from_utf8_lossy(&bytes).replace('\n', "\r\n"));
        for bytes in [&bytes, windows.as_bytes()] {
            assert_eq!(shape(&read(&name, bytes).unwrap().graph), HOUSE, "{name}");
            match read("stdin", bytes) {
                Ok(decoded) => assert_eq!(shape(&decoded.graph), HOUSE, "{name}"),
                Err(error) => {
                    let extension = name.rsplit('.').next().unwrap();
                    assert!(["lgl", "sif"].contains(&extension), "{name}: {error}");
                    assert!(
                        error.to_string().contains(&format!("--format {extension}")),
                        "{error}"
                    );
                }
            }
        }
    }
}

#[test]
fn every_numbered_spelling_of_the_house_has_its_edges() {
    for (name, bytes) in samples("numbered.", 7) {
        let graph = read("stdin", bytes).unwrap().graph;
        let edges = vec![(0, 1), (0, 2), (1, 2), (1, 3), (2, 4), (3, 4)];
        assert_eq!((graph.order(), graph.edges().collect()), (6, edges), "{name}");
    }
}

#[test]
fn a_tree_of_networkx_is_read() {
    let (name, bytes) = &samples("tree.", 1)[0];
    assert_eq!(shape(&read(name, bytes).unwrap().graph), "Zoe-door Zoe-roof c&d-east c&d-roof");
}

#[test]
fn every_spelling_of_the_grid_has_its_buses() {
    for (name, bytes) in samples("grid.", 5) {
        // Some have a closed switch between 70 and 80, and equipment out of service at 30 and 50.
        let (graph, loads) = match &name[..] {
            "grid.typed.m" => (MESH, "10G 20C 30 40L 50 60G 70G 80C"),
            "grid.typed-30.raw" => (UNFUSED, "10G 20C 30L 40L 50 60G 70G 80C *"),
            "grid.typed-35.raw" => (GRID, "10G 20C 30LC 40L 50C 60G 70GC *"),
            _ => (GRID, "10G 20C 30L 40L 50 60G 70GC *"),
        };
        let decoded = read("stdin", bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        let found = [shape(&decoded.graph), buses(&decoded).unwrap()];
        assert_eq!(found.map(|text| text.replace("star:30-40-50", "*")), [graph, loads], "{name}");
        assert!(decoded.notes.iter().any(|note| note.contains("DC lines")), "{name}");
    }
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (start, kind) in [("bz2", "bzip2"), ("zip", "zip"), ("tgz", "tar"), ("igraph", "LEDA")] {
        let (_, bytes) = &samples(&format!("refused.{start}"), 1)[0];
        zf("solve -", bytes).refuses(kind);
    }
}

#[test]
fn a_sample_that_is_cut_short_never_gives_another_graph() {
    // A list of lines has no end to miss, and neither has a case after its transformers.
    let has_end =
        |name: &str| ![".sif", ".lgl", ".net", ".gz"].iter().any(|end| name.ends_with(end));
    let all = samples("house.", 19).into_iter().chain(samples("grid.", 5));
    for (name, bytes) in all.filter(|(name, _)| has_end(name)) {
        let whole = shape(&read(&name, &bytes).unwrap().graph);
        for end in (bytes.len() / 3..bytes.len()).step_by(3) {
            if let Ok(decoded) = read(&name, &bytes[..end]) {
                assert_eq!(shape(&decoded.graph), whole, "{name} up to byte {end}");
            }
        }
    }
}

#[test]
fn the_reported_files_have_their_values() {
    for (name, expected) in [
        ("comments.col", [4, 2, 2]),
        ("feeder.m", [4, 3, 1]),
        ("gexf.gexf", [8, 11, 3]),
        ("ieee-cdf.txt", [5, 6, 2]),
        ("networkx-json.json", [8, 11, 3]),
        ("octave-admittance.mat", [6, 6, 2]),
        ("one-percent.mtx", [3, 2, 1]),
        ("other-format.tgf", [8, 11, 3]),
        ("out.konect-bipartite", [7, 7, 2]),
        ("psse.raw", [5, 6, 2]),
    ] {
        let path = format!("tests/structured/inputs/{name}");
        let bytes = fs::read(source(&path)).unwrap();
        for ran in [zf(&format!("solve --json {path}"), ""), zf("solve --json -", bytes)] {
            let result = &ran.expect(0).json()[0];
            let found = ["vertices", "edges", "upper"].map(|key| result[key].as_u64().unwrap());
            assert_eq!(found, expected, "{name}");
        }
    }
    zf("solve tests/structured/inputs/archive.tar.gz", "").refuses("archive.tar.gz: this is a tar");
    zf("solve tests/structured/inputs/vertex-out-of-range.col", "").refuses("out of range");
}
