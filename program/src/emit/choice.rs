//! The choice of a number, with as few values as will do.

use std::collections::BTreeSet;

use ccs_syntax::{Binary, Function, Prefix, TermId, Value};
use lts::Signal;

use super::scope::Scope;
use super::{Emitter, Point};
use crate::ir::{Choice, Expr, Operator, int, op, text};

/// A chosen integer takes every value of a range up to this size.
const MAX_CHOICES: i64 = 1000;

/// A choice, with its bounds in terms of the definition's variables.
struct Draw<'a> {
    point: Point,
    scope: Scope,
    choice: &'a Choice,
    low: Expr,
    high: Expr,
}

impl Emitter<'_> {
    pub(super) fn choose(&mut self, point: Point, scope: Scope, choice: &Choice) -> TermId {
        let low = self.resolve(&scope, &choice.low);
        let high = self.resolve(&scope, &choice.high);
        let draw = Draw { point, scope, choice, low: low.clone(), high: high.clone() };
        let followed = &self.followed.functions[point.function];
        if !followed.kept[point.at] {
            return self.having_drawn(&draw, low);
        }
        let thresholds = match self.cast {
            Some(_) => choice.thresholds.clone(),
            None => followed.thresholds(self.code(point), choice.into),
        };
        if let Some(thresholds) = thresholds.filter(|_| choice.sample_of.is_none()) {
            let near: BTreeSet<i64> = thresholds.into_iter().flat_map(|at| [at, at.saturating_add(1)]).collect();
            let values: Vec<Expr> = [low.clone()].into_iter().chain(near.into_iter().map(int)).collect();
            // A wider number may have been cut to an `int` before it is compared.
            let fits = [low, high].map(|bound| op(Binary::Equal, [bound.clone(), op(Function::Int32, [bound])]));
            return self.exact_if(&draw, op(Binary::And, fits), |this| this.some_of(&draw, &values), &values);
        }
        let half = |bound: &Expr| op(Binary::Divide, [bound.clone(), int(2)]);
        let is_narrow = op(Binary::Less, [op(Binary::Subtract, [half(&high), half(&low)]), int(MAX_CHOICES / 2)]);
        let above_low = op(Binary::Add, [low.clone(), int(1)]);
        let below_high = op(Binary::Subtract, [high.clone(), int(1)]);
        let sample = [low, above_low, int(-1), int(0), int(1), below_high, high];
        self.exact_if(&draw, is_narrow, |this| this.all_of(&draw), &sample)
    }

    /// The exact choice if a condition holds, and otherwise a sample that says that it is one.
    fn exact_if(
        &mut self,
        draw: &Draw<'_>,
        condition: Expr,
        exact: impl FnOnce(&mut Self) -> TermId,
        sample: &[Expr],
    ) -> TermId {
        let sampled = |this: &mut Self| {
            let values = this.some_of(draw, sample);
            this.announced(draw, "a random integer", values)
        };
        match condition {
            Expr::Constant(Value::Bool(true)) => exact(self),
            Expr::Constant(_) => sampled(self),
            _ => self.build.branch(self.value(&draw.scope, &condition), exact(self), sampled(self)),
        }
    }

    fn announced(&mut self, draw: &Draw<'_>, what: &str, choice: TermId) -> TermId {
        self.has_doubts = true;
        let detail = op(Operator::Tuple, [text(what), int(self.node(draw.point).line as i64)]);
        let detail = self.value(&draw.scope, &detail);
        self.build.prefix(self.channels.signal(Signal::Sampled, Some(detail)), choice)
    }

    fn all_of(&mut self, draw: &Draw<'_>) -> TermId {
        let low = self.value(&draw.scope, &draw.low);
        let high = self.value(&draw.scope, &draw.high);
        let mut scope = draw.scope.clone();
        let variable = self.bind(&mut scope, draw.choice.into);
        let next = self.build.prefix(Prefix::TAU, self.jump(draw.point.next(), &scope));
        let all = self.build.sum_over(variable, low, high, next);
        draw.choice.sample_of.map_or(all, |what| self.announced(draw, what, all))
    }

    /// Those of some values that lie between the bounds.
    fn some_of(&mut self, draw: &Draw<'_>, values: &[Expr]) -> TermId {
        let mut branches = Vec::new();
        for value in values {
            let above = op(Binary::AtMost, [draw.low.clone(), value.clone()]);
            let is_within = op(Binary::And, [above, op(Binary::AtMost, [value.clone(), draw.high.clone()])]);
            if is_within == crate::ir::truth(false) {
                continue;
            }
            let branch = self.build.prefix(Prefix::TAU, self.having_drawn(draw, value.clone()));
            branches.push(match is_within {
                Expr::Constant(_) => branch,
                _ => self.build.when(self.value(&draw.scope, &is_within), branch),
            });
        }
        self.build.sum(branches)
    }

    fn having_drawn(&mut self, draw: &Draw<'_>, value: Expr) -> TermId {
        let mut scope = draw.scope.clone();
        scope.assign(draw.choice.into, value);
        self.jump(draw.point.next(), &scope)
    }
}
