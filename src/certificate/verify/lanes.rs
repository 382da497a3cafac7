//! The closures of 512 states at once, with one bit of a plane for each state.

use std::array::from_fn;

use super::Checked;
use super::meter::Meter;
use super::task::Task;

pub(super) const LANES: usize = 512;
type Plane = [u64; LANES / 64];
const NONE: Plane = [0; LANES / 64];

pub(super) struct Batch<'a> {
    task: Task<'a>,
    /// Word w of the state in lane i is number `LANES * w + i`. Once turned, plane v has the lanes
    /// in which v is white.
    planes: Vec<Plane>,
    pub levels: [usize; LANES],
    /// The place of each state's parent, and the vertex of its move.
    pub origins: [(u32, u32); LANES],
    pub len: usize,
}

impl<'a> Batch<'a> {
    pub(super) fn new(task: Task<'a>) -> Self {
        let planes = vec![NONE; task.graph.order().next_multiple_of(64)];
        Self { task, planes, levels: [0; LANES], origins: [(0, 0); LANES], len: 0 }
    }

    /// Adds a state if it `is_wanted`. Writing it either way saves a branch.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        words: usize,
        word: impl Fn(usize) -> u64,
        level: usize,
        is_wanted: bool,
    ) {
        let lane = self.len % LANES;
        (0..words).for_each(|w| self.planes.as_flattened_mut()[LANES * w + lane] = word(w));
        self.levels[lane] = level;
        self.len += usize::from(is_wanted);
    }

    #[inline(always)]
    pub(super) fn word(&self, lane: usize, word: usize) -> u64 {
        self.planes.as_flattened()[LANES * word + lane]
    }

    pub(super) fn set_word(&mut self, lane: usize, word: usize, bits: u64) {
        self.planes.as_flattened_mut()[LANES * word + lane] = bits;
    }

    /// From states to planes, or back: transposes each square of 64 by 64 bits.
    #[inline(always)]
    pub(super) fn turn(&mut self) {
        for square in self.planes.as_chunks_mut::<64>().0 {
            for size in [32, 16, 8, 4, 2, 1] {
                let mask = u64::MAX / ((1 << size) + 1);
                for pair in square.chunks_exact_mut(2 * size) {
                    let (upper, lower) = pair.split_at_mut(size);
                    for (a, b) in upper.iter_mut().zip(lower) {
                        let swapped: Plane = from_fn(|i| (a[i] >> size ^ b[i]) & mask);
                        *a = from_fn(|i| a[i] ^ swapped[i] << size);
                        *b = from_fn(|i| b[i] ^ swapped[i]);
                    }
                }
            }
        }
    }

    /// Turns the states into planes and closes them. Says whether each still has a white vertex.
    #[inline(always)]
    pub(super) fn close(&mut self, meter: &Meter) -> Checked<bool> {
        self.turn();
        match self.task.problem.k.min(self.task.graph.order()) {
            1 => self.force(&mut [NONE; 2], meter)?,
            k => self.force(&mut vec![NONE; k + 1], meter)?,
        }
        let white = self.planes.iter().fold(NONE, |any, plane| from_fn(|i| any[i] | plane[i]));
        // Turning has put lane 8r + i at bit r of word i.
        let used = |i: usize| ((1_u128 << ((self.len + 7 - i) / 8)) - 1) as u64;
        Ok((0..8).all(|i| used(i) & !white[i] == 0))
    }

    /// `above[j]` counts in unary: the lanes in which a vertex has more than j white neighbours.
    #[inline(always)]
    fn force(&mut self, above: &mut [Plane], meter: &Meter) -> Checked {
        let (graph, white, k) = (self.task.graph, &mut self.planes[..], above.len() - 1);
        loop {
            meter.spend(graph.order() + graph.size())?;
            let mut fired = NONE;
            for u in graph.vertices() {
                let (neighbours, own_loop) =
                    (self.task.heads(u), self.task.watches_itself(u).then_some(u));
                let must_be_blue = if self.task.needs_itself(u) { u64::MAX } else { 0 };
                if k > 1 {
                    meter.spend(k * neighbours.len())?;
                }
                above.fill(NONE);
                above[0] = own_loop.map_or(NONE, |u| white[u]);
                for &v in neighbours {
                    let plane = white[v];
                    for j in (1..=k).rev() {
                        above[j] = from_fn(|i| above[j][i] | above[j - 1][i] & plane[i]);
                    }
                    above[0] = from_fn(|i| above[0][i] | plane[i]);
                }
                let own = white[u];
                let fires: Plane =
                    from_fn(|i| above[0][i] & !above[k][i] & !(own[i] & must_be_blue));
                fired = from_fn(|i| fired[i] | fires[i]);
                for &v in neighbours {
                    let plane = white[v];
                    white[v] = from_fn(|i| plane[i] & !fires[i]);
                }
                if own_loop.is_some() {
                    white[u] = from_fn(|i| own[i] & !fires[i]);
                }
            }
            if fired == NONE {
                return Ok(());
            }
        }
    }
}

/// Runs `work`, compiled for the widest vector instructions that the processor has.
#[allow(unsafe_code, reason = "vector instructions, chosen at run time")]
pub(super) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,popcnt")]
        fn widest<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2,popcnt")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the processor has both features.
            return unsafe { widest(work) };
        } else if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the processor has both features.
            return unsafe { wide(work) };
        }
    }
    work()
}
