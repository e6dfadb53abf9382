//! One run of a system, taken a step at a time.

use std::rc::Rc;

use ccs_syntax::Interner;
use lts::{Budget, Halt, Network, Signal, Step, System};
use serde_json::Value;

use crate::java::{Compiled, Java};
use crate::message::Failure;
use crate::model::{Model, Subject};
use crate::trace::TraceStep;

/// How many steps of the library are taken for a thread without asking.
const MOST_UNASKED: usize = 1000;
/// How many states may fit one step of a trace.
const MOST_FITTING: usize = 20_000;

pub(crate) struct Simulation<'a> {
    budget: &'a Budget<'a>,
    network: Network,
    java: Option<(Rc<Java>, Compiled)>,
    steps: Vec<Step>,
    /// The state before each step, and after the last.
    states: Vec<Vec<u64>>,
    /// How many steps there were before each that was asked for.
    marks: Vec<usize>,
}

impl<'a> Simulation<'a> {
    pub(crate) fn new(model: &Model, budget: &'a Budget<'a>) -> Result<Self, Failure> {
        let java = if let Subject::Java(java) = &model.subject { Some((java.clone(), java.whole()?)) } else { None };
        let mut network = match &java {
            Some((_, whole)) => whole.network(budget),
            None => Network::new(model.spec()?, budget),
        };
        let states = vec![network.initial().map_err(Halt::from)?];
        let mut simulation = Simulation { budget, network, java, steps: Vec::new(), states, marks: Vec::new() };
        simulation.run_on()?;
        Ok(simulation)
    }

    fn successors(&mut self, state: &[u64]) -> Result<Vec<(Step, Vec<u64>)>, Failure> {
        let mut enabled = Vec::new();
        self.network.transitions(state, &mut enabled).map_err(Halt::from)?;
        self.budget.poll().map_err(Halt::from)?;
        let follow = |transition| {
            let mut next = state.to_vec();
            self.network.apply(transition, &mut next);
            (self.network.step(state, transition), next)
        };
        let found: Vec<_> = enabled.into_iter().map(follow).collect();
        let ended = found.iter().any(|(step, _)| step.signals(Signal::Terminated));
        Ok(if ended { Vec::new() } else { found })
    }

    fn here(&mut self) -> Result<Vec<(Step, Vec<u64>)>, Failure> {
        self.successors(&self.states[self.steps.len()].clone())
    }

    fn describe(&self, steps: &[Step]) -> Vec<TraceStep> {
        match &self.java {
            Some((java, whole)) => java.describe(whole, &self.network, steps),
            None => steps.iter().map(|step| TraceStep::of(&self.network, step, &|_| false)).collect(),
        }
    }

    /// The steps that were asked for.
    pub(crate) fn history(&self) -> Vec<TraceStep> {
        let all = self.describe(&self.steps);
        self.marks.iter().map(|&mark| all[mark].clone()).collect()
    }

    pub(crate) fn enabled(&mut self) -> Result<Vec<TraceStep>, Failure> {
        let here = self.here()?;
        let past = if self.java.is_some() { &self.steps[..] } else { &[] };
        Ok(here.into_iter().filter_map(|(step, _)| self.describe(&[past, &[step]].concat()).pop()).collect())
    }

    /// Takes the step that `choose` picks, given how many there are. Says whether there was such a step.
    pub(crate) fn take(&mut self, choose: impl FnOnce(usize) -> usize) -> Result<bool, Failure> {
        let here = self.here()?;
        let at = if here.is_empty() { 0 } else { choose(here.len()) };
        let Some((step, next)) = here.into_iter().nth(at) else { return Ok(false) };
        self.marks.push(self.steps.len());
        self.steps.push(step);
        self.states.push(next);
        self.run_on().map(|()| true)
    }

    /// Whether a step of a program only allocates, or starts or ends a thread.
    fn is_bookkeeping(&self, step: &Step) -> bool {
        let allocates = step.handshake.as_ref().is_some_and(|sent| ["new", "used", "put"].contains(&&*sent.name));
        let unplaced =
            || self.describe(std::slice::from_ref(step))[0].scheduled.as_ref().is_some_and(|at| at.line.is_none());
        self.java.is_some() && step.action.is_tau() && step.report.is_none() && (allocates || unplaced())
    }

    fn run_on(&mut self) -> Result<(), Failure> {
        for _ in 0..MOST_UNASKED {
            let Some((step, next)) = self.here()?.into_iter().find(|(step, _)| self.is_bookkeeping(step)) else {
                break;
            };
            self.steps.push(step);
            self.states.push(next);
        }
        Ok(())
    }

    pub(crate) fn undo(&mut self) -> bool {
        let Some(mark) = self.marks.pop() else { return false };
        self.steps.truncate(mark);
        self.states.truncate(mark + 1);
        true
    }

    /// Replaces the run by one that fits the steps of a trace; with `stuck`, by one that ends in a deadlock if any does. The
    /// error is the position of a step that none fits, and then nothing changes.
    pub(crate) fn load(&mut self, trace: &[Value], stuck: bool) -> Result<Result<(), usize>, Failure> {
        // Each way has its state, the name in the trace of each thread so far, and its last step with the way before.
        let mut levels = vec![vec![(self.states[0].clone(), Vec::<(usize, Value)>::new(), None)]];
        for (at, wanted) in trace.iter().enumerate() {
            let (mut level, mut seen) = (Vec::new(), Interner::default());
            for (before, (state, names, _)) in levels[at].iter().enumerate() {
                for (step, next) in self.successors(state)? {
                    let own = serde_json::json!(self.describe(std::slice::from_ref(&step))[0]);
                    let thread = (crate::java::mover(&self.network, &step).component, wanted["thread"].clone());
                    let fits = ["action", "channel", "value", "line"].iter().all(|field| own[field] == wanted[field])
                        && (wanted["by"].is_null() || own["by"] == wanted["by"])
                        && names.iter().all(|known| known.0 != thread.0 || known.1 == thread.1);
                    if fits && level.len() < MOST_FITTING && seen.insert(next.clone()) {
                        let names = names
                            .iter()
                            .cloned()
                            .chain(Some(thread).filter(|thread| !names.contains(thread)))
                            .collect();
                        level.push((next, names, Some((step, before))));
                    }
                }
            }
            self.budget.holding(level.len()).map_err(Halt::from)?;
            if level.is_empty() {
                return Ok(Err(at));
            }
            levels.push(level);
        }
        let mut ends = levels[trace.len()].iter();
        let mut way = ends
            .position(|(state, ..)| !stuck || self.successors(state).is_ok_and(|steps| steps.is_empty()))
            .unwrap_or(0);
        (self.steps, self.states) = (Vec::new(), Vec::new());
        for (state, _, last) in levels.into_iter().rev().map(|mut level| {
            let found = level.swap_remove(way);
            way = found.2.as_ref().map_or(0, |last| last.1);
            found
        }) {
            self.states.push(state);
            self.steps.extend(last.map(|last| last.0));
        }
        self.steps.reverse();
        self.states.reverse();
        self.marks = (0..self.steps.len()).filter(|&at| !self.is_bookkeeping(&self.steps[at])).collect();
        Ok(Ok(()))
    }
}
