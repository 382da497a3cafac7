//! Annealing on a list of timed forces, for rows that force one vertex at a time.
//!
//! A force u → v at time t needs the rest of u's row to be blue before t. A move inserts one force at
//! the time where it breaks the fewest others, and drops those. What nothing forces is always a
//! forcing set. Under a limit on rounds, the times are the rounds.

use fastrand::Rng;

use super::cooling::cooling;
use crate::config::anneal::{FORCES_COLD, FORCES_HOT, PASS_ONE_IN};
use crate::forcing::{Feature::*, Features, Problem, Propagation, Rows};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

const NOBODY: Vertex = Vertex::MAX;
/// With no limit on rounds, so many times that there is always room between two forces.
const ENDLESS: u64 = 1 << 60;

pub(super) const COVERS: Features = Features::of(&[WhiteForcers, Loops, Include, Rounds]);

pub(super) fn anneal(graph: &Graph, problem: &Problem, cycles: u32, run: &Run) {
    let included = graph.membership(&problem.include);
    let mut arcs: Vec<_> =
        Rows::new(graph, problem).watched.arcs().filter(|&(_, v)| !included[v]).collect();
    // Trying both ways along an edge together keeps its ends in the cache.
    arcs.sort_by_key(|&(u, v)| (u.min(v), u.max(v)));
    let mut rng = run.rng();
    for cycle in 0..cycles {
        let mut schedule = Schedule::new(graph, problem, &run.best());
        for odds in cooling(FORCES_HOT, FORCES_COLD) {
            for _ in 0..1_u64 << cycle.min(16) {
                for chunk in arcs.chunks(4096).take_while(|_| !run.stopped()) {
                    for &(u, v) in chunk {
                        let draw = rng.u32(..);
                        // Were no move ever passed over, v → u would always undo a lone u → v.
                        if !draw.is_multiple_of(PASS_ONE_IN) {
                            // Losing two forces for one is rare, and more is never worth it.
                            schedule.try_insert(u, v, 1 + usize::from(draw < odds), &mut rng);
                        }
                    }
                }
                if schedule.unforced < run.upper() {
                    run.offer(&schedule.set());
                }
                if arcs.is_empty() || run.is_over() {
                    return;
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Slot {
    /// When the vertex is forced, or 0 if it is in the set.
    time: u64,
    forcer: Vertex,
    target: Vertex,
    /// The time of `target`, kept here to save a look-up.
    forces_at: u64,
}

struct Schedule<'a> {
    rows: Rows<'a>,
    slots: Vec<Slot>,
    unforced: usize,
    last_time: u64,
    /// The forces, as (time, target), that a new one should follow, should precede, and must drop.
    earlier: Vec<(u64, Vertex)>,
    later: Vec<(u64, Vertex)>,
    doomed: Vec<Vertex>,
}

impl<'a> Schedule<'a> {
    fn new(graph: &'a Graph, problem: &Problem, set: &[Vertex]) -> Self {
        let mut propagation = Propagation::new(graph, problem);
        propagation.run(set, None);
        let rounds = propagation.forces().last().map_or(0, |force| force.round as u64);
        let limit = problem.rounds.filter(|&most| most < graph.order()).map(|most| most as u64);
        let spacing = if limit.is_some() { 1 } else { ENDLESS / (rounds + 1) };
        let mut schedule = Self {
            rows: Rows::new(graph, problem),
            slots: vec![
                Slot { time: 0, forcer: NOBODY, target: NOBODY, forces_at: 0 };
                graph.order()
            ],
            unforced: graph.order(),
            last_time: limit.unwrap_or(ENDLESS),
            earlier: Vec::new(),
            later: Vec::new(),
            doomed: Vec::new(),
        };
        for force in propagation.forces() {
            schedule.insert(force.from, force.to, force.round as u64 * spacing);
        }
        schedule
    }

    fn set(&self) -> Vec<Vertex> {
        (0..self.slots.len()).filter(|&v| self.slots[v].time == 0).collect()
    }

    fn insert(&mut self, u: Vertex, v: Vertex, time: u64) {
        (self.slots[v].time, self.slots[v].forcer) = (time, u);
        (self.slots[u].target, self.slots[u].forces_at) = (v, time);
        self.unforced -= 1;
    }

    fn remove(&mut self, v: Vertex) {
        let u = self.slots[v].forcer;
        (self.slots[v].time, self.slots[v].forcer) = (0, NOBODY);
        self.slots[u].target = NOBODY;
        self.unforced += 1;
    }

    /// Inserts u → v if some time for it drops at most `most_dropped` forces.
    #[inline]
    fn try_insert(&mut self, u: Vertex, v: Vertex, most_dropped: usize, rng: &mut Rng) {
        let (own, rival) = (self.slots[u].target, self.slots[v].forcer);
        if usize::from(own != NOBODY && own != v) + usize::from(rival != NOBODY) > most_dropped {
            return;
        }
        self.gather(u, v);
        let Some(spare) = most_dropped.checked_sub(self.doomed.len()) else { return };
        let Some(time) = self.best_time(spare, rng) else { return };
        self.doomed
            .extend(self.earlier.iter().filter(|force| force.0 >= time).map(|force| force.1));
        self.doomed.extend(self.later.iter().filter(|force| force.0 <= time).map(|force| force.1));
        while let Some(target) = self.doomed.pop() {
            self.remove(target);
        }
        self.insert(u, v, time);
    }

    /// Sorts the forces near u → v. One that must come both before and after it is doomed.
    #[inline]
    fn gather(&mut self, u: Vertex, v: Vertex) {
        let Self { rows, slots, earlier, later, doomed, .. } = self;
        earlier.clear();
        later.clear();
        doomed.clear();
        rows.involved(u)
            .for_each(|w| earlier.extend((slots[w].time != 0).then_some((slots[w].time, w))));
        rows.involving(v).for_each(|w| {
            let Slot { target, forces_at, .. } = slots[w];
            if target == NOBODY {
            } else if let Some(index) = earlier.iter().position(|force| force.1 == target) {
                doomed.push(earlier.swap_remove(index).1);
            } else {
                later.push((forces_at, target));
            }
        });
    }

    /// A random time among those that drop the fewest forces, if that is at most `spare`.
    #[inline]
    fn best_time(&self, spare: usize, rng: &mut Rng) -> Option<u64> {
        // The three latest of the earlier forces, and the three earliest of the later ones.
        let (mut after, mut before) = ([0; 3], [self.last_time + 1; 3]);
        for &(time, _) in &self.earlier {
            after = [
                after[0].max(time),
                after[1].max(time.min(after[0])),
                after[2].max(time.min(after[1])),
            ];
        }
        for &(time, _) in &self.later {
            before = [
                before[0].min(time),
                before[1].min(time.max(before[0])),
                before[2].min(time.max(before[1])),
            ];
        }
        for dropped in 0..=spare {
            let first = if dropped == 0 { 0 } else { rng.usize(..=dropped) };
            let mut windows = (first..=dropped)
                .chain(0..first)
                .map(|early| after[early] + 1..before[dropped - early]);
            if let Some(window) = windows.find(|window| !window.is_empty()) {
                return Some(rng.u64(window));
            }
        }
        None
    }
}
