//! Files that NetworkX, SciPy, nauty and MATPOWER write give the graphs that they hold.

use std::path::Path;

use serde_json::Value;
use zeroforce::Graph;
use zeroforce::formats::{ReadOptions, Reader};

use crate::programs::{self, geng, run, zf};
use crate::support::shape;

fn python(task: &str, folder: &Path) -> Vec<Value> {
    let script = ["-B", "tests/cli/other_tools.py", task, folder.to_str().unwrap()];
    let outcome = run(&programs::python(), &script, "");
    assert_eq!(outcome.code, 0, "{}", outcome.stderr);
    outcome.json()
}

fn read(file: &Value) -> Graph {
    let options = ReadOptions::new().undirected(true);
    let mut reader = Reader::open(file["path"].as_str().unwrap(), &options).unwrap();
    reader.next().unwrap().unwrap().decode().unwrap().graph
}

#[test]
fn files_from_networkx_give_its_graphs() {
    let folder = tempfile::tempdir().unwrap();
    let files = python("write", folder.path());
    assert!(files.len() > 50);
    for file in files {
        assert_eq!(shape(&read(&file)), file["shape"], "{}", file["path"]);
    }
}

#[test]
fn tables_and_printouts_from_python_give_their_graphs() {
    let folder = tempfile::tempdir().unwrap();
    let files = python("plain", folder.path());
    assert!(files.len() > 150);
    for file in files {
        assert_eq!(shape(&read(&file)), file["shape"], "{}", file["path"]);
    }
}

#[test]
fn what_showg_prints_gives_its_graphs() {
    let random = run("nauty-genrang", &["-gq", "-S1", "-P2/3", "45", "2"], "").stdout;
    let graph6 = [random, geng(4), geng(2), geng(1)].concat();
    let styles = ["", "-a", "-A", "-e", "-t", "-d", "-F", "-o1", "-l20", "-q", "-aq", "-Aq", "-eq"];
    for style in styles {
        let printed = run("nauty-showg", &Vec::from_iter(style.split_whitespace()), &graph6).stdout;
        assert_eq!(zf("convert - --to graph6", &printed).expect(0).stdout, graph6, "{style}");
    }

    let maple = run("nauty-listg", &["-W"], geng(4)).stdout;
    assert_eq!(zf("convert - --to graph6", &maple).expect(0).stdout, geng(4));
}

#[test]
fn networkx_reads_our_files() {
    let folder = tempfile::tempdir().unwrap();
    let extensions = ["g6", "s6", "gml", "graphml", "json", "edgelist", "adjlist", "mtx", "matrix"];
    for extension in extensions {
        let path = folder.path().join(format!("karate.{extension}"));
        assert_eq!(zf(&format!("convert data/karate.edg -o {}", path.display()), "").code, 0);
    }
    assert_eq!(python("read", folder.path()), [true; 9]);
}

#[test]
fn every_matpower_case_gives_its_branches_in_service() {
    let cases = python("cases", Path::new("."));
    assert!(cases.len() > 70);
    for case in cases {
        let graph = read(&case);
        let bus = |v| graph.label(v).parse::<u64>().unwrap();
        let checksum = graph.edges().map(|(u, v)| bus(u) * bus(v) % 1_000_003).sum();
        let found = [graph.order() as u64, graph.size() as u64, checksum];
        assert_eq!(case["counts"], Value::from(found), "{}", case["path"]);
    }
}

#[test]
fn nauty_agrees_byte_for_byte() {
    let random =
        |order: &str| run("nauty-genrang", &["-gq", "-S1", "-P1/9", order, "60"], "").stdout;
    let orders = ["2", "4", "8", "16", "32", "33", "62", "63", "64", "100"];
    let graph6 = [geng(6), orders.map(random).concat()].concat();
    let sparse6 = run("nauty-copyg", &["-sq"], &graph6).stdout;
    let digraph6 = run("nauty-copyg", &["-zq"], &graph6).stdout;
    assert_eq!(sparse6.lines().count(), 712);
    assert_eq!(zf("convert - --to sparse6", &graph6).stdout, sparse6);
    assert_eq!(zf("convert - --to graph6", &sparse6).stdout, graph6);
    assert_eq!(zf("convert - --to graph6", &digraph6).stdout, digraph6);
    assert_eq!(zf("convert - --to graph6 --undirected", &digraph6).stdout, graph6);
}
