//! Hands out jobs, and takes in their replies. Each call gives `None` once the run is over, which
//! a failure of the cluster makes it.

use std::collections::{BTreeSet, VecDeque};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use serde_json::value::RawValue;

use super::job::{Job, Reply, Statement, VERSION, Work};
use super::{Cluster, Ticket};
use crate::config::cluster::{LEAST_SCOUTING, PATIENCE, SCOUTING_SHARE};
use crate::engines::Task;
use crate::run::Run;

pub(super) struct Desk<'a> {
    pub task: Task<'a>,
    pub run: &'a Run,
    cluster: &'a dyn Cluster,
    observe: &'a mut dyn FnMut(Vec<&'static str>),
    statement: Box<RawValue>,
    /// The jobs that are not yet released.
    held: BTreeSet<Ticket>,
    issued: usize,
    arrived: VecDeque<(Ticket, Vec<u8>)>,
    start: Instant,
    scouted: Duration,
}

impl<'a> Desk<'a> {
    pub(super) fn new(
        cluster: &'a dyn Cluster,
        task: Task<'a>,
        run: &'a Run,
        observe: &'a mut dyn FnMut(Vec<&'static str>),
    ) -> Self {
        let statement =
            serde_json::value::to_raw_value(&Statement::of(task)).expect("it is plain data");
        let (held, issued, arrived, scouted) = Default::default();
        Self {
            task,
            run,
            cluster,
            observe,
            statement,
            held,
            issued,
            arrived,
            start: Instant::now(),
            scouted,
        }
    }

    fn unless_failed<T>(&self, outcome: Result<T, String>) -> Option<T> {
        outcome
            .inspect_err(|cause| self.run.retire(&format!("stopped on the cluster: {cause}")))
            .ok()
            .filter(|_| !self.run.is_over())
    }

    /// How many jobs can run at once, and their memory. It waits for a first worker.
    pub(super) fn capacity(&mut self) -> Option<(usize, u64)> {
        loop {
            match self.unless_failed(self.cluster.capacity())? {
                (0, _) => self.listen()?,
                capacity => return Some(capacity),
            }
        }
    }

    /// No two solves of one process share a ticket, so no late reply is taken for another's.
    fn ticket(&mut self) -> Ticket {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let ticket = NEXT.fetch_add(1, Relaxed);
        self.held.insert(ticket);
        self.issued += 1;
        ticket
    }

    /// A job of at most this `time`, for the sets from `lower` to below the best.
    pub(super) fn submit(
        &mut self,
        work: Work,
        lower: usize,
        time: Option<Duration>,
        (inputs, outputs): (&[(Ticket, usize)], usize),
    ) -> Option<Ticket> {
        let (ticket, budget) = (self.ticket(), self.run.budget());
        let job = Job {
            version: VERSION.into(),
            statement: &self.statement,
            lower,
            best: self.run.best(),
            seed: budget.seed.wrapping_add(self.issued as u64),
            time: time.into_iter().chain(budget.remaining()).min(),
            work,
        };
        let job = serde_json::to_vec(&job).expect("it is plain data");
        self.unless_failed(self.cluster.submit(ticket, &job, inputs, outputs)).map(|()| ticket)
    }

    pub(super) fn store(&mut self, outputs: Vec<Vec<u8>>) -> Option<Ticket> {
        let ticket = self.ticket();
        self.unless_failed(self.cluster.store(ticket, outputs)).map(|()| ticket)
    }

    pub(super) fn release(&mut self, tickets: impl IntoIterator<Item = Ticket>) {
        let tickets: Vec<_> =
            tickets.into_iter().filter(|ticket| self.held.remove(ticket)).collect();
        if !tickets.is_empty() {
            self.unless_failed(self.cluster.release(&tickets));
        }
    }

    fn listen(&mut self) -> Option<()> {
        (self.observe)(vec![self.run.engine()]);
        let replies = self.unless_failed(self.cluster.replies(PATIENCE))?;
        self.arrived.extend(replies);
        Some(())
    }

    /// The next reply to a job that is held. Its set is offered.
    pub(super) fn reply(&mut self) -> Option<(Ticket, Reply)> {
        loop {
            let Some((ticket, bytes)) = self.arrived.pop_front() else {
                self.listen()?;
                continue;
            };
            if self.held.contains(&ticket) {
                let reply: Reply = self.unless_failed(
                    serde_json::from_slice(&bytes).map_err(|error| error.to_string()),
                )?;
                self.run.offer(&reply.best);
                self.run.report_bugs(&reply.bugs);
                return Some((ticket, reply));
            }
        }
    }

    /// Gives the heuristics their turn on every worker, if they are owed one.
    pub(super) fn send_scouts(&mut self) -> Option<Vec<Ticket>> {
        let owed = self.start.elapsed().mul_f64(SCOUTING_SHARE).saturating_sub(self.scouted);
        if owed < LEAST_SCOUTING.max(self.scouted) {
            return Some(Vec::new());
        }
        self.scouted += owed;
        let (lower, count) = (self.run.lower(), self.capacity()?.0);
        (0..count).map(|_| self.submit(Work::Scout, lower, Some(owed), (&[], 0))).collect()
    }

    /// Sends the scouts and waits for them. No other job may be out.
    pub(super) fn scout(&mut self) -> Option<()> {
        for _ in self.send_scouts()? {
            let (ticket, _) = self.reply()?;
            self.release([ticket]);
        }
        Some(())
    }
}

impl Drop for Desk<'_> {
    fn drop(&mut self) {
        self.release(self.held.clone());
    }
}
