//! Each mix of a placement's flags, against brute force.

use zeroforce::pmu::{Means, Preference, place};
use zeroforce::{Error, Graph, Method, Options, Problem, Rule, Status, Vertex};

use crate::oracle;

fn redundancy(graph: &Graph, problem: &Problem, set: &[Vertex]) -> usize {
    let sees = |bus: Vertex, unit: Vertex| bus == unit || graph.has_edge(bus, unit);
    let buses = graph.vertices().filter(|v| !problem.star_points.contains(v));
    buses.map(|bus| set.iter().filter(|&&unit| sees(bus, unit)).count()).sum()
}

#[test]
fn the_most_redundant_of_the_cheapest_agrees_with_brute_force() {
    let (mut infeasible, mut ranked) = (0, 0);
    for (graph, problem, mut rng) in oracle::placements(110, 2500, 9) {
        let case = format!("{problem:?} on {graph:?}");
        let able: Vec<_> =
            [Method::Auto, Method::HittingSet, Method::MipHittingSet, Method::SatForts]
                .into_iter()
                .filter(|method| method.serves(&problem))
                .collect();
        let options = Options::new().method(*rng.choice(&able).unwrap()).presolve(rng.bool());
        let placement = match place(&graph, &problem, Preference::MostRedundant, &options) {
            Err(Error::Unsupported(why)) if problem.connected || problem.total => {
                assert!(why.contains("above 0"), "{case}");
                continue;
            }
            other => other.unwrap_or_else(|error| panic!("{error}: {case}")),
        };

        let solutions = oracle::subsets(&graph).filter(|set| oracle::solves(&graph, &problem, set));
        let mut ranks: Vec<_> = solutions
            .map(|set| {
                (oracle::value(&problem, &set), usize::MAX - redundancy(&graph, &problem, &set))
            })
            .collect();
        ranks.sort_unstable();
        let Some(&(value, lack)) = ranks.first() else {
            assert_eq!(placement.status, Status::Infeasible, "{case}");
            infeasible += 1;
            continue;
        };
        ranked += usize::from(ranks.iter().any(|rank| rank.0 == value && rank.1 != lack));

        let (set, most) = (placement.solution.set.as_ref().unwrap(), Some(usize::MAX - lack));
        assert!(oracle::solves(&graph, &problem, set), "{case}");
        assert_eq!(
            (placement.status, placement.solution.upper()),
            (Status::Optimal, Some(value)),
            "{case}"
        );
        assert_eq!([placement.redundancy, placement.redundancy_upper], [most; 2], "{case}");

        let seen = placement.observations.iter().filter(|own| own.round <= 1);
        assert_eq!(Some(seen.map(|own| own.by.len()).sum()), most, "{case}");
        let has_unit = |&v: &Vertex| placement.observations[v].means == Means::Unit;
        let at_buses = set.iter().copied().filter(|v| !problem.star_points.contains(v));
        assert!(graph.vertices().filter(has_unit).eq(at_buses), "{case}");
    }
    assert!(infeasible > 100 && ranked > 200, "{infeasible} {ranked}");
}

#[test]
fn units_are_placed_under_the_power_rule_alone() {
    let edge = Graph::from_edges(2, [(0, 1)]).unwrap();
    for problem in [Problem::new(), Problem::new().rule(Rule::Skew).line_outage(true)] {
        let error = place(&edge, &problem, Preference::Any, &Options::new()).unwrap_err();
        assert!(matches!(error, Error::Invalid(why) if why.contains("power")));
    }
}
