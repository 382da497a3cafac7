//! The invariants that the House of Graphs puts after each graph, as lines `Name: value`.

use super::graph6;
use crate::formats::prelude::*;

/// A count that the invariants state of the graph above them.
pub struct Claim {
    line: usize,
    is_order: bool,
    count: usize,
}

fn invariant(line: &str) -> Option<(String, &str)> {
    let (name, value) = line.trim().split_once(':')?;
    let is_name = name.starts_with(char::is_uppercase) && name.len() > 3;
    (is_name && !name.ends_with(|c: char| c.is_ascii_digit()))
        .then(|| (name.trim().to_lowercase(), value.trim()))
}

/// The text with its invariants blanked, if it has any and the rest is numbers or graph6.
pub fn split(text: &str) -> Option<(String, Vec<Claim>)> {
    let is_graph = |line: &str| {
        line.trim_start().starts_with(|c: char| c.is_ascii_digit())
            || graph6::is_plausible(graph6::trim(line.as_bytes()))
    };
    if !text.contains(':') || !is_graph(lines::content(text).next()?.1) {
        return None;
    }

    let (mut bare, mut claims) = (String::new(), Vec::new());
    let mut any = false;
    for (number, line) in lines::numbered(text) {
        if let Some((name, value)) = invariant(line) {
            any = true;
            let is_order = name == "number of vertices";
            let count = whole(value).filter(|_| is_order || name == "number of edges");
            claims.extend(count.map(|count| Claim { line: number, is_order, count }));
        } else if is_graph(line) {
            bare += line;
        } else if !line.trim().is_empty() && !lines::is_comment(line) {
            return None;
        }
        bare.push('\n');
    }
    any.then_some((bare, claims))
}

/// The graphs, if each has the counts that are stated below it.
pub fn check(graphs: Vec<Found>, claims: &[Claim]) -> Result<Vec<Found>> {
    for claim in claims {
        let above = graphs.partition_point(|(line, _)| line.unwrap_or(0) < claim.line);
        let Some((_, decoded)) = graphs.get(above.wrapping_sub(1)) else { continue };
        let found = if claim.is_order { decoded.graph.order() } else { decoded.graph.size() };
        let what = if claim.is_order { "vertices" } else { "edges" };
        if found != claim.count {
            refuse!(at claim.line, "this says {} {what}, but the graph has {found}", claim.count);
        }
    }
    Ok(graphs)
}
