//! The files that `r/write.R` had R write give its graph, unless R left some of it out.

use std::fs;

use crate::support::{assert_none, read};

#[rustfmt::skip]
const EDGES: [(usize, usize); 11] =
    [(0, 1), (0, 2), (0, 3), (1, 2), (1, 5), (2, 6), (3, 4), (3, 6), (4, 5), (5, 6), (6, 7)];

#[test]
fn each_gives_the_graph() {
    let paths = fs::read_dir("tests/inputs/r").unwrap().map(|entry| entry.unwrap().path());
    let paths = Vec::from_iter(paths.filter(|path| !path.ends_with("write.R")));
    assert_eq!(paths.len(), 41);

    assert_none(paths.iter().filter_map(|path| {
        let found = read(path.to_str().unwrap(), &fs::read_to_string(path).unwrap(), "");
        let found = found.map(|graphs| {
            let graph = &graphs[0].graph;
            let mut labels = Vec::from_iter(graph.vertices().map(|v| graph.label(v)));
            labels.sort();
            let rank = |v| labels.binary_search(&graph.label(v)).unwrap();
            let edges = graph.edges().map(|(u, v)| (rank(u).min(rank(v)), rank(u).max(rank(v))));
            let mut edges = Vec::from_iter(edges);
            edges.sort_unstable();
            (graphs.len(), graph.order(), edges)
        });
        let is_right = match path.file_stem().unwrap() == "cut" {
            true => found.as_ref().is_err_and(|message| {
                message.contains("cut short") || message.contains("left out")
            }),
            false => found == Ok((1, 8, EDGES.to_vec())),
        };
        (!is_right).then(|| format!("{path:?} gave {found:?}"))
    }));
}
