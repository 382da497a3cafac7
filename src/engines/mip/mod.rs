//! The integer programs. Models 1 to 8 are those of Brimkov, Fast and Hicks, *Computational
//! Approaches for Zero Forcing and Related Problems* (2019). Solving them needs HiGHS.

#[cfg(feature = "mip")]
pub(crate) mod cover;
#[cfg(feature = "mip")]
mod covering;
#[cfg(feature = "mip")]
mod forts;
#[cfg(feature = "mip")]
mod highs;
mod infection;
#[cfg(feature = "mip")]
mod lazy;
mod model;
#[cfg(feature = "mip")]
mod packing;
pub(crate) mod program;
#[cfg(feature = "mip")]
mod solve;
mod tree;

pub(crate) use infection::program as infection_program;
pub(crate) use model::Model;
#[cfg(feature = "mip")]
pub(crate) use {
    covering::cover_fractionally,
    forts::{Measure, best_fort},
    solve::solve,
};

#[cfg(not(feature = "mip"))]
pub(crate) mod cover {
    use crate::engines::cover::{Cover, Standing};
    use crate::run::Run;

    pub(crate) fn relax(_: &Cover, _: &mut Standing, _: &Run) {
        unreachable!("this build lacks HiGHS")
    }

    pub(crate) fn solve(_: &Cover, _: &mut Standing, _: &(dyn Fn(&Standing) + Sync), _: &Run) {
        unreachable!("this build lacks HiGHS")
    }
}

/// Without HiGHS there is nothing to solve with. [`obstacle`] says so before anybody gets here.
#[cfg(not(feature = "mip"))]
pub(crate) fn solve(
    _: &crate::graph::Graph,
    _: &crate::forcing::Problem,
    _: Model,
    _: super::settings::Settings,
    _: &crate::run::Run,
) -> program::Program {
    unreachable!("this build lacks HiGHS")
}

/// Why HiGHS cannot run here, if it cannot.
pub(crate) fn obstacle() -> Option<&'static str> {
    // Its build asks for this instruction, whatever the processor.
    #[cfg(target_arch = "x86_64")]
    if cfg!(feature = "mip") && !std::arch::is_x86_feature_detected!("popcnt") {
        return Some("needs HiGHS, which needs the POPCNT instruction that this processor lacks");
    }
    (!cfg!(feature = "mip")).then_some(
        "needs HiGHS, which this build lacks (install cmake, and build again with `--features mip`)",
    )
}
