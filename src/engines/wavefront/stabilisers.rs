//! A representative of a state's orbit under a group that is too large to list.
//!
//! Each vertex is coloured by whether it is white, and by its white neighbours. Then the vertices of
//! nauty's base are given the least colours that the group allows, one after another. Few images tie
//! on all of them, and the least of those is taken. Any image would keep the search exact.

use std::cmp::Ordering;

use crate::config::wavefront::MOST_TIES;
use crate::graph::bits::pack;
use crate::graph::{Generator, Graph, Vertex};

/// A vertex of the base, and for each vertex that can take its place, an element that brings it
/// there and moves no earlier one.
#[derive(Clone)]
struct Step {
    base: Vertex,
    elements: Vec<Vec<u16>>,
}

#[derive(Clone)]
pub(super) struct Chain {
    steps: Vec<Step>,
    /// The words of each neighbourhood that are not 0, with their places.
    neighbourhoods: Vec<Vec<(usize, u64)>>,
}

/// For each place, the colour of the vertex that is there, and below it that vertex.
type Image = Vec<u32>;
const BLUE: u32 = 1 << 31;

impl Chain {
    /// `None` if it would have more than `most_entries`.
    pub(super) fn new(
        graph: &Graph,
        generators: &[Generator],
        most_entries: usize,
    ) -> Option<Self> {
        let (mut steps, mut count, mut entries) = (Vec::new(), 0, 0);
        for level in generators.chunk_by(|a, b| a.base == b.base) {
            count += level.len();
            let (base, mut elements) =
                (level[0].base, vec![(0..graph.order() as u16).collect::<Vec<_>>()]);
            let (mut is_reached, mut next) = (graph.membership(&[base]), 0);
            while next < elements.len() {
                for Generator { map, .. } in &generators[..count] {
                    if !std::mem::replace(
                        &mut is_reached[map[usize::from(elements[next][base])]],
                        true,
                    ) {
                        elements.push(
                            elements[next].iter().map(|&v| map[usize::from(v)] as u16).collect(),
                        );
                    }
                }
                next += 1;
            }
            entries += elements.len() * graph.order();
            steps.push(Step { base, elements });
            if entries > most_entries {
                return None;
            }
        }
        steps.reverse();

        let words = graph.order().div_ceil(64);
        let neighbourhood = |v| {
            pack(words, graph.neighbours(v).iter().copied())
                .into_iter()
                .enumerate()
                .filter(|own| own.1 != 0)
                .collect()
        };
        Some(Self { steps, neighbourhoods: graph.vertices().map(neighbourhood).collect() })
    }

    /// Each vertex of the base, with its elements.
    pub(super) fn into_maps(self) -> Vec<(Vertex, Vec<Vec<Vertex>>)> {
        let map = |element: Vec<u16>| element.into_iter().map(Vertex::from).collect();
        self.steps
            .into_iter()
            .map(|step| (step.base, step.elements.into_iter().map(map).collect()))
            .collect()
    }

    /// How many elements the steps make up.
    pub(super) fn size(&self) -> usize {
        self.steps.iter().fold(1, |size, step| size.saturating_mul(step.elements.len()))
    }

    /// For each vertex of the representative of `state`, where it came from and whether it is white.
    /// `spare` holds memory between calls.
    #[inline(always)]
    pub(super) fn least_image<'a>(
        &self,
        state: &[u64],
        spare: &'a mut [Image; 2],
    ) -> impl Iterator<Item = (Vertex, bool)> + use<'a> {
        let ([images, next], order) = (spare, self.neighbourhoods.len());
        images.clear();
        images.extend(self.neighbourhoods.iter().enumerate().map(|(v, around)| {
            let count: u32 =
                around.iter().map(|&(word, bits)| (bits & state[word]).count_ones()).sum();
            ((!state[v / 64] >> (v % 64) & 1) as u32 * BLUE) | count << 16 | v as u32
        }));

        for Step { base, elements } in &self.steps {
            let colour = |image: &[u32], element: &[u16]| image[usize::from(element[*base])] >> 16;
            let least_of = |image| elements.iter().map(|element| colour(image, element)).min();
            let least = images.chunks_exact(order).filter_map(least_of).min();

            next.clear();
            for image in images.chunks_exact(order) {
                for element in
                    elements.iter().filter(|element| Some(colour(image, element)) == least)
                {
                    if next.len() < MOST_TIES * order {
                        next.extend(element.iter().map(|&v| image[usize::from(v)]));
                    }
                }
            }
            std::mem::swap(images, next);
        }

        let by_colours = |a: &&[u32], b: &&[u32]| -> Ordering {
            a.iter().map(|x| x >> 16).cmp(b.iter().map(|x| x >> 16))
        };
        let least = images.chunks_exact(order).min_by(by_colours).unwrap_or_default();
        least.iter().map(|&entry| (entry as u16 as Vertex, entry & BLUE == 0))
    }
}
