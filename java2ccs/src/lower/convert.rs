//! Conversions: widening, narrowing, boxing, casts, and to text.

use ccs_syntax::{Binary, Function as Builtin, Unary};
use program::ir::{Expr, Instruction, NULL, Operator, item, op, text};

use super::{Lowerer, Typed, typed};
use crate::JavaError;
use crate::types::{Prim, Type};

/// A number of one type as a number of another.
pub(super) fn numeric(expr: Expr, from: Prim, to: Prim) -> Expr {
    match to {
        _ if from == to => expr,
        Prim::Double if from.is_real() => expr,
        Prim::Float if from.is_real() => op(Builtin::Round32, [expr]),
        Prim::Double => op(Builtin::Real, [expr]),
        Prim::Float => op(Builtin::Real32, [expr]),
        Prim::Long if from.is_real() => op(Builtin::RealToInt64, [expr]),
        _ if from.is_real() => numeric(op(Builtin::RealToInt32, [expr]), Prim::Int, to),
        _ if from.widens_to(to) => expr,
        Prim::Byte => op(Builtin::Int8, [expr]),
        Prim::Short => op(Builtin::Int16, [expr]),
        Prim::Char => op(Builtin::Uint16, [expr]),
        _ => op(Builtin::Int32, [expr]),
    }
}

/// Whether an `int` is a constant that a narrower type can hold.
pub(super) fn holds(prim: Prim, expr: &Expr) -> bool {
    matches!(expr, Expr::Constant(_))
        && prim != Prim::Boolean
        && prim < Prim::Int
        && numeric(expr.clone(), Prim::Int, prim) == *expr
}

impl Lowerer<'_> {
    /// The primitive value of a number or a box.
    pub(super) fn unbox(&mut self, value: Typed) -> Option<(Expr, Prim)> {
        let prim = self.classes.unboxed(&value.of)?;
        if value.of.prim().is_some() {
            return Some((value.expr, prim));
        }
        let boxed = self.not_null(value.expr);
        let (known, contents) = (matches!(boxed, Expr::Make(..)), item(boxed, 2));
        Some((if known { contents } else { op(Operator::Contents, [contents]) }, prim))
    }

    pub(super) fn mismatch(&mut self, found: &Type, wanted: &str) -> Typed {
        match found {
            Type::Error => super::ERROR,
            Type::Unknown => {
                self.unsupported(format!("this use, as {wanted}, of a value whose type ccsred cannot infer,"))
            }
            _ => self.fail(JavaError::Invalid(format!(
                "expected {wanted}, but this is a `{}`",
                self.classes.describe(found)
            ))),
        }
    }

    /// Converts as an assignment does.
    pub(super) fn convert(&mut self, value: Typed, to: &Type) -> Expr {
        let wanted = self.classes.unboxed(to);
        let allowed = match (self.classes.unboxed(&value.of), wanted) {
            (Some(from), Some(wanted)) => from.widens_to(wanted) || from <= Prim::Int && holds(wanted, &value.expr),
            (_, _) if to.prim().is_some() => false,
            // Type arguments are inferred only as far as is needed, so references are not held to them.
            (from, _) => {
                value.of != Type::Void && from.is_none_or(|from| self.classes.is_subtype(&self.classes.boxed(from), to))
            }
        };
        if !allowed && *to != Type::Error {
            return self.mismatch(&value.of, &format!("a `{}`", self.classes.describe(to))).expr;
        }
        self.change(value, to)
    }

    fn change(&mut self, value: Typed, to: &Type) -> Expr {
        match (value.of.prim(), to.prim()) {
            (_, Some(to)) => self.unbox(value).map_or(NULL, |(expr, from)| numeric(expr, from, to)),
            (Some(from), None) => {
                let prim = self.classes.unboxed(to).unwrap_or(from);
                self.classes
                    .boxed(prim)
                    .class()
                    .map_or(NULL, |class| Expr::Make(class, vec![numeric(value.expr, from, prim)]))
            }
            (None, None) => value.expr,
        }
    }

    pub(super) fn cast(&mut self, mut value: Typed, to: &Type) -> Expr {
        let checked = to.prim().map_or(to.erased(), |prim| self.classes.boxed(prim));
        let known = value.of.prim().is_some()
            || to.prim().and(self.classes.unboxed(&value.of)).is_some()
            || self.classes.is_subtype(&value.of, &checked);
        if !known {
            value.expr = self.named(value.expr);
            let fits =
                op(Binary::Or, [op(Binary::Equal, [value.expr.clone(), NULL]), self.instance_test(&value, &checked)]);
            self.raise_if(op(Unary::Not, [fits]), "ClassCastException", NULL);
            value.of = checked;
        }
        self.change(value, to)
    }

    /// A value as string concatenation shows it.
    pub(super) fn as_text(&mut self, value: Typed) -> Expr {
        match value.of.prim() {
            Some(Prim::Char) => op(Builtin::CharText, [value.expr]),
            Some(Prim::Float) => op(Builtin::Real32Text, [value.expr]),
            Some(Prim::Double) => op(Builtin::RealText, [value.expr]),
            Some(_) => op(Binary::Concat, [text(""), value.expr]),
            None if value.of == Type::Void || value.of == Type::Error => self.mismatch(&value.of, "a value").expr,
            None if value.of == self.classes.string() && self.is_object(&value.expr) => value.expr,
            None if value.of == self.classes.string() || self.classes.unboxed(&value.of).is_some() => {
                op(Builtin::Format, [text("%s"), op(Operator::Tuple, [value.expr])])
            }
            None if value.of == Type::Null => text("null"),
            None => {
                let (object, result) = (self.named(value.expr), self.local(""));
                self.emit(Instruction::Assign(result, NULL));
                self.when(op(Binary::Unequal, [object.clone(), NULL]), |this| {
                    // A copy that is known not to be null, so that the call cannot throw for that.
                    let receiver = this.local("");
                    this.body().objects.push(receiver);
                    this.emit(Instruction::Assign(receiver, object));
                    let shown = this.call_on(typed(Expr::Local(receiver), value.of), "toString", Vec::new());
                    this.emit(Instruction::Assign(result, shown.expr));
                });
                op(Builtin::Format, [text("%s"), op(Operator::Tuple, [Expr::Local(result)])])
            }
        }
    }

    /// An argument of `format`: a box or a string as it is, and any other object as its text.
    pub(super) fn printable(&mut self, value: Typed) -> Typed {
        let (string, number) = (self.classes.string(), Type::of(self.classes.known("Number")));
        if self.classes.unboxed(&value.of).is_some() || value.of == string || value.of == Type::Null {
            value
        } else if self.classes.is_subtype(&number, &value.of) {
            self.call_library("String", "$printable", vec![value])
        } else {
            typed(self.as_text(value), string)
        }
    }
}
