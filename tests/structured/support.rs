//! Reading a file, and saying in a line what came of it.

use std::collections::BTreeSet;
use std::io::Cursor;

use zeroforce::Graph;
use zeroforce::formats::{Decoded, ReadError, ReadOptions, Reader};

pub fn read_all(name: &str, bytes: impl AsRef<[u8]>) -> Result<Vec<Decoded>, ReadError> {
    // Only the shapes are compared, and some matrices list each edge once.
    let options = ReadOptions::new().undirected(true);
    let reader = Reader::new(Cursor::new(bytes.as_ref().to_vec()), name, &options)?;
    reader.map(|record| record?.decode()).collect()
}

pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Decoded, ReadError> {
    let mut graphs = read_all(name, bytes)?;
    assert_eq!(graphs.len(), 1, "{name}");
    Ok(graphs.remove(0))
}

/// The edges and the isolated vertices by label, sorted, such as `a-b b-c d`.
pub fn shape(graph: &Graph) -> String {
    let edge = |(u, v)| {
        let (u, v) = (graph.label(u), graph.label(v));
        if u < v { format!("{u}-{v}") } else { format!("{v}-{u}") }
    };
    let isolated = graph.vertices().filter(|&v| graph.neighbours(v).is_empty());
    let parts: BTreeSet<_> =
        graph.edges().map(edge).chain(isolated.map(|v| graph.label(v).into())).collect();
    Vec::from_iter(parts).join(" ")
}

/// The buses in order, each with `L` for a load, `G` for a generator and `C` for a converter.
pub fn buses(decoded: &Decoded) -> Option<String> {
    let described = decoded.buses.as_ref()?.iter().enumerate().map(|(v, bus)| {
        let marks = [(bus.has_load, "L"), (bus.has_generator, "G"), (bus.has_converter, "C")];
        let marks: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        assert_eq!(bus.is_zero_injection(), marks.is_empty());
        format!("{}{marks}", decoded.graph.label(v))
    });
    Some(Vec::from_iter(described).join(" "))
}
