//! The operational semantics of terms, from which the network fills its components' tables.
//!
//! A *process* is a term with values for its variables, in a normal form: a call is replaced by its body, a
//! condition is decided, and directly nested restrictions and relabellings are one. A parallel composition that
//! recursion can repeat is a *bag*: its parts are sorted and counted, and those that have ended are dropped, so a
//! process that forks for ever still has small states.

mod facts;
mod moves;

use std::sync::Arc;

use ccs_syntax::{
    DefId, Env, EvalError, Filter, Fold, Interner, Kind, Located, Name, Range, Span, Spec, Term, TermId, Value, deeper,
    index_type,
};
use facts::Facts;
pub(crate) use moves::{Act, Move, Payload};
use rustc_hash::FxHashMap;

use crate::budget::Meter;
use crate::{Fault, Limit, RunError};

index_type! {
    pub(crate) ProcessId
}

/// The most parallel parts that a process may have.
pub(crate) const MAX_PARTS: usize = 1 << 20;
/// The most values that a range may be unrolled to.
pub(crate) const MAX_RANGE: usize = 1 << 22;
/// How many calls may follow each other without an action, beyond one for each term.
const MAX_CALLS: usize = 1 << 23;
/// How deep processes may nest while they run.
const MAX_DEPTH: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Process {
    Nil,
    /// A term, with a value for each of its free variables.
    Closure(TermId, Box<[Value]>),
    /// The same for an input prefix that has been taken, but has not got its value yet.
    Hole(TermId, Box<[Value]>),
    Par(Box<[ProcessId]>),
    /// Parts with their numbers, and a definition that forks them.
    Bag(DefId, Box<[(ProcessId, u32)]>),
    /// The index is into [`Processes::filters`].
    Filter(ProcessId, usize),
    /// The second is a closure, not yet in normal form.
    Sequence(ProcessId, ProcessId),
    /// An error, which counts only if this process is reached.
    Fault(Fault),
}

impl Process {
    pub(crate) fn parts(&self) -> Vec<ProcessId> {
        match self {
            Process::Par(parts) => parts.to_vec(),
            Process::Bag(_, parts) => parts.iter().map(|&(part, _)| part).collect(),
            Process::Filter(part, _) | Process::Sequence(part, _) => vec![*part],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
struct Shape {
    parts: u32,
    has_hole: bool,
    may_exit: bool,
}

pub(crate) struct Processes {
    pub(crate) spec: Arc<Spec>,
    facts: Facts,
    processes: Interner<Process>,
    shapes: Vec<Shape>,
    pub(crate) filters: Interner<Filter>,
    merged_filters: FxHashMap<(usize, usize), usize>,
    /// The index in `filters` of each filter of the specification.
    own_filters: FxHashMap<ccs_syntax::FilterId, usize>,
    /// The normal form of each closed term that has been met.
    entered: Vec<Option<ProcessId>>,
    moves: FxHashMap<ProcessId, Arc<[Move]>>,
    /// How the parts of a parallel composition were written, where they were calls.
    pub(crate) part_names: FxHashMap<ProcessId, Vec<Option<String>>>,
    pub(crate) meter: Meter,
    fuel: usize,
    depth: usize,
    /// The last definition called, for errors.
    current: DefId,
}

const NIL: ProcessId = ProcessId::new(0);

fn fault(error: RunError, span: Span) -> Fault {
    Arc::new(Located::new(error, span))
}

/// A limit, as it travels through the tables. The exploration that meets it turns it back.
pub(crate) fn limit_fault(limit: Limit) -> Fault {
    fault(RunError::Limit(limit), Span::NONE)
}

fn eval_fault(error: Located<EvalError>) -> Fault {
    Arc::new(error.map(RunError::Eval))
}

impl std::ops::Index<ProcessId> for Processes {
    type Output = Process;
    fn index(&self, process: ProcessId) -> &Process {
        &self.processes[process.index()]
    }
}

impl Processes {
    pub(crate) fn new(spec: Arc<Spec>, meter: Meter) -> Self {
        let mut processes = Processes {
            facts: Facts::of(&spec),
            processes: Interner::default(),
            shapes: Vec::new(),
            filters: Interner::default(),
            merged_filters: FxHashMap::default(),
            own_filters: FxHashMap::default(),
            entered: vec![None; spec.terms.count()],
            moves: FxHashMap::default(),
            part_names: FxHashMap::default(),
            meter,
            fuel: 0,
            depth: 0,
            current: spec.root,
            spec,
        };
        processes.add(Process::Nil);
        processes
    }

    /// The normal form of a term.
    pub(crate) fn start(&mut self, term: TermId, env: &Env) -> ProcessId {
        self.refuel();
        self.enter(term, env)
    }

    /// The definition in which a term stands.
    pub(crate) fn owner(&self, term: TermId) -> DefId {
        self.facts.owner[term.index()]
    }

    /// Whether a process might ever terminate, in pseuCo's sense.
    pub(crate) fn may_exit(&self, process: ProcessId) -> bool {
        self.shapes[process.index()].may_exit
    }

    /// Whether any process met so far is a parallel composition that a network could take apart.
    pub(crate) fn has_compositions(&self) -> bool {
        self.processes.iter().any(|process| matches!(process, Process::Par(_)))
    }

    /// Whether any process might offer on a channel in this direction.
    pub(crate) fn may_offer(&self, name: Name, kind: Kind) -> bool {
        self.facts.offered.contains(&(name, kind))
    }

    pub(crate) fn env(&self, term: TermId, values: &[Value]) -> Vec<(Name, Value)> {
        self.spec.terms.free(term).iter().copied().zip(values.iter().cloned()).collect()
    }

    /// Counts one turn of a loop whose length the input decides.
    pub(crate) fn tick(&mut self) -> Result<(), Fault> {
        self.tick_by(1)
    }

    fn tick_by(&mut self, work: usize) -> Result<(), Fault> {
        self.meter.count(work).map_err(limit_fault)
    }

    fn refuel(&mut self) {
        self.fuel = MAX_CALLS + self.entered.len();
    }

    fn add(&mut self, process: Process) -> ProcessId {
        let shape = |part: &ProcessId| self.shapes[part.index()];
        let parts = process.parts();
        let shape = Shape {
            parts: parts.iter().map(|part| shape(part).parts).fold(0, u32::saturating_add).max(1),
            has_hole: matches!(process, Process::Hole(..)) || parts.iter().any(|part| shape(part).has_hole),
            may_exit: match &process {
                Process::Nil | Process::Fault(_) => false,
                Process::Closure(term, _) | Process::Hole(term, _) => self.facts.may_exit[term.index()],
                Process::Sequence(_, second) => shape(second).may_exit,
                _ => parts.iter().all(|part| shape(part).may_exit),
            },
        };
        if shape.parts as usize > MAX_PARTS {
            return self.add(Process::Fault(self.fault_here(RunError::TooManyParts(MAX_PARTS))));
        }
        let (index, new) = self.processes.insert_full(process);
        if new {
            self.shapes.push(shape);
        }
        ProcessId::new(index)
    }

    fn fault_here(&self, error: RunError) -> Fault {
        fault(error, self.spec[self.current].span)
    }

    /// Runs one level of a recursion over processes.
    fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(self.fault_here(RunError::TooDeep(MAX_DEPTH)));
        }
        self.depth += 1;
        let result = deeper(|| level(self));
        self.depth -= 1;
        result
    }

    fn captured(&self, term: TermId, env: &Env) -> Box<[Value]> {
        let value = |name: &Name| env.iter().rev().find(|(bound, _)| bound == name).map(|(_, value)| value.clone());
        self.spec.terms.free(term).iter().map(|name| value(name).expect("readers bind every variable")).collect()
    }

    fn enter(&mut self, term: TermId, env: &Env) -> ProcessId {
        self.try_enter(term, env).unwrap_or_else(|fault| self.add(Process::Fault(fault)))
    }

    fn try_enter(&mut self, mut term: TermId, env: &Env) -> Result<ProcessId, Fault> {
        let spec = self.spec.clone();
        let terms = &spec.terms;
        let mut env = std::borrow::Cow::Borrowed(env);
        let mut closed = Vec::new();
        let process = loop {
            if terms.free(term).is_empty() {
                match self.entered[term.index()] {
                    Some(known) => break known,
                    None => closed.push(term),
                }
            }
            match terms[term] {
                Term::Call(callee, ref arguments) => {
                    self.current = callee;
                    self.tick()?;
                    let endless = || self.fault_here(RunError::Unguarded(spec.name_of(callee).to_owned()));
                    self.fuel = self.fuel.checked_sub(1).ok_or_else(endless)?;
                    let bind = |(&name, &argument)| Ok((name, terms.evaluate(argument, &env)?));
                    let bound: Result<Vec<_>, _> = spec[callee].parameters.iter().zip(arguments).map(bind).collect();
                    term = spec[callee].body;
                    env = bound.map_err(eval_fault)?.into();
                }
                Term::When(condition, part) if terms.truth(condition, &env).map_err(eval_fault)? => term = part,
                Term::If(condition, then, otherwise) => {
                    term = if terms.truth(condition, &env).map_err(eval_fault)? { then } else { otherwise };
                }
                Term::Nil | Term::When(..) => break NIL,
                Term::Prefix(..) | Term::Sum(_) | Term::Each(Fold::Sum, ..) | Term::Family(..) => {
                    break self.add(Process::Closure(term, self.captured(term, &env)));
                }
                _ => break self.nested(|processes| processes.enter_operator(term, &env))?,
            }
        };
        for term in closed {
            self.entered[term.index()] = Some(process);
        }
        Ok(process)
    }

    fn enter_operator(&mut self, term: TermId, env: &Env) -> Result<ProcessId, Fault> {
        let spec = self.spec.clone();
        let mut parts = Vec::new();
        let mut names = Vec::new();
        let recurs = self.facts.recurs[term.index()];
        let mut add_part = |processes: &mut Self, part: TermId, env: &Env| {
            parts.push(processes.try_enter(part, env)?);
            if !recurs {
                names.push(call_text(&spec, part, env));
            }
            Ok::<(), Fault>(())
        };
        match spec.terms[term] {
            Term::Filter(part, filter) => {
                let part = self.try_enter(part, env)?;
                let normal = || self.filters.insert_full(spec.terms[filter].then(&Filter::default())).0;
                let filter = *self.own_filters.entry(filter).or_insert_with(normal);
                return Ok(self.filtered(part, filter));
            }
            Term::Sequence(first, second) => {
                let first = self.try_enter(first, env)?;
                let second = Process::Closure(second, self.captured(second, env));
                let second = self.add(second);
                return Ok(self.add(Process::Sequence(first, second)));
            }
            Term::Each(_, variable, range, part) => {
                self.for_each(variable, range, env, |all, env| add_part(all, part, env))?
            }
            ref par => par.parts().try_for_each(|part| add_part(self, part, env))?,
        }
        Ok(match parts[..] {
            [] => NIL,
            [only] => only,
            _ if recurs => self.bag(self.owner(term), parts.into_iter().map(|part| (part, 1)).collect()),
            _ => {
                let par = self.add(Process::Par(parts.into()));
                self.part_names.entry(par).or_insert(names);
                par
            }
        })
    }

    fn bounds(&self, range: Range, env: &Env) -> Result<(i64, i64), Fault> {
        let bound = |expr| self.spec.terms.integer(expr, env).map_err(eval_fault);
        Ok((bound(range.low)?, bound(range.high)?))
    }

    /// As in pseuCo, the range of an input may be written downwards.
    fn input_bounds(&self, range: Range, env: &Env) -> Result<(i64, i64), Fault> {
        self.bounds(range, env).map(|(one, other)| (one.min(other), one.max(other)))
    }

    fn for_each(
        &mut self,
        variable: Name,
        range: Range,
        env: &Env,
        mut instance: impl FnMut(&mut Self, &Env) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (low, high) = self.bounds(range, env)?;
        let size =
            usize::try_from(i128::from(high) - i128::from(low) + 1).unwrap_or(if high < low { 0 } else { usize::MAX });
        // Ranges within ranges multiply, so they draw on the fuel as well.
        let left = self.fuel.checked_sub(size).filter(|_| size <= MAX_RANGE);
        self.fuel =
            left.ok_or_else(|| fault(RunError::RangeTooLarge(MAX_RANGE), self.spec.terms.span_of(range.high)))?;
        let mut env = [env, &[(variable, Value::Int(low))]].concat();
        let last = env.len() - 1;
        (low..=high).try_for_each(|value| {
            self.tick()?;
            env[last].1 = Value::Int(value);
            instance(self, &env)
        })
    }

    fn filtered(&mut self, part: ProcessId, outer: usize) -> ProcessId {
        let (part, filter) = match self[part] {
            Process::Filter(part, inner) => {
                let merge = || self.filters.insert_full(self.filters[inner].then(&self.filters[outer])).0;
                (part, *self.merged_filters.entry((inner, outer)).or_insert_with(merge))
            }
            _ => (part, outer),
        };
        if self.filters[filter] == Filter::default() { part } else { self.add(Process::Filter(part, filter)) }
    }

    fn bag(&mut self, mut forker: DefId, mut pending: Vec<(ProcessId, u32)>) -> ProcessId {
        let mut parts = Vec::with_capacity(pending.len());
        while let Some((part, count)) = pending.pop() {
            match &self[part] {
                _ if count == 0 => {}
                Process::Par(inner) => pending.extend(inner.iter().map(|&part| (part, count))),
                Process::Bag(other, inner) => {
                    forker = forker.min(*other);
                    pending.extend(inner.iter().map(|&(part, times)| (part, times.saturating_mul(count))));
                }
                Process::Filter(NIL, _) => parts.push((NIL, count)),
                _ => parts.push((part, count)),
            }
        }
        parts.sort_unstable();
        parts.dedup_by(|later, first| {
            first.1 = first.1.saturating_add(if later.0 == first.0 { later.1 } else { 0 });
            later.0 == first.0
        });
        // A part that has stopped keeps the whole from terminating, so one must stay if the others could.
        if parts.first().is_some_and(|&(part, _)| part == NIL) {
            parts[0].1 = 1;
            if !self.facts.uses_exit {
                parts.remove(0);
            }
        }
        match parts[..] {
            [] => NIL,
            [(only, 1)] => only,
            _ if parts.iter().any(|&(_, count)| count == u32::MAX) => {
                self.add(Process::Fault(self.fault_here(RunError::TooManyParts(u32::MAX as usize))))
            }
            _ => self.add(Process::Bag(forker, parts.into())),
        }
    }
}

/// `Phil[3]`, if the term is that call under any filters and conditions.
pub(crate) fn call_text(spec: &Spec, mut term: TermId, env: &Env) -> Option<String> {
    while let Term::Filter(part, _) | Term::When(_, part) = spec.terms[term] {
        term = part;
    }
    let Term::Call(callee, arguments) = &spec.terms[term] else { return None };
    let values =
        arguments.iter().map(|&argument| spec.terms.evaluate(argument, env).ok()).collect::<Option<Vec<_>>>()?;
    let values = if values.is_empty() { String::new() } else { Value::Tuple(values.into()).to_string() };
    Some(format!("{}{values}", spec.name_of(*callee)))
}
