//! The choices of members that are worth keeping for a part of the graph.
//!
//! One choice *dominates* another with the same boundary members if it costs no more, does as much for the set's
//! shape, and behaves as well. With scenarios, each of its behaviours must be as good as one that the other has
//! after no more faults. Whatever completes the other to a solution then completes it too.

use smallvec::SmallVec;

use super::signals::{Behaviour, Fate, Port, Row, Signals};
use crate::forcing::Problem;
use crate::run::Run;

/// The most vertices on the boundaries of two parts that are joined.
pub(super) const MOST_ENDS: usize = 8;

/// All that matters of a boundary vertex.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct End {
    /// Its row in each closure.
    pub rows: [Row; 2],
    /// Whether it may stay out of the set, and whether it may be in it.
    pub may: [bool; 2],
}

pub(super) type Ends = SmallVec<[End; 4]>;

/// One run of a choice, as far as the part has a say in it.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Scenario {
    closure: usize,
    /// The leaks, the lost members and the lost lines. Only one kind occurs.
    faults: [usize; 3],
    behaviour: Behaviour,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Choice {
    /// A bit for each boundary vertex in the set.
    pub members: u8,
    /// Of its inner members, above the least in its table.
    cost: usize,
    /// Bit j of entry i says that inner members connect the boundary members i and j, or if j = i, that i has a
    /// member beside it.
    ties: [u8; MOST_ENDS],
    /// Whether it holds the whole of a connected set.
    is_sealed: bool,
    scenarios: Vec<Scenario>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Table {
    pub ends: Ends,
    pub choices: Vec<Choice>,
}

/// Two tables to be joined. A place is a position in the union of their boundaries.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Join {
    /// The places of each, as bits.
    pub sides: [u8; 2],
    pub inner: Option<Inner>,
}

/// A vertex that has all its edges after a join, and so leaves the boundary.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Inner {
    pub place: usize,
    pub cost: usize,
    /// Whether a connected set may end with it.
    pub may_seal: bool,
}

/// The two choices that a choice is made of, and whether the inner vertex is a member.
pub(super) type Origin = ([usize; 2], bool);

impl Scenario {
    /// Whether it can occur wherever `other` can, and is no better.
    fn undercuts(&self, other: &Self) -> bool {
        // Without a branch for each byte, the comparison is vectorised.
        let is_worse = |(own, other): (&[u8], &[u8])| {
            own.iter().zip(other).fold(true, |all, (a, b)| all & (a >= b))
        };
        self.closure == other.closure
            && self.faults.iter().zip(other.faults).all(|(&own, other)| own <= other)
            && self.behaviour.chunks(32).zip(other.behaviour.chunks(32)).all(is_worse)
    }
}

impl Choice {
    fn dominates(&self, other: &Self) -> bool {
        let is_undercut = |own| other.scenarios.iter().any(|other| other.undercuts(own));
        self.cost <= other.cost
            && self.is_sealed <= other.is_sealed
            && u64::from_le_bytes(other.ties) & !u64::from_le_bytes(self.ties) == 0
            && self.scenarios.iter().all(is_undercut)
    }
}

/// Adds an item to a list in which none makes another needless.
fn keep_best<T>(kept: &mut Vec<T>, new: T, replaces: impl Fn(&T, &T) -> bool) {
    if !kept.iter().any(|old| replaces(old, &new)) {
        kept.retain(|old| !replaces(&new, old));
        kept.push(new);
    }
}

fn places(bits: u8) -> impl Iterator<Item = usize> + Clone {
    (0..MOST_ENDS).filter(move |place| bits >> place & 1 == 1)
}

/// The bits of `bits` at the places of `mask`, moved together.
fn packed(bits: u8, mask: u8) -> u8 {
    places(mask).enumerate().map(|(to, from)| (bits >> from & 1) << to).sum()
}

fn unpacked(bits: u8, mask: u8) -> u8 {
    places(mask).enumerate().map(|(from, to)| (bits >> from & 1) << to).sum()
}

/// Each way for the ends to be members or not.
fn memberships(ends: &[End]) -> impl Iterator<Item = u8> {
    let all = (0..1 << ends.len()).map(|members: usize| members as u8);
    all.filter(|members| (0..ends.len()).all(|end| ends[end].may[usize::from(members >> end & 1)]))
}

fn ports(ends: &[End], members: u8, closure: usize) -> SmallVec<[Port; MOST_ENDS]> {
    ends.iter()
        .enumerate()
        .map(|(place, end)| (end.rows[closure], members >> place & 1 == 1))
        .collect()
}

impl Table {
    fn with_members(&self, members: u8) -> std::ops::Range<usize> {
        let below =
            |most: usize| self.choices.partition_point(|own| usize::from(own.members) < most);
        below(members.into())..below(usize::from(members) + 1)
    }

    pub(super) fn bytes(&self) -> usize {
        let scenarios = self.choices.iter().flat_map(|choice| &choice.scenarios);
        scenarios.map(|own| own.behaviour.len() + size_of::<Scenario>() + size_of::<Choice>()).sum()
    }
}

pub(super) struct Algebra<'a> {
    pub problem: &'a Problem,
    pub signals: Signals,
    pub closures: usize,
}

impl Algebra<'_> {
    /// The table of nothing, of a vertex, or of an edge with these `arcs`, which an outage may take if it `can_fail`.
    pub(super) fn bare(&self, ends: Ends, arcs: &[(usize, usize)], can_fail: bool) -> Table {
        let choice = |members: u8| {
            let mut scenarios = Vec::new();
            for (closure, lines) in
                (0..self.closures).map(|own| (own, 0)).chain(can_fail.then_some((0, 1)))
            {
                let behaviour = self
                    .signals
                    .bare(&ports(&ends, members, closure), if lines == 0 { arcs } else { &[] });
                scenarios.push(Scenario { closure, faults: [0, 0, lines], behaviour });
            }
            let (mut ties, [total, connected]) =
                ([0; MOST_ENDS], [self.problem.total, self.problem.connected].map(u8::from));
            if members == 0b11 {
                (ties[0], ties[1]) = (total + 2 * connected, connected + 2 * total);
            }
            Choice { members, cost: 0, ties, is_sealed: false, scenarios }
        };
        Table { choices: memberships(&ends).map(choice).collect(), ends }
    }

    /// The table of the union, and how each choice is made. `None` if that takes more
    /// than about `most_work` steps, or the run stops.
    pub(super) fn join(
        &self,
        tables: [&Table; 2],
        join: &Join,
        most_work: usize,
        run: &Run,
    ) -> Option<(Table, Vec<Origin>)> {
        let Join { sides, inner } = *join;
        let end = |place: usize| {
            let side = usize::from(sides[0] >> place & 1 == 0);
            tables[side].ends[places(sides[side]).take_while(|&own| own < place).count()]
        };
        let all = Ends::from_iter(places(sides[0] | sides[1]).map(end));
        let outer = (sides[0] | sides[1]) & !inner.map_or(0, |inner| 1 << inner.place);
        let ranges =
            |members| [0, 1].map(|side| tables[side].with_members(packed(members, sides[side])));
        let work = |members: u8| {
            let scenarios = |side: usize| {
                tables[side].choices[ranges(members)[side].clone()]
                    .iter()
                    .map(|own| own.scenarios.len())
                    .sum::<usize>()
            };
            let (ports, [left, right]) = (ports(&all, members, 0), [0, 1].map(scenarios));
            // Each pair is worked out, and then compared with the choices so far.
            let lines = self.signals.lines(places(outer).map(|place| ports[place]));
            lines.saturating_add(left + right).saturating_mul(left * right)
        };
        (memberships(&all).map(work).fold(0, usize::saturating_add) <= most_work).then_some(())?;

        let mut kept = Vec::from_iter((0..1 << outer.count_ones()).map(|_| Vec::new()));
        for members in
            memberships(&all).filter(|&members| ranges(members).iter().all(|own| !own.is_empty()))
        {
            let layout = |closure| {
                self.signals.layout(
                    &ports(&all, members, closure),
                    sides,
                    inner.map(|own| own.place),
                )
            };
            let (layouts, [lefts, rights]) =
                (Vec::from_iter((0..self.closures).map(layout)), ranges(members));
            let is_member = members & !outer != 0;
            for left in lefts {
                (!run.stopped()).then_some(())?;
                for right in rights.clone() {
                    let pair = [&tables[0].choices[left], &tables[1].choices[right]];
                    let Some(mut choice) = self.shaped(pair, join, members, outer) else {
                        continue;
                    };
                    let behave = |closure: usize, parts: [&[u8]; 2], fate| {
                        self.signals.join(&layouts[closure], parts, fate)
                    };
                    let Some(scenarios) = self.scenarios(pair, inner.map(|_| is_member), behave)
                    else {
                        continue;
                    };
                    choice.scenarios = scenarios;
                    let group = &mut kept[usize::from(choice.members)];
                    keep_best(group, (choice, ([left, right], is_member)), |a, b| {
                        a.0.dominates(&b.0)
                    });
                }
            }
        }

        let mut kept = Vec::from_iter(kept.into_iter().flatten());
        kept.sort_unstable();
        let least = kept.iter().map(|own| own.0.cost).min().unwrap_or(0);
        kept.iter_mut().for_each(|own| own.0.cost -= least);
        let (choices, origins) = kept.into_iter().unzip();
        Some((Table { ends: places(outer).map(|place| all[place]).collect(), choices }, origins))
    }

    /// The union of two choices without its scenarios, unless it spoils the set's shape.
    fn shaped(&self, pair: [&Choice; 2], join: &Join, members: u8, outer: u8) -> Option<Choice> {
        let (mut ties, mut cost) = ([0; MOST_ENDS], pair[0].cost + pair[1].cost);
        let mut seals = u8::from(pair[0].is_sealed) + u8::from(pair[1].is_sealed);
        for (choice, side) in
            pair.into_iter().zip(join.sides).filter(|own| own.0.ties != [0; MOST_ENDS])
        {
            places(side)
                .zip(choice.ties)
                .for_each(|(place, own)| ties[place] |= unpacked(own, side));
        }
        if let Some(Inner { place, cost: own, may_seal }) =
            join.inner.filter(|_| members & !outer != 0)
        {
            let linked = ties[place] & outer;
            let is_last = self.problem.connected && linked == 0;
            if self.problem.total && ties[place] >> place & 1 == 0 || is_last && !may_seal {
                return None;
            }
            places(linked).for_each(|end| ties[end] |= linked & !(1 << end));
            (cost, seals) = (cost + own, seals + u8::from(is_last));
        }
        let (members, mut packed_ties) = (packed(members, outer), [0; MOST_ENDS]);
        packed_ties
            .iter_mut()
            .zip(places(outer))
            .for_each(|(own, end)| *own = packed(ties[end], outer));
        let choice = Choice {
            members,
            cost,
            ties: packed_ties,
            is_sealed: seals > 0,
            scenarios: Vec::new(),
        };
        (seals + u8::from(members != 0) <= 1).then_some(choice)
    }

    /// The worst scenarios of the union, unless one of them cannot finish. `is_member` is about the inner vertex.
    fn scenarios(
        &self,
        [left, right]: [&Choice; 2],
        is_member: Option<bool>,
        behave: impl Fn(usize, [&[u8]; 2], Fate) -> Option<Behaviour>,
    ) -> Option<Vec<Scenario>> {
        let (problem, mut worst) = (self.problem, Vec::new());
        let limits = [problem.leaks, problem.tolerate, problem.line_outage.into()];
        let own_faults =
            &[[0, 0, 0], [1, 0, 0], [0, 1, 0]][..is_member.map_or(1, |is| 2 + usize::from(is))];
        for (a, b) in
            left.scenarios.iter().flat_map(|a| right.scenarios.iter().map(move |b| (a, b)))
        {
            for own in own_faults.iter().filter(|_| a.closure == b.closure) {
                let faults = [0, 1, 2].map(|kind| a.faults[kind] + b.faults[kind] + own[kind]);
                let kinds = faults.iter().filter(|&&count| count > 0).count();
                if kinds <= 1 && faults.iter().zip(limits).all(|(&count, most)| count <= most) {
                    let fate = Fate {
                        is_chosen: is_member == Some(true) && own[1] == 0,
                        leaks: own[0] > 0,
                    };
                    let behaviour = behave(a.closure, [&a.behaviour, &b.behaviour], fate)?;
                    keep_best(
                        &mut worst,
                        Scenario { closure: a.closure, faults, behaviour },
                        Scenario::undercuts,
                    );
                }
            }
        }
        worst.sort_unstable();
        Some(worst)
    }
}
