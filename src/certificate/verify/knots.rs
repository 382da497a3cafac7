//! The lemmas `knots` and `cores`, for plain Z: the blue set can grow from one place, apart from
//! whole *knots* that cost less than half the bound. This checks that none of those is missing.

use rustc_hash::FxHashMap;

use super::meter::Meter;
use super::sets::{Set, Table};
use super::states::Listed;
use super::task::Task;
use super::{Checked, rejected, require, threads};
use crate::evidence::lines::StandIn;
use crate::graph::Vertex;

const STATES_PER_JOB: usize = 256;

/// A move that is due wherever one of its triggers is blue.
#[derive(Clone, Copy)]
pub(super) struct Knot<const WORDS: usize> {
    pub price: usize,
    pub covered: Set<WORDS>,
    pub triggers: Set<WORDS>,
}

/// What the forcers cover, and what of it is *private*: a neighbour of one, and near no other.
fn covered_and_private<const WORDS: usize>(
    forcers: Set<WORDS>,
    open: &Table<WORDS>,
) -> (Set<WORDS>, Set<WORDS>) {
    let (once, twice) = forcers.once_and_twice(open);
    (once | forcers, once - twice - forcers)
}

/// The knots among the `listed` forcers, which must be those of every sequence up to `most_cost`.
pub(super) fn of_sequences<const WORDS: usize>(
    task: Task,
    listed: &Listed,
    most_cost: usize,
    meter: &Meter,
) -> Checked<Vec<Knot<WORDS>>> {
    let [open, closed] = &Table::<WORDS>::neighbourhoods(task.graph);
    require!(listed.level_of(&[0; WORDS]).is_some(), "the sequences lack the empty one");
    // Forcers are joined where their closed neighbourhoods overlap.
    let overlap = |own: &Set<WORDS>| meter.spend(WORDS * own.len()).map(|()| own.around(closed));
    let overlapping = Table::new(closed.iter().map(overlap).collect::<Checked<_>>()?);
    let mut triggers = FxHashMap::default();

    for forcers in (0..listed.len()).map(|place| Set::of_words(listed.state(place))) {
        meter.spend(WORDS * open.len())?;
        let (covered, private) = covered_and_private(forcers, open);
        let price = covered.len() - forcers.len();

        // A vertex apart from what is covered hosts no knot, and adds its degree to the cost.
        let near = covered.around(closed);
        let matters = |&v: &Vertex| near.contains(v) || price + task.graph.degree(v) <= most_cost;
        for v in task.graph.vertices().filter(matters).filter(|&v| !covered.holds(open[v])) {
            let is_cheap = price + (closed[v] - covered).len() - 1 <= most_cost;
            let is_listed = || listed.level_of(&(forcers | Set::only(v)).0).is_some();
            require!(!is_cheap || is_listed(), "the sequences lack one that a forcer leads to");

            let is_host = closed[v].holds(private) && (1..=most_cost).contains(&price);
            if is_host && forcers.part_of(forcers, &overlapping) == forcers {
                meter.reserve_in(&triggers, 1)?;
                let near = triggers.entry((price, covered)).or_insert(Set::EMPTY);
                *near = *near | (closed[v] - covered);
            }
        }
    }
    meter.reserve(triggers.len(), size_of::<Knot<WORDS>>())?;
    let knot = |((price, covered), triggers)| Knot { price, covered, triggers };
    Ok(triggers.into_iter().map(knot).collect())
}

/// Checks that each core in the `basis`, up to the level `most_cost`, has a stand-in that covers it,
/// costs no more, and is triggered by all that is near its host.
pub(super) fn of_cores<const WORDS: usize>(
    task: Task,
    stand_ins: &[StandIn],
    basis: Option<&Listed>,
    most_cost: usize,
    meter: &Meter,
) -> Checked<Vec<Knot<WORDS>>> {
    let [open, closed] = &Table::<WORDS>::neighbourhoods(task.graph);
    let set = |list: &[Vertex]| task.check_vertices(list).map(|()| Set::of(list.iter().copied()));
    let mut knots = FxHashMap::default();
    for StandIn { core, price, covered, triggers } in stand_ins {
        meter.spend(WORDS + core.len())?;
        meter.reserve_in(&knots, 1)?;
        let knot = Knot { price: *price, covered: set(covered)?, triggers: set(triggers)? };
        let core = set(core)?;
        require!(knot.covered.holds(core.around(closed)), "a stand-in does not cover its core");
        knots.insert(core, knot);
    }
    if most_cost == 0 {
        return Ok(Vec::new());
    }

    let basis = basis.filter(|basis| basis.ends.len() > most_cost);
    let basis = basis.ok_or_else(|| rejected("the stage before lacks the levels for the cores"))?;
    let all = Set::of(task.graph.vertices());
    threads::each(meter, basis.ends[most_cost], STATES_PER_JOB, |place, meter| {
        meter.spend(open.len())?;
        let inner = all - Set::of_words(basis.state(place)).around(closed);
        for host in inner.around(closed).around(closed).iter() {
            let loose = core(inner, closed[host], open, meter)?;
            for z in open[host].iter().filter(|_| !loose.is_empty()) {
                let core = core(loose - closed[z], closed[host], open, meter)?;
                let serves = |knot: &Knot<WORDS>| {
                    knot.price <= basis.level(place) && knot.triggers.holds(closed[host])
                };
                let is_served = core.is_empty() || knots.get(&core).is_some_and(serves);
                require!(is_served, "a core lacks its stand-in");
            }
        }
        Ok(())
    })?;
    meter.reserve(knots.len(), 2 * size_of::<Knot<WORDS>>())?;
    Ok(knots.into_values().filter(|knot| knot.price <= most_cost).collect())
}

/// The most of `forcers` that have no private vertex outside `spared`.
fn core<const WORDS: usize>(
    mut forcers: Set<WORDS>,
    spared: Set<WORDS>,
    open: &Table<WORDS>,
    meter: &Meter,
) -> Checked<Set<WORDS>> {
    loop {
        meter.spend(WORDS)?;
        let private = covered_and_private(forcers, open).1 - spared;
        if private.is_empty() {
            return Ok(forcers);
        }
        forcers = forcers - private.around(open);
    }
}
