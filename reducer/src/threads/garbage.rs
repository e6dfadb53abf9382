//! Objects that nothing refers to are reset, so that they do not tell states apart.

use lts::{Fault, Transition};

use super::choices::Choice;
use super::machine::{Machine, Moving};
use super::scheduler::Scheduler;

pub(super) struct Garbage(pub(super) Box<dyn Scheduler>);

impl Scheduler for Garbage {
    fn choices(&mut self, machine: &mut Machine<'_>, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        self.0.choices(machine, state)
    }

    fn take(&mut self, machine: &mut Machine<'_>, moving: &mut Moving, transition: Transition) {
        self.0.take(machine, moving, transition);
    }

    fn settle(&mut self, machine: &mut Machine<'_>, moving: &mut Moving) {
        self.0.settle(machine, moving);
        // A name that was used again would show in a hash code.
        if machine.network.roles().reads_names {
            return;
        }
        machine.update_heap();
        machine.work += machine.heap.collect(&machine.network, &mut moving.state);
    }

    fn take_stale(&mut self) -> bool {
        self.0.take_stale()
    }
}
