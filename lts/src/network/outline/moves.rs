//! The moves of a sequential process whose values are known only in part.

use ccs_syntax::{Data, Fold, Kind, Name, Prefix, Spec, Term, TermId, Value};
use rustc_hash::FxHashSet;

use super::precision::Precisions;
use super::sketch::{ANY, Env, Evaluator, Sketch, Token};
use crate::process::MAX_RANGE;

/// A longer range of a sum is not unrolled.
const MOST_UNROLLED: i64 = 1024;
/// The most terms that are visited for the moves of one state, beyond a few for each of the text.
const SPARE_FUEL: usize = 20_000;

/// A prefix or a sum, with a sketch for each of its free variables. Without a term, it has no moves.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) term: Option<TermId>,
    pub(super) values: Vec<Sketch>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Act {
    pub(super) name: Name,
    pub(super) kind: Kind,
    pub(super) index: Option<Sketch>,
    /// Its value, or the bounds of the values that it takes; for an input, the token that stands for that comes last.
    data: Vec<Sketch>,
    /// Whether it is an input that takes more values than can be listed.
    pub(super) takes_any: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) act: Act,
    pub(super) target: State,
}

/// Why the moves cannot be listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Beyond {
    /// The process forks, or has a restriction, a relabelling or a sequence after its start.
    NotSequential,
    /// Too many values are told apart.
    TooLarge,
}

/// Finds every move that a process of some shape may have. They are just its moves if nothing had to be guessed.
pub(super) struct Stepper<'a> {
    spec: &'a Spec,
    pub(super) evaluator: Evaluator<'a>,
    /// What is forgotten at each call.
    pub(super) precisions: Precisions,
    fuel: usize,
    pub(super) work: u64,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(spec: &'a Spec, precisions: Precisions) -> Self {
        Stepper { spec, evaluator: Evaluator::new(&spec.terms), precisions, fuel: 0, work: 0 }
    }

    /// `received` stands for what an input takes.
    pub(super) fn moves(&mut self, state: &State, received: Token) -> Result<Vec<Move>, Beyond> {
        let terms = &self.spec.terms;
        let mut moves = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![state.clone()];
        self.fuel = SPARE_FUEL + 4 * terms.count();
        while let Some(State { term, values }) = pending.pop() {
            let Some(term) = term else { continue };
            let env: Env = terms.free(term).iter().copied().zip(values).collect();
            let mut entered = Vec::new();
            match terms[term] {
                Term::Prefix(ref prefix, next) => self.prefix(prefix, next, env, received, &mut moves)?,
                Term::Each(_, variable, range, part) => {
                    for value in self.unrolled(variable, [range.low, range.high], &env) {
                        self.enter(part, [&env[..], &[(variable, value)]].concat(), &mut entered)?;
                    }
                }
                ref sum => sum.parts().try_for_each(|part| self.enter(part, env.clone(), &mut entered))?,
            }
            pending.extend(entered.into_iter().rev().filter(|state| seen.insert(state.clone())));
        }
        Ok(moves)
    }

    fn unrolled(&mut self, variable: Name, bounds: [ccs_syntax::ExprId; 2], env: &Env) -> Vec<Sketch> {
        match bounds.map(|bound| self.evaluator.evaluate(bound, env).int()) {
            [Some(low), Some(high)] if high.saturating_sub(low) < MOST_UNROLLED && !self.precisions.blurs(variable) => {
                (low..=high).map(|number| self.precisions.passed(variable, Sketch::Known(Value::Int(number)))).collect()
            }
            _ => vec![self.evaluator.doubt()],
        }
    }

    fn prefix(
        &mut self,
        prefix: &Prefix,
        next: TermId,
        mut env: Env,
        received: Token,
        moves: &mut Vec<Move>,
    ) -> Result<(), Beyond> {
        let mut data: Vec<Sketch> = prefix.exprs().map(|expr| self.evaluator.evaluate(expr, &env)).collect();
        let index = prefix.index.map(|_| data.remove(0));
        let mut takes_any = false;
        if let Data::Bind(variable, ..) = prefix.data {
            let width = data.first().zip(data.last()).and_then(|(low, high)| Some(high.int()?.abs_diff(low.int()?)));
            takes_any = width.is_none_or(|width| width >= MAX_RANGE as u64);
            if data.iter().any(|bound| bound.int().is_none()) {
                self.evaluator.doubt();
            }
            data.push(Sketch::Any(received));
            env.push((variable, Sketch::Any(received)));
            if prefix.guard.is_some_and(|guard| self.evaluator.truth(guard, &env) == Some(false)) {
                return Ok(());
            }
        }
        let act = Act { name: prefix.name, kind: prefix.kind, index, data, takes_any };
        let mut targets = Vec::new();
        self.enter(next, env, &mut targets)?;
        moves.extend(targets.into_iter().map(|target| Move { act: act.clone(), target }));
        Ok(())
    }

    /// Adds the normal forms that a term may have. There is at least one.
    fn enter(&mut self, term: TermId, env: Env, found: &mut Vec<State>) -> Result<(), Beyond> {
        let terms = &self.spec.terms;
        let mut called = FxHashSet::default();
        let mut pending = vec![(term, env)];
        while let Some((term, env)) = pending.pop() {
            self.fuel = self.fuel.checked_sub(1).ok_or(Beyond::TooLarge)?;
            self.work += 20 + 4 * env.len() as u64;
            match terms[term] {
                Term::Call(callee, ref arguments) => {
                    let mut bound = Env::new();
                    for (&name, &argument) in self.spec[callee].parameters.iter().zip(arguments) {
                        let value = self.evaluator.evaluate(argument, &env);
                        bound.push((name, self.precisions.passed(name, value)));
                    }
                    if called.insert((callee, bound.clone())) {
                        pending.push((self.spec[callee].body, bound));
                    } else {
                        // It may go round without an action.
                        self.evaluator.doubt();
                        found.push(State::default());
                    }
                }
                Term::When(condition, part) => {
                    let truth = self.evaluator.truth(condition, &env);
                    if truth != Some(true) {
                        found.push(State::default());
                    }
                    if truth != Some(false) {
                        pending.push((part, env));
                    }
                }
                Term::If(condition, then, otherwise) => match self.evaluator.truth(condition, &env) {
                    Some(truth) => pending.push((if truth { then } else { otherwise }, env)),
                    None => pending.extend([(otherwise, env.clone()), (then, env)]),
                },
                Term::Nil => found.push(State::default()),
                Term::Prefix(..) | Term::Sum(_) | Term::Each(Fold::Sum, ..) => {
                    let value =
                        |name: &Name| env.iter().rfind(|(bound, _)| bound == name).map_or(ANY, |own| own.1.clone());
                    found.push(State { term: Some(term), values: terms.free(term).iter().map(value).collect() });
                }
                _ => return Err(Beyond::NotSequential),
            }
        }
        Ok(())
    }
}
