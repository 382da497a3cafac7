//! Evidence of the kind `pruned`: levels in which lemmas excuse some states and moves. One stage's
//! levels may show which knots the next one needs. The restraints play no part.

use super::claim::Problem;
use super::ears::Ears;
use super::grounds::Names;
use super::knots::{self, Knot};
use super::levels::{self, Emit, Leaps, Pruning};
use super::meter::Meter;
use super::sets::{Set, with_words};
use super::source::Source;
use super::states::Listed;
use super::symmetry::Group;
use super::task::Task;
use super::{Checked, require};
use crate::evidence::lines::{Knots, Stage};

/// The bound of the last stage.
pub(super) fn bound(task: Task, source: &mut Source, lemmas: &mut Names) -> Checked<usize> {
    with_words!(task.graph.order(), WORDS in [4, 16, 64] => bound_in::<WORDS>(task, source, lemmas))
}

fn bound_in<const WORDS: usize>(
    task: Task,
    source: &mut Source,
    lemmas: &mut Names,
) -> Checked<usize> {
    let problem = &Problem { include: Vec::new(), exclude: Vec::new(), ..task.problem.clone() };
    let (task, order) = (Task { problem, ..task }, task.graph.order());
    let (mut proved, mut basis) = (0, None);

    while let Some(Stage { lower, whole, symmetry, knots, ears }) = source.line()? {
        require!((1..=order).contains(&lower), "a stage's bound is 0, or above the order");
        let has_knots = !matches!(knots, Knots::Unused);
        let fits = task.is_standard() && order >= 2;
        require!(fits || !has_knots, "knots are no evidence for this problem and graph");
        require!(has_knots || ears.is_none(), "ears need knots");

        let used = [
            (!symmetry.is_empty(), "symmetry"),
            (has_knots, "knots"),
            (matches!(knots, Knots::Cores(_)), "cores"),
            (ears.is_some(), "ears"),
        ];
        lemmas.extend(used.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)));
        let has_squares = ears.as_ref().is_some_and(|events| events.squares);
        let is_basis = whole && has_squares && symmetry.is_empty();

        let (most_cost, meter) = ((lower - 1) / 2, &source.meter.clone());
        let group = Group::checked(task, symmetry, meter)?;
        let mut knots: Vec<Knot<WORDS>> = match knots {
            Knots::Unused => Vec::new(),
            Knots::Sequences => {
                knots::of_sequences(task, &Listed::read(order, 1, source)?, most_cost, meter)?
            }
            Knots::Cores(own) => knots::of_cores(task, &own, basis.as_ref(), most_cost, meter)?,
        };
        knots.sort_unstable_by_key(|knot| knot.price);
        let ears = ears.map(|events| Ears::checked(task, &events, &knots, &group)).transpose()?;

        let group = Some(group).filter(|group| !group.chain.is_empty());
        let leaps: Leaps = &|white, most_price, emit: Emit, meter: &Meter| {
            let white = Set::of_words(white);
            let mut emit = |child: Set<WORDS>, price| emit(&child.0, price);
            let cheap = &knots[..knots.partition_point(|knot| knot.price <= most_price)];
            meter.spend(WORDS * cheap.len())?;
            for knot in cheap {
                if knot.covered.meets(white) && !white.holds(knot.triggers) {
                    emit(white - knot.covered, knot.price)?;
                }
            }
            let ears = ears.as_ref().filter(|_| most_price > 0);
            ears.map_or(Ok(()), |ears| ears.each(white, most_price, &mut emit, meter))
        };
        let (leaps, has_ears) = (has_knots.then_some(leaps), ears.is_some());
        let pruning = Pruning { group, leaps, has_ears, is_whole: whole, useful: None };
        let listed = levels::check(task, lower, &pruning, source)?;
        (proved, basis) = (lower, is_basis.then_some(listed));
    }
    Ok(proved)
}
