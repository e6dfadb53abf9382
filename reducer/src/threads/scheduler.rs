//! Who moves next, and which state stands for the one that a step leads to. Each reduction wraps another scheduler.

use lts::{Fault, Transition};

use super::chains::Chains;
use super::choices::Choice;
use super::garbage::Garbage;
use super::heap::Symmetry;
use super::machine::{Machine, Moving};
use super::{ThreadReduction, Threading};

pub(super) trait Scheduler {
    /// What a state leads to.
    fn choices(&mut self, machine: &mut Machine<'_>, state: &[u64]) -> Result<Vec<Choice>, Fault>;

    /// Takes one transition.
    fn take(&mut self, machine: &mut Machine<'_>, moving: &mut Moving, transition: Transition);

    /// Replaces a state by the one that stands for it.
    fn settle(&mut self, machine: &mut Machine<'_>, moving: &mut Moving);

    /// Whether an assumption has failed since this was last asked, so that the states so far are void.
    fn take_stale(&mut self) -> bool;
}

/// Any thread may take any step.
struct Free;

impl Scheduler for Free {
    fn choices(&mut self, machine: &mut Machine<'_>, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        machine.choices(state)
    }

    fn take(&mut self, machine: &mut Machine<'_>, moving: &mut Moving, transition: Transition) {
        machine.take(moving, transition);
    }

    fn settle(&mut self, _: &mut Machine<'_>, _: &mut Moving) {}

    fn take_stale(&mut self) -> bool {
        false
    }
}

/// The free scheduler inside the reductions that are switched on. Garbage is collected once the chains have been run.
pub(super) fn stacked(options: &Threading<'_>) -> Box<dyn Scheduler> {
    let mut scheduler: Box<dyn Scheduler> = Box::new(Free);
    if options.uses(ThreadReduction::Chains) {
        scheduler = Box::new(Chains::around(scheduler));
    }
    if options.uses(ThreadReduction::Garbage) {
        scheduler = Box::new(Garbage(scheduler));
    }
    if options.uses(ThreadReduction::Symmetry) {
        scheduler = Box::new(Symmetry(scheduler));
    }
    scheduler
}
