//! Pendant paths and trees, in linear time. Nothing is left of a forest.
//!
//! - An isolated vertex is in every set.
//! - A leaf whose neighbour has degree at most 2 goes, and Z stays. The leaf is in at most one
//!   force, so deleting it loses at most one. Back again, it takes its neighbour's place in the
//!   set, or else is forced last.
//! - A vertex with two leaves goes with them, and Z falls by 1. Every force that touches the three
//!   involves that vertex, so at most two are lost. Back again, one leaf joins the set and forces
//!   the vertex, which forces the other leaf last.

use super::{Line, Step};
use crate::graph::{Graph, Vertex};
use crate::run::Budget;

enum Undo {
    Add(Vertex),
    Extend { end: Vertex, leaf: Vertex },
}

pub(super) fn reduce(graph: &Graph, _: &Budget) -> Option<(Graph, Step)> {
    let mut degree: Vec<usize> = graph.vertices().map(|v| graph.degree(v)).collect();
    let mut gone = vec![false; graph.order()];
    let mut leaf_at: Vec<Option<Vertex>> = vec![None; graph.order()];
    let mut waiting: Vec<Vertex> = graph.vertices().filter(|&v| degree[v] <= 1).collect();
    let (mut undo, mut lines) = (Vec::new(), Vec::new());
    while let Some(leaf) = waiting.pop() {
        if gone[leaf] {
            continue;
        }
        let deleted = match graph.neighbours(leaf).iter().copied().find(|&v| !gone[v]) {
            None => {
                undo.push(Undo::Add(leaf));
                lines.push(Line::Lone(leaf));
                vec![leaf]
            }
            Some(end) if degree[end] <= 2 => {
                undo.push(Undo::Extend { end, leaf });
                lines.push(Line::Side(end, vec![leaf]));
                vec![leaf]
            }
            Some(fork) => {
                match leaf_at[fork].replace(leaf).filter(|&other| other != leaf && !gone[other]) {
                    None => continue,
                    Some(other) => {
                        undo.push(Undo::Add(leaf));
                        lines.push(Line::Whole(fork, vec![leaf, other]));
                        vec![leaf, other, fork]
                    }
                }
            }
        };
        deleted.iter().for_each(|&v| gone[v] = true);
        for &w in deleted.iter().flat_map(|&v| graph.neighbours(v)).filter(|&&w| !gone[w]) {
            degree[w] -= 1;
            waiting.extend((degree[w] <= 1).then_some(w));
            waiting.extend(leaf_at[w].filter(|_| degree[w] <= 2));
        }
    }
    let saved = undo.iter().filter(|step| matches!(step, Undo::Add(_))).count();
    let mend = move |member: &mut [bool]| {
        for step in undo.into_iter().rev() {
            match step {
                Undo::Add(v) => member[v] = true,
                Undo::Extend { end, leaf } => member.swap(end, leaf),
            }
        }
    };
    Step::deleting(graph, &gone, saved, Box::new(mend), lines)
}
