//! What the rest of the graph sees of the members of a part.

use super::super::claim::Problem;
use super::{MOST_BOUNDARY, each};

/// Each byte is a set of places on the boundary.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Members {
    pub set: u8,
    /// Under `total`, those that have a neighbour in the set.
    accompanied: u8,
    /// Under `connected`, those that each member is joined to, with itself.
    joined: [u8; MOST_BOUNDARY],
    /// Under `connected`, whether a whole component is inner. The set can have nothing else.
    is_ended: bool,
}

impl Members {
    /// For one vertex, or the ends of an edge.
    pub(super) fn simple(set: u8, problem: &Problem) -> Self {
        let accompanied = if problem.total && set == 0b11 { set } else { 0 };
        let mut members = Self { set, accompanied, ..Self::default() };
        each(set).filter(|_| problem.connected).for_each(|place| members.joined[place] = set);
        members
    }

    /// The same, with the boundary at these places of a wider one.
    pub(super) fn moved(self, places: u8) -> Self {
        let moved = |set: u8| each(places).enumerate().map(|(i, to)| (set >> i & 1) << to).sum();
        let mut joined = [0; MOST_BOUNDARY];
        each(places).zip(self.joined).for_each(|(to, set)| joined[to] = moved(set));
        Self { set: moved(self.set), accompanied: moved(self.accompanied), joined, ..self }
    }

    pub(super) fn united(mut self, other: Self) -> Option<Self> {
        (self.set, self.accompanied) = (self.set | other.set, self.accompanied | other.accompanied);
        for piece in other.joined.into_iter().filter(|&piece| piece != 0) {
            let wider = each(piece).fold(piece, |all, place| all | self.joined[place]);
            each(wider).for_each(|place| self.joined[place] = wider);
        }
        if other.is_ended { self.ended() } else { Some(self) }
            .filter(|both| !both.is_ended || both.set == 0)
    }

    /// With place 0 made inner, unless that spoils the shape.
    pub(super) fn without_first(self, is_total: bool, may_end_set: bool) -> Option<Self> {
        let joined = std::array::from_fn(|i| self.joined.get(i + 1).map_or(0, |set| set >> 1));
        let rest = Self { set: self.set >> 1, accompanied: self.accompanied >> 1, joined, ..self };
        if is_total && self.set & !self.accompanied & 1 == 1 {
            None
        } else if self.joined[0] == 1 {
            rest.ended().filter(|_| may_end_set && rest.set == 0)
        } else {
            Some(rest)
        }
    }

    fn ended(self) -> Option<Self> {
        (!self.is_ended).then_some(Self { is_ended: true, ..self })
    }

    pub(super) fn dominates(self, other: Self) -> bool {
        self.set == other.set
            && other.accompanied & !self.accompanied == 0
            && u64::from_le_bytes(other.joined) & !u64::from_le_bytes(self.joined) == 0
            && (other.is_ended || !self.is_ended)
    }
}
