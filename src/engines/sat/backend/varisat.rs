//! varisat. It has no interrupt, but it writes a proof as it goes, and gives up when that write
//! fails. So its proof goes to a writer that keeps nothing, and polls.

use std::io;

use varisat::{ExtendFormula, ProofFormat, Solver};
use zeroforce_encodings::Lit;

use super::{Answer, Effort, Incremental};

struct Poller<F>(F);

impl<F: FnMut() -> bool> io::Write for Poller<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.0)() { Err(io::Error::other("stopped")) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Varisat<'a> {
    solver: Solver<'a>,
    assumed: Vec<Lit>,
    assignment: Vec<bool>,
    /// varisat panics if it is called again after an error.
    stopped: bool,
}

impl<'a> Varisat<'a> {
    pub(super) fn new(must_stop: impl FnMut() -> bool + 'a) -> Self {
        let mut solver = Solver::new();
        solver.write_proof(Poller(must_stop), ProofFormat::Varisat);
        Self { solver, assumed: Vec::new(), assignment: Vec::new(), stopped: false }
    }
}

fn convert(literals: &[Lit]) -> Vec<varisat::Lit> {
    literals.iter().map(|lit| varisat::Lit::from_index(lit.vidx(), lit.is_pos())).collect()
}

impl Incremental for Varisat<'_> {
    fn add(&mut self, clause: &[Lit]) {
        self.solver.add_clause(&convert(clause));
    }

    fn solve(&mut self, assumptions: &[Lit], effort: Effort) -> Answer {
        if self.stopped || effort != Effort::Unlimited {
            return Answer::Unknown;
        }
        self.assumed = assumptions.to_vec();
        self.solver.assume(&convert(assumptions));
        let result = self.solver.solve();
        self.assignment.fill(false);
        for literal in self.solver.model().unwrap_or_default() {
            self.assignment.resize(self.assignment.len().max(literal.index() + 1), false);
            self.assignment[literal.index()] = literal.is_positive();
        }
        self.stopped = result.is_err();
        match result {
            Ok(true) => Answer::Satisfiable,
            Ok(false) => Answer::Unsatisfiable,
            Err(_) => Answer::Unknown,
        }
    }

    fn is_true(&self, literal: Lit) -> bool {
        self.assignment.get(literal.vidx()).copied().unwrap_or(false) == literal.is_pos()
    }

    /// After an assumption that a unit clause refutes, varisat keeps a mark on the variable's place,
    /// which a new variable may take. Its later cores can then lack literals. So each is tried, and
    /// completed from the assumptions by bisection.
    fn core(&mut self) -> Vec<Lit> {
        let claimed = self.solver.failed_core().expect("the last call found a core").iter();
        let mut core: Vec<_> =
            claimed.map(|lit| Lit::new(lit.index() as u32, lit.is_negative())).collect();
        let all = std::mem::take(&mut self.assumed);

        while self.solve(&core, Effort::Unlimited) == Answer::Satisfiable {
            let lengths = Vec::from_iter(1..all.len());
            let holds = |&length: &usize| {
                self.solve(&[&core, &all[..length]].concat(), Effort::Unlimited)
                    == Answer::Satisfiable
            };
            let missing = all[lengths.partition_point(holds)];
            core.push(missing);
        }
        if self.stopped { all } else { core }
    }
}
