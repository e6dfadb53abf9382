//! What a state of the network leads to, given what the search is for.

use ccs_syntax::DefId;
use lts::{Fault, FaultCause, Label, Operation, Position, Signal, Transition};

use super::machine::Machine;
use super::{Goal, Sought};

#[derive(Clone, Copy)]
pub(super) enum Choice {
    Take(Transition),
    /// The same state again, by a transition of the network if there is one.
    Stay(Label, Option<Transition>),
    /// A state without transitions.
    End(Label, Option<Transition>),
}

impl Choice {
    /// The transition, if it is a step of a thread like any other.
    pub(super) fn step(self) -> Option<Transition> {
        if let Choice::Take(transition) = self { Some(transition) } else { None }
    }

    /// Whether it is a step of a thread.
    pub(super) fn involves(self, thread: usize) -> bool {
        self.step().is_some_and(|step| step.components().any(|part| part == thread))
    }
}

/// A handshake that a thread is about to make.
struct Pending {
    definition: DefId,
    part: usize,
    operation: Operation,
}

impl Machine<'_> {
    pub(super) fn choices(&mut self, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        if self.ended.get(state) {
            return Ok(Vec::new());
        }
        let mut enabled = Vec::new();
        self.network.transitions(state, &mut enabled)?;
        self.update_heap();
        self.movers.clear();
        self.movers.extend(enabled.iter().flat_map(|step| step.components()));
        self.work += 20 + 4 * self.heap.threads.len() as u64;
        let labelled: Vec<(Label, Transition)> = enabled.iter().map(|&step| (self.shown(step), step)).collect();
        if !matches!(self.options.goal, Goal::Graph)
            && let Some(choices) = self.at_an_end(&labelled)
        {
            return Ok(choices);
        } else if let Goal::Races(is_new) = self.options.goal
            && self.has_race(state, is_new)
        {
            return Ok(vec![Choice::End(Label::TAU, None)]);
        } else if enabled.is_empty() && self.may_rest(state) {
            return Ok(vec![Choice::Stay(Label::TAU, None)]);
        }
        Ok(enabled.into_iter().map(Choice::Take).collect())
    }

    /// The choices, if the program has ended, reached a bound, or come to a fault that the search is for.
    fn at_an_end(&self, enabled: &[(Label, Transition)]) -> Option<Vec<Choice>> {
        let signalled = |signal: Signal| {
            enabled
                .iter()
                .filter(move |&&(_, step)| self.network.report(step).is_some_and(|report| report.signal == signal))
        };
        if let Some(&(label, step)) = signalled(Signal::Terminated).chain(signalled(Signal::Bound)).next() {
            // A thread that has found the program running may yet print. After that, no step of it can be observed.
            let visible = enabled.iter().filter(|&&(shown, _)| shown != Label::TAU && self.network.roles().halts);
            return Some(
                [Choice::Stay(label, Some(step))]
                    .into_iter()
                    .chain(visible.map(|&(_, step)| Choice::Take(step)))
                    .collect(),
            );
        }
        let mut unsought = None;
        for &(label, step) in signalled(Signal::Fault) {
            let (cause, _) = self.network.report(step)?.fault()?;
            match self.options.goal {
                Goal::Faults(sought) if !sought.contains(&Sought::Signalled(cause)) => unsought = Some((label, step)),
                Goal::Races(_) if cause != FaultCause::Race => {}
                Goal::Faults(_) | Goal::Races(_) => return Some(vec![Choice::End(label, Some(step))]),
                Goal::Graph | Goal::Behaviour(_) | Goal::Termination => {}
            }
        }
        // The run ends with such a fault, but other threads may do what is sought before it.
        let (label, step) = unsought?;
        let others = enabled.iter().filter(|&&(_, other)| signalled(Signal::Fault).all(|&(_, fault)| fault != other));
        Some(others.map(|&(_, other)| Choice::Take(other)).chain([Choice::Stay(label, Some(step))]).collect())
    }

    /// Whether a thread that is blocked only waits for work, and that is allowed.
    pub(super) fn is_idle(&self, state: &[u64], thread: usize) -> bool {
        let position = self.network.position(thread, self.network.local(state, thread));
        self.options.idle.zip(position).is_some_and(|(is_idle, position)| is_idle(position))
    }

    /// The threads that have started and not ended, each with where it is.
    fn running(&self, state: &[u64]) -> impl Iterator<Item = (usize, Position<'_>)> {
        let position =
            |&thread: &usize| Some((thread, self.network.position(thread, self.network.local(state, thread))?));
        self.heap
            .threads
            .iter()
            .filter_map(position)
            .filter(|(_, position)| position.get(self.network.roles().held).is_some())
    }

    fn has_race(&self, state: &[u64], is_new: &dyn Fn(DefId, DefId) -> bool) -> bool {
        let pending: Vec<Pending> = (self.running(state))
            .filter_map(|(thread, position)| {
                let (part, operation) = self.network.requests(state, thread).next()?;
                Some(Pending { definition: position.definition, part, operation })
            })
            .collect();
        pending.iter().enumerate().any(|(at, one)| {
            pending[at + 1..].iter().any(|other| {
                one.part == other.part
                    && [one.operation, other.operation].contains(&Operation::Write)
                    && is_new(one.definition, other.definition)
            })
        })
    }

    /// Whether a state in which nothing can move is not what the search is for.
    fn may_rest(&self, state: &[u64]) -> bool {
        match self.options.goal {
            Goal::Races(_) => true,
            Goal::Faults(sought) if !sought.contains(&Sought::Deadlock) => true,
            _ => self.options.idle.is_some() && self.running(state).all(|(thread, _)| self.is_idle(state, thread)),
        }
    }
}
