//! Brings terms into the normal form of processes.

use std::ops::RangeInclusive;

use ccs_syntax::{DefId, Env, ExprId, Filter, Fold, Name, Range, Spec, Term, TermId, Value};

use super::{MAX_RANGE, NIL, Process, ProcessId, Processes, eval_fault, fault};
use crate::{Fault, RunError};

impl Processes {
    /// The normal form of a term.
    pub(crate) fn start(&mut self, term: TermId, env: &Env) -> ProcessId {
        self.refuel();
        self.enter(term, env)
    }

    /// A prefix or a sum with values for its free variables, under a filter if one is given.
    pub(crate) fn closure(&mut self, term: TermId, values: Vec<Value>, filter: Option<usize>) -> ProcessId {
        let closure = self.add(Process::Closure(term, values.into()));
        filter.map_or(closure, |filter| self.filtered(closure, filter))
    }

    pub(super) fn captured(&self, term: TermId, env: &Env) -> Box<[Value]> {
        let value = |name: &Name| env.iter().rev().find(|(bound, _)| bound == name).map(|(_, value)| value.clone());
        self.spec.terms.free(term).iter().map(|name| value(name).expect("readers bind every variable")).collect()
    }

    pub(super) fn enter(&mut self, term: TermId, env: &Env) -> ProcessId {
        self.try_enter(term, env).unwrap_or_else(|fault| self.add(Process::Fault(fault)))
    }

    pub(super) fn try_enter(&mut self, mut term: TermId, env: &Env) -> Result<ProcessId, Fault> {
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
                    env = self.call(callee, arguments, &env)?.into();
                    term = spec[callee].body;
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

    /// Pays for a call, and binds the parameters of the callee.
    fn call(&mut self, callee: DefId, arguments: &[ExprId], env: &Env) -> Result<Vec<(Name, Value)>, Fault> {
        self.current = callee;
        self.tick()?;
        if self.fuel == 0 {
            return Err(self.fault_here(RunError::Unguarded(self.spec.name_of(callee).to_owned())));
        }
        self.fuel -= 1;
        let mut bound = Vec::with_capacity(arguments.len());
        for (&name, &argument) in self.spec[callee].parameters.iter().zip(arguments) {
            bound.push((name, self.spec.terms.evaluate(argument, env).map_err(eval_fault)?));
        }
        Ok(bound)
    }

    fn enter_operator(&mut self, term: TermId, env: &Env) -> Result<ProcessId, Fault> {
        match self.spec.terms[term] {
            Term::Filter(part, filter) => {
                let part = self.try_enter(part, env)?;
                let filter = *self
                    .own_filters
                    .entry(filter)
                    .or_insert_with(|| self.filters.insert_full(self.spec.terms[filter].then(&Filter::default())).0);
                Ok(self.filtered(part, filter))
            }
            Term::Sequence(first, second) => {
                let first = self.try_enter(first, env)?;
                let second = self.add(Process::Closure(second, self.captured(second, env)));
                Ok(self.add(Process::Sequence(first, second)))
            }
            _ => self.enter_parallel(term, env),
        }
    }

    fn enter_parallel(&mut self, term: TermId, env: &Env) -> Result<ProcessId, Fault> {
        let spec = self.spec.clone();
        let mut parts = Vec::new();
        let mut names = Vec::new();
        let recurs = self.facts.recurs[term.index()];
        self.for_each_operand(&spec, term, env, |processes, part, env| {
            parts.push(processes.try_enter(part, env)?);
            if !recurs {
                names.push(call_text(&spec, part, env));
            }
            Ok(())
        })?;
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
    pub(super) fn input_bounds(&self, range: Range, env: &Env) -> Result<(i64, i64), Fault> {
        self.bounds(range, env).map(|(one, other)| (one.min(other), one.max(other)))
    }

    /// Visits the operands of a choice or a composition, with a range unrolled. A prefix is a choice of one.
    pub(super) fn for_each_operand(
        &mut self,
        spec: &Spec,
        term: TermId,
        env: &Env,
        mut visit: impl FnMut(&mut Self, TermId, &Env) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        match spec.terms[term] {
            Term::Each(_, variable, range, part) => {
                let mut env = env.to_vec();
                for value in self.unrolled(range, &env)? {
                    self.tick()?;
                    env.push((variable, Value::Int(value)));
                    visit(self, part, &env)?;
                    env.pop();
                }
                Ok(())
            }
            ref par @ Term::Par(_) => par.parts().try_for_each(|part| visit(self, part, env)),
            _ => spec.terms.branches(&term).iter().try_for_each(|&part| visit(self, part, env)),
        }
    }

    /// The values of a range. Ranges within ranges multiply, so they draw on the fuel.
    fn unrolled(&mut self, range: Range, env: &Env) -> Result<RangeInclusive<i64>, Fault> {
        let (low, high) = self.bounds(range, env)?;
        let size = (i128::from(high) - i128::from(low) + 1).max(0);
        if size > self.fuel.min(MAX_RANGE) as i128 {
            return Err(fault(RunError::RangeTooLarge(MAX_RANGE), self.spec.terms.span_of(range.high)));
        }
        self.fuel -= size as usize;
        Ok(low..=high)
    }

    pub(super) fn filtered(&mut self, part: ProcessId, outer: usize) -> ProcessId {
        let (part, filter) = match self[part] {
            Process::Filter(part, inner) => {
                let merge = || self.filters.insert_full(self.filters[inner].then(&self.filters[outer])).0;
                (part, *self.merged_filters.entry((inner, outer)).or_insert_with(merge))
            }
            _ => (part, outer),
        };
        if self.filters[filter] == Filter::default() { part } else { self.add(Process::Filter(part, filter)) }
    }

    pub(super) fn bag(&mut self, mut forker: DefId, mut pending: Vec<(ProcessId, u32)>) -> ProcessId {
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
        parts.dedup_by(|(later, more), (first, count)| {
            if later == first {
                *count = count.saturating_add(*more);
            }
            later == first
        });
        // A part that has stopped keeps the whole from terminating, so one must stay if the others could.
        if let Some((NIL, count)) = parts.first_mut() {
            *count = 1;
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
