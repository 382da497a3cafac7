//! Wavefront on the problem without the conditions that it cannot state. Conditions only remove
//! solutions, so each bound for the rule holds under them. Its sets do not count.

use super::descriptor::{Engine, Prover, Role, only_if};
use super::task::Task;
use super::{diagram, wavefront};
use crate::evidence::Proof;
use crate::forcing::{Feature::*, Features};
use crate::run::Run;

pub(super) const ENGINE: Engine = Engine {
    summary: "A lower bound: Wavefront's value for the rule, without the conditions that it cannot state.",
    covers: &[Features::RULES.union(Features::CONDITIONS).and(&[Control])],
    fits: wavefront::ENGINE.fits,
    weight: |task| {
        // On a long graph the shape seldom costs anything, and only Wavefront has ears and symmetry.
        let is_needed = !wavefront::ENGINE.serves(task.problem)
            && (!diagram::is_wanted(task) || !task.is_small());
        let is_long = !task.is_small() && task.is_narrow();
        only_if(
            is_needed && task.is_in_wavefronts_reach(),
            if task.favours_timed_search() || is_long { 3.0 } else { 0.5 },
        )
    },
    counters: wavefront::ENGINE.counters,
    evidence: Some(Prover {
        covers: Features::BY_CLOSURE.union(Features::CONDITIONS).and(&[Control]),
        ..Prover::BY_DEFINITION
    }),
    ..Engine::new("relaxation", Role::Relaxation, search)
};

fn search(task: &Task, run: &Run) -> Option<Proof> {
    let included = task.problem.rule_alone().include(task.problem.include.clone());
    let restrained = included.clone().exclude(task.problem.exclude.clone());
    let problem = &[restrained, included].into_iter().find(|own| wavefront::ENGINE.serves(own))?;
    let (task, run) = (Task { problem, ..*task }, run.relaxed());

    // Wavefront stores far less once it knows a good set.
    if wavefront::beam::ENGINE.serves(problem) {
        (wavefront::beam::ENGINE.search)(
            &Task { is_presolving: true, ..task },
            &run.for_sets_only(),
        );
    }
    (wavefront::ENGINE.search)(&task, &run)
}
