//! How a part answers the signals of its boundary, in one run.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::super::claim::Rule;
use super::super::meter::Meter;
use super::super::task::Task;
use super::super::{Checked, sorted};
use super::{Id, MOST_BOUNDARY, Places, Union, each};
use crate::graph::Vertex;

const NEVER: usize = usize::MAX;

/// Two rounds. With no limit on rounds, `blue` is 0 or never, and `fires` is 1 or never.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Signal {
    blue: usize,
    fires: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Row {
    exists: bool,
    needs_itself: bool,
    watches_itself: bool,
    /// Whether it watches more than k vertices. If not, their count cannot matter.
    is_wide: bool,
}

impl Row {
    pub(super) fn of(task: Task, v: Vertex) -> Self {
        let watches_itself = task.watches_itself(v);
        let is_wide = task.heads(v).len() + usize::from(watches_itself) > task.problem.k;
        Self {
            exists: task.propagates(v),
            needs_itself: task.needs_itself(v),
            watches_itself,
            is_wide,
        }
    }

    fn can_fire(self, Signal { blue, .. }: Signal, round: usize) -> bool {
        self.exists && (blue < round || !self.needs_itself)
    }
}

/// A boundary vertex, as far as that decides which signals can occur.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct End {
    pub row: Row,
    pub is_member: bool,
    pub may_be_absent: bool,
}

/// What the vertex that turns inner is, in this run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fate {
    pub is_present: bool,
    pub leaks: bool,
}

#[derive(PartialEq, Eq, Hash)]
struct Behaviour {
    ends: Vec<End>,
    /// An entry for each way to give the ends signals, where the first end changes fastest. It has 1
    /// if the part does not finish. Then it has, for each end, 1 if that is not forced, and the count
    /// of what is white. So less is better, and an answer that is left out is a constant.
    answers: Vec<u32>,
}

/// There are far fewer behaviours than choices, so each is kept once, and each union is made once.
pub(super) struct Behaviours<'a> {
    k: u32,
    rounds: Option<usize>,
    is_power: bool,
    /// Each list is sorted.
    signals: FxHashMap<End, Vec<Signal>>,
    known: IndexSet<Behaviour, FxBuildHasher>,
    unions: FxHashMap<Union<Fate>, Option<Id>>,
    meter: &'a Meter,
}

impl<'a> Behaviours<'a> {
    pub(super) fn new(Task { graph, problem }: Task, meter: &'a Meter) -> Self {
        // Counts saturate too, which can only lower the result.
        let k = u32::try_from(problem.k).unwrap_or(u32::MAX);
        // Each round of a run turns a vertex blue.
        let rounds = problem.rounds.filter(|&rounds| rounds < graph.order());
        let (signals, known, unions) = Default::default();
        Self { k, rounds, is_power: problem.rule == Rule::Power, signals, known, unions, meter }
    }

    pub(super) fn is_no_worse(&self, a: Id, b: Id) -> Checked<bool> {
        if a == b {
            return Ok(true);
        }
        let mut pairs = self.known[a].answers.iter().zip(&self.known[b].answers);
        let worse = pairs.position(|(a, b)| a > b);
        self.meter.spend(worse.unwrap_or(self.known[a].answers.len()))?;
        Ok(worse.is_none())
    }

    /// For a lone vertex, or an edge with these arcs out of its ends. There is no behaviour for a
    /// part that cannot finish.
    pub(super) fn simple(&mut self, ends: &[End], arcs: [bool; 2]) -> Checked<Option<Id>> {
        for &end in ends {
            self.signals.insert(end, self.signals_of(end)?);
        }
        let lists = Vec::from_iter(ends.iter().map(|end| &self.signals[end]));
        let behaviour = self.tabulated(ends, |digits, entry| {
            for (i, end) in ends.iter().enumerate() {
                let j = ends.len() - 1 - i;
                let (own, other) = (lists[i][digits[i]], lists[j][digits[j]]);
                let is_forced = arcs[j] && other.fires != NEVER && other.fires <= own.blue;
                let counts = match self.rounds {
                    Some(_) => own.fires != NEVER && !(self.is_power && own.blue == 0),
                    None => own.fires == NEVER && end.row.can_fire(own, 1),
                };
                let is_white = arcs[i] && other.blue >= own.fires;
                entry[0] |= u32::from(own.blue == NEVER);
                entry[1 + 2 * i] = u32::from(own.blue > 0 && !is_forced);
                entry[2 + 2 * i] = u32::from(end.row.is_wide && counts && is_white);
            }
            Ok(())
        })?;
        Ok(behaviour.map(|behaviour| self.known.insert_full(behaviour).0))
    }

    fn signals_of(&self, End { row, is_member, may_be_absent }: End) -> Checked<Vec<Signal>> {
        let last = self.rounds.unwrap_or(1);
        self.meter.reserve((last + 2).saturating_pow(2), 2 * size_of::<Signal>())?;
        let blues = self.rounds.map_or(vec![0, NEVER], |last| Vec::from_iter(1..=last));
        let blues = blues.into_iter().filter(|_| may_be_absent);

        // A member of the power rule has one signal: it fires at once.
        let mut signals = Vec::new();
        signals.extend((is_member && self.is_power).then_some(Signal { blue: 0, fires: 1 }));
        for blue in (is_member && !self.is_power).then_some(0).into_iter().chain(blues) {
            self.meter.spend(last)?;
            let idle = Signal { blue, fires: NEVER };
            let rounds = (1..=last).filter(|&round| row.can_fire(idle, round));
            let rounds = rounds.filter(|&round| blue <= round || !row.watches_itself);
            signals.extend(rounds.map(|fires| Signal { blue, fires }).chain([idle]));
        }
        Ok(sorted(signals))
    }

    /// For the union of two parts. With a `fate`, both have place 0, and it is eliminated.
    pub(super) fn united(
        &mut self,
        ids: [Id; 2],
        places: Places,
        fate: Option<Fate>,
    ) -> Checked<Option<Id>> {
        if let Some(&id) = self.unions.get(&(ids, places, fate)) {
            return Ok(id);
        }
        let behaviour = self.union(ids.map(|id| &self.known[id]), places, fate)?;
        let id = behaviour.map(|behaviour| self.known.insert_full(behaviour).0);
        self.meter.reserve_in(&self.unions, 1)?;
        self.unions.insert((ids, places, fate), id);
        Ok(id)
    }

    fn union(
        &self,
        sides: [&Behaviour; 2],
        places: Places,
        fate: Option<Fate>,
    ) -> Checked<Option<Behaviour>> {
        // How far a side's entry moves with the signal at each place.
        let (mut ends, mut strides) = ([None; MOST_BOUNDARY], [[0; MOST_BOUNDARY]; 2]);
        let places = places.map(|places| Vec::from_iter(each(places)));
        for side in 0..2 {
            let mut stride = 1 + 2 * places[side].len();
            for (&place, end) in places[side].iter().zip(&sides[side].ends) {
                (ends[place], strides[side][place]) = (Some(*end), stride);
                stride *= self.signals[end].len();
            }
        }
        let (ends, gone) =
            (Vec::from_iter(ends.into_iter().flatten()), usize::from(fate.is_some()));
        let inner = fate.map(|fate| (ends[0].row, fate, &self.signals[&ends[0]][..]));

        self.tabulated(&ends[gone..], |digits, entry| {
            let starts: [usize; 2] = [0, 1].map(|side| {
                digits.iter().zip(&strides[side][gone..]).map(|(digit, by)| digit * by).sum()
            });
            let at = |side: usize, first: usize| {
                &sides[side].answers[starts[side] + first * strides[side][0]..]
            };
            let mut first = Some(0);
            if let Some((row, fate, signals)) = inner {
                self.meter.spend(signals.len())?;
                first = self.settled(row, fate, signals, |first| {
                    let (a, b) = (&at(0, first)[..3], &at(1, first)[..3]);
                    (a[0] | b[0] == 0, a[1] & b[1] == 0, a[2].saturating_add(b[2]))
                });
            }

            entry.iter_mut().skip(1).step_by(2).for_each(|unforced| *unforced = 1);
            entry[0] = u32::from(first.is_none());
            for (side, old) in
                first.iter().flat_map(|&first| [0, 1].map(|side| (side, at(side, first))))
            {
                entry[0] |= old[0];
                for (i, place) in places[side].iter().enumerate().skip(gone) {
                    let to = 2 * (place - gone);
                    entry[1 + to] &= old[1 + 2 * i];
                    entry[2 + to] =
                        entry[2 + to].saturating_add(old[2 + 2 * i]).min(self.k.saturating_add(1));
                }
            }
            Ok(())
        })
    }

    /// Which of its signals a vertex with all its edges ends up with. For each, `answers` says
    /// whether the part finishes, whether the vertex is forced, and how many heads are white.
    fn settled(
        &self,
        row: Row,
        Fate { is_present, leaks }: Fate,
        signals: &[Signal],
        answers: impl Fn(usize) -> (bool, bool, u32),
    ) -> Option<usize> {
        let dominates = self.is_power && is_present;
        let is_ready = |Signal { blue, fires }, white: u32| {
            let itself = u32::from(row.watches_itself && blue >= fires);
            dominates || !leaks && white.saturating_add(itself) <= self.k
        };
        if self.rounds.is_some() {
            // The least of all the claims that are borne out is also the first.
            return signals.iter().enumerate().position(|(index, &claim)| {
                let (finishes, is_forced, white) = answers(index);
                (finishes && is_present == (claim.blue == 0))
                    && (is_forced || row.watches_itself && claim.fires == claim.blue)
                    && (claim.fires == NEVER || is_ready(claim, white))
            });
        }

        let blue = if is_present { 0 } else { NEVER };
        let mut signal = Signal { blue, fires: if dominates { 1 } else { NEVER } };
        loop {
            let index = signals.binary_search(&signal).expect("the signal can occur");
            let (_, is_forced, white) = answers(index);
            if signal.blue == NEVER && is_forced {
                signal.blue = 0;
            } else if signal.fires == NEVER && row.can_fire(signal, 1) && is_ready(signal, white) {
                signal =
                    Signal { blue: if row.watches_itself { 0 } else { signal.blue }, fires: 1 };
            } else {
                return Some(index);
            }
        }
    }

    /// Has `fill` write each entry, from the number of each end's signal.
    fn tabulated(
        &self,
        ends: &[End],
        fill: impl Fn(&[usize], &mut [u32]) -> Checked,
    ) -> Checked<Option<Behaviour>> {
        let sizes = Vec::from_iter(ends.iter().map(|end| self.signals[end].len()));
        let width = 1 + 2 * ends.len();
        let length = sizes.iter().fold(width, |length, &size| length.saturating_mul(size));
        self.meter.reserve(length.saturating_add(64), size_of::<u32>())?;

        let (mut answers, mut digits, mut can_finish) =
            (vec![0; length], vec![0; ends.len()], false);
        for entry in answers.chunks_exact_mut(width) {
            self.meter.spend(width)?;
            fill(&digits, entry)?;
            let is_over = || entry.iter().skip(2).step_by(2).any(|&white| white > self.k);
            if self.rounds.is_some() && (entry[0] != 0 || is_over()) {
                entry.fill(u32::MAX);
            }
            can_finish |= entry[0] == 0;
            for (digit, &size) in digits.iter_mut().zip(&sizes) {
                *digit = if *digit + 1 < size { *digit + 1 } else { 0 };
                if *digit > 0 {
                    break;
                }
            }
        }
        Ok(can_finish.then(|| Behaviour { ends: ends.to_vec(), answers }))
    }
}
