//! One state for each orbit of a group of automorphisms.
//!
//! An automorphism takes moves to moves of the same price and fixes the start and the goal, so a
//! state and its image are equally far from both. nauty sees neither loops nor
//! restraints. Any subgroup will do, and a state stands for its orbit by being the first in it,
//! in dictionary order with white before blue.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::config::wavefront::MOST_ENTRIES;
use crate::engines::search::orbits;
use crate::engines::search::vector::Lanes;
use crate::forcing::{Feature::*, Features};
use crate::graph::bits::members;
use crate::graph::{Graph, Vertex};
use crate::run::Run;

pub(super) const COVERS: Features = Features::of(&[WhiteForcers, Batches, Domination]);
const MOST_VERTICES: usize = 1024;

type Group = IndexSet<Vec<u16>, FxBuildHasher>;

#[derive(Clone)]
pub(super) struct Symmetry {
    order: usize,
    /// Every element but the identity, one after another.
    elements: Vec<u16>,
}

impl Symmetry {
    /// `None` if no group is worth its cost.
    pub(super) fn of(graph: &Graph, run: &Run) -> Option<Self> {
        let order = graph.order();
        if !(2..=MOST_VERTICES).contains(&order) {
            return None;
        }
        let mut group = Group::from_iter([(0..order as u16).collect()]);
        let mut generators = Vec::new();
        // Every element costs the same to try, but one that fixes most vertices merges few states.
        let moves_enough =
            |map: &Vec<Vertex>| 4 * graph.vertices().filter(|&v| map[v] != v).count() >= order;
        for generator in orbits::generators(graph, run).into_iter().filter(moves_enough) {
            generators.push(generator);
            let before = group.len();
            if run.stopped() || !complete(&mut group, &generators, MOST_ENTRIES / order) {
                group.truncate(before);
                break;
            }
        }
        (group.len() > 1)
            .then(|| Self { order, elements: group.into_iter().skip(1).flatten().collect() })
    }

    /// Where the elements take `v`, with repeats.
    pub(super) fn images(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.elements.chunks_exact(self.order).map(move |element| element[v].into())
    }

    /// The image of `set` under an element that takes the state `from` to `to`.
    pub(super) fn carry(&self, set: &[Vertex], from: &[u64], to: &[u64]) -> Vec<Vertex> {
        let is_in_to = |v: u16| to[usize::from(v / 64)] >> (v % 64) & 1 == 1;
        let mut elements = self.elements.chunks_exact(self.order);
        let element = elements.find(|element| members(from).all(|v| is_in_to(element[v])));
        debug_assert!(element.is_some() || from == to);
        set.iter().map(|&v| element.map_or(v, |element| element[v].into())).collect()
    }

    /// Replaces each of 512 sliced states by the least of its images.
    #[inline(always)]
    pub(super) fn canonicalise(&self, least: &mut [Lanes], original: &mut [Lanes]) {
        original.copy_from_slice(least);
        for element in self.elements.chunks_exact(self.order) {
            let (mut tied, mut smaller) = (Lanes::ALL, Lanes::NONE);
            for (sources, planes) in element.chunks(8).zip(least.chunks_mut(8)) {
                for (&source, plane) in sources.iter().zip(planes) {
                    let image = original[usize::from(source)];
                    let differs = image ^ *plane;
                    smaller |= tied & differs & image;
                    tied &= !differs;
                    *plane ^= smaller & differs;
                }
                if !(tied | smaller).any() {
                    break;
                }
            }
        }
    }
}

/// Closes `group` under the generators, unless it would pass `most` elements.
fn complete(group: &mut Group, generators: &[Vec<Vertex>], most: usize) -> bool {
    let mut next = 0;
    while next < group.len() && group.len() <= most {
        for generator in generators {
            group.insert(generator.iter().map(|&v| group[next][v]).collect());
        }
        next += 1;
    }
    group.len() <= most
}
