//! Runs 512 sets at once, round by round. Bit i of a vertex's lanes belongs to set i.

use crate::engines::common::vector::{Isa, Lanes};
use crate::forcing::{Feature, Problem, Rows};
use crate::graph::bits::Bits;
use crate::graph::{Adjacency, Graph};

/// A loop over neighbours. Its own upkeep would cost more than its body at the common degrees.
macro_rules! unrolled {
    ($v:ident in $vertices:expr => $body:block) => {
        match *$vertices {
            [a, b, c] => for $v in [a, b, c] $body,
            [a, b] => for $v in [a, b] $body,
            [a, b, c, d] => for $v in [a, b, c, d] $body,
            _ => for &$v in $vertices $body,
        }
    };
}

pub(crate) struct Kernel<'a> {
    graph: &'a Graph,
    problem: &'a Problem,
    isa: Isa,
    rows: Rows<'a>,
    dominates: bool,
    by_component: bool,
    /// The sets, which turn into what is blue.
    blue: Vec<Lanes>,
    fires: Vec<Lanes>,
    unseen: Vec<Lanes>,
    part: Vec<Lanes>,
    above: Vec<Lanes>,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(graph: &'a Graph, problem: &'a Problem, isa: Isa) -> Self {
        let order = graph.order();
        let lanes = |count: usize| vec![Lanes::NONE; count];
        let (rows, by_component) = (Rows::new(graph, problem), problem.has(Feature::Psd));
        let floods = problem.connected || by_component;
        Self {
            graph,
            problem,
            isa,
            rows,
            dominates: problem.has(Feature::Domination),
            by_component,
            blue: lanes(order),
            fires: lanes(order),
            unseen: lanes(if floods { order } else { 0 }),
            part: lanes(if floods { order } else { 0 }),
            above: lanes(rows.most + 1),
        }
    }

    /// Gives each lane its share of the `first` vertices, and all of `chosen`.
    pub(crate) fn load<const WORDS: usize>(&mut self, first: &[Lanes], chosen: Bits<WORDS>) {
        self.isa.run(
            #[inline(always)]
            || {
                self.blue[..first.len()].copy_from_slice(first);
                self.blue[first.len()..].fill(Lanes::NONE);
                chosen.iter().for_each(|v| self.blue[v] = Lanes::ALL);
            },
        )
    }

    /// Those of the `live` sets that turn everything blue within `rounds`.
    pub(crate) fn finishing(&mut self, live: Lanes, rounds: Option<usize>) -> Lanes {
        self.isa.run(
            #[inline(always)]
            || self.propagate(live, rounds),
        )
    }

    /// Those of the `live` sets that are connected if asked, and have no isolated vertex if
    /// `is_total`.
    pub(crate) fn well_shaped(&mut self, mut live: Lanes, is_total: bool) -> Lanes {
        self.isa.run(
            #[inline(always)]
            || {
                let Self { graph, problem, .. } = *self;
                if is_total {
                    for (v, &member) in self.blue.iter().enumerate() {
                        live &= !member | any_of(&self.blue, graph.neighbours(v));
                    }
                }
                if problem.connected && live.any() { self.connected(live) } else { live }
            },
        )
    }

    /// Those of the `live` sets that are forts of the standard rule, and connected.
    pub(crate) fn connected_forts(&mut self, mut live: Lanes) -> Lanes {
        self.isa.run(
            #[inline(always)]
            || {
                for u in self.graph.vertices() {
                    let (once, twice) = once_and_twice(&self.blue, self.graph.neighbours(u));
                    live &= self.blue[u] | twice | !once;
                }
                self.connected(live)
            },
        )
    }

    /// Those of the `live` sets into which at most `leaks` rows could force, with all else blue.
    pub(crate) fn leaky_forts(&mut self, live: Lanes, leaks: usize) -> Lanes {
        let Self { rows, blue, fires: outside, above, isa, .. } = self;
        let mut more_than = vec![Lanes::NONE; leaks + 1];
        isa.run(
            #[inline(always)]
            || {
                outside.iter_mut().zip(&*blue).for_each(|(outside, &set)| *outside = !set);
                for u in 0..blue.len() {
                    let fires =
                        counts_few(*rows, outside, u, above) & any_of(blue, rows.watched.of(u));
                    count_up(&mut more_than, fires);
                }
                live & !more_than[leaks]
            },
        )
    }

    #[inline(always)]
    fn connected(&mut self, live: Lanes) -> Lanes {
        self.unseen.iter_mut().zip(&self.blue).for_each(|(to, &set)| *to = set & live);
        self.take_component();
        self.unseen.iter().fold(live, |live, &beyond| live & !beyond)
    }

    #[inline(always)]
    fn propagate(&mut self, live: Lanes, rounds: Option<usize>) -> Lanes {
        // An idle lane starts all blue, so that it never keeps the others waiting.
        if live != Lanes::ALL {
            self.blue.iter_mut().for_each(|blue| *blue |= !live);
        }
        for round in 0..rounds.unwrap_or(usize::MAX) {
            let changed = if round == 0 && self.dominates {
                self.fires.copy_from_slice(&self.blue);
                self.fire(self.rows.watchers)
            } else if self.by_component {
                self.round_by_component()
            } else if rounds.is_none() {
                self.untimed_pass()
            } else if rounds == Some(round + 1) {
                return self.last_round(live);
            } else {
                let Self { rows, blue, fires, above, .. } = self;
                for (u, fires) in fires.iter_mut().enumerate() {
                    *fires = counts_few(*rows, blue, u, above);
                }
                self.fire(self.rows.watchers)
            };
            if !changed.any() {
                break;
            }
        }
        self.blue.iter().fold(live, |all, &blue| all & blue)
    }

    /// The lanes that one more round finishes. Most fail at the first few vertices.
    #[inline(always)]
    fn last_round(&mut self, mut live: Lanes) -> Lanes {
        let Self { rows, blue, above, .. } = self;
        for v in (0..blue.len()).rev() {
            let mut reached = blue[v];
            for &u in rows.watchers.of(v) {
                reached |= counts_few(*rows, blue, u, above);
            }
            live &= reached;
            if !live.any() {
                break;
            }
        }
        live
    }

    /// Turns a vertex blue where one of its `sources` fires, and gives the lanes that changed.
    #[inline(always)]
    fn fire(&mut self, sources: &Adjacency) -> Lanes {
        let (fires, mut changed) = (&self.fires[..], Lanes::NONE);
        for (v, blue) in self.blue.iter_mut().enumerate() {
            let forced = any_of(fires, sources.of(v));
            changed |= forced & !*blue;
            *blue |= forced;
        }
        changed
    }

    /// When nobody counts rounds, each force takes effect at once, which needs fewer passes.
    #[inline(always)]
    fn untimed_pass(&mut self) -> Lanes {
        let rows = self.rows;
        let (blue, above, mut changed) = (&mut self.blue[..], &mut self.above[..], Lanes::NONE);
        for u in 0..blue.len() {
            let watched = rows.watched.of(u);
            let fires = counts_few(rows, blue, u, above);
            unrolled!(w in watched => {
                changed |= fires & !blue[w];
                blue[w] |= fires;
            });
        }
        changed
    }

    /// Each white component in turn. What one gains is no neighbour of another, so it cannot
    /// force there in the same round.
    #[inline(always)]
    fn round_by_component(&mut self) -> Lanes {
        let (graph, mut changed) = (self.graph, Lanes::NONE);
        self.unseen.iter_mut().zip(&self.blue).for_each(|(unseen, &blue)| *unseen = !blue);
        while self.take_component() {
            for u in graph.vertices() {
                let (_, twice) = once_and_twice(&self.part, graph.neighbours(u));
                self.fires[u] = self.blue[u] & !twice;
            }
            for v in graph.vertices() {
                let forced = self.part[v] & any_of(&self.fires, graph.neighbours(v));
                changed |= forced;
                self.blue[v] |= forced;
            }
        }
        changed
    }

    /// In each lane, moves one component of `unseen` to `part`. Says whether any lane had one.
    #[inline(always)]
    fn take_component(&mut self) -> bool {
        let mut seeded = Lanes::NONE;
        for (part, unseen) in self.part.iter_mut().zip(&mut self.unseen) {
            *part = *unseen & !seeded;
            seeded |= *unseen;
            *unseen ^= *part;
        }
        let mut grown = seeded;
        while grown.any() {
            grown = Lanes::NONE;
            for v in (0..self.part.len()).chain((0..self.part.len()).rev()) {
                let reached = self.unseen[v] & any_of(&self.part, self.graph.neighbours(v));
                self.part[v] |= reached;
                self.unseen[v] ^= reached;
                grown |= reached;
            }
        }
        seeded.any()
    }
}

/// The lanes that have one or more of `vertices`, and those that have two or more.
#[inline(always)]
fn once_and_twice(lanes: &[Lanes], vertices: &[usize]) -> (Lanes, Lanes) {
    let (mut once, mut twice) = (Lanes::NONE, Lanes::NONE);
    for &v in vertices {
        twice |= once & lanes[v];
        once |= lanes[v];
    }
    (once, twice)
}

#[inline(always)]
fn any_of(lanes: &[Lanes], vertices: &[usize]) -> Lanes {
    let mut any = Lanes::NONE;
    unrolled!(v in vertices => { any |= lanes[v] });
    any
}

/// The lanes in which the row of `u` may force. `above` is room for counting: its entry i has
/// the lanes with more than i white neighbours so far.
#[inline(always)]
fn counts_few(rows: Rows, blue: &[Lanes], u: usize, above: &mut [Lanes]) -> Lanes {
    let (able, watched) =
        (if rows.needs_owner(u) { blue[u] } else { Lanes::ALL }, rows.watched.of(u));
    if rows.most == 1 {
        let (mut none, mut few) = (Lanes::ALL, able);
        unrolled!(w in watched => { (few, none) = (few & (none | blue[w]), none & blue[w]) });
        return few;
    }
    above.fill(Lanes::NONE);
    for &w in watched {
        count_up(above, !blue[w]);
    }
    able & !above[above.len() - 1]
}

/// Adds one to the `carry` lanes of a count, whose entry i has the lanes that are above i.
#[inline(always)]
fn count_up(above: &mut [Lanes], mut carry: Lanes) {
    for above in above {
        (*above, carry) = (*above | carry, *above & carry);
    }
}
