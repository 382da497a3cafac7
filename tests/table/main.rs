//! `zf table`: its columns against brute force, its conditions, and its output.

mod agreement;
mod command;
mod definitions;
#[path = "../common/oracle.rs"]
mod oracle;
#[path = "../common/programs.rs"]
mod programs;
