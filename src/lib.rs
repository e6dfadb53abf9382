//! ccsred proves or refutes properties of concurrent systems.
//!
//! [`check`] is the entry point for a program. The `ccsred` command does more: Java, reductions, graphs and exports.

mod api;
mod caal_project;
mod check;
mod cli;
mod compare;
mod files;
mod graphs;
mod java;
mod limits;
mod linear_definitions;
mod logic;
mod message;
mod model;
mod outcome;
mod properties;
mod questions;
mod reduce;
mod report;
mod simulation;
mod trace;

pub use api::{Answer, Error, Property, check};
pub use outcome::Verdict;

/// Runs the `ccsred` command on the arguments of this process.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::run()
}
