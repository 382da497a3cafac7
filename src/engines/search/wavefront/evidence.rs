//! Wavefront's levels, each sorted and compressed as soon as it is complete.
//!
//! Neighbours in sorted order share most of their leading bytes, and those are left out.

use super::space::Space;
use super::sweep::Sweep;
use crate::evidence::lines::{Evidence, MOST_ORDER_FOR_LEVELS, States};
use crate::evidence::{Proof, Spool};
use crate::forcing::{Feature::*, Features, Problem};
use crate::graph::Graph;
use crate::run::Run;

pub(crate) const COVERS: Features = Features::CONDITIONS.and(&[WhiteForcers, Batches, Domination]);
/// About how many states are sorted between two polls.
const STATES_PER_JOB: usize = 1 << 15;
const SAMPLES_PER_JOB: usize = 8;

/// The search without pruning. Under conditions that Wavefront cannot see, it proves the bound that
/// holds without them.
pub(crate) fn prove(graph: &Graph, problem: &Problem, run: &Run) -> Option<Proof> {
    let relaxed =
        problem.rule_alone().include(problem.include.clone()).exclude(problem.exclude.clone());
    let run = &if relaxed == *problem { run.clone() } else { run.relaxed() };
    let (order, mut levels) = (graph.order(), Vec::new());
    let space = (order <= MOST_ORDER_FOR_LEVELS).then(|| Space::new(graph, &relaxed, run))??;
    Sweep::new(&space, run).search_keeping(&mut |parts| {
        let level = levels.len();
        levels.push(match order {
            ..=128 => write_level::<u128>(level, parts, order, run),
            _ => write_level::<Box<[u8]>>(level, parts, order, run),
        });
    });

    let lower = problem.include.len() + levels.len();
    // The last level is not listed, so it does not matter if the run ended while it was written.
    levels.truncate(levels.len().checked_sub(1)?.max(1));
    Some(Proof::listed(lower, Evidence::Levels, move |spool| {
        levels.into_iter().for_each(|level| spool.append(level));
        spool.end_list();
    }))
}

/// A state that sorts as its bytes do.
trait Key: Ord + Clone + Send + Sync {
    fn new(words: &[u64]) -> Self;
    fn bytes(&self) -> impl AsRef<[u8]>;
}

impl Key for u128 {
    fn new(words: &[u64]) -> Self {
        words.iter().rev().fold(0, |key: Self, &word| key << 64 | Self::from(word)).swap_bytes()
    }

    fn bytes(&self) -> impl AsRef<[u8]> {
        self.to_be_bytes()
    }
}

impl Key for Box<[u8]> {
    fn new(words: &[u64]) -> Self {
        words.iter().flat_map(|word| word.to_le_bytes()).collect()
    }

    fn bytes(&self) -> impl AsRef<[u8]> {
        self
    }
}

/// The level is complete unless the run is over afterwards. Level 0 always is.
fn write_level<K: Key>(level: usize, parts: &[Vec<u64>], order: usize, run: &Run) -> Spool {
    let words = order.div_ceil(64);
    let states = || parts.iter().flat_map(|part| part.chunks_exact(words));
    let count = parts.iter().map(Vec::len).sum::<usize>() / words;
    if count < STATES_PER_JOB {
        return write_states(level, states().map(K::new).collect(), order);
    }
    let mut spool = Spool::new();
    if !run.has_room(count * (8 * words + 32)) {
        return spool;
    }
    let mut sample: Vec<K> =
        states().step_by(STATES_PER_JOB / SAMPLES_PER_JOB).map(K::new).collect();
    sample.sort_unstable();
    let pivots: Vec<K> = sample.into_iter().step_by(SAMPLES_PER_JOB).skip(1).collect();
    let mut ranges = vec![Vec::new(); pivots.len() + 1];
    for (index, key) in states().map(K::new).enumerate() {
        if index % STATES_PER_JOB == 0 && run.stopped() {
            return spool;
        }
        ranges[pivots.partition_point(|pivot| *pivot <= key)].push(key);
    }
    let write = |job: usize| {
        let mut spool = write_states(level, ranges[job].clone(), order);
        spool.pack();
        (job, spool)
    };
    let written = run.parallel(ranges.len(), |jobs| jobs.map(write).collect::<Vec<_>>());
    let mut written: Vec<_> = written.into_iter().flatten().collect();
    written.sort_by_key(|&(job, _)| job);
    written.into_iter().for_each(|(_, range)| spool.append(range));
    spool
}

fn write_states<K: Key>(level: usize, mut states: Vec<K>, order: usize) -> Spool {
    let (mut spool, length) = (Spool::new(), order.div_ceil(8));
    states.sort_unstable();
    spool.line(&States { level, count: states.len() });
    let mut before: Option<&K> = None;
    for state in &states {
        let bytes = state.bytes();
        let bytes = &bytes.as_ref()[..length];
        let shared = before.replace(state).map_or(0, |before| {
            before.bytes().as_ref().iter().zip(bytes).take_while(|(a, b)| a == b).count()
        });
        let shared = shared.min(length - 1).min(u8::MAX.into());
        spool.plain.push(shared as u8);
        spool.plain.extend_from_slice(&bytes[shared..]);
    }
    spool
}
