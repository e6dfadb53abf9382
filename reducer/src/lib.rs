//! Smaller systems that look the same to an observation: syntactic rules, composition and partial order.
//!
//! This crate knows nothing of formulae. It is told what is observed, and its [`Question`] is asked of each graph.

mod attempt;
mod closing;
mod cluster;
mod compose;
mod conflict;
mod contest;
mod entrants;
mod gain;
mod independence;
mod interleavings;
mod lift;
mod movers;
mod product;
mod race;
mod remark;
mod rules;
mod shortcut;
mod side_by_side;
mod stubborn;
mod symmetry;
#[cfg(test)]
mod testing;
mod threads;
mod trim;

pub use attempt::{Answered, Lifted, Question, Solved, Stage, Stopped, Witness};
pub use contest::{Contested, Strategy, solve, solve_with_movers};
pub use remark::{Hindrance, Method, Remark};
pub use rules::{Note, Reason, Rule, apply_rules};
pub use threads::{
    Conditions, Deed, Ended, Goal, LONGEST_SCHEDULE, Onset, Player, Runs, Schedule, Sought, Standing, Suspicion,
    ThreadReduction, Threading, Turn, solve_as_it_is, solve_threads,
};
