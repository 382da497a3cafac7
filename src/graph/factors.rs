//! The factors of a Cartesian product, by the square property (Sabidussi; Imrich and Žerovnik).
//!
//! Two edges at a vertex that belong to different factors span exactly one square, which has no
//! chord, and opposite edges of such a square belong to the same factor. The classes that this
//! leaves can be finer than the factors, as on a twisted torus. So each is checked, and those that
//! fail make up one factor together.

use indexmap::IndexSet;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Graph, Vertex};

pub(crate) struct Factor {
    pub graph: Graph,
    /// For each vertex of the product, its coordinate in this factor.
    pub places: Vec<Vertex>,
}

impl Graph {
    /// Two or more factors of which this graph is the product. `None` if none are found, the graph
    /// is not connected, or `stopped` holds first.
    pub(crate) fn factors(&self, stopped: &dyn Fn() -> bool) -> Option<Vec<Factor>> {
        let classes = self.square_classes(stopped).filter(|_| self.is_connected())?;
        let class = |u: Vertex, v: Vertex| classes[self.edge_number(u, v)];
        let mut names: Vec<_> = self.neighbours(0).iter().map(|&v| class(0, v)).collect();
        names.sort_unstable();
        names.dedup();

        let (mut factors, mut taken) = (Vec::new(), Vec::new());
        for name in names {
            if let Some(factor) = self.factor(&|u, v| class(u, v) == name, stopped) {
                factors.push(factor);
                taken.push(name);
            }
        }
        if factors.iter().map(|factor| factor.graph.order()).product::<usize>() < self.order() {
            factors.push(self.factor(&|u, v| !taken.contains(&class(u, v)), stopped)?);
        }
        (factors.len() > 1).then_some(factors)
    }

    fn edge_number(&self, u: Vertex, v: Vertex) -> usize {
        self.adjacency().arc_number(u.min(v), u.max(v))
    }

    /// A class for each edge's number. `None` as soon as some vertex has just one.
    fn square_classes(&self, stopped: &dyn Fn() -> bool) -> Option<Vec<usize>> {
        let mut classes = UnionFind::<usize>::new(2 * self.size());
        let (mut paths, mut squares) = (Vec::new(), FxHashMap::default());
        for v in self.vertices() {
            let around = self.neighbours(v);
            let onward = |&u: &Vertex| self.neighbours(u).iter().map(move |&w| (w, u));
            paths.clear();
            paths.extend(around.iter().flat_map(onward).filter(|&(w, _)| w != v));
            paths.sort_unstable();

            // For two neighbours, the far corner of a square through them, or none if it has rivals.
            squares.clear();
            for middles in paths.chunk_by(|a, b| a.0 == b.0) {
                if let &[(w, a), (_, b)] = middles
                    && !self.has_edge(v, w)
                    && !self.has_edge(a, b)
                {
                    squares.entry((a, b)).and_modify(|corner| *corner = None).or_insert(Some(w));
                }
            }
            // Each edge at a vertex of a product is in a square.
            if 2 * squares.len() < around.len().max(1) || stopped() {
                return None;
            }

            for (index, &a) in around.iter().enumerate() {
                for &b in &around[index + 1..] {
                    let edge = |u, v| self.edge_number(u, v);
                    if let Some(&Some(w)) = squares.get(&(a, b)) {
                        classes.union(edge(v, a), edge(b, w));
                        classes.union(edge(v, b), edge(a, w));
                    } else {
                        classes.union(edge(v, a), edge(v, b));
                    }
                }
            }
            let first = self.edge_number(v, around[0]);
            if around.iter().all(|&u| classes.equiv(first, self.edge_number(v, u))) {
                return None;
            }
        }
        (self.order() > 0).then(|| classes.into_labeling())
    }

    /// The factor whose edges are those `along` it, if they are a factor's.
    fn factor(
        &self,
        along: &dyn Fn(Vertex, Vertex) -> bool,
        stopped: &dyn Fn() -> bool,
    ) -> Option<Factor> {
        let (own, rest) =
            (self.quotient(along, stopped)?, self.quotient(&|u, v| !along(u, v), stopped)?);
        let [(order, size), (rest_order, rest_size)] =
            [&own, &rest].map(|factor| (factor.graph.order(), factor.graph.size()));

        // Distinct coordinates embed the graph in the product, and the counts make it all of that.
        let mut is_taken = vec![false; self.order()];
        let is_distinct = |(a, b): (&Vertex, &Vertex)| {
            !std::mem::replace(&mut is_taken[a * rest_order + b], true)
        };
        let is_product = order * rest_order == self.order()
            && size * rest_order + rest_size * order == self.size()
            && own.places.iter().zip(&rest.places).all(is_distinct);
        is_product.then_some(own)
    }

    /// What contracting all but the `kept` edges leaves. `None` if one of them becomes a loop.
    fn quotient(
        &self,
        kept: &dyn Fn(Vertex, Vertex) -> bool,
        stopped: &dyn Fn() -> bool,
    ) -> Option<Factor> {
        let (mut parts, mut edges) = (UnionFind::<usize>::new(self.order()), Vec::new());
        for (index, (u, v)) in self.edges().enumerate() {
            if index % 4096 == 0 && stopped() {
                return None;
            } else if kept(u, v) {
                edges.push((u, v));
            } else {
                parts.union(u, v);
            }
        }

        let mut numbers = IndexSet::<usize, FxBuildHasher>::default();
        let places: Vec<_> =
            self.vertices().map(|v| numbers.insert_full(parts.find_mut(v)).0).collect();
        edges.iter_mut().for_each(|edge| *edge = (places[edge.0], places[edge.1]));
        let is_wanted = edges.iter().all(|(u, v)| u != v) && !stopped();
        is_wanted.then(|| Factor { graph: Self::build(numbers.len(), &edges), places })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::oracle;
    use crate::testing::shuffled_product;

    fn assert_is_product(graph: &Graph, factors: &[Factor]) {
        assert_eq!(
            factors.iter().map(|factor| factor.graph.order()).product::<usize>(),
            graph.order()
        );
        for (u, v) in graph.vertices().flat_map(|u| (0..u).map(move |v| (u, v))) {
            let differ: Vec<_> =
                factors.iter().filter(|factor| factor.places[u] != factor.places[v]).collect();
            let is_edge =
                matches!(differ[..], [one] if one.graph.has_edge(one.places[u], one.places[v]));
            assert!(!differ.is_empty() && is_edge == graph.has_edge(u, v), "{graph:?}");
        }
    }

    #[test]
    fn a_product_is_split_and_nothing_else_is() {
        let mut rng = Rng::with_seed(87);
        for _ in 0..400 {
            let mut part = || {
                let order = rng.usize(2..7);
                oracle::random_graph(&mut rng, order)
            };
            let parts = [part(), part(), part()];
            let parts = &parts[..rng.usize(2..4)];
            let graph = shuffled_product(parts, &mut rng);
            let factors = graph.factors(&|| false);
            assert_eq!(factors.is_some(), graph.is_connected(), "{parts:?}");
            if let Some(factors) = factors {
                assert!(factors.len() >= parts.len());
                assert_is_product(&graph, &factors);
            }

            let damaged = Graph::from_edges(graph.order(), graph.edges().skip(1)).unwrap();
            damaged.factors(&|| false).inspect(|factors| assert_is_product(&damaged, factors));
        }
    }

    #[test]
    fn a_twisted_ladder_stays_whole() {
        let ladder =
            Graph::from_edges(12, (0..12).flat_map(|v| [(v, (v + 1) % 12), (v, (v + 6) % 12)]))
                .unwrap();
        assert!(ladder.factors(&|| false).is_none());

        let path = Graph::from_edges(3, [(0, 1), (1, 2)]).unwrap();
        let graph = shuffled_product(&[ladder, path], &mut Rng::with_seed(88));
        let factors = graph.factors(&|| false).unwrap();
        assert_eq!(factors.iter().map(|factor| factor.graph.order()).collect::<Vec<_>>(), [3, 12]);
        assert_is_product(&graph, &factors);
    }
}
