//! Evidence of the kind `proof`: axioms that hold for every solution, and cutting planes from them
//! to the bound.

mod checker;
mod constraint;
mod export;
mod propagation;

use std::path::Path;

use super::axioms;
use super::meter::Meter;
use super::rounds::Runner;
use super::source::Source;
use super::task::Task;
use super::{Checked, VerifyError, rejected};
use crate::evidence::formula::Variables;
use crate::evidence::lines::{Axiom, Literal, Step};
use checker::Checker;
use export::Export;

/// Checks that no solution is cheaper than `lower`. With a `stem`, it also writes the formula and
/// the proof for another checker.
pub(super) fn check(task: Task, lower: usize, source: &mut Source, stem: Option<&Path>) -> Checked {
    let costs = task.graph.vertices().map(|v| task.cost(v)).collect();
    let (mut formula, meter) = (Formula::new(costs, stem)?, source.meter.clone());

    let (mut runner, mut variables) = (Runner::new(task, &meter), Variables::new(task.graph));
    while let Some(axiom) = source.line::<Option<Axiom>>()? {
        axioms::check(&mut runner, &axiom).map_err(|error| source.blame(error))?;
        axioms::make_room(&variables, task.graph, &axiom, &meter)?;
        let (literals, least) = variables.constraint(task.graph, &axiom);
        formula.assume(&literals, least, &meter)?;
    }
    drop(variables);
    formula.check_proof(lower, source)
}

/// Constraints that are known to hold, and a cost for each of the first variables.
pub(super) struct Formula {
    costs: Vec<usize>,
    checker: Checker,
    export: Option<Export>,
}

impl Formula {
    pub(super) fn new(costs: Vec<usize>, stem: Option<&Path>) -> Checked<Self> {
        let members = Literal::try_from(costs.len());
        let members = members.map_err(|_| rejected("the graph is too large for a proof"))?;
        let export = stem.map(|stem| Export::new(stem, &costs)).transpose()?;
        Ok(Self { costs, checker: Checker::new(members.unsigned_abs()), export })
    }

    pub(super) fn assume(&mut self, literals: &[Literal], least: usize, meter: &Meter) -> Checked {
        self.checker.assume(literals, least, meter)?;
        Ok(self.export.iter_mut().try_for_each(|export| export.axiom(literals, least))?)
    }

    /// Reads a list of steps, which must prove that the cost is at least `lower`.
    pub(super) fn check_proof(self, lower: usize, source: &mut Source) -> Checked {
        let Self { costs, mut checker, mut export } = self;
        export.iter_mut().try_for_each(|export| export.begin_proof(checker.last()))?;
        let verdict = check_steps(&mut checker, source, &mut export).and_then(|()| {
            export.iter_mut().try_for_each(|export| export.conclusion(lower, checker.last()))?;
            checker.conclude(&costs, lower)
        });

        // A proof is left as far as its first false step, so that a rejection can be checked too.
        if let (Some(export), Ok(()) | Err(VerifyError::Rejected(_))) = (export, &verdict) {
            export.finish()?;
        }
        verdict
    }
}

fn check_steps(checker: &mut Checker, source: &mut Source, export: &mut Option<Export>) -> Checked {
    while let Some(step) = source.line::<Option<Step>>()? {
        export.iter_mut().try_for_each(|export| export.step(&step))?;
        checker.step(&step, &source.meter).map_err(|error| source.blame(error))?;
    }
    Ok(())
}
