//! The lemma `waste`, and evidence of the kind `diagram`.
//!
//! The levels hold a path of moves for each solution below the bound, and the *useful* states are
//! those on such paths. A tree then decides vertices, in and then out. At each leaf the decisions
//! break the shape or a scenario, or no path is cheap enough once it pays for its *waste*: the
//! vertices that are in, and that it turns blue without buying them.

use parking_lot::Mutex;

use super::claim::{Problem, Rule};
use super::levels::{self, Pruning, Useful, UsefulMove};
use super::meter::Meter;
use super::rounds::Runner;
use super::sets::{Set, Table, deeper, with_words};
use super::source::Source;
use super::states::Listed;
use super::task::Task;
use super::threads::{self, Jobs};
use super::tree::Tree;
use super::{Checked, lanes, rejected, require};

/// The threads share the subtrees below so many decisions.
const SPLIT_DEPTH: usize = 6;
const NODES_PER_THREAD: usize = 16;
/// Longer than any path, and small enough to add up.
const FAR: u32 = 1 << 20;

pub(super) fn check(task: Task, lower: usize, source: &mut Source) -> Checked {
    with_words!(task.graph.order(), WORDS in [4, 16, 64] => check_in::<WORDS>(task, lower, source))
}

fn check_in<const WORDS: usize>(task: Task, lower: usize, source: &mut Source) -> Checked {
    let Task { graph, problem } = task;
    require!(problem.rule != Rule::Power, "a diagram is no evidence under this rule");
    let levels = lower.checked_sub(problem.include.len()).filter(|&levels| levels > 0);
    let levels = levels.ok_or_else(|| rejected("the diagram ends before it begins"))?;

    let states = Listed::read(graph.order(), levels, source)?;
    let has_goal = states.level_of(&[0; WORDS]) == Some(0);
    require!(has_goal, "the useful states lack the goal");

    let closure = &Problem { is_second_closure: problem.rule == Rule::Control, ..problem.clone() };
    let rows = Task { graph, problem: closure };
    let useful = Useful { states: &states, moves: Mutex::default() };
    let pruning = Pruning { useful: Some(&useful), ..Pruning::default() };
    let listed = levels::check(rows, lower, &pruning, source)?;
    let start = states.place_of(listed.state(0));
    drop(listed);

    let moves = priced_moves(rows, &states, useful.moves.into_inner(), &source.meter)?;
    let nodes = Tree::read(graph.order(), source)?;
    let Some(start) = start else {
        require!(nodes == [0], "an empty diagram has a tree");
        return Ok(());
    };

    let [inside, outside] = [&problem.include, &problem.exclude].map(|own| Set::of(own.clone()));
    let [neighbours, _] = &Table::<WORDS>::neighbourhoods(graph);
    threads::share(&source.meter, nodes.len() / NODES_PER_THREAD, |jobs, meter| {
        meter.reserve(states.len(), 2 * size_of::<u32>())?;
        let mut walk = Walk {
            runner: Runner::new(task, meter),
            neighbours,
            all: Set::of(graph.vertices()),
            first: Set::of_words(states.state(start)),
            ends: [start, states.place_of(&[0; WORDS]).expect("it has a level")],
            size: lower as u32 - 1,
            distances: [(); 2].map(|()| vec![FAR; states.len()]),
            tree: Tree::new(&nodes),
            jobs,
        };
        walk.refute(&Vec::from_iter(&moves), Decisions { inside, outside }, 0)?;
        walk.tree.finish()
    })
}

/// What a move turns blue: its owner if it must buy that, a group of which it buys so many, and
/// the rest by the closure.
struct Move<const WORDS: usize> {
    ends: [usize; 2],
    owner: Set<WORDS>,
    group: Set<WORDS>,
    bought: usize,
    rest: Set<WORDS>,
}

/// The moves, each after all that lead to it.
fn priced_moves<const WORDS: usize>(
    task: Task,
    states: &Listed,
    mut moves: Vec<UsefulMove>,
    meter: &Meter,
) -> Checked<Vec<Move<WORDS>>> {
    meter.reserve(moves.len(), size_of::<Move<WORDS>>())?;
    let white = |place| Set::<WORDS>::of_words(states.state(place));
    moves.sort_unstable_by_key(|own| (!white(own.parent).len(), own.parent, own.vertex));
    moves.dedup_by_key(|own| (own.parent, own.vertex));

    let describe = |UsefulMove { parent, vertex, child }| {
        meter.spend(WORDS + task.graph.degree(vertex))?;
        let owner = Set::of(task.move_buys(vertex).then_some(vertex)) & white(parent);
        let group = Set::of(task.watched(vertex)) & white(parent);
        let rest = white(parent) - white(child) - owner - group;
        let bought = group.len().saturating_sub(task.problem.k);
        Ok(Move { ends: [parent, child], owner, group, bought, rest })
    };
    moves.into_iter().map(describe).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Decisions<const WORDS: usize> {
    inside: Set<WORDS>,
    outside: Set<WORDS>,
}

impl<const WORDS: usize> Move<WORDS> {
    /// The fewest members that it turns blue, in a set that obeys the decisions.
    #[inline(always)]
    fn price(&self, Decisions { inside, outside }: Decisions<WORDS>) -> u32 {
        if self.owner.meets(outside) || (self.group - outside).len() < self.bought {
            return FAR;
        }
        let in_group = self.bought.max((self.group & inside).len());
        (self.owner.len() + in_group + (self.rest & inside).len()) as u32
    }
}

struct Walk<'a, const WORDS: usize> {
    runner: Runner<'a>,
    neighbours: &'a Table<WORDS>,
    all: Set<WORDS>,
    /// What is white at the start.
    first: Set<WORDS>,
    /// The places of the start and the goal, and each state's distance from them.
    ends: [usize; 2],
    distances: [Vec<u32>; 2],
    /// The largest size that is to be ruled out.
    size: u32,
    tree: Tree<'a>,
    jobs: Jobs<'a>,
}

impl<const WORDS: usize> Walk<'_, WORDS> {
    fn refute(
        &mut self,
        moves: &[&Move<WORDS>],
        mut decisions: Decisions<WORDS>,
        depth: usize,
    ) -> Checked {
        if depth == SPLIT_DEPTH && !self.jobs.takes_subtree() {
            return self.skip();
        }
        let meter = self.runner.meter;
        require!(depth <= self.neighbours.len(), "the tree is deeper than the order");
        meter.reserve(moves.len(), 2 * size_of::<&Move<WORDS>>())?;

        let mut moves = moves.to_vec();
        loop {
            meter.spend(WORDS * moves.len())?;
            let implied = lanes::vectorised(
                #[inline(always)]
                || -> Checked<_> {
                    let Some(shaped) = self.shaped(decisions)? else { return Ok(None) };
                    Ok(self.narrow(&mut moves, shaped))
                },
            )?;
            match implied {
                None => return self.skip(),
                Some(implied) if implied == decisions => break,
                Some(implied) => decisions = implied,
            }
        }

        let Decisions { inside, outside } = decisions;
        let Some(v) = self.tree.next()?.map(Set::only) else {
            let may_solve = self.runner.survives(&Vec::from_iter(outside.iter()))?;
            require!(!may_solve, "the diagram may hold a solution below the bound");
            return Ok(());
        };
        deeper::<WORDS>(meter, || {
            self.refute(&moves, Decisions { inside: inside | v, outside }, depth + 1)?;
            self.refute(&moves, Decisions { inside, outside: outside | v }, depth + 1)
        })
    }

    /// Passes over a subtree.
    fn skip(&mut self) -> Checked {
        let mut open = 1_usize;
        while open > 0 {
            self.runner.meter.spend(1)?;
            open = if self.tree.next()?.is_some() { open + 1 } else { open - 1 };
        }
        Ok(())
    }

    /// The decisions with what the shape implies, or `None` if they clash.
    #[inline(always)]
    fn shaped(
        &self,
        Decisions { mut inside, mut outside }: Decisions<WORDS>,
    ) -> Checked<Option<Decisions<WORDS>>> {
        let (Problem { connected, total, .. }, neighbours) =
            (self.runner.task.problem, self.neighbours);
        loop {
            self.runner.meter.spend(neighbours.len())?;
            let before = (inside, outside);
            if *connected && !inside.is_empty() {
                let reached = ((self.all - outside) | inside).part_of(inside, neighbours);
                outside = outside | (self.all - reached);
            }
            if *total {
                outside = outside | (self.all - (self.all - outside).around(neighbours));
            }

            // A part that needs a neighbour, and can have only one, has that.
            let mut rest = before.0;
            while !rest.is_empty() {
                let part = before.0.part_of(rest, neighbours);
                let exits = part.around(neighbours) - part - outside;
                let is_stranded = *connected && part != before.0 || *total && part.len() == 1;
                inside = if is_stranded && exits.len() == 1 { inside | exits } else { inside };
                rest = rest - part;
            }

            if inside.meets(outside) {
                return Ok(None);
            } else if before == (inside, outside) {
                return Ok(Some(Decisions { inside, outside }));
            }
        }
    }

    /// Keeps the moves of the paths that are cheap enough, and adds the decisions that all of those
    /// share. `None` if there is no such path.
    #[inline(always)]
    fn narrow(
        &mut self,
        moves: &mut Vec<&Move<WORDS>>,
        decisions: Decisions<WORDS>,
    ) -> Option<Decisions<WORDS>> {
        let (Decisions { inside, outside }, [start, goal]) = (decisions, self.ends);
        let [from_start, to_goal] = &mut self.distances;
        for state in moves.iter().flat_map(|own| own.ends).chain(self.ends) {
            (from_start[state], to_goal[state]) = (FAR, FAR);
        }
        (from_start[start], to_goal[goal]) = ((inside - self.first).len() as u32, 0);

        let prices: Vec<u32> = moves.iter().map(|own| own.price(decisions)).collect();
        for (&&Move { ends: [parent, child], .. }, price) in moves.iter().zip(&prices) {
            from_start[child] = from_start[child].min(from_start[parent] + price);
        }
        let spare = self.size.checked_sub(from_start[goal])?;
        for (&&Move { ends: [parent, child], .. }, price) in moves.iter().zip(&prices).rev() {
            to_goal[parent] = to_goal[parent].min(price + to_goal[child]);
        }

        let mut prices = prices.into_iter();
        moves.retain(|&&Move { ends: [parent, child], .. }| {
            from_start[parent] + prices.next().unwrap_or(FAR) + to_goal[child] <= self.size
        });

        // With nothing to spare, a solution has no member but those that its path pays for.
        let (mut may_be_in, mut may_be_out) =
            (if spare > 0 { self.all } else { inside }, self.all - self.first);
        for &&Move { owner, group, bought, rest, .. } in moves.iter() {
            let group_if = |holds: bool| if holds { group } else { Set::EMPTY };
            may_be_in = may_be_in | owner | group_if((group & inside).len() < bought);
            may_be_out = may_be_out | rest | group_if((group - outside).len() > bought);
        }
        Some(Decisions {
            inside: inside | (self.all - may_be_out - outside),
            outside: outside | (self.all - may_be_in),
        })
    }
}
