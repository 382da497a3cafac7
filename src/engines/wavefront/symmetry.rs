//! One state for each orbit of a group of automorphisms.
//!
//! An automorphism takes moves to moves of the same price and fixes the start and the goal, so a
//! state and its image are equally far from both. nauty sees neither loops nor
//! restraints. Any subgroup will do. If it is small, a state stands for its orbit by being the first
//! in it, in dictionary order with white before blue. `stabilisers` serves the large ones.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::MOST_PRUNED;
use super::stabilisers::Chain;
use crate::config::wavefront::{MOST_ENTRIES, MOST_LISTED, MOST_WRITTEN_ENTRIES};
use crate::engines::common::orbits;
use crate::engines::common::sliced::Block;
use crate::engines::common::vector::Lanes;
use crate::forcing::{Feature::*, Features};
use crate::graph::bits::members;
use crate::graph::{Generator, Graph, Vertex};
use crate::run::Run;

pub(super) const COVERS: Features = Features::of(&[Skew, KForcing, Domination]);

type Group = IndexSet<Vec<u16>, FxBuildHasher>;

#[derive(Clone)]
pub(super) struct Symmetry {
    order: usize,
    /// Of the whole group, which may be larger than the one that is used.
    all: Vec<Generator>,
    /// Every element but the identity, one after another. It is empty if there is a chain.
    elements: Vec<u16>,
    chain: Option<Chain>,
}

impl Symmetry {
    /// `None` if no group is worth its cost.
    pub(super) fn of(graph: &Graph, run: &Run) -> Option<Self> {
        Self::listing(MOST_LISTED, graph, run)
    }

    /// As [`Self::of`], with a chain for any group that has more than `most_listed` elements.
    pub(super) fn listing(most_listed: usize, graph: &Graph, run: &Run) -> Option<Self> {
        let order = graph.order();
        // A long graph may have as many automorphisms as vertices.
        let most_entries = MOST_ENTRIES.max(order * order);
        if !(2..=MOST_PRUNED).contains(&order)
            || most_entries > MOST_ENTRIES && !run.has_room(4 * most_entries)
        {
            return None;
        }
        // Every element costs the same to try, but one that fixes most vertices merges few states.
        let all = orbits::generators(graph, run);
        let mut found = all.clone();
        found.retain(|Generator { map, .. }| {
            4 * graph.vertices().filter(|&v| map[v] != v).count() >= order
        });
        let chain =
            Chain::new(graph, &found, most_entries).filter(|chain| chain.size() > most_listed);
        let generators: Vec<_> = found.into_iter().map(|generator| generator.map).collect();

        let mut group = Group::from_iter([(0..order as u16).collect()]);
        for count in (1..=generators.len()).filter(|_| chain.is_none()) {
            let before = group.len();
            if run.stopped() || !complete(&mut group, &generators[..count], most_listed) {
                group.truncate(before);
                break;
            }
        }
        let elements: Vec<_> = group.into_iter().skip(1).flatten().collect();
        (!elements.is_empty() || chain.is_some()).then_some(Self { order, all, elements, chain })
    }

    /// For each generator, where it takes `v`.
    pub(super) fn images(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.all.iter().map(move |generator| generator.map[v])
    }

    /// The whole group, unless it is too large for a certificate.
    pub(super) fn whole_chain(&self, graph: &Graph) -> Option<Chain> {
        Chain::new(graph, &self.all, MOST_WRITTEN_ENTRIES)
    }

    /// The image of `set` under an element that takes the state `from` to its representative `to`.
    pub(super) fn carry(&self, set: &[Vertex], from: &[u64], to: &[u64]) -> Vec<Vertex> {
        if let Some(chain) = &self.chain {
            let mut spare = Default::default();
            let places = chain.least_image(from, &mut spare).enumerate();
            return places.filter(|(_, (v, _))| set.contains(v)).map(|(place, _)| place).collect();
        }
        let is_in_to = |v: u16| to[usize::from(v / 64)] >> (v % 64) & 1 == 1;
        let mut elements = self.elements.chunks_exact(self.order);
        let element = elements.find(|element| members(from).all(|v| is_in_to(element[v])));
        debug_assert!(element.is_some() || from == to);
        set.iter().map(|&v| element.map_or(v, |element| element[v].into())).collect()
    }

    /// Replaces the first `count` sliced states by their representatives, which are not sliced.
    #[inline(always)]
    pub(super) fn represent(&self, states: &mut Block, count: usize, scratch: &mut Block) {
        let Some(chain) = &self.chain else {
            self.canonicalise(&mut states.planes, &mut scratch.planes);
            return states.transpose();
        };
        states.transpose();

        let words = self.order.div_ceil(64);
        let (mut state, mut spare) = (vec![0; words], Default::default());
        for lane in 0..count {
            state.iter_mut().enumerate().for_each(|(word, bits)| *bits = states.word(lane, word));
            let image = chain.least_image(&state, &mut spare);
            state.fill(0);
            image
                .enumerate()
                .for_each(|(v, (_, is_white))| state[v / 64] |= u64::from(is_white) << (v % 64));
            state.iter().enumerate().for_each(|(word, &bits)| states.set_word(lane, word, bits));
        }
    }

    /// Replaces each of 512 sliced states by the least of its images.
    #[inline(always)]
    fn canonicalise(&self, least: &mut [Lanes], original: &mut [Lanes]) {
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
