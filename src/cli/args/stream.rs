//! The graphs of a command that works through a stream, and this job's share of them.

use super::{GraphArgs, ProblemArgs};
use crate::cli::stream::{Jobs, Shard};

#[derive(clap::Args)]
pub struct StreamArgs {
    #[command(flatten)]
    pub graphs: GraphArgs,
    /// Take only every N-th graph, for job I of N (from 0 or from 1)
    #[arg(long, value_name = "I/N", help_heading = "Input")]
    shard: Option<Shard>,
}

impl StreamArgs {
    pub fn shard(&self) -> Shard {
        self.shard.unwrap_or(Shard::WHOLE)
    }

    pub fn jobs(&self) -> Jobs {
        Jobs::new(self.graphs.sources()).shard(self.shard())
    }

    /// The same, as `problem` needs them.
    pub fn jobs_for(&self, problem: &ProblemArgs) -> Jobs {
        Jobs::new(self.graphs.sources_for(problem)).shard(self.shard())
    }
}
