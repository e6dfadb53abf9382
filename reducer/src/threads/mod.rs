//! Networks of threads over passive cells and locks, as a translated program is.
//!
//! The network's [`Roles`](lts::Roles) say what each component and each handshake is. [`Threads`] is that network as a
//! search sees it: a fault or a race ends a run, the end of the program is final, and conditions show as probes. Each
//! reduction has a file and a switch of its own: three wrap the [`Scheduler`], and two are searches beside it. They keep
//! divergence-preserving branching bisimilarity.

mod chains;
mod choices;
mod composition;
mod deadlocks;
mod discipline;
mod garbage;
mod heap;
mod lock_order;
mod machine;
mod scheduler;
mod search;
mod waits;
mod walks;
mod watch;

use std::cell::RefCell;

use ccs_syntax::{Action, DefId, Interner};
use choices::Choice;
use lts::{
    Duty, Fault, FaultCause, Label, Labels, Network, Observation, Operation, Position, Probe, Report, Signal, Step,
    Successors, System, Transition, Trees,
};
use machine::{Machine, Moving};
use rustc_hash::FxHashSet;
use scheduler::Scheduler;
pub use search::solve_threads;
pub use waits::Waits;
pub use watch::Conditions;

/// A way to search fewer states of a network of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadReduction {
    /// A thread runs on for as long as no other can disturb or observe its steps.
    Chains,
    /// Objects that nothing refers to are reset.
    Garbage,
    /// Of threads that could change places, only one moves.
    Symmetry,
    /// The threads are composed and minimised a few at a time.
    Composition,
    /// Random walks look for a dead end beside the search.
    Walks,
}

/// When a reduction that is costly to prepare comes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onset {
    /// Once the system has turned out to be large.
    WhenWorthwhile,
    /// However small it is.
    AtOnce,
}

/// What a search is for.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// The graph of the network just as it is, past the end of the program too.
    Graph,
    /// What the program can do. A fault is a step like any other, which is seen as an action if one is given.
    Behaviour(Option<&'a Action>),
    /// The same, with the probe of condition 0 where the program has ended.
    Termination,
    /// Faults of some kinds. Each is, or leads to, a state without transitions.
    Faults(&'a [Sought]),
    /// Races, which lead to such a state as nothing else does. The function says whether accesses in two definitions,
    /// to one cell and at once, are a race to report.
    Races(&'a dyn Fn(DefId, DefId) -> bool),
}

/// A kind of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    /// Some threads are blocked for good.
    Deadlock,
    /// A thread reports one.
    Signalled(FaultCause),
}

/// What to make of blocked threads that others might still wake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspicion {
    /// They are a deadlock only if no run does.
    NeedsProof,
    /// They count as one. That is for a program with more runs than the real one, any of which might wake them.
    Suffices,
}

/// Which runs count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {
    /// All of them.
    All,
    /// Only fair ones, so each label says who moves. No interleaving is left out, since that would change which runs
    /// are fair.
    Fair,
}

/// How a network of threads is to be seen.
#[derive(Clone, Copy)]
pub struct Threading<'a> {
    /// The reductions that may be used.
    pub reductions: &'a [ThreadReduction],
    /// When they come in.
    pub onset: Onset,
    /// What the search is for.
    pub goal: Goal<'a>,
    /// Which runs count.
    pub runs: Runs,
    /// When threads count as a deadlock while others run.
    pub suspicion: Suspicion,
    /// The work after which a search only reports a bound. A step of the network is 30.
    pub most_work: u64,
    /// Whether a thread that is blocked somewhere is only idle. If all are, that is no deadlock.
    pub idle: Option<&'a dyn Fn(Position<'_>) -> bool>,
    /// Conditions for each state to show.
    pub conditions: Option<&'a dyn Conditions>,
    /// Gets each signal that a thread comes to, even if the search ends without an answer.
    pub signals: &'a RefCell<Interner<Report>>,
}

impl Threading<'_> {
    fn uses(&self, reduction: ThreadReduction) -> bool {
        let keeps_interleavings = reduction == ThreadReduction::Garbage;
        self.reductions.contains(&reduction) && (keeps_interleavings || self.runs == Runs::All)
    }
}

pub(crate) struct Threads<'a> {
    machine: Machine<'a>,
    scheduler: Box<dyn Scheduler>,
    /// The search sees each state as the one word that these make of it.
    trees: Trees,
    /// If only some states are to be searched, those.
    guide: Option<Interner<u64>>,
    /// The sets of threads that have been suspected of a deadlock, and the states from which each can be woken.
    suspected: Interner<Vec<usize>>,
    woken: FxHashSet<(u64, usize)>,
    has_given_up: bool,
}

/// A run in single steps.
struct Unfolded {
    steps: Vec<Step>,
    loop_from: Option<usize>,
    /// The threads that are blocked for good at its end, if others can move.
    deadlocked: Vec<usize>,
}

impl<'a> Threads<'a> {
    fn new(network: Network, observation: &'a Observation<'a>, options: Threading<'a>) -> Self {
        Threads {
            machine: Machine::new(network, observation, options),
            scheduler: scheduler::stacked(&options),
            trees: Trees::default(),
            guide: None,
            suspected: Interner::default(),
            woken: FxHashSet::default(),
            has_given_up: false,
        }
    }

    fn choices(&mut self, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        Ok(self.choices_or_deadlock(state)?.unwrap_or_default())
    }

    /// The error is the threads that are a deadlock although others can move.
    fn choices_or_deadlock(&mut self, state: &[u64]) -> Result<Result<Vec<Choice>, Vec<usize>>, Fault> {
        let choices = self.scheduler.choices(&mut self.machine, state)?;
        let is_sought = matches!(self.machine.options.goal, Goal::Faults(sought) if sought.contains(&Sought::Deadlock));
        let goes_on = choices.first().is_some_and(|choice| choice.step().is_some());
        let deadlocked = if is_sought && goes_on { self.deadlocked(state)? } else { None };
        Ok(deadlocked.map_or(Ok(choices), Err))
    }

    /// The `Put` that follows a `Take`, if neither fairness nor a condition may see between the two.
    fn rest_of_update(&mut self, state: &[u64], taken: Transition) -> Option<Transition> {
        let Machine { network, options, .. } = &mut self.machine;
        let is_watched = options.runs == Runs::Fair || options.conditions.is_some();
        if !is_watched || network.operation(taken) != Some(Operation::Take) {
            return None;
        }
        let mut enabled = Vec::new();
        network.own_transitions(state, taken.components().nth(1)?, &mut enabled).ok()?;
        if enabled.is_empty() {
            // A cell that belongs to no family is a partner like any other.
            network.transitions(state, &mut enabled).ok()?;
            enabled.retain(|step| step.components().all(|part| taken.components().any(|known| known == part)));
        }
        debug_assert!(matches!(enabled[..], [put] if network.operation(put) == Some(Operation::Put)));
        enabled.pop()
    }

    fn follow(&mut self, moving: &mut Moving, choice: Choice) -> Label {
        let transition = match choice {
            Choice::Take(transition) => transition,
            Choice::Stay(label, transition) | Choice::End(label, transition) => {
                if let Some(transition) = transition {
                    moving.record(&self.machine.network, transition);
                }
                self.machine.ended.set(&mut moving.state, matches!(choice, Choice::End(..)));
                return label;
            }
        };
        self.scheduler.take(&mut self.machine, moving, transition);
        if let Some(put) = self.rest_of_update(&moving.state, transition) {
            self.scheduler.take(&mut self.machine, moving, put);
        }
        self.scheduler.settle(&mut self.machine, moving);
        let shown = self.machine.shown(transition);
        if self.machine.options.runs == Runs::All {
            return shown;
        }
        let Machine { heap, hiding, .. } = &mut self.machine;
        hiding.labels.add_moved(shown, transition.components().filter(|&part| heap.duty(part) == Duty::Thread))
    }

    /// The first state. The steps that lead to it are added to `steps`, if there are any.
    fn start(&mut self, steps: Option<Vec<Step>>) -> Result<Moving, Fault> {
        let mut moving = Moving { state: self.machine.network.initial()?, steps };
        self.scheduler.settle(&mut self.machine, &mut moving);
        Ok(moving)
    }

    /// The steps behind a path, and where in them a given edge starts.
    fn unfold(&mut self, path: &Successors, edge: Option<usize>) -> Option<Unfolded> {
        let mut position = None;
        let mut moving = self.start(Some(Vec::new())).ok()?;
        for (number, (label, target)) in path.iter().enumerate() {
            if edge == Some(number) {
                position = moving.steps.as_ref().map(Vec::len);
            }
            if self.labels().probe(label).is_some() {
                continue;
            }
            let target = self.trees.unpack(target[0]);
            let choice = self.choices(&moving.state).ok()?.into_iter().find(|&choice| {
                let mut tried = Moving::from(&moving.state);
                self.follow(&mut tried, choice) == label && lts::same_state(&tried.state, &target)
            })?;
            self.follow(&mut moving, choice);
        }
        let deadlocked = self.choices_or_deadlock(&moving.state).ok()?.err().unwrap_or_default();
        Some(Unfolded { steps: moving.steps?, loop_from: position, deadlocked })
    }
}

impl System for Threads<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        self.start(None).map(|first| vec![self.trees.pack(&first.state)])
    }

    fn successors(&mut self, packed: &[u64], out: &mut Successors) -> Result<(), Fault> {
        if self.machine.work > self.machine.options.most_work {
            self.machine.report_bound("the search was cut short");
            out.push(Label::TAU, packed);
            return Ok(());
        }
        let state = &self.trees.unpack(packed[0])[..];
        let mut has_ended = false;
        for choice in self.choices(state)? {
            if let Choice::Stay(_, step) = choice {
                // With no step, all threads are idle.
                let report = step.map(|step| self.machine.network.report(step));
                has_ended |= report.is_none_or(|own| own.is_some_and(|own| own.signal == Signal::Terminated));
            }
            let mut moving = Moving::from(state);
            let label = self.follow(&mut moving, choice);
            let next = self.trees.pack(&moving.state);
            let is_outside = self.guide.as_ref().is_some_and(|guide| !guide.contains(&next));
            if is_outside { out.push(Label::TAU, packed) } else { out.push(label, &[next]) }
        }
        self.machine.update_heap();
        let Machine { network, options, hiding, heap, watch, .. } = &mut self.machine;
        if let Some(conditions) = options.conditions {
            for &probe in watch.holding(conditions, network, heap, state) {
                out.push(hiding.labels.add_probe(probe), packed);
            }
        } else if let Goal::Termination = options.goal {
            out.push(hiding.labels.add_probe(Probe::Begun), packed);
            if has_ended {
                out.push(hiding.labels.add_probe(Probe::Condition(0)), packed);
            }
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.machine.hiding.labels
    }
}
