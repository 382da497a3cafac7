//! Made-up steps on a few variables, held against every assignment.

use fastrand::Rng;

use super::Checker;
use crate::certificate::verify::meter::Meter;
use crate::certificate::verify::proof::constraint::{Constraint, Lit};
use crate::evidence::lines::{Id, Literal, Step};

const MEMBERS: u32 = 4;
const VARIABLES: u32 = 7;

/// Bit v of `assignment` is the value of the checker's variable v.
fn holds(constraint: &Constraint, assignment: u32) -> bool {
    let is_true =
        |literal: Lit| (assignment >> literal.variable()) as usize % 2 != literal.index() % 2;
    let terms = constraint.terms.iter().filter(|term| is_true(term.0));
    terms.map(|term| i128::from(term.1)).sum::<i128>() >= i128::from(constraint.degree)
}

/// The values of the members in some assignments.
fn members(assignments: &[u32]) -> u32 {
    assignments.iter().fold(0, |seen, assignment| seen | 1 << (assignment % (1 << MEMBERS)))
}

fn literal(variables: u32, rng: &mut Rng) -> Literal {
    rng.i32(1..=variables as Literal) * if rng.u8(..3) == 0 { -1 } else { 1 }
}

fn literals(variables: u32, rng: &mut Rng) -> Vec<Literal> {
    (0..rng.usize(..4)).map(|_| literal(variables, rng)).collect()
}

fn random_step(last: Id, rng: &mut Rng) -> Step {
    // Steps on the latest constraints pile factor upon factor.
    let id = |rng: &mut Rng| if rng.bool() { last } else { rng.u32(..=last + 1) };
    let number = |rng: &mut Rng| rng.choice([0, 1, 1, 1, 2, 2, 3, 1 << 31, u32::MAX]).unwrap();
    let list = literals(VARIABLES, rng);

    match rng.u8(..10) {
        0..3 => Step::Rup(list, (0..rng.usize(..5)).map(|_| id(rng)).collect()),
        3..6 => Step::Define(literal(VARIABLES, rng), list, rng.usize(..4)),
        6..9 => {
            let terms = (0..rng.usize(..4)).map(|_| (id(rng), number(rng))).collect();
            Step::Sum(terms, list, number(rng))
        }
        _ => Step::Delete(vec![id(rng)]),
    }
}

fn replay(axioms: &[(Vec<Literal>, usize)], steps: &[Step]) -> Option<Checker> {
    let (mut checker, meter) = (Checker::new(MEMBERS), Meter::default());
    axioms.iter().for_each(|(literals, least)| checker.assume(literals, *least, &meter).unwrap());
    steps.iter().all(|step| checker.step(step, &meter).is_ok()).then_some(checker)
}

#[test]
fn no_accepted_step_loses_a_solution_or_raises_the_bound() {
    let (mut rng, mut accepted, mut tight) = (Rng::with_seed(64), [0; 4], 0);
    for _ in 0..1500 {
        let axiom =
            |_| ([literals(MEMBERS, &mut rng), vec![rng.i32(1..5)]].concat(), rng.usize(1..3));
        let axioms: Vec<_> = (0..2).map(axiom).collect();
        let satisfies = |assignment: &u32| {
            let is_true = |l: &&Literal| (assignment >> (l.abs() - 1) & 1 == 1) == (**l > 0);
            axioms.iter().all(|(list, least)| list.iter().filter(is_true).count() >= *least)
        };
        let mut models: Vec<u32> = (0..1 << VARIABLES).filter(satisfies).collect();
        let solutions = members(&models);
        let Some(minimum) = models.iter().map(|model| model.count_ones() as usize).min() else {
            continue;
        };

        let (mut steps, mut last) = (Vec::new(), axioms.len());
        for _ in 0..60 {
            steps.push(random_step(last as Id, &mut rng));
            let Some(checker) = replay(&axioms, &steps) else {
                steps.pop();
                continue;
            };
            let context = || format!("{axioms:?} {}", serde_json::to_string(&steps).unwrap());

            // Only a definition may rule out an assignment, and none may rule out a solution.
            let before = models.len();
            let newest = checker.constraints.last().unwrap();
            models.retain(|&model| newest.iter().all(|constraint| holds(constraint, model)));
            let kind = match steps.last().unwrap() {
                Step::Define(..) => 0,
                Step::Rup(..) => 1,
                Step::Sum(..) => 2,
                Step::Delete(_) => 3,
            };
            assert!(kind == 0 || models.len() == before, "{}", context());
            assert_eq!(members(&models), solutions, "{}", context());

            (last, accepted[kind]) = (checker.last(), accepted[kind] + 1);
            let lower = minimum + rng.usize(..2);
            if checker.conclude(&[1; MEMBERS as usize], lower).is_ok() {
                assert_eq!(lower, minimum, "{}", context());
                tight += usize::from(lower > 0);
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 500) && tight > 100, "{accepted:?} {tight}");
}

fn accepts(axioms: &[&[Literal]], steps: &str) -> bool {
    let axioms: Vec<_> = axioms.iter().map(|clause| (clause.to_vec(), 1)).collect();
    replay(&axioms, &serde_json::from_str::<Vec<Step>>(&format!("[{steps}]")).unwrap()).is_some()
}

#[test]
fn every_valid_use_of_a_step_is_accepted() {
    let axioms: [&[Literal]; 3] = [&[1, 2], &[-2, 3], &[-3, 4]];
    for steps in [
        r#"{"rup":[[1,4],[1,2,3]]}"#,
        r#"{"rup":[[4,1,1],[2,2,1,3,1]]}"#,
        r#"{"rup":[[1,-1],[]]}"#,
        r#"{"define":[2147483647,[1,2],2]}, {"define":[-2147483647,[-2,-1],1]}"#,
        r#"{"define":[-9,[-1,-2],1]}, {"define":[9,[1,2],2]}, {"define":[9,[1,2],2]}"#,
        r#"{"define":[9,[1,2],1]}, {"define":[5,[9,9,-3],2]}, {"delete":[5,4]}, {"delete":[]}"#,
        r#"{"sum":[[[1,4294967295],[1,1],[2,7]],[9,-9,1],4294967295]}"#,
    ] {
        assert!(accepts(&axioms, steps), "{steps}");
    }
}

#[test]
fn every_false_use_of_a_step_is_refused() {
    let axioms: [&[Literal]; 3] = [&[1, 2], &[-2, 3], &[-3, 4]];
    for steps in [
        r#"{"rup":[[1,4],[1,2]]}"#,
        r#"{"rup":[[1,2],[]]}"#,
        r#"{"rup":[[1,2],[1,4]]}"#,
        r#"{"rup":[[1,2],[0,1]]}"#,
        r#"{"rup":[[1,2,0],[1]]}"#,
        r#"{"rup":[[1,2,-2147483648],[1]]}"#,
        r#"{"define":[-1,[2],1]}"#,
        r#"{"define":[9,[-9],1]}"#,
        r#"{"define":[9,[1],2]}"#,
        r#"{"define":[9,[1],1]}, {"define":[-9,[1],1]}"#,
        r#"{"define":[9,[1],1]}, {"rup":[[-9,1],[4]]}, {"delete":[4]}, {"define":[-9,[1],1]}"#,
        r#"{"sum":[[[1,1]],[],0]}"#,
        r#"{"sum":[[[1,4294967295]],[],1]}, {"sum":[[[4,4294967295]],[],1]}"#,
        r#"{"delete":[1]}"#,
        r#"{"rup":[[1,2],[1]]}, {"delete":[4,4]}"#,
        r#"{"rup":[[1,2],[1]]}, {"delete":[4]}, {"sum":[[[4,1]],[],1]}"#,
    ] {
        assert!(!accepts(&axioms, steps), "{steps}");
    }
}
