//! A thread runs on after each step for as long as its steps are confluent.
//!
//! A step is confluent if it touches an object that has not escaped from the thread, or a cell that is assumed to be
//! only read, or always under one lock. Each assumption is checked on every access. If one fails it is dropped and the
//! search starts again; if none does, none could have (Stoller, STTT 4, 2002).

use ccs_syntax::Value;
use lts::{CellRole, Duty, Hold, Label, Network, Operation, Signal, Transition};

use super::discipline::{Access, Request};
use super::{Moving, Threads};

/// A chain is cut at this length, since a thread may run on for ever by itself.
const LONGEST_CHAIN: usize = 4096;

impl Threads<'_> {
    /// Takes the confluent steps of each thread in turn.
    pub(super) fn run_on(&mut self, network: &mut Network, moving: &mut Moving) {
        let mut room = Vec::new();
        let mut next = 0;
        while let Some(&thread) = self.heap.threads.get(next) {
            // Brent's method: a loop is noticed on coming back to the state saved at the last power of two.
            let mut saved = Vec::new();
            for length in 1..LONGEST_CHAIN {
                let Some(transition) = self.confluent(network, &moving.state, thread, &mut room) else { break };
                self.take(network, moving, transition);
                if moving.state == saved {
                    break;
                } else if length.is_power_of_two() && length >= 8 {
                    saved.clone_from(&moving.state);
                }
            }
            next += 1;
        }
    }

    /// A thread that waits on a cell must count among those that use it.
    pub(super) fn record_requests(&mut self, network: &Network, state: &[u64]) {
        for position in 0..self.heap.threads.len() {
            let thread = self.heap.threads[position];
            for (part, operation) in network.requests(state, thread) {
                self.is_safe(network, state, thread, part, operation);
            }
        }
    }

    /// The step of a thread, if it has just one, which no other thread can disturb or observe.
    fn confluent(
        &mut self,
        network: &mut Network,
        state: &[u64],
        thread: usize,
        room: &mut Vec<Transition>,
    ) -> Option<Transition> {
        network.own_transitions(state, thread, room).ok()?;
        let (offers, needing_a_thread) = network.choices(state, thread);
        if needing_a_thread > 0 && network.local(state, thread) > 0 {
            network.transitions(state, room).ok()?;
            room.retain(|transition| transition.components().next() == Some(thread));
        }
        self.heap.update(network);
        let [transition] = room[..] else { return None };
        let is_confluent = if network.channel(transition).is_some() {
            network
                .requests(state, thread)
                .all(|(part, operation)| self.is_safe(network, state, thread, part, operation))
        } else {
            let signal = network.report(transition).map(|report| report.signal);
            let stops = matches!(signal, Some(Signal::Fault | Signal::Bound | Signal::Terminated));
            !stops && self.shown(network, transition) == Label::TAU && offers == 1
        };
        is_confluent.then_some(transition)
    }

    fn is_safe(&mut self, network: &Network, state: &[u64], thread: usize, part: usize, operation: Operation) -> bool {
        // The access is recorded first, since a write that conditions see conflicts with other threads all the same.
        if !self.is_undisturbed(network, state, thread, part, operation) {
            return false;
        }
        let writes = matches!(operation, Operation::Write | Operation::Take);
        !(writes && self.options.conditions.is_some_and(|conditions| self.watch.reads(conditions, &self.heap, part)))
    }

    fn is_undisturbed(
        &mut self,
        network: &Network,
        state: &[u64],
        thread: usize,
        part: usize,
        operation: Operation,
    ) -> bool {
        use Operation::*;
        let roles = network.roles();
        let access = match operation {
            // No other thread can do anything with the other party just then.
            Put | Release | Enqueue | Resume | Allocate | Occupied | Spawn => return true,
            NotifyOne | NotifyNobody | NotifyAll if !roles.leaves => return true,
            _ if !self.heap.is_shared(state, part) => return true,
            Acquire | Leave | NotifyOne | NotifyNobody | NotifyAll => return false,
            Read => Access::Reads,
            Write | Take => Access::Writes,
        };
        debug_assert_eq!(self.heap.duty(part), Duty::Cell);
        let value_of = |part: usize, variable| network.position(part, network.local(state, part))?.get(variable);
        let is_set = || value_of(part, roles.content) == Some(&Value::Bool(true));
        match self.heap.role(part) {
            // Starts and ends of threads commute, unless the last end cuts others short.
            Some(CellRole::ThreadCount) => !roles.halts,
            Some(CellRole::Ended) => access == Access::Writes || is_set(),
            Some(CellRole::Initialised) => access == Access::Reads && is_set(),
            None => {
                let request = Request { class: self.heap.class(part), cell: part, thread, access };
                self.discipline.allows(request, Hold::all(value_of(thread, roles.held)))
            }
        }
    }
}
