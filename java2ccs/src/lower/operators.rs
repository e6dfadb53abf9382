//! Operators, with Java's arithmetic and its order of evaluation.

use ccs_syntax::{Binary, Function as Builtin, Unary};
use program::ir::{Choice, Expr, Instruction, NULL, Operator, Target, int, op, real, text, truth};

use super::convert::numeric;
use super::{Lowerer, Typed, typed};
use crate::syntax::Syntax;
use crate::types::{BOOLEAN, INT, Prim, Type};

/// Whether evaluating something might assign to a variable.
pub(super) fn may_assign(node: Syntax<'_>) -> bool {
    // The text only saves the walk of the tree.
    ["=", "++", "--"].iter().any(|mark| node.text().contains(mark))
        && node.has_within(&["assignment_expression", "update_expression"])
}

fn comparison(operator: &str) -> Option<Binary> {
    let all = [Binary::Equal, Binary::Unequal, Binary::Less, Binary::AtMost, Binary::Greater, Binary::AtLeast];
    all.into_iter().find(|test| test.symbol() == operator)
}

fn compare_reals(test: Binary, a: Expr, b: Expr) -> Expr {
    match test {
        Binary::Less => op(Builtin::RealLess, [a, b]),
        Binary::AtMost => op(Builtin::RealAtMost, [a, b]),
        Binary::Greater => op(Builtin::RealLess, [b, a]),
        Binary::AtLeast => op(Builtin::RealAtMost, [b, a]),
        Binary::Unequal => op(Unary::Not, [op(Builtin::RealEqual, [a, b])]),
        _ => op(Builtin::RealEqual, [a, b]),
    }
}

/// An operation on two numbers that have been promoted to a type. `None` if the type does not have it.
fn arithmetic(operator: &str, prim: Prim, a: Expr, b: Expr) -> Option<Expr> {
    if prim.is_real() {
        let function = match operator {
            "+" => Builtin::RealAdd,
            "-" => Builtin::RealSub,
            "*" => Builtin::RealMul,
            "/" => Builtin::RealDiv,
            "%" => Builtin::RealRem,
            _ => return None,
        };
        return Some(numeric(op(function, [a, b]), Prim::Double, prim));
    }
    let wrapped = |result: Expr| op(Builtin::Int32, [result]);
    let distance = op(Builtin::BitAnd, [b.clone(), int(31)]);
    Some(match (operator, prim) {
        ("/", _) => numeric(op(Builtin::Quotient, [a, b]), Prim::Long, prim),
        ("%", _) => op(Binary::Remainder, [a, b]),
        ("&", _) => op(Builtin::BitAnd, [a, b]),
        ("|", _) => op(Builtin::BitOr, [a, b]),
        ("^", _) => op(Builtin::BitXor, [a, b]),
        ("+", Prim::Int) => wrapped(op(Binary::Add, [a, b])),
        ("-", Prim::Int) => wrapped(op(Binary::Subtract, [a, b])),
        ("*", Prim::Int) => wrapped(op(Binary::Multiply, [a, b])),
        ("<<", Prim::Int) => wrapped(op(Builtin::ShiftLeft, [a, distance])),
        (">>", Prim::Int) => wrapped(op(Builtin::ShiftRight, [a, distance])),
        (">>>", Prim::Int) => wrapped(op(Builtin::ShiftRight, [op(Builtin::BitAnd, [a, int(0xffff_ffff)]), distance])),
        ("+", _) => op(Builtin::Add64, [a, b]),
        ("-", _) => op(Builtin::Sub64, [a, b]),
        ("*", _) => op(Builtin::Mul64, [a, b]),
        ("<<", _) => op(Builtin::ShiftLeft, [a, b]),
        (">>", _) => op(Builtin::ShiftRight, [a, b]),
        (">>>", _) => op(Builtin::ShiftZeros, [a, b]),
        _ => return None,
    })
}

impl<'a> Lowerer<'a> {
    /// A value that stays as it is while `later` is evaluated.
    pub(super) fn before(&mut self, value: Typed, later: Syntax<'a>) -> Typed {
        if may_assign(later) { typed(self.copied(value.expr), value.of) } else { value }
    }

    /// Jumps by the truth of an expression.
    pub(super) fn condition(&mut self, node: Syntax<'a>, yes: Target, no: Target) {
        let (node, middle) = (node.unbracketed(), self.label());
        self.at(node, |this| match (node.kind(), node.field("operator").text()) {
            ("unary_expression", "!") => this.condition(node.field("operand"), no, yes),
            ("binary_expression", operator @ ("&&" | "||")) => {
                this.condition(
                    node.field("left"),
                    if operator == "&&" { middle } else { yes },
                    if operator == "&&" { no } else { middle },
                );
                this.place(middle);
                this.condition(node.field("right"), yes, no);
            }
            ("instanceof_expression", _) if node.get("name").or(node.get("pattern")).is_some() => {
                let value = this.value(node.field("left"), None);
                let value = typed(this.named(value.expr), value.of);
                match node.get("pattern") {
                    Some(pattern) => this.pattern(value, pattern, no, false),
                    None => {
                        let of = this.resolve(node.field("right"));
                        let (test, local) =
                            (this.instance_test(&value, &of), this.declare(node.field("name").text(), of));
                        this.branch(test, middle, no);
                        this.place(middle);
                        this.emit(Instruction::Assign(local, value.expr));
                    }
                }
                this.goto(yes);
            }
            _ => {
                let value = this.value_as(node, &BOOLEAN);
                this.branch(value, yes, no);
            }
        });
    }

    /// The truth of a condition as a value.
    pub(super) fn decided(&mut self, decide: impl FnOnce(&mut Self, Target, Target)) -> Typed {
        let (yes, no, end, result) = (self.label(), self.label(), self.label(), self.local(""));
        decide(self, yes, no);
        for (label, value) in [(yes, true), (no, false)] {
            self.place(label);
            self.emit(Instruction::Assign(result, truth(value)));
            self.goto(end);
        }
        self.place(end);
        typed(Expr::Local(result), BOOLEAN)
    }

    pub(super) fn binary(&mut self, node: Syntax<'a>) -> Typed {
        let (operator, right) = (node.field("operator").text(), node.field("right"));
        if operator == "&&" || operator == "||" {
            // The text only saves the walk of the tree.
            if node.text().contains("instanceof") && node.has_within(&["instanceof_expression"]) {
                return self.decided(|this, yes, no| this.condition(node, yes, no));
            }
            let (left, result, (more, end)) =
                (self.value_as(node.field("left"), &BOOLEAN), self.local(""), (self.label(), self.label()));
            let start = self.emitted();
            self.emit(Instruction::Assign(result, left.clone()));
            self.emit(Instruction::Branch(
                Expr::Local(result),
                if operator == "&&" { more } else { end },
                if operator == "&&" { end } else { more },
            ));
            self.place(more);
            let right = self.value_as(right, &BOOLEAN);
            if self.emitted() == start + 2 {
                self.body().function.code.truncate(start);
                return typed(op(if operator == "&&" { Binary::And } else { Binary::Or }, [left, right]), BOOLEAN);
            }
            self.emit(Instruction::Assign(result, right));
            self.place(end);
            return typed(Expr::Local(result), BOOLEAN);
        }
        let left = self.value(node.field("left"), None);
        let (left, right) = (self.before(left, right), self.value(right, None));
        let (left, right) = self.exact_fraction(node, left, right);
        self.operate(operator, left, right)
    }

    pub(super) fn operate(&mut self, operator: &str, left: Typed, right: Typed) -> Typed {
        let string = self.classes.string();
        if left.of == Type::Error || right.of == Type::Error {
            return super::ERROR;
        } else if operator == "+" && (*left.of.upper() == string || *right.of.upper() == string) {
            let joined = op(Binary::Concat, [self.as_text(left), self.as_text(right)]);
            return typed(self.shallow(joined), string);
        } else if let Some(test @ (Binary::Equal | Binary::Unequal)) = comparison(operator)
            && left.of.prim().or(right.of.prim()).is_none()
        {
            self.need_identity(&left, Some(&right));
            let (with_null, same) =
                (left.of == Type::Null || right.of == Type::Null, op(test, [left.expr, right.expr]));
            return typed(if with_null { same } else { op(Operator::Contents, [same]) }, BOOLEAN);
        }
        let types = [left.of.clone(), right.of.clone()];
        let (Some((a, p)), Some((b, q))) = (self.unbox(left), self.unbox(right)) else {
            let odd = &types[usize::from(self.classes.unboxed(&types[0]).is_some())];
            return self.mismatch(odd, "a number");
        };
        if p == Prim::Boolean || q == Prim::Boolean {
            let connective = match operator {
                "&" if p == q => Binary::And,
                "|" if p == q => Binary::Or,
                "^" | "!=" if p == q => Binary::Unequal,
                "==" if p == q => Binary::Equal,
                _ => return self.mismatch(&BOOLEAN, "a number"),
            };
            return typed(op(connective, [a, b]), BOOLEAN);
        }
        let shifts = matches!(operator, "<<" | ">>" | ">>>");
        let prim = p.max(if shifts { p } else { q }).max(Prim::Int);
        let a = numeric(a, p, prim);
        let mut b = if shifts { b } else { numeric(b, q, prim) };
        if let Some(test) = comparison(operator) {
            return typed(if prim.is_real() { compare_reals(test, a, b) } else { op(test, [a, b]) }, BOOLEAN);
        } else if matches!(operator, "/" | "%") && !prim.is_real() {
            b = self.named(b);
            self.raise_if(op(Binary::Equal, [b.clone(), int(0)]), "ArithmeticException", text("/ by zero"));
        }
        match arithmetic(operator, prim, a, b) {
            Some(result) => typed(self.shallow(result), Type::Prim(prim)),
            None => self.mismatch(&Type::Prim(prim), "an integer"),
        }
    }

    /// Keeps a long chain of operators from becoming one deep expression.
    fn shallow(&mut self, expr: Expr) -> Expr {
        if expr.size() > 200 { self.copied(expr) } else { expr }
    }

    pub(super) fn unary(&mut self, node: Syntax<'a>) -> Typed {
        let (operator, operand) = (node.field("operator").text(), self.value(node.field("operand"), None));
        match (operator, self.classes.unboxed(&operand.of)) {
            ("!", _) => typed(op(Unary::Not, [self.convert(operand, &BOOLEAN)]), BOOLEAN),
            ("-", Some(prim)) if prim.is_real() => {
                typed(op(Builtin::RealNeg, [self.convert(operand, &Type::Prim(prim))]), Type::Prim(prim))
            }
            ("-", _) => self.operate("-", typed(int(0), INT), operand),
            ("~", _) => self.operate("^", operand, typed(int(-1), INT)),
            (_, prim) => {
                let of = Type::Prim(prim.map_or(Prim::Int, |prim| prim.max(Prim::Int)));
                typed(self.convert(operand, &of), of)
            }
        }
    }

    /// `=`, `+=` and their like, `++` and `--`.
    pub(super) fn assignment(&mut self, node: Syntax<'a>) -> Typed {
        let (right, left) = (node.get("right"), node.children().next().unwrap_or(node));
        let Some(mut variable) = self.variable_of(left, right.is_some_and(may_assign)) else { return super::ERROR };
        let operator = if right.is_some() {
            node.field("operator").text().trim_end_matches('=')
        } else if node.has_token("++") {
            "+"
        } else {
            "-"
        };
        let (of, mut old) = (variable.of.clone(), NULL);
        let value = match right.filter(|_| operator.is_empty()) {
            Some(right) => self.value_as(right, &of),
            None => {
                variable = self.checked(variable);
                let current = self.load(variable.clone());
                old = self.copied(current.expr);
                let step = right.map_or(typed(int(1), INT), |right| self.value(right, None));
                let result = self.operate(operator, typed(old.clone(), of.clone()), step);
                self.cast(result, &of)
            }
        };
        let value = self.store(variable, value);
        let is_postfix = right.is_none() && !matches!(node.tokens().next(), Some("++" | "--"));
        typed(if is_postfix { old } else { value }, of)
    }

    /// A random fraction is only sampled, unless it is at once compared with a constant or scaled and cut to an
    /// integer. Then one value for each outcome is exact.
    fn exact_fraction(&mut self, node: Syntax<'a>, left: Typed, right: Typed) -> (Typed, Typed) {
        let drawn = |this: &mut Self, value: &Typed| {
            this.body().function.code.iter().rposition(|node| match node.instruction {
                Instruction::Choose(Choice { into, sample_of: Some(_), .. }) => {
                    value.expr == super::intrinsics::fraction(Expr::Local(into))
                }
                _ => false,
            })
        };
        let (first, second) = (drawn(self, &left), drawn(self, &right));
        let (Some(at), other) = (first.xor(second), if first.is_some() { &right } else { &left }) else {
            return (left, right);
        };
        let mut outside = std::iter::successors(node.parent(), |outer| outer.parent());
        let adds_integer = |outer: &Syntax<'a>| {
            outer.is("binary_expression")
                && outer.field("operator").text() == "+"
                && outer.child("decimal_integer_literal").is_some()
        };
        let cut = outside
            .find(|outer| !outer.is("parenthesized_expression") && !adds_integer(outer))
            .is_some_and(|outer| outer.is("cast_expression") && outer.field("type").is("integral_type"));
        let chosen = self.local("");
        let (highest, value) = match (node.field("operator").text(), other.of.prim()) {
            ("<" | "<=" | ">" | ">=", Some(_)) if matches!(other.expr, Expr::Constant(_)) => (
                int(1),
                op(
                    Operator::If,
                    [
                        op(Binary::Equal, [Expr::Local(chosen), int(0)]),
                        real(0.0),
                        real(1.0 - f64::from(f32::EPSILON) / 2.0),
                    ],
                ),
            ),
            ("*", Some(prim)) if cut && !prim.is_real() => {
                let size = op(
                    Operator::If,
                    [
                        op(Binary::Less, [other.expr.clone(), int(0)]),
                        op(Unary::Negate, [other.expr.clone()]),
                        other.expr.clone(),
                    ],
                );
                let size = op(Operator::If, [op(Binary::Equal, [other.expr.clone(), int(0)]), int(1), size]);
                (
                    op(Binary::Subtract, [size.clone(), int(1)]),
                    op(
                        Builtin::RealDiv,
                        [
                            op(Builtin::RealAdd, [op(Builtin::Real, [Expr::Local(chosen)]), real(0.5)]),
                            op(Builtin::Real, [size]),
                        ],
                    ),
                )
            }
            _ => return (left, right),
        };
        self.body().function.code[at].instruction = Instruction::Assign(chosen, NULL);
        self.emit(Instruction::Choose(Choice {
            into: chosen,
            low: int(0),
            high: highest,
            sample_of: None,
            thresholds: None,
        }));
        if first.is_some() { (typed(value, left.of), right) } else { (left, typed(value, right.of)) }
    }
}
