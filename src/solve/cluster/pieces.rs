//! The search for the solutions of one size, in pieces that need nothing of each other.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::Ticket;
use super::desk::Desk;
use super::job::{Reply, Work};
use crate::config::cluster::{FIRST_TIME, JOBS_PER_WORKER, PIECES_PER_WORKER};
use crate::engines::search::stint::Stint;
use crate::engines::search::wavefront::Stop;

/// How a search is cut.
pub(super) trait Cut {
    type Piece: Clone + Serialize + DeserializeOwned;

    fn pieces(&self, count: usize) -> Vec<Self::Piece>;

    /// Its part of the whole, from 0 to 1.
    fn share(piece: &Self::Piece) -> f64;

    fn submit(&self, piece: &Self::Piece, time: Duration, desk: &mut Desk) -> Option<Ticket>;

    /// Smaller pieces in place of one that ran long, and whether any of its work is kept.
    fn split(piece: Self::Piece, reply: &Reply) -> (Vec<Self::Piece>, bool);
}

/// The pieces that have not come back, each with the time that it gets.
#[derive(Serialize, Deserialize)]
struct Open<P> {
    /// What they are pieces of.
    search: String,
    size: usize,
    pieces: Vec<(P, Duration)>,
}

pub(super) enum Ending {
    /// No solution of the size is below the best set.
    Empty,
    /// There is a better set than the size.
    Overtaken,
    Path(Vec<Stop>),
}

/// The search that the run's memos have pieces of.
pub(super) fn unfinished(desk: &Desk) -> Option<String> {
    Some(desk.run.memos("cluster")?.recall::<Open<IgnoredAny>>("open")?.search)
}

/// Searches every piece for a solution of `size`. `search` names the cut in the memos.
pub(super) fn exhaust<C: Cut>(
    cut: &C,
    search: String,
    size: usize,
    desk: &mut Desk,
) -> Option<Ending> {
    let (run, workers) = (desk.run, desk.capacity()?.0);
    let memos = run.memos("cluster");
    let kept = memos.as_ref().and_then(|memos| memos.recall::<Open<C::Piece>>("open"));
    let mut waiting: VecDeque<_> =
        match kept.filter(|open| open.search == search && open.size == size) {
            Some(open) => open.pieces.into(),
            None => cut
                .pieces(PIECES_PER_WORKER * workers)
                .into_iter()
                .map(|piece| (piece, FIRST_TIME))
                .collect(),
        };

    let (mut running, mut scouts) = (BTreeMap::new(), Vec::new());
    let ending = loop {
        let pieces: Vec<_> = running.values().chain(&waiting).cloned().collect();
        run.advance(1.0 - pieces.iter().map(|(piece, _)| C::share(piece)).sum::<f64>());
        if run.upper() <= size {
            break Ending::Overtaken;
        } else if pieces.is_empty() {
            break Ending::Empty;
        }
        memos.iter().for_each(|memos| {
            memos.remember("open", &Open { search: search.clone(), size, pieces: pieces.clone() })
        });

        let room = (JOBS_PER_WORKER * desk.capacity()?.0).saturating_sub(running.len());
        for (piece, time) in waiting.drain(..room.min(waiting.len())) {
            running.insert(cut.submit(&piece, time, desk)?, (piece, time));
        }
        // A set of this size ends the search, and the heuristics may find one long before it does.
        scouts.extend(desk.send_scouts()?);
        let (ticket, mut reply) = desk.reply()?;
        desk.release([ticket]);
        scouts.retain(|&scout| scout != ticket);
        let Some((piece, time)) = running.remove(&ticket) else { continue };

        if let Some(path) = reply.path.take() {
            break Ending::Path(path);
        } else if !reply.is_done {
            let (parts, has_advanced) = C::split(piece, &reply);
            waiting.extend(
                parts
                    .into_iter()
                    .map(|part| (part, if has_advanced { time } else { time.saturating_mul(2) })),
            );
        }
    };
    desk.release(running.into_keys().chain(scouts));
    Some(ending)
}

/// The subtrees of one size's walk, by the remainders of their numbers.
struct Subtrees(usize);

impl Cut for Subtrees {
    type Piece = Stint;

    fn pieces(&self, count: usize) -> Vec<Stint> {
        (0..count).map(|first| Stint { size: self.0, first, step: count, expected: 0 }).collect()
    }

    fn share(stint: &Stint) -> f64 {
        1.0 / stint.step as f64
    }

    fn submit(&self, stint: &Stint, time: Duration, desk: &mut Desk) -> Option<Ticket> {
        desk.submit(Work::Subtrees(desk.run.engine().into(), *stint), self.0, Some(time), (&[], 0))
    }

    fn split(stint: Stint, reply: &Reply) -> (Vec<Stint>, bool) {
        let Stint { first, step, .. } = reply.rest.unwrap_or(stint);
        // A step that is past every subtree leaves just one, which can only be given more time.
        let halves = [first, first + step].map(|first| Stint { first, step: 2 * step, ..stint });
        (
            if step < 1 << 30 { halves.into() } else { vec![Stint { first, ..stint }] },
            first > stint.first,
        )
    }
}

/// Tries one size after another.
pub(super) fn deepen(desk: &mut Desk) -> Option<()> {
    loop {
        desk.scout()?;
        let (run, size) = (desk.run, desk.run.lower());
        run.raise(size);
        if let Ending::Empty = exhaust(&Subtrees(size), run.engine().into(), size, desk)? {
            run.raise(size + 1);
        }
    }
}
