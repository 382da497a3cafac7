//! Feeds bytes to the reader that `ZF_FORMAT` names, or with `detect` to whichever they suggest.
//! With `list` it prints the names of the formats.
//!
//! Nothing may panic, and a graph that is read must survive being written and read again.
//!
//! The library's files are included by path, which spares a build of the solvers.
#![no_main]
#![allow(dead_code, unused_imports, unused_macros)]

#[path = "../../src/error.rs"]
mod error;
#[path = "../../src/formats/mod.rs"]
mod formats;
#[path = "../../src/graph/mod.rs"]
mod graph;
#[path = "../../src/text.rs"]
mod text;

use std::io::Cursor;
use std::sync::LazyLock;

use error::Error;
use formats::{Format, ReadOptions, Reader};
use graph::{Graph, Vertex};
use text::Named;

static FORMAT: LazyLock<Option<Format>> = LazyLock::new(|| {
    let name = std::env::var("ZF_FORMAT").ok().filter(|name| name != "detect")?;
    Some(name.parse().unwrap())
});

fn read(bytes: Vec<u8>, format: Option<Format>, directed: bool) -> Vec<Graph> {
    // An extension changes what detection tries.
    let names = ["a", "a.csv", "a", "a.graph", "a", "a.json", "a", "a.m", "a", "a.adjlist"];
    let name = names[bytes.len() % names.len()];
    let reader = Reader::new(Cursor::new(bytes), name, &ReadOptions::new().format(format).directed(directed));
    let records = reader.into_iter().flatten().flatten();
    records.flat_map(|record| record.decode()).map(|decoded| decoded.graph).collect()
}

fn list_if_asked() {
    if std::env::var("ZF_FORMAT").is_ok_and(|name| name == "list") {
        Format::ALL.iter().for_each(|format| println!("{format}"));
        std::process::exit(0);
    }
}

libfuzzer_sys::fuzz_target!(init: list_if_asked(), |bytes: &[u8]| {
    for graph in read(bytes.to_vec(), *FORMAT, false).into_iter().filter(|graph| graph.order() < 100) {
        let format = FORMAT.filter(|format| format.is_writable()).unwrap_or(Format::Json);
        let mut written = Vec::new();
        if format.write(&graph, &mut written).is_ok() {
            // A matrix cannot say which way its arcs go.
            let again = read(written, Some(format), format == Format::Matrix && graph.is_directed());
            assert_eq!((again[0].order(), again[0].size()), (graph.order(), graph.size()));
        }
    }
});
