//! Networks of threads over passive cells and locks, as a translated program is.
//!
//! The network's [`Roles`](lts::Roles) say what each component and each handshake is. [`Threads`] is that network as a
//! search sees it: a fault or a race ends a run, the end of the program is final, and conditions show as probes. Each
//! reduction has a file and a switch of its own, and keeps divergence-preserving branching bisimilarity.

mod chains;
mod choices;
mod composition;
mod discipline;
mod heap;
mod search;
mod walks;
mod watch;

use std::cell::RefCell;
use std::rc::Rc;

use ccs_syntax::{Action, DefId, Interner};
use choices::Choice;
use discipline::Discipline;
use heap::Heap;
use lts::{
    Duty, Fault, Label, Labels, Network, Observation, Operation, Position, Report, Signal, Step, Successors, System,
    Transition, Trees,
};
pub use search::solve_threads;
pub use watch::Conditions;
use watch::Watch;

use crate::shortcut::Hiding;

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
    /// Deadlocks and faults. A fault leads to a state without transitions.
    Faults,
    /// Races, which lead to such a state as nothing else does. The function says whether accesses in two definitions,
    /// to one cell and at once, are a race to report.
    Races(&'a dyn Fn(DefId, DefId) -> bool),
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
    pub(crate) network: Rc<RefCell<Network>>,
    observation: &'a Observation<'a>,
    options: Threading<'a>,
    hiding: Hiding,
    heap: Heap,
    discipline: Discipline,
    watch: Watch,
    /// The search sees each state as the one word that these make of it.
    trees: Trees,
    /// Set in the states after a fault or a race.
    ended: lts::Bit,
    /// If only some states are to be searched, those.
    guide: Option<Interner<u64>>,
    pub(crate) work: u64,
}

/// A state of the network as it is being changed, and the steps that have changed it if they are wanted.
struct Moving {
    state: Vec<u64>,
    steps: Option<Vec<Step>>,
}

impl Moving {
    fn from(state: &[u64]) -> Self {
        Moving { state: state.to_vec(), steps: None }
    }

    fn record(&mut self, network: &Network, transition: Transition) {
        if let Some(steps) = &mut self.steps {
            steps.push(network.step(&self.state, transition));
        }
    }
}

impl<'a> Threads<'a> {
    pub(crate) fn new(mut network: Network, observation: &'a Observation<'a>, options: Threading<'a>) -> Self {
        Threads {
            heap: Heap::new(&mut network),
            ended: network.spare_bit(),
            network: Rc::new(RefCell::new(network)),
            observation,
            options,
            hiding: Hiding::default(),
            discipline: Discipline::default(),
            watch: Watch::default(),
            trees: Trees::default(),
            guide: None,
            work: 0,
        }
    }

    /// Whether an assumption has failed since this was last asked.
    pub(crate) fn take_stale(&mut self) -> bool {
        std::mem::take(&mut self.discipline.stale)
    }

    /// The label of a transition, as the observation sees it.
    fn shown(&mut self, network: &Network, transition: Transition) -> Label {
        let known = self.hiding.shown.len();
        self.hiding.update(network.labels(), self.observation);
        for label in (known..self.hiding.shown.len()).map(Label::new) {
            let Some(report) = network.labels().report(label) else { continue };
            self.options.signals.borrow_mut().insert(report.clone());
            if let (Signal::Fault, Goal::Behaviour(Some(action))) = (report.signal, self.options.goal) {
                self.hiding.shown[label.index()] = self.hiding.labels.add(action.clone());
            }
        }
        self.hiding.shown[network.label(transition).index()]
    }

    fn take(&mut self, network: &mut Network, moving: &mut Moving, transition: Transition) {
        moving.record(network, transition);
        network.apply(transition, &mut moving.state);
        self.work += 30;
        if self.options.uses(ThreadReduction::Chains)
            && let Some(operation @ (Operation::Write | Operation::Put | Operation::Spawn)) =
                network.operation(transition)
            && let Some(receiver) = transition.components().nth(1)
        {
            self.heap.update(network);
            self.heap.publish(network, &mut moving.state, receiver, operation);
        }
    }

    /// After a `Take`, takes the `Put` that follows it at once. Neither fairness nor a condition may see between the two.
    fn complete_update(&mut self, network: &mut Network, moving: &mut Moving, taken: Transition) {
        let mut enabled = Vec::new();
        if (self.options.runs == Runs::Fair || self.options.conditions.is_some())
            && network.operation(taken) == Some(Operation::Take)
            && let Some(thread) = taken.components().nth(1)
            && network.own_transitions(&moving.state, thread, &mut enabled).is_ok()
            && let [put] = enabled[..]
            && network.operation(put) == Some(Operation::Put)
        {
            self.take(network, moving, put);
        }
    }

    /// Replaces a state by the one that stands for it.
    fn settle(&mut self, network: &mut Network, moving: &mut Moving) {
        self.heap.update(network);
        if self.options.uses(ThreadReduction::Chains) {
            self.run_on(network, moving);
        }
        if self.options.uses(ThreadReduction::Garbage) {
            self.work += self.heap.collect(network, &mut moving.state);
        }
    }

    fn follow(&mut self, network: &mut Network, moving: &mut Moving, choice: Choice) -> Label {
        match choice {
            Choice::Take(transition) => {
                self.take(network, moving, transition);
                self.complete_update(network, moving, transition);
                self.settle(network, moving);
                let shown = self.shown(network, transition);
                let movers = transition.components().filter(|&component| self.heap.duty(component) == Duty::Thread);
                if self.options.runs == Runs::Fair { self.hiding.labels.add_moved(shown, movers) } else { shown }
            }
            Choice::Stay(label, transition) | Choice::End(label, transition) => {
                if let Some(transition) = transition {
                    moving.record(network, transition);
                }
                self.ended.set(&mut moving.state, matches!(choice, Choice::End(..)));
                label
            }
        }
    }

    /// The first state. The steps that lead to it are added to `steps`, if there are any.
    fn start(&mut self, steps: Option<Vec<Step>>) -> Result<Moving, Fault> {
        let network = self.network.clone();
        let mut moving = Moving { state: network.borrow_mut().initial()?, steps };
        self.settle(&mut network.borrow_mut(), &mut moving);
        Ok(moving)
    }

    /// The steps behind a path, and where in them a given edge starts.
    pub(crate) fn unfold(&mut self, path: &Successors, edge: Option<usize>) -> Option<(Vec<Step>, Option<usize>)> {
        let mut position = None;
        let mut moving = self.start(Some(Vec::new())).ok()?;
        let network = self.network.clone();
        let network = &mut *network.borrow_mut();
        for (number, (label, target)) in path.iter().enumerate() {
            if edge == Some(number) {
                position = moving.steps.as_ref().map(Vec::len);
            }
            if self.hiding.labels.probe(label).is_some() {
                continue;
            }
            let target = self.trees.unpack(target[0]);
            let choice = self.choices(network, &moving.state).ok()?.into_iter().find(|&choice| {
                let mut tried = Moving::from(&moving.state);
                self.follow(network, &mut tried, choice) == label && lts::same_state(&tried.state, &target)
            })?;
            self.follow(network, &mut moving, choice);
        }
        Some((moving.steps?, position))
    }
}

impl System for Threads<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        self.start(None).map(|first| vec![self.trees.pack(&first.state)])
    }

    fn successors(&mut self, packed: &[u64], out: &mut Successors) -> Result<(), Fault> {
        let state = &self.trees.unpack(packed[0])[..];
        let network = self.network.clone();
        let network = &mut *network.borrow_mut();
        for choice in self.choices(network, state)? {
            let mut moving = Moving::from(state);
            let label = self.follow(network, &mut moving, choice);
            let next = self.trees.pack(&moving.state);
            let is_outside = self.guide.as_ref().is_some_and(|guide| !guide.contains(&next));
            if is_outside { out.push(Label::TAU, packed) } else { out.push(label, &[next]) }
        }
        if let Some(conditions) = self.options.conditions {
            self.heap.update(network);
            let Some(holding) = self.watch.holding(conditions, network, &self.heap, state) else {
                self.options.signals.borrow_mut().insert(conditions.unreadable());
                return Ok(());
            };
            for &probe in holding {
                out.push(self.hiding.labels.add_probe(probe), packed);
            }
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.hiding.labels
    }
}
