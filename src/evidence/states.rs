//! Sets of vertices, sorted and compressed.
//!
//! Neighbours in sorted order share most of their leading bytes, and those are left out.

use super::Spool;
use super::lines::States;
use crate::run::Run;

/// About how many states are sorted between two polls.
const STATES_PER_JOB: usize = 1 << 15;
const SAMPLES_PER_JOB: usize = 8;

/// Lists sets of `order` vertices at one level. Each starts a record of `stride` words in `parts`.
/// The list is complete unless the run is over afterwards. A short one always is.
pub(crate) fn write_level(
    level: usize,
    (parts, stride): (&[Vec<u64>], usize),
    order: usize,
    run: &Run,
) -> Spool {
    match order {
        ..=128 => write_sorted::<u128>(level, (parts, stride), order, run),
        129..=256 => write_sorted::<[u128; 2]>(level, (parts, stride), order, run),
        _ => write_sorted::<Box<[u8]>>(level, (parts, stride), order, run),
    }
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

impl Key for [u128; 2] {
    fn new(words: &[u64]) -> Self {
        [u128::new(&words[..2]), u128::new(&words[2..])]
    }

    fn bytes(&self) -> impl AsRef<[u8]> {
        let halves = self.map(u128::to_be_bytes);
        std::array::from_fn::<u8, 32, _>(|place| halves[place / 16][place % 16])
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

fn write_sorted<K: Key>(
    level: usize,
    (parts, stride): (&[Vec<u64>], usize),
    order: usize,
    run: &Run,
) -> Spool {
    let words = order.div_ceil(64);
    let states =
        || parts.iter().flat_map(|part| part.chunks_exact(stride)).map(|record| &record[..words]);
    let count = parts.iter().map(Vec::len).sum::<usize>() / stride;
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
