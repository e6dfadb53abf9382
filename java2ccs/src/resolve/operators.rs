//! Operators, with the promotion of their operands, and assignments.

use ccs_syntax::{Binary, Function as Builtin, Unary, Value};
use program::ir::{Expr, op};

use super::patterns::Branch;
use super::{Resolver, Typed};
use crate::arithmetic::{Arithmetic, compared, shown};
use crate::syntax::Syntax;
use crate::tree::{Connective, Form, Modification, Moment, Storage};
use crate::types::{BOOLEAN, INT, Prim, Type};

/// A binary operator that evaluates both its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Arithmetic(Arithmetic),
    Compare(Binary),
}

impl Operation {
    fn written(symbol: &str) -> Option<Operation> {
        let arithmetic = match symbol {
            "+" => Arithmetic::Add,
            "-" => Arithmetic::Subtract,
            "*" => Arithmetic::Multiply,
            "/" => Arithmetic::Divide,
            "%" => Arithmetic::Remainder,
            "&" => Arithmetic::And,
            "|" => Arithmetic::Or,
            "^" => Arithmetic::Xor,
            "<<" => Arithmetic::ShiftLeft,
            ">>" => Arithmetic::ShiftRight,
            ">>>" => Arithmetic::ShiftZeros,
            _ => {
                let tests =
                    [Binary::Equal, Binary::Unequal, Binary::Less, Binary::AtMost, Binary::Greater, Binary::AtLeast];
                return tests.into_iter().find(|test| test.symbol() == symbol).map(Operation::Compare);
            }
        };
        Some(Operation::Arithmetic(arithmetic))
    }

    /// What it is on truth values.
    fn logical(self) -> Option<Binary> {
        match self {
            Operation::Arithmetic(Arithmetic::And) => Some(Binary::And),
            Operation::Arithmetic(Arithmetic::Or) => Some(Binary::Or),
            Operation::Arithmetic(Arithmetic::Xor) => Some(Binary::Unequal),
            Operation::Compare(test @ (Binary::Equal | Binary::Unequal)) => Some(test),
            _ => None,
        }
    }
}

impl<'a> Resolver<'a> {
    fn integer(&self, number: i64) -> Typed<'a> {
        self.typed(Form::Constant(Value::Int(number)), INT)
    }

    pub(super) fn binary(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let symbol = node.field("operator").text();
        let Some(operation) = Operation::written(symbol) else {
            return self.lazy(if symbol == "&&" { Connective::And } else { Connective::Or }, node);
        };
        let left = self.value(node.field("left"), None);
        let (left, right) = self.before(left, |this| this.value(node.field("right"), None));
        self.operate(operation, left, right)
    }

    fn lazy(&mut self, connective: Connective, node: Syntax<'a>) -> Typed<'a> {
        let left = self.value_as(node.field("left"), &BOOLEAN);
        let right =
            self.knowing(left, Branch::going_on(connective), |this| this.value_as(node.field("right"), &BOOLEAN));
        let eager = if connective == Connective::And { Binary::And } else { Binary::Or };
        self.folded(Form::Lazy(connective, [left, right]), BOOLEAN, [left, right], |both| op(eager, both))
    }

    pub(super) fn operate(&mut self, operation: Operation, left: Typed<'a>, right: Typed<'a>) -> Typed<'a> {
        let both = [left, right];
        if left.is_broken() || right.is_broken() {
            return self.broken(both);
        }
        let has_string = both.iter().any(|operand| *operand.of.upper() == self.classes.string());
        let has_prim = both.iter().any(|operand| operand.of.prim().is_some());
        match (operation, both.map(|operand| self.classes.unboxed(&operand.of))) {
            (Operation::Arithmetic(Arithmetic::Add), _) if has_string => self.concat(left, right),
            (Operation::Compare(test @ (Binary::Equal | Binary::Unequal)), _) if !has_prim => {
                self.folded(Form::Identical(test, both), BOOLEAN, both, |both| op(test, both))
            }
            (_, [None, _]) => self.broken([self.mismatch(left, "a number"), right]),
            (_, [_, None]) => self.broken([left, self.mismatch(right, "a number")]),
            (_, [Some(Prim::Boolean), Some(Prim::Boolean)]) if operation.logical().is_some() => {
                let operator = operation.logical().expect("it has one");
                let both = both.map(|operand| self.as_prim(operand, Prim::Boolean));
                self.folded(Form::Logical(operator, both), BOOLEAN, both, |both| op(operator, both))
            }
            (_, [Some(Prim::Boolean), _]) => self.broken([self.mismatch(left, "a number"), right]),
            (_, [_, Some(Prim::Boolean)]) => self.broken([left, self.mismatch(right, "a number")]),
            (Operation::Compare(test), [Some(first), Some(second)]) => {
                let prim = first.max(second).max(Prim::Int);
                let both = both.map(|operand| self.as_prim(operand, prim));
                self.folded(Form::Compare(test, prim, both), BOOLEAN, both, |[a, b]| compared(test, prim, a, b))
            }
            (Operation::Arithmetic(operator), [Some(first), Some(second)]) => {
                let prim = if operator.is_shift() { first } else { first.max(second) }.max(Prim::Int);
                let both =
                    [self.as_prim(left, prim), self.as_prim(right, if operator.is_shift() { second } else { prim })];
                if !operator.takes(prim) {
                    return self.broken([self.mismatch(both[0], "an integer"), right]);
                }
                let form = Form::Arithmetic(operator, prim, both);
                self.folded(form, Type::Prim(prim), both, |[a, b]| operator.apply(prim, a, b))
            }
        }
    }

    pub(super) fn concat(&mut self, left: Typed<'a>, right: Typed<'a>) -> Typed<'a> {
        let both = [left, right].map(|part| if part.of == Type::Void { self.mismatch(part, "a value") } else { part });
        let joined = self.folded(Form::Concat(both), self.classes.string(), both, |[a, b]| {
            op(Binary::Concat, [constant_text(a, &left.of), constant_text(b, &right.of)])
        });
        self.discard(left);
        self.discard(right);
        self.note_fresh(joined);
        joined
    }

    pub(super) fn unary(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let operand = self.value(node.field("operand"), None);
        match (node.field("operator").text(), self.classes.unboxed(&operand.of)) {
            ("!", _) => {
                let operand = self.convert(operand, &BOOLEAN);
                self.folded(Form::Not(operand), BOOLEAN, [operand], |operand| op(Unary::Not, operand))
            }
            ("-", Some(prim)) if prim.is_real() => {
                let operand = self.as_prim(operand, prim);
                self.folded(Form::Negate(operand), Type::Prim(prim), [operand], |number| op(Builtin::RealNeg, number))
            }
            ("-", _) => self.operate(Operation::Arithmetic(Arithmetic::Subtract), self.integer(0), operand),
            ("~", _) => self.operate(Operation::Arithmetic(Arithmetic::Xor), operand, self.integer(-1)),
            (_, prim) => self.convert(operand, &Type::Prim(prim.map_or(Prim::Int, |prim| prim.max(Prim::Int)))),
        }
    }

    /// `=`, `+=` and their like.
    pub(super) fn assignment(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let symbol = node.field("operator").text();
        let written = node.field("right");
        if let Some(operation) = symbol.strip_suffix('=').and_then(Operation::written) {
            return self.modification(node.field("left"), operation, Moment::After, |this| this.value(written, None));
        }
        let target = self.value(node.field("left"), None);
        self.assign(target, |this, storage| {
            let assignments = this.scope.assignments;
            let value = this.value_as(written, &target.of);
            Form::Store(this.kept_since(storage, assignments), value)
        })
    }

    /// `++` and `--`.
    pub(super) fn step(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let operator = if node.has_token("++") { Arithmetic::Add } else { Arithmetic::Subtract };
        let yields = if matches!(node.tokens().next(), Some("++" | "--")) { Moment::After } else { Moment::Before };
        self.modification(node.first(), Operation::Arithmetic(operator), yields, |this| this.integer(1))
    }

    fn modification(
        &mut self,
        target: Syntax<'a>,
        operation: Operation,
        yields: Moment,
        operand: impl FnOnce(&mut Self) -> Typed<'a>,
    ) -> Typed<'a> {
        let target = self.value(target, None);
        self.assign(target, |this, storage| {
            let assignments = this.scope.assignments;
            let old = this.new_variable("", target.of.clone());
            let before = this.variable(old);
            let operand = operand(this);
            let result = this.operate(operation, before, operand);
            let new = this.cast(result, &target.of);
            Form::Modify(Modification { storage: this.kept_since(storage, assignments), old, new, yields })
        })
    }

    /// Turns the load of a variable into what `store` makes of its storage.
    fn assign(&mut self, target: Typed<'a>, store: impl FnOnce(&mut Self, Storage<'a>) -> Form<'a>) -> Typed<'a> {
        match target.form {
            Form::Doubted(inner) => self.assign(inner, store),
            Form::Then(first, inner) => {
                let assignment = self.assign(inner, store);
                self.after(first, assignment)
            }
            Form::Load(storage) => {
                let form = store(self, storage);
                if let Storage::Local(variable) = storage {
                    self.variables[variable].writes += 1;
                    self.scope.assignments += 1;
                }
                self.typed(form, target.of.clone())
            }
            _ => self.mismatch(target, "a variable"),
        }
    }

    /// A storage whose object and index stay as they are, if there have been assignments since there were so many.
    fn kept_since(&self, storage: Storage<'a>, assignments: usize) -> Storage<'a> {
        match storage {
            _ if self.scope.assignments == assignments => storage,
            Storage::Field(object, field) => Storage::Field(self.kept(object), field),
            Storage::Element(array, index) => Storage::Element(self.kept(array), self.kept(index)),
            Storage::Local(_) | Storage::Static(_) => storage,
        }
    }
}

fn constant_text(constant: Expr, of: &Type) -> Expr {
    match of.prim() {
        Some(prim) => shown(constant, prim),
        None => constant,
    }
}
