//! Z_q: the fewest tokens that win a game.
//!
//! A token colours any vertex, and standard forces are free. The player may also offer q + 1 or more
//! white components. The opponent returns some, and the player forces as if there were no others.
//!
//! An offer gains something only if each reply allows a force. Peel off, again and again, a component
//! into which the rest allow one. So it can be listed as W_0, ..., W_q, with blue vertices u_i that have
//! just one neighbour w_i in W_i and none in an earlier one. A reply whose last is W_i allows u_i → w_i.
//!
//! **More blue is never worse.** Play as if the extra vertices were white. If some w_i is blue already,
//! take that for the reply. Else offer the true components of the w_i, which form such a list too.
//!
//! So where there is an offer, a position costs just the most of those with one w_i blue.

use rustc_hash::FxHashMap;

use super::Interval;
use crate::config::depth_first::NODES_PER_POLL;
use crate::engines::common::masks::spread;
use crate::graph::bits::{Bits, MOST_VERTICES, deeper, with_words};
use crate::graph::{Graph, Vertex};
use crate::run::Run;

/// Narrows `known`, until the run stops.
pub(crate) fn token_number(graph: &Graph, q: usize, known: Interval, run: &Run) -> Interval {
    if graph.order() > MOST_VERTICES {
        run.note(format!("the game of Z_{q} is played on at most {MOST_VERTICES} vertices"));
        return known;
    }
    with_words!(graph.order(), WORDS in 1..=64 => Game::<WORDS>::solve(graph, q, known, run))
}

struct Game<'a, const WORDS: usize> {
    neighbours: Vec<Bits<WORDS>>,
    q: usize,
    run: &'a Run,
    /// For closed positions, by their white vertices: the fewest tokens that may win, and that do.
    table: FxHashMap<Bits<WORDS>, [u16; 2]>,
    nodes: usize,
}

impl<'a, const WORDS: usize> Game<'a, WORDS> {
    fn solve(graph: &Graph, q: usize, mut known: Interval, run: &'a Run) -> Interval {
        let neighbours = Bits::neighbourhoods(graph);
        let mut game = Self { neighbours, q, run, table: FxHashMap::default(), nodes: 0 };
        while !known.is_exact() {
            match game.wins(Bits::below(graph.order()), known.lower as u16) {
                Some(true) => known.upper = known.lower,
                Some(false) => known.lower += 1,
                None => break,
            }
        }
        known
    }

    /// Whether so many tokens win, or `None` if the run stops.
    fn wins(&mut self, white: Bits<WORDS>, tokens: u16) -> Option<bool> {
        let [least, enough] = *self.table.get(&white).unwrap_or(&[0, white.len() as u16]);
        if tokens < least || tokens >= enough {
            return Some(tokens >= enough);
        }

        let parts: Vec<_> = white.components(&self.neighbours).collect();
        let mut targets = Vec::new();
        let mut is_won = parts.len() > self.q
            && self.find_offer(&parts, white.around(&self.neighbours) - white, &mut targets)?;
        if is_won {
            for w in targets {
                is_won =
                    is_won && deeper::<WORDS, _>(|| self.wins(self.coloured(white, w), tokens))?;
            }
        } else if tokens > 0 {
            for v in white.iter() {
                is_won = is_won
                    || deeper::<WORDS, _>(|| self.wins(self.coloured(white, v), tokens - 1))?;
            }
        }

        self.poll()?;
        if tokens > 0 || parts.len() > self.q {
            self.table.insert(white, if is_won { [least, tokens] } else { [tokens + 1, enough] });
        }
        Some(is_won)
    }

    fn coloured(&self, white: Bits<WORDS>, v: Vertex) -> Bits<WORDS> {
        spread(&self.neighbours, white.without(v), self.neighbours[v].with(v))
    }

    /// Whether the list of an offer, whose w_i so far are `targets`, can be completed. The `forcers` are
    /// the blue vertices that have no neighbour in its components.
    fn find_offer(
        &mut self,
        parts: &[Bits<WORDS>],
        forcers: Bits<WORDS>,
        targets: &mut Vec<Vertex>,
    ) -> Option<bool> {
        let target = |part: Bits<WORDS>| {
            forcers.iter().map(|u| self.neighbours[u] & part).find(|seen| seen.is_single())?.first()
        };
        let able: Vec<_> = parts.iter().filter_map(|&part| Some((part, target(part)?))).collect();
        if targets.len() + able.len().min(forcers.len()) <= self.q {
            return Some(false);
        }

        self.poll()?;
        let parts: Vec<_> = able.iter().map(|&(part, _)| part).collect();
        for (part, w) in able {
            targets.push(w);
            if targets.len() > self.q
                || self.find_offer(&parts, forcers - part.around(&self.neighbours), targets)?
            {
                return Some(true);
            }
            targets.pop();
        }
        Some(false)
    }

    fn poll(&mut self) -> Option<()> {
        self.nodes += 1;
        let is_full = self.table.len() == self.table.capacity() && self.table.len() > 1 << 16;
        let has_room = !is_full || self.run.has_room(3 * self.table.len() * 8 * (WORDS + 2));
        (has_room && !(self.nodes.is_multiple_of(NODES_PER_POLL) && self.run.stopped()))
            .then_some(())
    }
}
