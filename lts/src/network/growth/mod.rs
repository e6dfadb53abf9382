//! Finds what keeps growing in a system that did not finish.
//!
//! Many values do not show that there is no bound, so growth is claimed only with a proof: a stretch of a run that can
//! be repeated for ever, and that leaves something larger each time. A few short runs are searched for one. [`pump`]
//! proves it for variables, and [`cover`] for processes that fork.

mod cover;
mod linear;
mod pump;

use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ccs_syntax::{DefId, Name, Span, TermId, Value};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Local, Network, Step, Transition};
use crate::process::Process;
use crate::{Budget, Limit, Monitor, System};

/// What is known of why a system has so many states.
#[derive(Clone, Debug)]
pub struct Growth {
    /// The index of the component, if it is a member of a family.
    pub member: Option<Value>,
    /// The definition that it is in.
    pub definition: DefId,
    /// The name of that.
    pub process: String,
    /// Where that is.
    pub span: Span,
    /// What it does.
    pub cause: Cause,
}

/// What a process does to make many states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Some run starts ever more processes.
    Forks,
    /// Some run gives this variable ever new values.
    Endless(String),
    /// This variable has had so many values, more than any other. It may well have a bound.
    Widest(String, usize),
}

impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let process = &self.process;
        match &self.cause {
            Cause::Forks => write!(f, "`{process}` keeps growing: it starts new processes as it runs"),
            Cause::Endless(variable) => write!(f, "`{process}` keeps growing: `{variable}` has no bound"),
            Cause::Widest(variable, count) => {
                write!(f, "`{variable}` in `{process}` has had the most values so far: {count} or more")
            }
        }
    }
}

/// A variable with fewer values than this explains nothing.
const MANY_VALUES: usize = 1000;
/// How many runs are searched, and how far. The work on each step is a pass over the components.
const RUNS: u64 = 48;
const RUN_LENGTH: usize = 400;
const MOST_WORK: usize = 2_000_000;
/// How many of the earlier states with the same shape each new one is held against.
const LOOKS_BACK: usize = 3;
const MOST_TERMS: usize = 200_000;

/// Allows so many polls. The search for a proof begins when the user's own limits are used up.
struct Ration(AtomicUsize);

impl Monitor for Ration {
    fn poll(&self, _: Option<usize>, _: usize) -> Result<(), Limit> {
        const POLLS: usize = 50;
        if self.0.fetch_add(1, Relaxed) < POLLS { Ok(()) } else { Err(Limit::Interrupted) }
    }
}

/// Part of a run.
struct Stretch<'a> {
    from: &'a [u64],
    steps: &'a [Step],
    to: &'a [u64],
}

/// What a proof has found to grow.
struct Proof {
    component: usize,
    definition: DefId,
    /// `None` if it is the process that grows.
    variable: Option<Name>,
}

impl Network {
    /// What is proved to grow without end; or else the variable that has had the most values, if they are many.
    pub fn growth(&self) -> Option<Growth> {
        if self.components.iter().all(|component| component.finite) {
            return None;
        } else if self.spec().terms.count() > MOST_TERMS {
            return self.widest_variable();
        }
        let budget = Budget::new(usize::MAX, Some(Arc::new(Ration(AtomicUsize::new(0)))));
        let mut fresh = Network::with_roles(self.spec().clone(), self.roles.clone(), &budget);
        let mut work = 0;
        let Some(Proof { component, definition, variable }) =
            (0..RUNS).find_map(|seed| fresh.search_run(seed, &mut work))
        else {
            return self.widest_variable();
        };
        let cause = variable.map_or(Cause::Forks, |name| Cause::Endless(self.spec().terms[name].to_string()));
        Some(fresh.growth_of(component, definition, cause))
    }

    /// The variable that has had the most values, if they are many.
    pub fn widest_variable(&self) -> Option<Growth> {
        const SAMPLE: usize = 10_000;
        // A passive member only holds a value, so it names the cause better than whoever computed that.
        let active: FxHashSet<u32> = self.active.iter().copied().collect();
        let weight = |at: usize| self.locals(at) * if active.contains(&(at as u32)) { 1 } else { 32 };
        let many = (0..self.components()).filter(|&at| self.locals(at) >= MANY_VALUES);
        let component = many.max_by_key(|&at| (weight(at), std::cmp::Reverse(at)))?;
        let mut values: FxHashMap<Name, (FxHashSet<&Value>, DefId)> = FxHashMap::default();
        let latest = (0..self.locals(component)).rev().take(SAMPLE);
        for position in latest.filter_map(|local| self.position(component, local)) {
            for (&name, value) in position.variables.iter().zip(position.values) {
                values.entry(name).or_insert((FxHashSet::default(), position.definition)).0.insert(value);
            }
        }
        let (name, (all, definition)) = values.into_iter().max_by_key(|(name, (all, _))| (all.len(), *name))?;
        let cause = Cause::Widest(self.spec().terms[name].to_string(), all.len());
        (all.len() >= MANY_VALUES).then(|| self.growth_of(component, definition, cause))
    }

    fn growth_of(&self, component: usize, definition: DefId, cause: Cause) -> Growth {
        let spec = self.spec();
        let member = self.components[component].member.clone();
        Growth { member, definition, process: spec.name_of(definition).to_owned(), span: spec[definition].span, cause }
    }

    fn process(&self, state: &[u64], component: usize) -> Option<crate::process::ProcessId> {
        if let Local::Running(process) = self.components[component].locals[self.local(state, component)] {
            Some(process)
        } else {
            None
        }
    }

    /// Where a component is, whatever its values. All compositions look the same.
    fn place(&self, state: &[u64], component: usize) -> Option<TermId> {
        if let Process::Closure(term, _) = self.processes[self.process(state, component)?] { Some(term) } else { None }
    }

    /// Takes one run, and tries each stretch of it that ends where it began but for values and forks.
    fn search_run(&mut self, seed: u64, work: &mut usize) -> Option<Proof> {
        let mut states = vec![self.initial().ok()?];
        let mut steps = Vec::new();
        let mut earlier: FxHashMap<Vec<Option<TermId>>, Vec<usize>> = FxHashMap::default();
        let mut enabled = Vec::new();
        while steps.len() < RUN_LENGTH && *work < MOST_WORK {
            let here = &states[steps.len()];
            let shape = (0..self.components()).map(|component| self.place(here, component)).collect();
            let alike = earlier.entry(shape).or_default();
            for &start in alike.iter().rev().take(LOOKS_BACK) {
                let stretch = Stretch { from: &states[start], steps: &steps[start..], to: here };
                *work += self.components() + stretch.steps.len();
                if let Some(proof) = self.pumps(&stretch).or_else(|| self.covers(&stretch)) {
                    return Some(proof);
                }
            }
            alike.push(steps.len());
            self.transitions(here, &mut enabled).ok()?;
            *work += self.components() + enabled.len();
            let transition =
                *enabled.iter().min_by_key(|&&transition| self.priority(here, transition, seed, steps.len()))?;
            steps.push(self.step(here, transition));
            let mut next = here.clone();
            self.apply(transition, &mut next);
            states.push(next);
        }
        None
    }

    /// A scheduler that prefers the same components throughout makes a run that soon repeats its shape. It starts with
    /// those that their text does not bound. On every other run, a component also keeps to its choices.
    fn priority(&self, state: &[u64], transition: Transition, seed: u64, time: usize) -> impl Ord + use<> {
        let bounded = seed < RUNS / 2 && transition.components().all(|component| self.components[component].finite);
        let component = transition.components().map(|component| shuffled(seed, (component, 0))).min();
        let step = self.step(state, transition);
        let place = self.place(state, step.actors[0].component).map_or(0, TermId::index);
        (bounded, component, shuffled(seed, (step.choice, if seed.is_multiple_of(2) { place } else { time })))
    }
}

/// A number that the seed and the key decide, and that looks random.
fn shuffled(seed: u64, key: (usize, usize)) -> u64 {
    FxBuildHasher.hash_one((seed, key)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20
}
