//! Networks of threads over passive cells and locks, as a translated program is.
//!
//! The conventions are those of the Java translation: cells answer `get`, `set`, `take` and `put`; a cell's index is
//! `[object, field]`; a thread has the variable `held`. The [`Roles`] say which channels are signals.
//!
//! With reduction, a thread runs on after each step for as long as its steps are confluent: they touch an object that has
//! not escaped from it, or a cell that is assumed to be only read, or always under one lock. Each assumption is checked on
//! every access. If one fails it is dropped and the search starts again; if none does, none could have (Stoller, STTT 4,
//! 2002). Objects that nothing refers to are reset, so they do not tell states apart.

mod discipline;
mod heap;
mod search;
mod walks;
mod watch;

use std::cell::RefCell;
use std::rc::Rc;

use ccs_syntax::{Action, DefId, Name, Value};
use discipline::Discipline;
use heap::Heap;
use lts::{
    Fault, Label, Labels, Network, Observation, Report, Roles, Signal, Step, Successors, System, Transition, Trees,
};
pub use search::solve_threads;
pub use watch::Conditions;
use watch::Watch;

use crate::shortcut::Hiding;

/// How a network of threads is to be seen.
#[derive(Clone, Copy)]
pub struct Threading<'a> {
    /// Whether to leave out interleavings and garbage.
    pub reduce: bool,
    /// The channels that have a meaning.
    pub roles: &'a Roles,
    /// Whether a fault leads to a state without transitions.
    pub faults: bool,
    /// The action that a fault is seen as, if it is not to be internal.
    pub fault_action: Option<&'a Action>,
    /// Whether the program can end while threads still run.
    pub halts: bool,
    /// Whether a thread can leave a wait set without being notified.
    pub leaves: bool,
    /// Whether a thread that waits in a definition is only idle. If all are, that is no deadlock.
    pub idle: Option<&'a dyn Fn(DefId) -> bool>,
    /// Whether accesses in two definitions, to one cell and at once, are a race to report. That leads to a state
    /// without transitions.
    pub races: Option<&'a dyn Fn(DefId, DefId) -> bool>,
    /// Whether each label is to say who moves. No interleaving is then left out, since that would change which runs are fair.
    pub fair: bool,
    /// Whether the name of an object can affect what the program does, as through its hash code.
    pub reads_names: bool,
    /// Conditions for each state to show.
    pub conditions: Option<&'a dyn Conditions>,
    /// Is told each signal that a thread comes to.
    pub signals: &'a dyn Fn(&Report),
}

/// The names that have a meaning here.
struct Names {
    get: Option<Name>,
    set: Option<Name>,
    take: Option<Name>,
    put: Option<Name>,
    start: Option<Name>,
    held: Option<Name>,
    /// The variable in which a cell has its value.
    content: Option<Name>,
    /// The channels on which a step never has a rival.
    harmless: Vec<Name>,
}

/// A chain is cut at this length, since a thread may run on for ever by itself.
const LONGEST_CHAIN: usize = 4096;

pub(crate) struct Threads<'a> {
    pub(crate) network: Rc<RefCell<Network>>,
    observation: &'a Observation<'a>,
    options: Threading<'a>,
    names: Names,
    hiding: Hiding,
    heap: Heap,
    discipline: Discipline,
    watch: Watch,
    /// The search sees each state as the one word that these make of it.
    trees: Trees,
    /// Set in the states after a fault or a race.
    ended: lts::Bit,
    /// If only some states are to be searched, those.
    guide: Option<ccs_syntax::Interner<u64>>,
    pub(crate) work: u64,
}

/// What a state leads to.
#[derive(Clone, Copy)]
enum Choice {
    Take(Transition),
    /// The same state again, by a transition of the network if there is one.
    Stay(Label, Option<Transition>),
    End(Label, Option<Transition>),
}

/// Whether a fault is the unsynchronised use of a collection.
fn is_race(fault: &Report) -> bool {
    matches!(&fault.detail, Some(Value::Tuple(parts)) if parts[0] == Value::from("race"))
}

impl<'a> Threads<'a> {
    pub(crate) fn new(mut network: Network, observation: &'a Observation<'a>, options: Threading<'a>) -> Self {
        let spec = network.spec().clone();
        let name = |text: &str| spec.terms.find_name(text);
        let waits: &[&str] = if options.leaves { &[] } else { &["clear", "notified", "nobody"] };
        let harmless = ["put", "unlock", "insert", "resume", "new", "used", "start"]
            .iter()
            .chain(waits)
            .filter_map(|text| name(text))
            .collect();
        let names = Names {
            get: name("get"),
            set: name("set"),
            take: name("take"),
            put: name("put"),
            start: name("start"),
            held: name("held"),
            content: name("v"),
            harmless,
        };
        let (heap, ended) = (Heap::new(&mut network), network.spare_bit());
        let network = Rc::new(RefCell::new(network));
        Threads {
            network,
            observation,
            options,
            names,
            hiding: Hiding::default(),
            heap,
            discipline: Discipline::default(),
            watch: Watch::default(),
            trees: Trees::default(),
            ended,
            guide: None,
            work: 0,
        }
    }

    /// Whether an assumption has failed since this was last asked.
    pub(crate) fn take_stale(&mut self) -> bool {
        std::mem::take(&mut self.discipline.stale)
    }

    fn shown(&mut self, network: &Network, transition: Transition) -> Label {
        let known = self.hiding.shown.len();
        self.hiding.update(network.labels(), self.observation);
        for label in (known..self.hiding.shown.len()).map(Label::new) {
            let Some(report) = network.labels().report(label) else { continue };
            (self.options.signals)(report);
            if let (Signal::Fault, Some(action)) = (report.signal, self.options.fault_action) {
                self.hiding.shown[label.index()] = self.hiding.labels.add(action.clone());
            }
        }
        self.hiding.shown[network.label(transition).index()]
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
        if network.choices(state, thread).1 > 0 && network.local(state, thread) > 0 {
            network.transitions(state, room).ok()?;
            room.retain(|transition| transition.components().next() == Some(thread));
        }
        self.heap.update(network);
        let [transition] = room[..] else { return None };
        if network.channel(transition).is_none() {
            let signal = network.report(transition).map(|report| report.signal);
            let stops = matches!(signal, Some(Signal::Fault | Signal::Bound | Signal::Terminated));
            return (!stops && self.shown(network, transition) == Label::TAU && network.choices(state, thread).0 == 1)
                .then_some(transition);
        }
        network
            .requests(state, thread)
            .all(|(cell, channel)| self.is_safe(network, state, thread, cell, channel))
            .then_some(transition)
    }

    fn is_safe(&mut self, network: &Network, state: &[u64], thread: usize, cell: usize, channel: Name) -> bool {
        let writes = [self.names.set, self.names.take].contains(&Some(channel));
        // The access is recorded first, since a write that conditions see conflicts with other threads all the same.
        self.is_undisturbed(network, state, thread, cell, channel)
            && !(writes && self.options.conditions.is_some_and(|conditions| conditions.reads(self.heap.field(cell))))
    }

    fn is_undisturbed(&mut self, network: &Network, state: &[u64], thread: usize, cell: usize, channel: Name) -> bool {
        let Names { get, set, take, held, ref harmless, .. } = self.names;
        if harmless.contains(&channel) || !self.heap.is_shared(state, cell) {
            return true;
        } else if ![get, set, take].contains(&Some(channel)) {
            return false;
        }
        let value = || {
            network
                .position(cell, network.local(state, cell))?
                .values
                .iter()
                .find(|value| matches!(value, Value::Bool(_)))
                .cloned()
        };
        match self.heap.field(cell) {
            // Starts and ends of threads commute, unless the last end cuts others short.
            "Thread.$alive" => Some(channel) == get || !self.options.halts,
            "Thread.$ended" => Some(channel) != get || value() == Some(Value::Bool(true)),
            field if field.ends_with(".$initialised") => Some(channel) == get && value() == Some(Value::Bool(true)),
            _ => {
                let locks =
                    network.position(thread, network.local(state, thread)).and_then(|position| position.get(held));
                self.discipline.allows(self.heap.class(cell), cell, thread, Some(channel) != get, locks)
            }
        }
    }

    fn take(
        &mut self,
        network: &mut Network,
        state: &mut Vec<u64>,
        transition: Transition,
        steps: &mut Option<&mut Vec<Step>>,
    ) {
        steps.iter_mut().for_each(|steps| steps.push(network.step(state, transition)));
        network.apply(transition, state);
        self.work += 30;
        if let (true, Some(channel), Some(target)) =
            (self.options.reduce, network.channel(transition), transition.components().nth(1))
        {
            let Names { set, put, start, .. } = self.names;
            if [set, put, start].contains(&Some(channel)) {
                self.heap.update(network);
                self.heap.publish(network, state, target, Some(channel) == start);
            }
        }
    }

    /// After a `take`, takes the `put` that follows it at once. Neither fairness nor a condition may see between the two.
    fn complete(
        &mut self,
        network: &mut Network,
        state: &mut Vec<u64>,
        taken: Transition,
        steps: &mut Option<&mut Vec<Step>>,
    ) {
        let (mut enabled, takes) =
            (Vec::new(), network.channel(taken).is_some_and(|channel| Some(channel) == self.names.take));
        if let Some(thread) =
            taken.components().nth(1).filter(|_| takes && (self.options.fair || self.options.conditions.is_some()))
            && network.own_transitions(state, thread, &mut enabled).is_ok()
            && let [put] = enabled[..]
            && network.channel(put) == self.names.put
        {
            self.take(network, state, put, steps);
        }
    }

    /// Lets every thread run on, and collects the garbage.
    fn settle(&mut self, network: &mut Network, state: &mut Vec<u64>, steps: &mut Option<&mut Vec<Step>>) {
        let (mut room, mut next) = (Vec::new(), 0);
        self.heap.update(network);
        while let Some(&thread) = self.heap.threads.get(next).filter(|_| self.options.reduce && !self.options.fair) {
            // Brent's method: a loop is noticed on coming back to the state saved at the last power of two.
            let mut saved = Vec::new();
            for length in 1..LONGEST_CHAIN {
                let Some(transition) = self.confluent(network, state, thread, &mut room) else { break };
                self.take(network, state, transition, steps);
                if *state == saved {
                    break;
                } else if length.is_power_of_two() && length >= 8 {
                    saved.clone_from(state);
                }
            }
            next += 1;
        }
        if self.options.reduce {
            self.work += self.heap.collect(network, state);
        }
    }

    fn choices(&mut self, network: &mut Network, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        let mut enabled = Vec::new();
        if self.ended.get(state) || self.discipline.stale {
            return Ok(Vec::new());
        }
        network.transitions(state, &mut enabled)?;
        self.heap.update(network);
        self.work += 20 + 4 * self.heap.threads.len() as u64;
        // A thread that waits on a cell must count among those that use it.
        for thread in
            (0..self.heap.threads.len()).filter(|_| self.options.reduce && !self.options.fair).collect::<Vec<_>>()
        {
            let thread = self.heap.threads[thread];
            for (cell, channel) in network.requests(state, thread) {
                self.is_safe(network, state, thread, cell, channel);
            }
        }
        let labels: Vec<Label> = enabled.iter().map(|&transition| self.shown(network, transition)).collect();
        let signalled = |signal: Signal| {
            enabled.iter().position(|&transition| network.report(transition).is_some_and(|own| own.signal == signal))
        };
        if let Some(at) = signalled(Signal::Terminated).or(signalled(Signal::Bound)) {
            return Ok(vec![Choice::Stay(labels[at], Some(enabled[at]))]);
        } else if let Some(at) = signalled(Signal::Fault).filter(|&at| {
            self.options.faults || self.options.races.is_some() && network.report(enabled[at]).is_some_and(is_race)
        }) {
            return Ok(vec![Choice::End(labels[at], Some(enabled[at]))]);
        }
        let definition = |thread: usize| {
            network
                .position(thread, network.local(state, thread))
                .filter(|position| position.get(self.names.held).is_some())
                .map(|position| position.definition)
        };
        if let Some(races) = self.options.races {
            let accesses = self
                .heap
                .threads
                .iter()
                .filter_map(|&thread| Some((thread, definition(thread)?, network.requests(state, thread).next()?)));
            let accesses: Vec<_> = accesses.collect();
            for (at, &(_, one, (cell, own))) in accesses.iter().enumerate() {
                let clash = |&&(_, other, (same, theirs)): &&(usize, DefId, (usize, Name))| {
                    same == cell
                        && [own, theirs].iter().any(|&channel| Some(channel) == self.names.set)
                        && races(one, other)
                };
                if accesses[at + 1..].iter().any(|other| clash(&other)) {
                    return Ok(vec![Choice::End(Label::TAU, None)]);
                }
            }
        }
        let idle = self
            .options
            .idle
            .is_some_and(|idle| self.heap.threads.iter().filter_map(|&thread| definition(thread)).all(idle));
        if enabled.is_empty() && (!self.options.faults && self.options.races.is_some() || idle) {
            return Ok(vec![Choice::Stay(Label::TAU, None)]);
        }
        if self.options.reduce && !self.options.fair && !self.options.reads_names && enabled.len() > 1 {
            let movers: Vec<usize> = self
                .heap
                .threads
                .iter()
                .copied()
                .filter(|&thread| enabled.iter().any(|step| step.components().any(|part| part == thread)))
                .collect();
            let twins = self.heap.later_twins(network, state, &movers);
            enabled.retain(|step| step.components().all(|part| !twins.contains(&part)));
        }
        Ok(enabled.into_iter().map(Choice::Take).collect())
    }

    fn follow(
        &mut self,
        network: &mut Network,
        state: &[u64],
        choice: Choice,
        mut steps: Option<&mut Vec<Step>>,
    ) -> (Label, Vec<u64>) {
        let mut next = state.to_vec();
        match choice {
            Choice::Take(transition) => {
                self.take(network, &mut next, transition, &mut steps);
                self.complete(network, &mut next, transition, &mut steps);
                self.settle(network, &mut next, &mut steps);
                let (shown, threads) = (self.shown(network, transition), &self.heap.threads);
                let movers = transition.components().filter(|component| threads.contains(component));
                (if self.options.fair { self.hiding.labels.add_moved(shown, movers) } else { shown }, next)
            }
            Choice::Stay(label, transition) | Choice::End(label, transition) => {
                steps
                    .into_iter()
                    .zip(transition)
                    .for_each(|(steps, transition)| steps.push(network.step(state, transition)));
                self.ended.set(&mut next, matches!(choice, Choice::End(..)));
                (label, next)
            }
        }
    }

    fn start(&mut self, mut steps: Option<&mut Vec<Step>>) -> Result<Vec<u64>, Fault> {
        let network = self.network.clone();
        let mut state = network.borrow_mut().initial()?;
        self.settle(&mut network.borrow_mut(), &mut state, &mut steps);
        Ok(state)
    }

    /// The steps behind a path, and where in them a given edge starts.
    pub(crate) fn unfold(&mut self, path: &Successors, edge: Option<usize>) -> Option<(Vec<Step>, Option<usize>)> {
        let (mut steps, mut position) = (Vec::new(), None);
        let (mut state, network) = (self.start(Some(&mut steps)).ok()?, self.network.clone());
        let network = &mut *network.borrow_mut();
        for (number, (label, target)) in path.iter().enumerate() {
            position = position.or((edge == Some(number)).then_some(steps.len()));
            if self.hiding.labels.probe(label).is_some() {
                continue;
            }
            let (choices, target) = (self.choices(network, &state).ok()?, self.trees.unpack(target[0]));
            let leads_there = |(shown, next): (Label, Vec<u64>)| shown == label && lts::same_state(&next, &target);
            let choice = choices.into_iter().find(|&choice| leads_there(self.follow(network, &state, choice, None)))?;
            state = self.follow(network, &state, choice, Some(&mut steps)).1;
        }
        Some((steps, position))
    }
}

impl System for Threads<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        self.start(None).map(|state| vec![self.trees.pack(&state)])
    }

    fn successors(&mut self, packed: &[u64], out: &mut Successors) -> Result<(), Fault> {
        let state = &self.trees.unpack(packed[0])[..];
        let network = self.network.clone();
        let network = &mut *network.borrow_mut();
        for choice in self.choices(network, state)? {
            let (label, next) = self.follow(network, state, choice, None);
            let next = self.trees.pack(&next);
            let outside = self.guide.as_ref().is_some_and(|guide| !guide.contains(&next));
            if outside { out.push(Label::TAU, packed) } else { out.push(label, &[next]) }
        }
        if let Some(conditions) = self.options.conditions {
            self.heap.update(network);
            match self.watch.holding(conditions, network, &self.heap, state, self.names.content) {
                Some(holding) => {
                    for &probe in holding {
                        out.push(self.hiding.labels.add_probe(probe), packed);
                    }
                }
                None => (self.options.signals)(&Report {
                    signal: Signal::Bound,
                    detail: Some(Value::Tuple(["what conditions can read".into(), Value::Int(0)].into())),
                }),
            }
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.hiding.labels
    }
}
