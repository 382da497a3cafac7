//! The lemma `symmetry`: a state and its image under an automorphism are equally far from the goal.
//!
//! Two states count as one if they have the same *least image*. Any image is sound. If the
//! automorphisms are a chain of stabilisers, each orbit has just one.

use super::meter::Meter;
use super::task::Task;
use super::{Checked, require, sorted};
use crate::graph::Vertex;

/// For each place, whether the vertex there is blue, and how many white vertices it watches.
type Colours = Vec<u16>;
const BLUE: u16 = 1 << 15;

pub(super) struct Group<'a> {
    /// Vertices, each with automorphisms that bring other vertices to its place.
    pub chain: Vec<(Vertex, Vec<Vec<Vertex>>)>,
    task: Task<'a>,
}

impl<'a> Group<'a> {
    /// The task must have no restraint.
    pub(super) fn checked(
        task: Task<'a>,
        chain: Vec<(Vertex, Vec<Vec<Vertex>>)>,
        meter: &Meter,
    ) -> Checked<Self> {
        let graph = task.graph;
        for (base, maps) in &chain {
            task.check_vertices(&[*base])?;
            require!(!maps.is_empty(), "a step of the symmetry has no permutation");
            for map in maps {
                meter.spend(graph.order() + graph.size())?;
                let is_automorphism = map.len() == graph.order()
                    && sorted(map.clone()).into_iter().eq(graph.vertices())
                    && graph.arcs().all(|(u, v)| graph.has_arc(map[u], map[v]))
                    && graph.loops().all(|v| graph.has_loop(map[v]));
                require!(is_automorphism, "a permutation is no automorphism");
            }
        }
        Ok(Self { chain, task })
    }

    /// Replaces a white set by its least image. Each base in turn gets the least colour that it can.
    pub(super) fn represent(&self, white: &mut [u64], meter: &Meter) -> Checked {
        let is_white = |v: Vertex| (white[v / 64] >> (v % 64) & 1) as u16;
        let colour = |v| {
            (1 - is_white(v)) * BLUE + self.task.heads(v).iter().map(|&w| is_white(w)).sum::<u16>()
        };
        let mut images: Vec<Colours> = vec![self.task.graph.vertices().map(colour).collect()];

        for (base, maps) in &self.chain {
            let pairs = || images.iter().flat_map(|image| maps.iter().map(move |map| (image, map)));
            let at_base = |(image, map): &(&Colours, &Vec<Vertex>)| image[map[*base]];
            meter.spend(images.len() * maps.len())?;
            let least = pairs().map(|pair| at_base(&pair)).min();

            let mut tied = Vec::new();
            for (image, map) in pairs().filter(|pair| Some(at_base(pair)) == least) {
                meter.spend(map.len())?;
                meter.reserve(map.len() + 16, size_of::<u16>())?;
                tied.push(map.iter().map(|&v| image[v]).collect());
            }
            images = sorted(tied);
        }

        white.fill(0);
        for (v, &colour) in images[0].iter().enumerate() {
            white[v / 64] |= u64::from(colour < BLUE) << (v % 64);
        }
        Ok(())
    }
}
