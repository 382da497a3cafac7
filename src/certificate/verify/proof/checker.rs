//! The four kinds of step, and the conclusion.
//!
//! Every assignment that satisfies the axioms can be extended, to the variables that they lack, so
//! that it satisfies every definition so far. Each other constraint follows from those before it,
//! so it holds there too. A deletion only forgets. So if a constraint implies that the
//! members cost at least L, the axioms do.

use rustc_hash::FxHashMap;

use super::constraint::{Constraint, Lit, Sum};
use super::propagation::Assignment;
use crate::certificate::verify::meter::Meter;
use crate::certificate::verify::{Checked, rejected, require};
use crate::evidence::lines::{Id, Literal, Step};

/// What a variable takes in all the tables together.
const VARIABLE_BYTES: usize = 64;
const TERM_BYTES: usize = size_of::<(Lit, i64)>();

#[derive(Default)]
pub(super) struct Checker {
    /// Constraint i is at place i - 1, until it is deleted. The axioms come first.
    constraints: Vec<Option<Constraint>>,
    axioms: usize,
    /// The variables of the axioms keep their order. The others are numbered as they appear.
    axiom_variables: u32,
    new_variables: FxHashMap<u32, u32>,
    /// Every definition, deleted or not, and for each new literal the places of those that have it.
    definitions: Vec<Constraint>,
    definitions_with: FxHashMap<Lit, Vec<usize>>,
    sum: Sum,
    assignment: Assignment,
}

impl Checker {
    /// Starts with the variables from 1 to `members`, which the conclusion counts.
    pub(super) fn new(members: u32) -> Self {
        Self { axiom_variables: members, ..Self::default() }
    }

    /// The number of the latest constraint.
    pub(super) fn last(&self) -> usize {
        self.constraints.len()
    }

    /// Takes it as given that at least `least` of the literals are true. Axioms come before steps.
    pub(super) fn assume(&mut self, literals: &[Literal], least: usize, meter: &Meter) -> Checked {
        assert_eq!(self.axioms, self.constraints.len(), "an axiom comes after a step");
        let highest =
            literals.iter().map(|l| l.unsigned_abs()).fold(self.axiom_variables, u32::max);
        meter.reserve((highest - self.axiom_variables) as usize, VARIABLE_BYTES)?;
        self.axiom_variables = highest;

        let literals = self.literals(literals, meter)?;
        let axiom = self.sum.at_least(least, &literals)?;
        self.axioms += 1;
        self.keep(axiom, meter)
    }

    /// Checks a step and enters it. The checker is of no use after an error.
    pub(super) fn step(&mut self, step: &Step, meter: &Meter) -> Checked {
        let derived = match step {
            Step::Rup(clause, hints) => self.propagate(clause, hints, meter)?,
            Step::Define(literal, inputs, least) => self.define(*literal, inputs, *least, meter)?,
            Step::Sum(terms, literals, divisor) => self.add(terms, literals, *divisor, meter)?,
            Step::Delete(ids) => return ids.iter().try_for_each(|&id| self.delete(id)),
        };
        self.keep(derived, meter)
    }

    /// Checks that the latest constraint makes the members cost at least `lower`.
    pub(super) fn conclude(mut self, costs: &[usize], lower: usize) -> Checked {
        debug_assert!(costs.len() <= self.axiom_variables as usize);
        let signed = |number| i64::try_from(number).map_err(|_| rejected("a cost is too large"));
        for (variable, &cost) in (0..).zip(costs) {
            self.sum.add([(Lit::new(variable, false), signed(cost)?)], 0, 1)?;
        }
        self.sum.add([], signed(lower)?, 1)?;
        let bound = self.sum.take(1)?;

        let Some(Some(last)) = self.constraints.last() else {
            return Err(rejected("the proof has no last step"));
        };
        require!(last.implies(&bound), "the proof's last step does not give the bound {lower}");
        Ok(())
    }

    fn propagate(
        &mut self,
        clause: &[Literal],
        hints: &[Id],
        meter: &Meter,
    ) -> Checked<Constraint> {
        let clause = self.literals(clause, meter)?;
        let hints = hints.iter().map(|&id| find(&self.constraints, id));
        let hints = hints.collect::<Checked<Vec<_>>>()?;

        let variables = self.axiom_variables as usize + self.new_variables.len();
        let follows = self.assignment.follows(&clause, &hints, variables, meter)?;
        require!(follows, "a clause of the proof does not follow by unit propagation");
        self.sum.at_least(1, &clause)
    }

    /// If an assignment breaks the definition, then the literal is true and too few inputs are.
    /// Making the literal false mends that. It changes no axiom, and can break only the definitions
    /// that have the literal, so each of these must follow from there being too few inputs.
    fn define(
        &mut self,
        literal: Literal,
        inputs: &[Literal],
        least: usize,
        meter: &Meter,
    ) -> Checked<Constraint> {
        let (literal, inputs) = (self.literal(literal, meter)?, self.literals(inputs, meter)?);
        let axiom_variables = self.axiom_variables as usize;
        let is_new = |literal: Lit| literal.variable() >= axiom_variables;
        require!(is_new(literal), "the proof defines a variable of the axioms");
        let is_circular = inputs.iter().any(|input| input.variable() == literal.variable());
        require!(!is_circular, "a definition has its own variable as an input");
        let weight = u32::try_from(least).ok().filter(|_| (1..=inputs.len()).contains(&least));
        let weight =
            weight.ok_or_else(|| rejected("a definition counts to 0, or past its inputs"))?;

        let negated: Vec<Lit> = inputs.iter().map(|&input| !input).collect();
        let too_few = self.sum.at_least(inputs.len() - least + 1, &negated)?;
        for &place in self.definitions_with.get(&literal).into_iter().flatten() {
            meter.spend(1 + too_few.terms.len())?;
            let is_kept = too_few.implies(&self.definitions[place]);
            require!(is_kept, "a definition is at odds with an earlier one");
        }

        self.sum.add([(!literal, 1)], 1, weight)?;
        self.sum.add(inputs.iter().map(|&input| (input, 1)), 0, 1)?;
        let definition = self.sum.take(1)?;

        meter.reserve(definition.terms.len(), 4 * TERM_BYTES)?;
        meter.reserve_in(&self.definitions_with, definition.terms.len())?;
        for &(literal, _) in definition.terms.iter().filter(|term| is_new(term.0)) {
            self.definitions_with.entry(literal).or_default().push(self.definitions.len());
        }
        self.definitions.push(definition.clone());
        Ok(definition)
    }

    fn add(
        &mut self,
        terms: &[(Id, u32)],
        literals: &[Literal],
        divisor: u32,
        meter: &Meter,
    ) -> Checked<Constraint> {
        require!(!terms.is_empty(), "a sum has no constraint");
        for &(id, factor) in terms {
            require!(factor > 0, "a sum has the factor 0");
            let constraint = find(&self.constraints, id)?;
            meter.spend(1 + constraint.terms.len())?;
            self.sum.add(constraint.terms.iter().copied(), constraint.degree, factor)?;
        }

        // A literal is at least 0.
        let literals = self.literals(literals, meter)?;
        self.sum.add(literals.into_iter().map(|literal| (literal, 1)), 0, 1)?;
        self.sum.take(divisor)
    }

    fn delete(&mut self, id: Id) -> Checked {
        find(&self.constraints, id)?;
        require!(id as usize > self.axioms, "the proof deletes an axiom");
        self.constraints[id as usize - 1] = None;
        Ok(())
    }

    fn keep(&mut self, constraint: Constraint, meter: &Meter) -> Checked {
        meter.reserve(4 + constraint.terms.len(), TERM_BYTES)?;
        self.constraints.push(Some(constraint));
        Ok(())
    }

    fn literal(&mut self, literal: Literal, meter: &Meter) -> Checked<Lit> {
        require!(literal != 0 && literal != Literal::MIN, "{literal} is not a literal");
        meter.spend(1)?;
        let number = literal.unsigned_abs();
        if number <= self.axiom_variables {
            return Ok(Lit::new(number - 1, literal < 0));
        }

        // Each variable so far has another number below 2^31, so this is below 2^31 too.
        let next = self.axiom_variables + self.new_variables.len() as u32;
        meter.reserve_in(&self.new_variables, 1)?;
        let variable = *self.new_variables.entry(number).or_insert(next);
        meter.reserve(usize::from(variable == next), VARIABLE_BYTES)?;
        Ok(Lit::new(variable, literal < 0))
    }

    fn literals(&mut self, literals: &[Literal], meter: &Meter) -> Checked<Vec<Lit>> {
        literals.iter().map(|&literal| self.literal(literal, meter)).collect()
    }
}

fn find(constraints: &[Option<Constraint>], id: Id) -> Checked<&Constraint> {
    let found = (id as usize).checked_sub(1).and_then(|place| constraints.get(place)?.as_ref());
    found.ok_or_else(|| rejected(format!("the proof uses constraint {id}, which is not there")))
}

#[cfg(test)]
#[path = "tests.rs"]
mod tests;
