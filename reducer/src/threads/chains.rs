//! A thread runs on after each step for as long as its steps are confluent.
//!
//! A step is confluent if it touches an object that has not escaped from the thread, or a cell that is assumed to be
//! only read, or always under one lock. Each assumption is checked on every access. If one fails it is dropped and the
//! search starts again; if none does, none could have (Stoller, STTT 4, 2002).

use ccs_syntax::Value;
use lts::{CellRole, Duty, Fault, Hold, Label, Operation, Signal, Transition};

use super::choices::Choice;
use super::discipline::{Access, Discipline, Request};
use super::machine::{Machine, Moving};
use super::scheduler::Scheduler;

/// A chain is cut at this length, since a thread may run on for ever by itself.
const LONGEST_CHAIN: usize = 4096;

pub(super) struct Chains {
    inner: Box<dyn Scheduler>,
    discipline: Discipline,
    /// Room for the transitions and the requests of one thread.
    enabled: Vec<Transition>,
    requests: Vec<(usize, Operation)>,
}

impl Scheduler for Chains {
    fn choices(&mut self, machine: &mut Machine<'_>, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        if self.discipline.stale {
            return Ok(Vec::new());
        }
        let choices = self.inner.choices(machine, state)?;
        // A thread that waits on a cell must count among those that use it.
        for position in 0..machine.heap.threads.len() {
            self.are_safe(machine, state, machine.heap.threads[position]);
        }
        Ok(choices)
    }

    fn take(&mut self, machine: &mut Machine<'_>, moving: &mut Moving, transition: Transition) {
        self.inner.take(machine, moving, transition);
        if let Some(operation @ (Operation::Write | Operation::Put | Operation::Spawn)) =
            machine.network.operation(transition)
            && let Some(receiver) = transition.components().nth(1)
        {
            machine.update_heap();
            machine.heap.publish(&machine.network, &mut moving.state, receiver, operation);
        }
    }

    /// Takes the confluent steps of each thread in turn, those that are started on the way too.
    fn settle(&mut self, machine: &mut Machine<'_>, moving: &mut Moving) {
        self.inner.settle(machine, moving);
        machine.update_heap();
        let mut next = 0;
        while let Some(&thread) = machine.heap.threads.get(next) {
            self.run_on(machine, moving, thread);
            next += 1;
        }
    }

    fn take_stale(&mut self) -> bool {
        std::mem::take(&mut self.discipline.stale) | self.inner.take_stale()
    }
}

impl Chains {
    pub(super) fn around(inner: Box<dyn Scheduler>) -> Self {
        Chains { inner, discipline: Discipline::default(), enabled: Vec::new(), requests: Vec::new() }
    }

    fn run_on(&mut self, machine: &mut Machine<'_>, moving: &mut Moving, thread: usize) {
        // Brent's method: a loop is noticed on coming back to the state saved at the last power of two.
        let mut saved = Vec::new();
        for length in 1..LONGEST_CHAIN {
            let Some(transition) = self.confluent(machine, &moving.state, thread) else { return };
            self.take(machine, moving, transition);
            if moving.state == saved {
                return;
            } else if length.is_power_of_two() && length >= 8 {
                saved.clone_from(&moving.state);
            }
        }
    }

    /// The step of a thread, if it has just one, which no other thread can disturb or observe.
    fn confluent(&mut self, machine: &mut Machine<'_>, state: &[u64], thread: usize) -> Option<Transition> {
        let network = &mut machine.network;
        network.own_transitions(state, thread, &mut self.enabled).ok()?;
        let (offers, needing_a_thread) = network.choices(state, thread);
        if needing_a_thread > 0 && network.local(state, thread) > 0 {
            network.transitions(state, &mut self.enabled).ok()?;
            self.enabled.retain(|transition| transition.components().next() == Some(thread));
        }
        machine.update_heap();
        let [transition] = self.enabled[..] else { return None };
        let is_confluent = if machine.network.channel(transition).is_some() {
            self.are_safe(machine, state, thread)
        } else {
            let signal = machine.network.report(transition).map(|report| report.signal);
            let stops = matches!(signal, Some(Signal::Fault | Signal::Bound | Signal::Terminated));
            !stops && machine.shown(transition) == Label::TAU && offers == 1
        };
        is_confluent.then_some(transition)
    }

    /// Records each handshake that a thread offers, and says whether no other thread can disturb or observe any.
    fn are_safe(&mut self, machine: &mut Machine<'_>, state: &[u64], thread: usize) -> bool {
        self.requests.clear();
        self.requests.extend(machine.network.requests(state, thread));
        let mut are_safe = true;
        for position in 0..self.requests.len() {
            let (part, operation) = self.requests[position];
            are_safe &= self.is_undisturbed(machine, state, thread, part, operation);
            if let (Some(conditions), Operation::Write | Operation::Take) = (machine.options.conditions, operation) {
                are_safe &= !machine.watch.reads(conditions, &machine.heap, part);
            }
        }
        are_safe
    }

    fn is_undisturbed(
        &mut self,
        Machine { network, heap, .. }: &Machine<'_>,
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
            _ if !heap.is_shared(state, part) => return true,
            Acquire | Leave | NotifyOne | NotifyNobody | NotifyAll => return false,
            Read => Access::Reads,
            Write | Take => Access::Writes,
        };
        debug_assert_eq!(heap.duty(part), Duty::Cell);
        let is_set = || network.variable(state, part, roles.content) == Some(&Value::Bool(true));
        match heap.role(part) {
            // Starts and ends of threads commute, unless the last end cuts others short.
            Some(CellRole::ThreadCount) => !roles.halts,
            Some(CellRole::Ended) => access == Access::Writes || is_set(),
            Some(CellRole::Initialised) => access == Access::Reads && is_set(),
            None => {
                let request = Request { class: heap.class(part), cell: part, thread, access };
                self.discipline.allows(request, Hold::all(network.variable(state, thread, roles.held)))
            }
        }
    }
}
