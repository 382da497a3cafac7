//! The colour-change rules as clauses.

mod counting;
mod power;
mod psd;

use crate::{Builder, Error, connected};

/// A colour-change rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A blue vertex with from 1 to k white neighbours forces them.
    Standard,
    /// Positive semidefinite: the standard rule within each white component.
    Psd,
    /// Any vertex, blue or white, with one white neighbour forces it.
    Skew,
    /// Power domination: the set's neighbours turn blue, then the standard rule runs.
    Power,
}

/// Gives each vertex outside the set a reason to turn blue, in terms of [`Builder::before`].
pub(crate) fn forces(k: usize, builder: &mut Builder) -> Result<(), Error> {
    if builder.rows.by_component {
        return psd::forces(builder);
    }
    let given = if builder.rows.dominators.is_some() {
        power::dominated(builder)
    } else {
        builder.set.clone()
    };
    counting::forces(k, &given, builder)
}

/// Makes the builder's set a fort.
pub(crate) fn fort(k: usize, builder: &mut Builder) -> Result<(), Error> {
    if builder.rows.by_component {
        // A connected standard fort stays inside one white component.
        connected::encode(&builder.rows.neighbours, &builder.set, None, builder.sink)?;
    }
    let white = if builder.rows.dominators.is_some() {
        power::undominated(builder)
    } else {
        builder.set.clone()
    };
    counting::stall(k, &white, builder)
}
