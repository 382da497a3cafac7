//! Levels of closed sets, checked to be complete.
//!
//! A state is a set of white vertices in which nothing can force. The move at v turns blue all that
//! v needs to force, and what it forces. Its price is the white ones among those, less k neighbours.
//! Under the power rule it turns N[v] blue for 1. Level 0 has a state with the included vertices
//! blue, and each move must lead to a state that is listed at the price so far, or below.
//!
//! Take a solution S and a state. In S's own order of forces, take the first whose target is white
//! in the state. Whatever else that forcer needs, and is white, was not forced earlier, so it lies
//! in S. If there is no such force, all that is white lies in S. Either way some move pays for white
//! members of S alone, as the move at a member does under the power rule. So a chain of moves
//! reaches all blue for at most |S|, and if none does for less than the bound, S is no smaller.

use parking_lot::Mutex;

use super::claim::Rule;
use super::lanes::{self, Batch, LANES};
use super::meter::Meter;
use super::source::Source;
use super::states::{Listed, lack};
use super::symmetry::Group;
use super::task::Task;
use super::{Checked, rejected, require, threads};
use crate::evidence::lines::MOST_ORDER_FOR_LEVELS;
use crate::graph::Vertex;

const STATES_PER_JOB: usize = 512;

/// Takes what a move leaves white before the closure, and its price.
pub(super) type Emit<'a> = &'a mut dyn FnMut(&[u64], usize) -> Checked;
/// Emits the knots, and any ears, from a state up to a price. It hides the width of their sets.
pub(super) type Leaps<'a> = &'a (dyn Fn(&[u64], usize, Emit, &Meter) -> Checked + Sync);

/// What lemmas excuse. By default, nothing.
#[derive(Default)]
pub(super) struct Pruning<'a> {
    pub group: Option<Group<'a>>,
    /// With these, no move but the first need lie apart from what is blue.
    pub leaps: Option<Leaps<'a>>,
    /// Ears take the place of every move but the first.
    pub has_ears: bool,
    /// Whether the last level must be listed, though no move from it stays below the bound.
    pub is_whole: bool,
    /// With these, moves may reach the goal.
    pub useful: Option<&'a Useful<'a>>,
}

/// The states from which the goal is near enough, listed by their distances from it.
pub(super) struct Useful<'a> {
    pub states: &'a Listed,
    /// Every move that may be on a path to the goal below the bound.
    pub moves: Mutex<Vec<UsefulMove>>,
}

/// The move at a vertex, between two places of useful states.
pub(super) struct UsefulMove {
    pub parent: usize,
    pub vertex: Vertex,
    pub child: usize,
}

struct Levels<'a> {
    task: Task<'a>,
    listed: &'a Listed,
    /// The same, with each state's least image in its place.
    images: &'a Listed,
    pruning: &'a Pruning<'a>,
    is_excluded: Vec<bool>,
    neighbours: Vec<u64>,
    coloured: Vec<u64>,
    excluded: Vec<u64>,
}

fn pack(words: usize, vertices: impl IntoIterator<Item = Vertex>) -> Vec<u64> {
    let mut packed = vec![0; words];
    vertices.into_iter().for_each(|v| packed[v / 64] |= 1 << (v % 64));
    packed
}

#[inline(always)]
fn common(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// Checks that no solution is smaller than `lower`, and returns the levels.
pub(super) fn check(
    task: Task,
    lower: usize,
    pruning: &Pruning,
    source: &mut Source,
) -> Checked<Listed> {
    let (graph, problem) = (task.graph, task.problem);
    require!(problem.rule != Rule::Psd && !task.infers(), "levels are no evidence under this rule");
    require!(graph.order() <= MOST_ORDER_FOR_LEVELS, "the graph is too large for levels");
    require!(lower > problem.include.len(), "the levels end before they begin");
    let listed = Listed::read(graph.order(), lower - problem.include.len(), source)?;
    let words = listed.words;

    let reach = |&v: &Vertex| if problem.rule == Rule::Power { task.heads(v) } else { &[] };
    let start =
        pack(words, problem.include.iter().flat_map(reach).chain(&problem.include).copied());
    let least_white = if pruning.leaps.is_some() { graph.order() } else { 1 };
    let is_start =
        |state: &[u64]| common(state, &start) == 0 && common(state, state) >= least_white;
    let has_start = listed.ends[0] > 0 && is_start(&listed.states[..words]);
    require!(has_start, "the levels lack their first state");

    let around = |v, own: bool| pack(words, task.watched(v).chain(own.then_some(v)));
    let images = pruning.group.as_ref().map(|group| images(&listed, group, &source.meter));
    let images = images.transpose()?;

    let levels = Levels {
        task,
        listed: &listed,
        images: images.as_ref().unwrap_or(&listed),
        pruning,
        neighbours: graph.vertices().flat_map(|v| around(v, false)).collect(),
        coloured: graph.vertices().flat_map(|v| around(v, task.move_buys(v))).collect(),
        excluded: pack(words, problem.exclude.iter().copied()),
        is_excluded: graph.membership(&problem.exclude),
    };
    levels.check_all(&source.meter)?;
    Ok(listed)
}

fn images(listed: &Listed, group: &Group, meter: &Meter) -> Checked<Listed> {
    meter.reserve(listed.len(), (listed.words + 2) * size_of::<u64>())?;
    let mut images = listed.clone();
    images.states.chunks_exact_mut(listed.words).try_for_each(|own| group.represent(own, meter))?;
    images.indexed(meter)
}

impl Levels<'_> {
    fn check_all(&self, meter: &Meter) -> Checked {
        let count = self.listed.len();
        threads::share(meter, count / STATES_PER_JOB, |jobs, meter| {
            let batch = &mut Batch::new(self.task);
            // A constant width lets the compiler unroll the loops over words.
            jobs.ranges(count, STATES_PER_JOB).try_for_each(|places| {
                lanes::vectorised(
                    #[inline(always)]
                    || match self.listed.words {
                        1 => self.check_states(1, places, batch, meter),
                        2 => self.check_states(2, places, batch, meter),
                        words => self.check_states(words, places, batch, meter),
                    },
                )
            })?;
            self.flush(batch, meter)
        })
    }

    /// It stands apart, or else its closure would hide from `check_states` that the width is constant.
    fn check_leaps(&self, leaps: Leaps, place: usize, batch: &mut Batch, meter: &Meter) -> Checked {
        let (listed, level) = (self.listed, self.listed.level(place));
        let emit = &mut |child: &[u64], price: usize| {
            batch.offer(listed.words, |w| child[w], level + price, true);
            if batch.len == LANES { self.flush(batch, meter) } else { Ok(()) }
        };
        leaps(listed.state(place), listed.ends.len() - 1 - level, emit, meter)
    }

    #[inline(never)]
    fn flush(&self, batch: &mut Batch, meter: &Meter) -> Checked {
        lanes::vectorised(
            #[inline(always)]
            || match self.listed.words {
                1 => self.check_children(1, batch, meter),
                2 => self.check_children(2, batch, meter),
                words => self.check_children(words, batch, meter),
            },
        )
    }

    /// Makes every move from these states that stays below the bound.
    #[inline(always)]
    fn check_states(
        &self,
        words: usize,
        places: std::ops::Range<usize>,
        batch: &mut Batch,
        meter: &Meter,
    ) -> Checked {
        let (k, is_power) = (self.task.problem.k, self.task.problem.rule == Rule::Power);
        let is_restrained = !self.task.problem.exclude.is_empty();
        let (listed, graph, mut is_closed) = (self.listed, self.task.graph, true);

        for place in places {
            meter.spend(self.neighbours.len())?;
            let (level, white) = (listed.level(place), &listed.states[place * words..][..words]);
            let leaps = self.pruning.leaps.filter(|_| common(white, white) < graph.order());
            let is_local = leaps.is_some();
            if let Some(leaps) = leaps {
                self.check_leaps(leaps, place, batch, meter)?;
                if self.pruning.has_ears {
                    continue;
                }
            }

            let sets = self.neighbours.chunks_exact(words).zip(self.coloured.chunks_exact(words));
            for (((neighbours, coloured), &is_excluded), v) in sets.zip(&self.is_excluded).zip(0..)
            {
                // Most vertices of a long graph lie apart from the blue, and a few bits show that.
                let is_white = |w: Vertex| white[w / 64] >> (w % 64) & 1 == 1;
                if words > 4 && is_local && graph.closed_neighbours(v as Vertex).all(is_white) {
                    continue;
                }
                let (around, all) = (common(white, neighbours), common(white, coloured));
                let mut price = all - around.min(k);
                is_closed &= (price > 0) | (all == 0);
                let mut is_move = (all > 0) & !(is_local && all == common(coloured, coloured));
                if is_power {
                    (price, is_move) = (1, is_move & !is_excluded);
                } else if is_restrained {
                    let barred = (0..words).map(|w| white[w] & neighbours[w] & self.excluded[w]);
                    is_move &= barred.map(|word| word.count_ones() as usize).sum::<usize>() <= k
                        && !(is_excluded && all > around);
                }
                let is_due = is_move & (level + price < listed.ends.len());
                batch.origins[batch.len % LANES] = (place as u32, v);
                batch.offer(words, |w| white[w] & !coloured[w], level + price, is_due);
                if batch.len == LANES {
                    self.flush(batch, meter)?;
                }
            }
        }
        require!(is_closed, "a state is not closed");
        Ok(())
    }

    /// Closes the batch, finds its states in their levels, and empties it.
    #[inline(always)]
    fn check_children(&self, words: usize, batch: &mut Batch, meter: &Meter) -> Checked {
        let all_stall = batch.len == 0 || batch.close(meter)?;
        let useful = self.pruning.useful;
        require!(all_stall || useful.is_some(), "the levels lead to a solution below the bound");

        let (listed, count) = (self.images, std::mem::take(&mut batch.len));
        let is_listed =
            |lane: &usize| self.pruning.is_whole || batch.levels[*lane] + 1 < listed.ends.len();
        if useful.is_none() && !(0..count).any(|lane| is_listed(&lane)) {
            return Ok(());
        }
        let mut lanes: Vec<usize> = (0..count).filter(is_listed).collect();
        batch.turn();
        if let Some(useful) = useful {
            self.check_useful(useful, count, batch, meter)?;
            lanes.retain(|&lane| (0..words).any(|w| batch.word(lane, w) != 0));
        }
        if let Some(group) = &self.pruning.group {
            for &lane in &lanes {
                let mut white: Vec<_> = (0..words).map(|w| batch.word(lane, w)).collect();
                group.represent(&mut white, meter)?;
                white.into_iter().enumerate().for_each(|(w, word)| batch.set_word(lane, w, word));
            }
        }

        // Each loop is short, so that the processor has many of its loads under way at once.
        let slot = |&lane: &usize| listed.first_slot((0..words).map(|w| batch.word(lane, w)));
        let slots: Vec<usize> = lanes.iter().map(slot).collect();
        let places: Vec<usize> = slots.iter().map(|&slot| listed.table[slot] as usize).collect();
        let first_words =
            places.iter().map(|&place| listed.states.get(place * words).unwrap_or(&0));
        std::hint::black_box(first_words.fold(0, |all, word| all ^ word));
        for (lane, slot) in lanes.into_iter().zip(slots) {
            let place = listed.table[listed.probe(words, slot, |w| batch.word(lane, w))] as usize;
            let level = batch.levels[lane];
            if place >= listed.ends[level] {
                return Err(lack(level, &Vec::from_iter((0..words).map(|w| batch.word(lane, w)))));
            }
        }
        Ok(())
    }

    /// Keeps the moves to useful states that stay below the bound. Their parents must be useful too.
    fn check_useful(&self, useful: &Useful, count: usize, batch: &Batch, meter: &Meter) -> Checked {
        let (listed, states) = (self.listed, useful.states);
        let mut white = vec![0; listed.words];
        for lane in 0..count {
            white.iter_mut().enumerate().for_each(|(w, word)| *word = batch.word(lane, w));
            let Some(child) = states.place_of(&white) else { continue };
            let (sum, (from, v)) = (batch.levels[lane] + states.level(child), batch.origins[lane]);
            if sum < listed.ends.len() {
                let is_near =
                    |&parent: &usize| listed.level(from as usize) + states.level(parent) <= sum;
                let parent = states.place_of(listed.state(from as usize)).filter(is_near);
                let parent = parent.ok_or_else(|| rejected("the useful states lack a parent"))?;
                meter.reserve(2, size_of::<UsefulMove>())?;
                useful.moves.lock().push(UsefulMove { parent, vertex: v as Vertex, child });
            }
        }
        Ok(())
    }
}
