//! How a part of the graph behaves, as seen from its boundary.
//!
//! A part has some edges, and the rows of its inner vertices. All that it learns of a boundary vertex is a *signal*:
//! when that turns blue, and when its row fires. All that it answers is whether an inner row forces the vertex by
//! then, and how many inner neighbours are still white for its row. A *behaviour* lists the answers to each
//! choice of signals, and whether the inner vertices all turn blue. In each byte less is better, and the rules are
//! monotone, so a behaviour that is nowhere greater can take the place of another.
//!
//! With no limit on rounds, a time is 0 for "in the end" or 1 for "never".

use smallvec::SmallVec;
use strum::VariantArray;

use crate::forcing::Problem;

#[derive(Clone, Copy, PartialEq, Eq, Hash, VariantArray)]
pub(super) enum Row {
    Absent,
    NeedsOwner,
    Free,
    /// It needs nothing, and watches its owner.
    Looped,
}

#[derive(Clone, Copy)]
pub(super) struct Signal {
    blue: usize,
    fires: usize,
    /// Where [`Signals::settle`] goes on if the first of these times is wrong, and if the second is.
    next: [Option<usize>; 2],
}

/// A vertex in one closure, once it is known whether it is a member.
pub(super) type Port = (Row, bool);

/// What one scenario does to the vertex that is eliminated.
#[derive(Clone, Copy)]
pub(super) struct Fate {
    pub is_chosen: bool,
    pub leaks: bool,
}

pub(super) type Behaviour = Box<[u8]>;

pub(super) struct Signals {
    rounds: Option<usize>,
    never: usize,
    most: u8,
    dominates: bool,
    /// Those that can occur, by row and membership, in increasing order.
    lists: Vec<[Vec<Signal>; 2]>,
}

/// How to make a behaviour from two others. Each has a line of bytes for each choice of signals, those of the
/// first vertex changing fastest: "unfinished", and then "unforced" and the white count of each vertex.
pub(super) struct Layout {
    /// For each line, where the two others have the same signals.
    lines: Vec<[usize; 2]>,
    /// For each vertex of the new boundary, where its bytes are in their lines.
    columns: SmallVec<[[Option<usize>; 2]; 4]>,
    /// The vertex that is eliminated, with its columns, and the distances between its signals.
    inner: Option<(Port, [Option<usize>; 2], [usize; 2])>,
    /// The most that each byte can say. It is 0 where the answer cannot matter.
    worst: Behaviour,
}

impl Signals {
    pub(super) fn new(problem: &Problem, most: u8) -> Self {
        let (rounds, dominates) = (problem.rounds, problem.dominates());
        let never = rounds.map_or(1, |last| last + 1);
        let list = |row: Row, is_member: bool| {
            let is_sure = is_member && problem.tolerate == 0;
            let can_occur = |&(blue, fires): &(usize, usize)| {
                let is_timely = match rounds {
                    None => !(is_sure && dominates) || fires == 0,
                    Some(_) => {
                        (blue < never && fires > 0 && (is_member || blue > 0))
                            && (!dominates || (blue == 0) == (fires == 1))
                    }
                };
                let fits_row = match row {
                    Row::Absent => fires == never || dominates && is_member && blue == 0,
                    Row::NeedsOwner => blue + usize::from(rounds.is_some()) <= fires,
                    Row::Free => true,
                    Row::Looped => blue <= fires,
                };
                is_timely && fits_row && (blue == 0 || !is_sure)
            };
            let all = (0..=never).flat_map(|blue| (0..=never).map(move |fires| (blue, fires)));
            let times = Vec::from_iter(all.filter(can_occur));
            let signal = |(place, &(blue, fires)): (usize, &(usize, usize))| {
                let next = [(1, 0), (0, 1)].map(|(b, f)| match rounds {
                    None => times.iter().rposition(|own| own.0 + b <= blue && own.1 + f <= fires),
                    Some(_) => (place..times.len())
                        .find(|&own| times[own].0 >= blue + b && times[own].1 >= fires + f),
                });
                Signal { blue, fires, next }
            };
            times.iter().enumerate().map(signal).collect()
        };
        let lists = Row::VARIANTS.iter().map(|&row| [list(row, false), list(row, true)]).collect();
        Self { rounds, never, most, dominates, lists }
    }

    fn of(&self, (row, is_member): Port) -> &[Signal] {
        &self.lists[row as usize][usize::from(is_member)]
    }

    /// The number of lines of a behaviour.
    pub(super) fn lines(&self, ports: impl Iterator<Item = Port>) -> usize {
        ports.fold(1, |lines, port| lines.saturating_mul(self.of(port).len()))
    }

    /// Calls `visit` for each choice of signals in turn, with their numbers.
    fn each_line(&self, ports: &[Port], mut visit: impl FnMut(&[usize])) {
        let mut digits = vec![0; ports.len()];
        for _ in 0..self.lines(ports.iter().copied()) {
            visit(&digits);
            for (digit, &port) in digits.iter_mut().zip(ports) {
                *digit = (*digit + 1) % self.of(port).len();
                if *digit > 0 {
                    break;
                }
            }
        }
    }

    fn worst(&self, ports: &[Port]) -> Behaviour {
        let mut bytes = Vec::new();
        self.each_line(ports, |digits| {
            let signals =
                || ports.iter().zip(digits).map(|(&port, &own)| (port.0, self.of(port)[own]));
            bytes.push(signals().all(|(_, signal)| signal.blue < self.never).into());
            for (row, Signal { blue, fires, .. }) in signals() {
                let counts = match self.rounds {
                    None => {
                        fires > 0 && row != Row::Absent && (blue == 0 || row != Row::NeedsOwner)
                    }
                    Some(_) => fires < self.never && !(self.dominates && blue == 0),
                };
                bytes.extend([u8::from(blue > 0), if counts { self.most + 1 } else { 0 }]);
            }
        });
        bytes.into()
    }

    /// A part with no inner vertex. `arcs` says which of its boundary vertices watch which.
    pub(super) fn bare(&self, ports: &[Port], arcs: &[(usize, usize)]) -> Behaviour {
        let mut bytes = Vec::new();
        self.each_line(ports, |digits| {
            let (start, signal) = (bytes.len() + 1, |end: usize| self.of(ports[end])[digits[end]]);
            bytes.push(0);
            ports.iter().for_each(|_| bytes.extend([1, 0]));
            for &(tail, head) in arcs {
                let (fires, blue) = (signal(tail).fires, signal(head).blue);
                let (is_forced, is_white) = match self.rounds {
                    None => (fires == 0, blue > 0),
                    Some(_) => (fires <= blue, fires <= blue),
                };
                bytes[start + 2 * head] = (!is_forced).into();
                bytes[start + 2 * tail + 1] = is_white.into();
            }
        });
        bytes.iter().zip(self.worst(ports)).map(|(&own, worst)| own.min(worst)).collect()
    }

    /// For two parts whose boundaries are the `ports` with these bits, and whose union loses `inner` from its boundary.
    pub(super) fn layout(&self, ports: &[Port], sides: [u8; 2], inner: Option<usize>) -> Layout {
        let (mut columns, mut strides) = (SmallVec::new(), Vec::new());
        let (mut column, mut stride) =
            ([1; 2], sides.map(|side| 1 + 2 * side.count_ones() as usize));
        for (place, &port) in ports.iter().enumerate() {
            let has = sides.map(|side| side >> place & 1 == 1);
            columns.push([0, 1].map(|side| has[side].then_some(column[side])));
            strides.push([0, 1].map(|side| if has[side] { stride[side] } else { 0 }));
            for side in (0..2).filter(|&side| has[side]) {
                column[side] += 2;
                stride[side] *= self.of(port).len();
            }
        }

        let (mut ports, mut lines) = (ports.to_vec(), Vec::new());
        let inner = inner.map(|v| (ports.remove(v), columns.remove(v), strides.remove(v)));
        self.each_line(&ports, |digits| {
            let start = |side| digits.iter().zip(&strides).map(|(own, by)| own * by[side]).sum();
            lines.push([start(0), start(1)]);
        });
        Layout { lines, columns, inner, worst: self.worst(&ports) }
    }

    /// The behaviour of the union of two parts. `None` if no signals let it finish.
    pub(super) fn join(&self, layout: &Layout, parts: [&[u8]; 2], fate: Fate) -> Option<Behaviour> {
        let answer = |starts: [usize; 2], columns: [Option<usize>; 2]| {
            let [a, b] = [0, 1].map(|side| {
                let bytes = |column| &parts[side][starts[side] + column..];
                columns[side].map_or([1, 0], |column| [bytes(column)[0], bytes(column)[1]])
            });
            [a[0].min(b[0]), a[1] + b[1]]
        };
        let (mut bytes, mut can_finish) = (layout.worst.clone(), false);
        for (line, &starts) in bytes.chunks_mut(1 + 2 * layout.columns.len()).zip(&layout.lines) {
            let (mut starts, mut is_white) = (starts, false);
            if let Some((port, columns, strides)) = layout.inner {
                let at = |signal: usize| [0, 1].map(|side| starts[side] + signal * strides[side]);
                let Some(signal) = self.settle(port, fate, |own| answer(at(own), columns)) else {
                    continue;
                };
                (starts, is_white) = (at(signal), self.of(port)[signal].blue == self.never);
            }
            let is_unfinished = is_white || parts[0][starts[0]] + parts[1][starts[1]] > 0;
            // Under a limit on rounds the signals are claims. If one is refuted, nothing else matters.
            let is_crowded = |(place, &columns): (usize, &[Option<usize>; 2])| {
                answer(starts, columns)[1].min(line[2 + 2 * place]) > self.most
            };
            if self.rounds.is_some()
                && (is_unfinished || layout.columns.iter().enumerate().any(is_crowded))
            {
                continue;
            }
            can_finish |= line[0] > 0 && !is_unfinished;
            line[0] &= u8::from(is_unfinished);
            for (own, &columns) in line[1..].chunks_mut(2).zip(&layout.columns) {
                let [unforced, white] = answer(starts, columns);
                (own[0], own[1]) = (own[0].min(unforced), own[1].min(white));
            }
        }
        can_finish.then_some(bytes)
    }

    /// The signal of a vertex all of whose edges give this `answer`. With no limit on rounds that is a least fixed
    /// point. With one, it is the earliest signal that the answer bears out.
    #[inline]
    fn settle(&self, port: Port, fate: Fate, answer: impl Fn(usize) -> [u8; 2]) -> Option<usize> {
        let (row, signals, is_timed) = (port.0, self.of(port), self.rounds.is_some());
        let mut place = signals.len().checked_sub(1).map(|last| if is_timed { 0 } else { last })?;
        loop {
            let (Signal { blue, fires, next }, [unforced, white]) = (signals[place], answer(place));
            let is_looped = row == Row::Looped;
            let can_fire = |is_white: bool| {
                let has_row = row != Row::Absent && !fate.leaks;
                fate.is_chosen && self.dominates
                    || has_row && white + u8::from(is_looped && is_white) <= self.most
            };
            let wrong = if is_timed {
                let is_forced = blue > 0 && (unforced == 0 || is_looped && fires <= blue);
                let is_early = fires < self.never && !can_fire(fires <= blue);
                [!fate.is_chosen && (blue == 0 || !is_forced && !is_early), is_early]
            } else {
                let is_ready = blue == 0 || row != Row::NeedsOwner;
                [
                    blue > 0 && (fate.is_chosen || unforced == 0),
                    fires > 0 && is_ready && can_fire(blue > 0),
                ]
            };
            match wrong.iter().position(|&is_wrong| is_wrong) {
                Some(time) => place = next[time]?,
                None => return Some(place),
            }
        }
    }
}
