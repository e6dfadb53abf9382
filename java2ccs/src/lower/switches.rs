//! Expressions that choose: `switch`, `?:`, and patterns.

use ccs_syntax::Binary;
use program::ir::{Expr, Instruction, NULL, Operator, Target, int, op, text, truth};

use super::statements::Frame;
use super::{ERROR, Lowerer, Typed, typed};
use crate::JavaError;
use crate::classes::Kind;
use crate::syntax::Syntax;
use crate::types::{INT, Prim, Type};

/// The values that meet at the end of an expression. Their common type is known only when all have been seen, so each
/// jumps to a label of its own, where it is converted later.
pub(super) struct Merge {
    wanted: Option<Type>,
    arms: Vec<(Target, Typed)>,
}

/// After `case null,` the grammar takes the keyword for a name.
fn is_default(label: Syntax<'_>) -> bool {
    label.has_token("default") || label.children().any(|case| case.is("identifier") && case.text() == "default")
}

impl<'a> Lowerer<'a> {
    fn arm(&mut self, value: Typed) -> (Target, Typed) {
        let label = self.label();
        self.goto(label);
        (label, value)
    }

    fn common_type(&mut self, values: &[&Typed]) -> Type {
        let prims: Option<Vec<Prim>> = values.iter().map(|value| self.classes.unboxed(&value.of)).collect();
        match (values.first(), prims) {
            (None, _) => Type::Error,
            (Some(first), _) if values.iter().all(|value| value.of == first.of) => first.of.clone(),
            (_, Some(prims)) if prims.iter().all(|&prim| (prim == Prim::Boolean) == (prims[0] == Prim::Boolean)) => {
                // An `int` constant gives way to a narrower type that can hold it.
                let narrowest = prims.iter().copied().min().unwrap_or(Prim::Int);
                let fits = |(value, prim): (&&Typed, &Prim)| {
                    *prim == narrowest || value.of == INT && super::convert::holds(narrowest, &value.expr)
                };
                let widest = prims.iter().copied().max().unwrap_or(Prim::Int);
                Type::Prim(if values.iter().zip(&prims).all(fits) {
                    narrowest
                } else if widest == Prim::Char {
                    Prim::Int
                } else {
                    widest
                })
            }
            _ => values.iter().fold(Type::Null, |known, value| {
                let of = value.of.prim().map_or(value.of.clone(), |prim| self.classes.boxed(prim));
                self.classes.join(&known, &of)
            }),
        }
    }

    fn merge(&mut self, arms: Vec<(Target, Typed)>) -> Typed {
        let (of, result, end) =
            (self.common_type(&arms.iter().map(|(_, value)| value).collect::<Vec<_>>()), self.local(""), self.label());
        for (label, value) in arms {
            self.place(label);
            let value = self.convert(value, &of);
            self.emit(Instruction::Assign(result, value));
            self.goto(end);
        }
        self.place(end);
        typed(Expr::Local(result), of)
    }

    pub(super) fn conditional(&mut self, node: Syntax<'a>, wanted: Option<&Type>) -> Typed {
        let (condition, yes, no) =
            (self.value_as(node.field("condition"), &crate::types::BOOLEAN), self.label(), self.label());
        let start = self.emitted();
        self.branch(condition.clone(), yes, no);
        let arms = [(yes, "consequence"), (no, "alternative")].map(|(label, field)| {
            self.place(label);
            let value = self.value(node.field(field), wanted);
            self.arm(value)
        });
        let [(_, then), (_, otherwise)] = &arms;
        let of = self.common_type(&[then, otherwise]);
        if self.emitted() == start + 3 && (of.prim().is_none() || then.of.prim().and(otherwise.of.prim()).is_some()) {
            self.body().function.code.truncate(start);
            return typed(
                op(Operator::If, [condition, self.convert(then.clone(), &of), self.convert(otherwise.clone(), &of)]),
                of,
            );
        }
        self.merge(arms.into())
    }

    pub(super) fn yield_value(&mut self, value: Syntax<'a>) {
        let found = self.method().frames.iter().enumerate().rev().find_map(|(depth, frame)| {
            if let Frame::Yield(merge) = frame { Some((depth, merge.wanted.clone())) } else { None }
        });
        let Some((depth, wanted)) = found else {
            return drop(self.fail(JavaError::Invalid("`yield` outside a switch expression".to_owned())));
        };
        let value = self.value(value, wanted.as_ref());
        let value = typed(self.copied(value.expr), value.of);
        self.leave(depth + 1);
        let arm = self.arm(value);
        if let Frame::Yield(merge) = &mut self.method().frames[depth] {
            merge.arms.push(arm);
        }
    }

    pub(super) fn switch(&mut self, node: Syntax<'a>, wanted: Option<&Type>, valued: bool) -> Typed {
        let subject = self.value(node.field("condition"), None);
        let groups: Vec<Syntax<'a>> = node.field("body").children().collect();
        let labels = |group: Syntax<'a>| group.children().filter(|child| child.is("switch_label"));
        let takes_null =
            groups.iter().flat_map(|&group| labels(group)).any(|label| label.child("null_literal").is_some());
        let subject = typed(
            if subject.of.prim().is_some() || takes_null { subject.expr } else { self.not_null(subject.expr) },
            subject.of,
        );
        let (subject, exit, mut default) = (typed(self.copied(subject.expr), subject.of), self.label(), None);
        let outer = self.method().context.scope.len();
        let mut starts = Vec::new();
        for &group in &groups {
            let start = self.label();
            for label in labels(group) {
                default = default.or(is_default(label).then_some(start));
                for case in label.children().filter(|case| !case.is("guard") && case.text() != "default") {
                    let (matched, next) = (self.label(), self.label());
                    self.at(case, |this| this.case(&subject, case, next));
                    label
                        .child("guard")
                        .into_iter()
                        .flat_map(Syntax::children)
                        .for_each(|guard| self.condition(guard, matched, next));
                    self.place(matched);
                    self.goto(start);
                    self.place(next);
                }
            }
            starts.push((start, self.method().context.scope.split_off(outer)));
        }
        match default {
            None if valued => self.raise_if(truth(true), "IllegalStateException", NULL),
            _ => self.goto(default.unwrap_or(exit)),
        }
        let frame = if valued {
            Frame::Yield(Merge { wanted: wanted.cloned(), arms: Vec::new() })
        } else {
            Frame::Jump { labels: Vec::new(), exit, again: None, innermost: true }
        };
        self.method().frames.push(frame);
        for (group, (start, bound)) in groups.into_iter().zip(starts) {
            self.place(start);
            let before = self.method().context.scope.len();
            self.method().context.scope.extend(bound.iter().cloned());
            for statement in group.children().filter(|child| !child.is("switch_label")) {
                match statement
                    .children()
                    .next()
                    .filter(|_| valued && group.is("switch_rule") && statement.is("expression_statement"))
                {
                    Some(value) => self.yield_value(value),
                    None => self.statement(statement),
                }
            }
            self.method().context.scope.drain(before..before + bound.len());
            if group.is("switch_rule") && !valued {
                self.goto(exit);
            }
        }
        self.method().context.scope.truncate(outer);
        self.place(exit);
        if let Some(Frame::Yield(merge)) = self.method().frames.pop() { self.merge(merge.arms) } else { ERROR }
    }

    /// Goes on if a case fits, and otherwise jumps.
    fn case(&mut self, subject: &Typed, case: Syntax<'a>, otherwise: Target) {
        if case.is("pattern") {
            return self.pattern(subject.clone(), case.children().next().unwrap_or(case), otherwise, false);
        }
        let class = subject.of.class().filter(|&class| self.classes[class].kind == Kind::Enum && case.is("identifier"));
        let constant = match class.and_then(|class| self.classes.field(class, case.text(), true)) {
            Some(field) => self.field_variable(field, None).map_or(ERROR, |variable| self.load(variable)),
            None => self.value(case, None),
        };
        let test = match (constant.of.prim(), subject.of.prim()) {
            (None, _) => op(Binary::Equal, [subject.expr.clone(), constant.expr]),
            (_, Some(_)) => op(Binary::Equal, [subject.expr.clone(), self.cast(constant, &subject.of)]),
            // The subject may be null, so the boxes are compared, and that depends on the numbers in them.
            (_, None) => {
                let same = op(Binary::Equal, [subject.expr.clone(), self.cast(constant, &subject.of)]);
                op(Operator::Contents, [same])
            }
        };
        self.require(test, otherwise);
    }

    fn require(&mut self, condition: Expr, otherwise: Target) {
        let next = self.label();
        self.branch(condition, next, otherwise);
        self.place(next);
    }

    /// Whether a value is an object of a type.
    pub(super) fn instance_test(&mut self, value: &Typed, of: &Type) -> Expr {
        match self.classes.runtime_class(of) {
            Some(_) if value.of != Type::Unknown && self.classes.is_subtype(&value.of, of) => {
                op(Binary::Unequal, [value.expr.clone(), NULL])
            }
            Some(class) => Expr::Is(Box::new(value.expr.clone()), class),
            None => self.fail(JavaError::Unresolved(format!("the class `{}`", self.classes.describe(of)))).expr,
        }
    }

    /// Goes on with the pattern's variables bound if it fits, and otherwise jumps. A `nested` pattern that covers the
    /// value's type also takes null.
    pub(super) fn pattern(&mut self, value: Typed, pattern: Syntax<'a>, otherwise: Target, nested: bool) {
        let parts: Vec<Syntax<'a>> = pattern.children().filter(|part| !part.is("modifiers")).collect();
        let [written, rest] = parts[..] else { return };
        let of = if written.text() == "var" { value.of.clone() } else { self.resolve(written) };
        if !(nested && !pattern.is("record_pattern") && self.classes.is_subtype(&value.of, &of)) {
            let test = self.instance_test(&value, &of);
            self.require(test, otherwise);
        }
        if !pattern.is("record_pattern") {
            let local = self.declare(rest.text(), of);
            return self.emit(Instruction::Assign(local, value.expr));
        }
        let components = of
            .class()
            .and_then(|class| self.classes[class].declaration?.get("parameters"))
            .into_iter()
            .flat_map(Syntax::children);
        for (component, inner) in components.zip(rest.children()) {
            let part =
                self.call_on(typed(value.expr.clone(), of.clone()), crate::members::parameter(component).0, Vec::new());
            self.pattern(part, inner, otherwise, true);
        }
    }

    /// Makes the object for a constant of an enum, and gives it its name and number.
    pub(super) fn enum_constant(&mut self, constant: Syntax<'a>, ordinal: i64) -> Expr {
        let arguments = constant.get("arguments").map(|list| self.arguments(list)).unwrap_or_default();
        let own = Type::of(self.class());
        self.constant_names = Some([text(constant.field("name").text()), int(ordinal)]);
        self.instantiate(own, constant.get("body"), arguments, None).expr
    }
}
