//! The methods that a user can name.

use crate::names::named_enum;

named_enum! {
    /// A way to solve.
    pub enum Method as "method" {
        /// Race the engines that suit the graph.
        Auto,
        /// SAT on forts, added as they are needed.
        SatForts,
        /// SAT with a copy of the colouring for each round.
        SatTimestep,
        /// SAT on forces that can be put in an order.
        SatOrder,
        /// Shortest paths through closed sets.
        Wavefront,
        /// Wavefront on the most promising sets alone. It finds sets, and rarely a proof.
        Beam,
        /// Simulated annealing. It finds sets, and no proof.
        Anneal,
        /// Branch and bound on connected sets.
        BranchAndBound,
        /// Every subset, by increasing size.
        BruteForce,
        /// The infection integer program.
        MipInfection,
        /// The fort-cover integer program.
        MipForts,
        /// The extended fort-cover integer program.
        MipExtended,
        /// Fort cover, connected by Miller–Tucker–Zemlin rows.
        MipMtz,
        /// Fort cover, connected by separator rows.
        MipSeparators,
        /// The force-packing integer program.
        MipPacking,
        /// Forts as an implicit hitting set, reduced and solved part by part with SAT.
        HittingSet,
        /// The same, with HiGHS for the large parts.
        MipHittingSet,
    }
}
