//! What can go wrong in a call to the solver.

/// Why a graph could not be built, or a problem could not be solved or checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A vertex number is not below the graph's order.
    #[error("there is no vertex {vertex} in a graph of {order} vertices")]
    NoSuchVertex {
        /// The number that was given.
        vertex: usize,
        /// The graph's order.
        order: usize,
    },
    /// An argument, or a mix of arguments, has no meaning.
    #[error("{0}")]
    Invalid(String),
    /// The chosen method, model or build cannot serve this problem.
    #[error("{0}")]
    Unsupported(String),
    /// The checkpoint is damaged, is another solve's, or cannot be opened. It is left as it is.
    #[error("{0}")]
    Checkpoint(String),
    /// The solver caught itself in a contradiction, and withholds the answer.
    #[error("internal error, please report it with the graph: {0}")]
    Internal(String),
}
