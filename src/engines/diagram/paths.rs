//! The paths of a diagram that agree with some decisions.
//!
//! Each vertex turns blue in one move of a path, so a solution's members split among its moves. A
//! move buys its row's owner if it must, and all but k of the white vertices that the row watches.
//! It is barred if that takes a vertex that is out. Each vertex that is in, and that it turns blue
//! without buying, is *waste*, and adds one to its price. The shortest path at those prices is thus
//! the least size of a set that forces and obeys the decisions, if the diagram has that size.

use crate::engines::common::vector::Isa;
use crate::engines::wavefront::diagram::{Diagram, Move};
use crate::forcing::{Problem, Rows};
use crate::graph::Graph;
use crate::graph::bits::Bits;

/// Longer than any path, and small enough to add up.
const FAR: u16 = 1 << 13;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Decisions<const WORDS: usize> {
    pub inside: Bits<WORDS>,
    pub outside: Bits<WORDS>,
}

/// What a move turns blue.
struct Parts<const WORDS: usize> {
    /// The owner, if it has to be bought.
    owner: Bits<WORDS>,
    /// The white vertices that the row watches, and how many of them are bought.
    group: Bits<WORDS>,
    bought: usize,
    /// What the closure adds.
    rest: Bits<WORDS>,
}

pub(super) struct Paths<'a, const WORDS: usize> {
    isa: Isa,
    states: &'a [Bits<WORDS>],
    /// For each row, its owner if its move buys that, and what it watches.
    rows: Vec<(Bits<WORDS>, Bits<WORDS>)>,
    size: u16,
    /// After [`Self::narrow`]: each state's distance from the start and from the goal, and the
    /// price of each move.
    from_start: Vec<u16>,
    to_goal: Vec<u16>,
    prices: Vec<u16>,
}

impl<'a, const WORDS: usize> Paths<'a, WORDS> {
    pub(super) fn new(
        graph: &Graph,
        problem: &Problem,
        diagram: &'a Diagram<WORDS>,
        size: usize,
    ) -> Self {
        let (rows, far) = (Rows::new(graph, problem), vec![FAR; diagram.states.len()]);
        let row = |u| {
            let owner: Bits<WORDS> = rows.move_buys_owner(u).then_some(u).into_iter().collect();
            (owner, rows.watched.of(u).iter().copied().collect::<Bits<WORDS>>() - owner)
        };
        Self {
            isa: Isa::widest(),
            states: &diagram.states,
            rows: graph.vertices().map(row).collect(),
            size: size as u16,
            from_start: far.clone(),
            to_goal: far,
            prices: Vec::new(),
        }
    }

    #[inline(always)]
    fn parts(&self, step: Move) -> Parts<WORDS> {
        let (white, (owner, watched)) =
            (self.states[step.parent as usize], self.rows[usize::from(step.owner)]);
        let (owner, group) = (owner & white, watched & white);
        let rest = white - self.states[step.child as usize] - owner - group;
        Parts {
            owner,
            group,
            bought: usize::from(step.price) - usize::from(!owner.is_empty()),
            rest,
        }
    }

    #[inline(always)]
    fn price(&self, step: Move, Decisions { inside, outside }: Decisions<WORDS>) -> u16 {
        let Parts { owner, group, bought, rest } = self.parts(step);
        if owner.meets(outside) || (group - outside).len() < bought {
            return FAR;
        }
        let waste = (rest & inside).len() + (group & inside).len().saturating_sub(bought);
        step.price + waste as u16
    }

    /// Keeps the moves that lie on a short enough path, and adds the decisions that all such paths
    /// share. `None` if there is no such path.
    pub(super) fn narrow(
        &mut self,
        moves: &mut Vec<Move>,
        decisions: Decisions<WORDS>,
    ) -> Option<Decisions<WORDS>> {
        self.isa.run(
            #[inline(always)]
            || {
                self.measure(moves, decisions)?;
                Some(self.keep_short(moves, decisions))
            },
        )
    }

    #[inline(always)]
    fn measure(&mut self, moves: &[Move], decisions: Decisions<WORDS>) -> Option<()> {
        let goal = self.states.len() - 1;
        for &Move { parent, child, .. } in moves {
            for state in [parent as usize, child as usize] {
                (self.from_start[state], self.to_goal[state]) = (FAR, FAR);
            }
        }

        (self.from_start[goal], self.to_goal[goal]) = (FAR, 0);
        self.from_start[0] = (decisions.inside - self.states[0]).len() as u16;
        self.prices.clear();
        for &step in moves {
            let so_far = self.from_start[step.parent as usize];
            let price = if so_far < self.size { self.price(step, decisions) } else { FAR };
            let best = &mut self.from_start[step.child as usize];
            *best = (*best).min(so_far + price);
            self.prices.push(price);
        }
        if self.from_start[goal] > self.size {
            return None;
        }

        for (step, price) in moves.iter().zip(&self.prices).rev() {
            let through = price + self.to_goal[step.child as usize];
            let best = &mut self.to_goal[step.parent as usize];
            *best = (*best).min(through);
        }
        Some(())
    }

    #[inline(always)]
    fn keep_short(
        &mut self,
        moves: &mut Vec<Move>,
        Decisions { inside, outside }: Decisions<WORDS>,
    ) -> Decisions<WORDS> {
        let all = Bits::<WORDS>::below(self.rows.len());
        let has_spare = self.from_start[self.states.len() - 1] < self.size;
        let (mut may_be_in, mut may_be_out) =
            (if has_spare { all } else { inside }, all - self.states[0]);

        let mut kept = 0;
        for index in 0..moves.len() {
            let (step, price) = (moves[index], self.prices[index]);
            if self.from_start[step.parent as usize] + price + self.to_goal[step.child as usize]
                > self.size
            {
                continue;
            }
            (moves[kept], self.prices[kept]) = (step, price);
            kept += 1;

            let Parts { owner, group, bought, rest } = self.parts(step);
            let (has_room, has_choice) =
                ((group & inside).len() < bought, (group - outside).len() > bought);
            may_be_in = may_be_in | owner | if has_room { group } else { Bits::<WORDS>::EMPTY };
            may_be_out = may_be_out | rest | if has_choice { group } else { Bits::<WORDS>::EMPTY };
        }
        moves.truncate(kept);
        Decisions {
            inside: inside | (all - may_be_out - outside),
            outside: outside | (all - may_be_in),
        }
    }

    /// The set of a shortest path, after [`Self::narrow`]. Where it has a choice, it takes vertices
    /// that are next to others.
    pub(super) fn smallest_set(
        &self,
        moves: &[Move],
        decisions: Decisions<WORDS>,
        neighbours: &[Bits<WORDS>],
    ) -> Bits<WORDS> {
        let (mut state, mut set) = (0, decisions.inside);
        for (&step, price) in moves.iter().zip(&self.prices) {
            if step.parent == state
                && price + self.to_goal[step.child as usize] == self.to_goal[state as usize]
            {
                let Parts { owner, group, bought, .. } = self.parts(step);
                (state, set) = (step.child, set | owner);

                let (open, near) = (group - set - decisions.outside, set.around(neighbours));
                let by_preference = (open & near).iter().chain((open - near).iter());
                set =
                    set | by_preference.take(bought.saturating_sub((group & set).len())).collect();
            }
        }
        set
    }
}
