//! Positive semidefinite forcing: a blue vertex forces its only neighbour in a white component.

use crate::graph::{Graph, Vertex};

/// Appends the forces, as `(from, to)`, that `blue` allows to all but the `leaks`.
pub(super) fn add_forces(
    graph: &Graph,
    blue: &[bool],
    leaks: &[Vertex],
    forces: &mut Vec<(Vertex, Vertex)>,
) {
    let mut neighbours_inside = vec![0_usize; graph.order()];
    for component in graph.components(|v| !blue[v]) {
        let arcs_in = || {
            let arcs =
                component.iter().flat_map(|&w| graph.neighbours(w).iter().map(move |&u| (u, w)));
            arcs.filter(|&(u, _)| blue[u])
        };
        arcs_in().for_each(|(u, _)| neighbours_inside[u] += 1);
        forces.extend(arcs_in().filter(|&(u, _)| neighbours_inside[u] == 1 && !leaks.contains(&u)));
        arcs_in().for_each(|(u, _)| neighbours_inside[u] = 0);
    }
}
