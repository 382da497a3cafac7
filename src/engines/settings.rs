//! The choices that a user can make for the engines.

use super::method::Method;
use crate::forcing::FortFinder;
use crate::names::named_enum;

named_enum! {
    /// A SAT solver.
    pub enum Backend as "back end" {
        /// CaDiCaL.
        Cadical,
        /// varisat.
        Varisat,
    }
}

named_enum! {
    /// How the SAT engines close in on the optimum.
    pub enum Strategy as "strategy" {
        /// Core-guided (OLL): raise the lower bound until a solution appears.
        Core,
        /// Linear: ask for a smaller set until there is none.
        Linear,
    }
}

named_enum! {
    /// How hard the fort-cover programs try to strengthen a fort's row.
    pub enum Facets as "facet check" {
        /// Add the row as it is.
        Off,
        /// Look for two forts that lift the row.
        Simplified,
        /// Look for any number of forts that lift the row.
        Full,
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub method: Method,
    pub backend: Backend,
    pub strategy: Strategy,
    pub forts: FortFinder,
    pub facets: Facets,
    /// Whether the method runs with no reduction, and no bound from another method.
    pub is_bare: bool,
    /// Whether a certificate must rest on the definition alone.
    pub avoids_lemmas: bool,
}
