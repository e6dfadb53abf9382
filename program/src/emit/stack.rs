//! Calls, returns and exceptions in the open form.
//!
//! A call pushes `[number, k, live locals...]` on the stack `k`. `RETURN` and `THROW` choose by the number on top where
//! to go on.

use ccs_syntax::{Binary, ExprId, Function, TermId, Value};

use super::scope::Scope;
use super::{Emitter, Helper, Point};
use crate::ir::{Callee, ClassId, Expr, FunctionId, NULL, Operator, Target, int, item, op, text};

/// The most calls that may be under way in a function that is recursive.
const MAX_DEPTH: i64 = 100;

/// Where a call goes on.
pub(super) struct Frame {
    pub(super) call: Point,
    returned: TermId,
    caught: Option<TermId>,
}

impl Frame {
    pub(super) fn sequels(&self) -> Vec<TermId> {
        [self.returned].into_iter().chain(self.caught).collect()
    }
}

impl Emitter<'_> {
    /// The first arguments of any definition: in the open form the thread, its locks and a stack.
    pub(super) fn context(&mut self, scope: &Scope, stack: &Expr) -> Vec<ExprId> {
        match self.cast {
            Some(_) => Vec::new(),
            None => {
                // Two steps that are alike must not become one term, since each has a site of its own.
                let thread = self.build.distinct(self.build.variable(self.variables.thread));
                vec![thread, self.value(scope, &scope.held), self.value(scope, stack)]
            }
        }
    }

    /// A call of a helper with a stack and some more arguments.
    pub(super) fn call_helper(&mut self, helper: Helper, scope: &Scope, stack: &Expr, more: &[Expr]) -> TermId {
        let mut arguments = self.context(scope, stack);
        arguments.extend(more.iter().map(|argument| self.value(scope, argument)));
        self.build.call(self.helper(helper), &arguments)
    }

    /// Returns from a function.
    pub(super) fn leave(&mut self, scope: &Scope, result: &Expr) -> TermId {
        self.call_helper(Helper::Return, scope, &scope.stack, &[self.resolve(scope, result)])
    }

    pub(super) fn throw(&mut self, point: Point, mut scope: Scope, exception: &Expr) -> TermId {
        let exception = self.resolve(&scope, exception);
        let Some(handler) = self.node(point).catcher() else {
            return self.call_helper(Helper::Throw, &scope, &scope.stack, &[exception]);
        };
        scope.assign(handler.exception, exception);
        self.go(point.to(handler.target), scope)
    }

    /// The stack for a call, with what is needed after it. Records where its return and its exception go.
    pub(super) fn push(&mut self, point: Point, scope: &Scope) -> Expr {
        let node = self.node(point);
        let saved = self.part(point).saved(self.code(point), point.at);
        let mut restored = Scope::new(point.function);
        restored.stack = item(Expr::Stack, 1);
        for (position, &local) in saved.iter().enumerate() {
            restored.assign(local, item(Expr::Stack, position + 2));
        }
        let caught = node.catcher().map(|handler| {
            let mut restored = restored.clone();
            restored.assign(handler.exception, Expr::Outcome);
            self.jump(point.to(handler.target), &restored)
        });
        if let Some(result) = node.instruction.assigned() {
            restored.assign(result, Expr::Outcome);
        }
        let returned = self.jump(point.next(), &restored);
        let number = self.number(point);
        self.frames.insert(number, Frame { call: point, returned, caught });
        let mut frame = vec![int(number as i64), scope.stack.clone()];
        frame.extend(saved.into_iter().map(|local| self.resolve(scope, &Expr::Local(local))));
        op(Operator::Tuple, frame)
    }

    /// The start of a function.
    pub(super) fn enter(&mut self, function: FunctionId, scope: &Scope, stack: &Expr, arguments: &[Expr]) -> TermId {
        let start = Point { function, at: Target::START };
        let Some(first) = self.part(start).first(Target::START) else {
            return self.call_helper(Helper::Return, scope, stack, &[NULL]);
        };
        let mut given = self.context(scope, stack);
        for local in self.part(start).live[first].iter() {
            given.push(self.operand(scope, arguments.get(local.index()).unwrap_or(&NULL)));
        }
        let definition = self.definition(start.to(first));
        self.build.call(definition, &given)
    }

    pub(super) fn call(&mut self, point: Point, scope: &Scope, callee: &Callee, arguments: &[Expr]) -> TermId {
        let stack = self.push(point, scope);
        let call = match callee {
            Callee::Direct(function) => self.enter(*function, scope, &stack, arguments),
            Callee::Dispatch(targets) => self.dispatch(targets, scope, &stack, arguments),
            Callee::Virtual(..) => unreachable!("finished code has none"),
        };
        if !self.part(point).recursive {
            return call;
        }
        let too_deep = op(Binary::Greater, [op(Function::Depth, [scope.stack.clone()]), int(MAX_DEPTH)]);
        let why = op(Operator::Tuple, [text("the bound on recursion was reached"), int(self.node(point).line as i64)]);
        let why = self.value(scope, &why);
        self.build.branch(self.value(scope, &too_deep), self.bound(why), call)
    }

    fn dispatch(
        &mut self,
        targets: &[(FunctionId, Vec<ClassId>)],
        scope: &Scope,
        stack: &Expr,
        arguments: &[Expr],
    ) -> TermId {
        // With no class that could be the receiver's, it was null, and this is never reached.
        let Some(((last, _), others)) = targets.split_last() else { return self.build.nil() };
        let mut call = self.enter(*last, scope, stack, arguments);
        for (function, classes) in others.iter().rev() {
            let fits = self.operand(scope, &self.program.is_among(arguments[0].clone(), classes));
            call = self.build.branch(fits, self.enter(*function, scope, stack, arguments), call);
        }
        call
    }

    /// Defines `RETURN` and `THROW`, once every call is known.
    pub(super) fn define_returns(&mut self) {
        let build = self.build;
        let [thread, held, stack] = self.variables.context();
        let parameters = [thread, held, stack, self.variables.outcome];
        let returns: Vec<_> = self.frames.iter().map(|(&number, frame)| (number, frame.returned)).collect();
        build.define(self.helper(Helper::Return), &parameters, self.by_number(&returns, None));
        if let Some(&throw) = self.helpers.get(&Helper::Throw) {
            let handlers: Vec<_> =
                self.frames.iter().filter_map(|(&number, frame)| Some((number, frame.caught?))).collect();
            let further =
                self.call_helper(Helper::Throw, &Scope::new(FunctionId::MAIN), &item(Expr::Stack, 1), &[Expr::Outcome]);
            build.define(throw, &parameters, self.by_number(&handlers, Some(further)));
        }
    }

    /// Chooses by the number on top of the stack, halving the cases each time.
    fn by_number(&self, cases: &[(usize, TermId)], otherwise: Option<TermId>) -> TermId {
        let build = self.build;
        let top = build.item(build.variable(self.variables.stack), build.literal(Value::Int(0)));
        let compared =
            |operator: Binary, number: usize| build.binary(operator, top, build.literal(Value::Int(number as i64)));
        match (cases, otherwise) {
            ([], _) => otherwise.unwrap_or(build.nil()),
            (&[(_, only)], None) => only,
            (&[(number, only)], Some(otherwise)) => build.branch(compared(Binary::Equal, number), only, otherwise),
            _ => {
                let (low, high) = cases.split_at(cases.len() / 2);
                let (split, _) = high[0];
                build.branch(
                    compared(Binary::Less, split),
                    self.by_number(low, otherwise),
                    self.by_number(high, otherwise),
                )
            }
        }
    }
}
