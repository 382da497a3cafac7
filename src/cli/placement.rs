//! A placement of PMUs, for an engineer to read.

use std::io::{self, Write};

use super::input::Input;
use super::text;
use crate::forcing::{Equations, Problem, buses};
use crate::graph::Graph;
use crate::pmu::{Means, Observation, Placement};
use crate::solve::Status;
use crate::text::{counted, printable};

pub fn report(
    out: &mut Vec<u8>,
    input: &Input,
    problem: &Problem,
    placement: &Placement,
) -> io::Result<()> {
    let (graph, solution) = (&input.graph, &placement.solution);
    heading(out, input, problem)?;
    let (Some(set), Some(redundancy)) = (&solution.set, placement.redundancy) else {
        let reason = solution.reason.as_deref().unwrap_or_default();
        return writeln!(out, "  infeasible: {}", printable(reason));
    };

    if problem.costs.is_some() {
        text::bounds(out, "cost", solution.costs(), solution)?;
        writeln!(out, "  units: {}", set.len())?;
    } else {
        text::bounds(out, "units", solution.costs(), solution)?;
        writeln!(out, "  cost: {}, at 1 for each unit", set.len())?;
    }
    writeln!(out, "  at buses: {}", text::set(graph, set))?;
    match placement.redundancy_upper {
        None => writeln!(out, "  redundancy: {redundancy}"),
        Some(_) if placement.status == Status::Optimal => {
            writeln!(out, "  redundancy: {redundancy} (the highest at this cost)")
        }
        Some(upper) => writeln!(
            out,
            "  redundancy: {redundancy} (not proved the highest, which is at most {upper})"
        ),
    }?;
    observations(out, graph, placement.observations.iter().map(Some))
}

/// The grid, and what is asked of it.
pub fn heading(out: &mut Vec<u8>, input: &Input, problem: &Problem) -> io::Result<()> {
    let graph = &input.graph;
    let (order, size) = graph.buses_and_lines();
    let (order, size) = (counted(order, "bus", "buses"), counted(size, "line", "lines"));
    writeln!(out, "{}: {order}, {size}", printable(&input.name))?;

    match problem.zero_injection_buses().as_deref() {
        Some([]) => writeln!(out, "  zero injection: no bus"),
        Some(zero) => writeln!(out, "  zero injection: {}", text::set(graph, zero)),
        None => writeln!(out, "  zero injection: all buses"),
    }?;
    match problem.equations {
        Equations::Matching => writeln!(out, "  equations: matching (the rank was not checked)"),
        equations => writeln!(out, "  equations: {equations}"),
    }?;

    let losses = [
        (problem.tolerate > 0)
            .then(|| format!("any {}", counted(problem.tolerate, "lost unit", "lost units"))),
        problem.line_outage.then(|| "any 1 lost line".into()),
    ];
    let losses: Vec<String> = losses.into_iter().flatten().collect();
    if !losses.is_empty() {
        writeln!(out, "  must survive: {}", losses.join(", or "))?;
    }
    problem.within_rounds().map_or(Ok(()), |within| writeln!(out, "  must observe: {within}"))
}

pub fn observations<'a>(
    out: &mut Vec<u8>,
    graph: &Graph,
    observations: impl Iterator<Item = Option<&'a Observation>>,
) -> io::Result<()> {
    if graph.order() > 0 {
        writeln!(out, "  how each bus is observed:")?;
    }
    let observations = Vec::from_iter(observations);
    let width = graph.buses().map(|(bus, _)| bus.chars().count()).max().unwrap_or(0).min(24);
    for (bus, v) in graph.buses() {
        let how = match observations[v] {
            _ if bus != graph.label(v) => format!("is switched to bus {}", graph.label(v)),
            Some(observation) => describe(graph, observation),
            None => "dark".into(),
        };
        writeln!(out, "    {:>width$}  {}", printable(&bus), printable(&how))?;
    }
    Ok(())
}

fn describe(graph: &Graph, Observation { means, by, round }: &Observation) -> String {
    let source = buses(graph, by);
    match means {
        Means::Unit if by.len() == 1 => "has a unit".into(),
        Means::Unit => format!("has a unit, and is seen from {}", buses(graph, &by[1..])),
        Means::Neighbour => format!("seen from {source}"),
        Means::Equation => format!("inferred from zero injection at {source}, in round {round}"),
        Means::Group => {
            format!("inferred with its group of zero-injection buses, in round {round}")
        }
        Means::Matching => format!("matched to the equation at {source}"),
        Means::StarPoint => "is a star point".into(),
    }
}
